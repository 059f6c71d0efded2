import datetime as dt

import pytest

from buildings.revisions.refit import commit_edits, prepare_edits
from scheduling.models import Closure, Slot
from scheduling.publishing.days_off import (
    choosing_holidays,
    close,
    closed_parts,
    closing,
    holidays_to_come,
    reopen,
)
from scheduling.publishing.following import save_settings
from scheduling.publishing.release import publish
from scheduling.staff.preferences import save_preferences
from tests.fixtures.annex import MONDAY, SUNDAY, make_building, make_policy, office
from tests.fixtures.open_plan import desk, make_sharers, open_plan, seated
from tests.fixtures.staff_side import TUESDAY, names_in, slot_of, utc


def closure_of(building, *rooms, **fields):
    spaces = [office(building, room).pk for room in rooms]
    return Closure(
        building=building, spaces=spaces, **{"starts_on": MONDAY, "ends_on": MONDAY} | fields
    )


def test_a_closure_is_previewed_and_shortening_or_deleting_it_gives_slots_back(building, published):
    closure = closure_of(building, ends_on=TUESDAY)
    previewed = closing(closure).preview(building)
    assert (previewed.slots, closure.pk, names_in(building, TUESDAY)) == ((0, 0, 8), None, ["Ada"])
    assert close(closure) == previewed.changes
    closure.ends_on = MONDAY
    assert (len(close(closure)), names_in(building, TUESDAY)) == (2, ["Ada"])
    assert (len(reopen(closure)), names_in(building)) == (6, ["Ada", "Cy", "Di"])


def test_a_floor_closes_for_part_of_a_day_but_lets_others_through(building, published):
    close(closure_of(building, floor=building.floors.first(), starts_at=dt.time(12)))
    assert (names_in(building), names_in(building, part=1)) == (["Ada", "Cy", "Di"], ["Eve"])


def test_routes_go_round_a_closed_stair_or_restroom_on_those_dates(building, staff, published):
    stair = closure_of(building, "2S", "205")
    assert closed_parts(stair) == "stair 1S and 205"
    assert [change.after.route_words for change in close(stair)] == [
        "west entrance, lift 106; restroom 105 on floor 1, lift 106"
    ] * 2
    reopen(stair)
    slot = slot_of(staff["Di"])
    assert (slot.seat, slot.sequence) == (None, 2)


def test_whoever_is_cut_off_is_told_and_so_is_the_committee(
    building, staff, published, chair, sent_mail
):
    save_preferences(staff["Di"], step_free=True)
    assert "lift 106" in slot_of(staff["Di"]).placement.route_words
    sent_mail()
    effects = closing(closure_of(building, "106", reason="Repairs.")).apply(building)
    assert effects.sentences() == [
        "1 published slot is cancelled.",
        "No route is left to the office of Di.",
    ]
    mail = {message.to[0]: message.body for message in sent_mail()}
    assert mail.keys() == {"di@example.org", "chair@example.org"}
    assert "No route that you can take leads to your office" in mail["di@example.org"]
    assert mail["chair@example.org"].startswith("No route is left to the office of Di.")


def test_closing_a_desk_reseats_people_before_it_cancels_anything(db):
    building = make_building(plan=open_plan())
    first, second = make_sharers(building, 2, "Sales")
    publish(seated(make_policy(building), {0: {first: "A1", second: "A2"}}), MONDAY, SUNDAY)

    def desks():
        return [slot.placement.desk_name for slot in building.slots.confirmed().order_by("person")]

    edits = [{"op": "set_desks", "floor": "1", "points": [[16, -3]], "values": {"closed": True}}]
    commit_edits(prepare_edits(building, edits), edits, None)
    assert desks() == ["A3", "A2"]
    closure = closure_of(building, desks=[desk(building, "A2").pk])
    close(closure)
    assert desks() == ["A3"]
    reopen(closure)
    assert desks() == ["A3", "A2"]


def test_a_refit_that_leaves_a_route_alone_leaves_its_slots_alone(building, published):
    edits = [{"op": "set_space", "floor": "1", "room": "103", "values": {"name": "Spare"}}]
    assert commit_edits(prepare_edits(building, edits), edits, None) == []
    assert set(Slot.objects.values_list("sequence", "seat")) == {(0, None)}


@pytest.mark.parametrize(
    ("region", "name", "date"),
    [
        ("GB", "Easter Monday", dt.date(2027, 3, 29)),
        ("SE", "Midsummer Eve", dt.date(2027, 6, 25)),
        ("DE-BY", "Assumption Day", dt.date(2027, 8, 15)),
    ],
)
def test_days_that_are_not_public_holidays_everywhere_are_offered(
    building, set_clock, region, name, date
):
    set_clock(utc(2027, 1, 1))
    building.holiday_region = region
    offered = {each.name: (each.dates[0], closed) for each, closed in holidays_to_come(building)}
    assert offered[name] == (date, False)


def test_a_holiday_is_opened_and_another_day_closed(building, draft, set_clock):
    set_clock(utc(2027, 1, 1))
    easter_monday, epiphany_eve = dt.date(2027, 3, 29), dt.date(2027, 1, 5)
    publish(draft, epiphany_eve, easter_monday)
    building.holiday_region = "SE"
    assert save_settings(building, ["holiday_region"]) == ["6 published slots are cancelled."]
    choosing_holidays(building, ["Twelfth Night (from 2pm)"]).apply(building)
    assert (names_in(building, epiphany_eve), len(names_in(building, easter_monday))) == ([], 3)
