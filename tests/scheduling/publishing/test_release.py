import datetime as dt
from dataclasses import replace

import pytest

from scheduling.models import Closure, Leave, Notice, Slot
from scheduling.publishing.days_off import close
from scheduling.publishing.release import PublishingError, preview, publish, restore
from scheduling.slots.weeks import WEEK
from scheduling.trading.claims import claim, give_up
from scheduling.trading.openings import TradingError
from scheduling.trading.swaps import accept, offer
from tests.fixtures.annex import (
    MONDAY,
    SUNDAY,
    annex_plan,
    make_building,
    make_draft,
    make_person,
    make_policy,
    office,
)
from tests.fixtures.staff_side import TUESDAY, WEDNESDAY, names_in, slot_of, utc


def test_publishing_dates_every_allocated_period(building, staff, published):
    assert [names_in(building, date, part) for date in (MONDAY, TUESDAY) for part in (0, 1)] == [
        ["Ada", "Cy", "Di"],
        ["Ben", "Cy", "Eve"],
        ["Ada"],
        ["Ben"],
    ]
    slot = slot_of(staff["Ada"])
    assert (slot.start, slot.end) == (utc(2037, 1, 12, 7), utc(2037, 1, 12, 11))
    assert (published.version, published.starts_on, published.ends_on) == (1, MONDAY, SUNDAY)


def test_a_preview_is_what_publishing_then_does(building, policy, published):
    draft = make_draft(policy, {"Ada": [0], "Flo": [0]})
    changes = preview(draft, MONDAY, SUNDAY)
    assert names_in(building) == ["Ada", "Cy", "Di"]
    assert publish(draft, MONDAY, SUNDAY) == changes
    assert (len(changes), names_in(building)) == (8, ["Ada", "Flo"])


def test_the_same_rota_again_changes_nothing_and_tells_nobody(published):
    Notice.objects.all().delete()
    draft = restore(published)
    assert publish(draft, MONDAY, SUNDAY) == []
    assert set(Slot.objects.values_list("sequence", "allocation__rota")) == {(0, draft.pk)}
    assert not Notice.objects.exists()


def test_dates_outside_a_publication_keep_their_slots(building, policy, published):
    publish(make_draft(policy, {"Flo": [0, 2]}), TUESDAY, TUESDAY)
    assert (names_in(building), names_in(building, TUESDAY)) == (["Ada", "Cy", "Di"], ["Flo"])


def test_a_monday_only_rota_may_start_on_a_wednesday(building, staff):
    draft = make_draft(make_policy(building, days=["Mon"]), {"Ada": [0]})
    publish(draft, WEDNESDAY, WEDNESDAY + 2 * WEEK)
    assert sorted(Slot.objects.values_list("date", flat=True)) == [MONDAY + WEEK, MONDAY + 2 * WEEK]


def test_a_restored_cycle_keeps_its_weeks(building, staff):
    draft = make_draft(make_policy(building, days=["Mon"], cycle=2), {"Ada": [0], "Ben": [2]})
    publish(draft, MONDAY, SUNDAY)
    publish(restore(draft), MONDAY + WEEK, SUNDAY + 2 * WEEK)
    assert [names_in(building, MONDAY + n * WEEK) for n in range(3)] == [["Ada"], ["Ben"], ["Ada"]]


def test_holidays_closures_and_leave_are_skipped(building, staff, draft):
    building.holiday_region = "DE-SN"
    building.save()
    easter_monday = dt.date(2037, 4, 6)
    after = [easter_monday + n * WEEK for n in (1, 2, 3)]
    Closure.objects.create(building=building, starts_on=after[0], ends_on=after[0])
    Closure.objects.create(
        building=building, office=office(building, "104"), starts_on=after[1], ends_on=after[1]
    )
    Leave.objects.create(person=staff["Ada"], starts_on=after[2], ends_on=after[2])
    publish(draft, easter_monday, after[2])
    mondays = [names_in(building, date) for date in (easter_monday, *after)]
    assert mondays == [[], [], ["Ada", "Di"], ["Cy", "Di"]]


@pytest.mark.parametrize(
    ("last", "message"), [(MONDAY - WEEK, "before the first"), (MONDAY + 53 * WEEK, "53 weeks")]
)
def test_bad_dates_are_refused(draft, last, message):
    with pytest.raises(PublishingError, match=message):
        publish(draft, MONDAY, last)


def test_a_rota_is_published_once(published):
    with pytest.raises(PublishingError, match="published already"):
        publish(published, MONDAY, SUNDAY)


def test_a_publication_that_missed_another_is_refused(policy, published):
    with pytest.raises(PublishingError, match="Someone else"):
        publish(make_draft(policy, {"Flo": [0]}), MONDAY, SUNDAY, after_version=0)


def test_a_draft_that_now_breaks_a_rule_leaves_the_rota_alone(building, policy, published):
    draft = make_draft(policy, {"Ada": [0], "Cy": [0]})
    policy.floor_limit = "1"
    policy.save()
    draft.refresh_from_db()
    with pytest.raises(PublishingError) as refusal:
        publish(draft, MONDAY, SUNDAY)
    assert refusal.value.faults == ["Mon 08:00-12:00: The limit for floor 1 is 1 person, not 2."]
    assert names_in(building) == ["Ada", "Cy", "Di"]


def test_publishing_again_respects_what_was_given_up_claimed_and_swapped(
    building, staff, published
):
    give_up(slot_of(staff["Di"]))
    claim(staff["Flo"], MONDAY, 0)
    accept(offer(slot_of(staff["Ada"]), slot_of(staff["Ben"], part=1)))
    assert publish(restore(published), MONDAY, SUNDAY) == []
    assert names_in(building) == ["Ben", "Cy", "Flo"]
    assert names_in(building, part=1) == ["Ada", "Cy", "Eve"]


def test_a_claim_that_no_longer_fits_is_overridden_and_its_owner_told(
    building, staff, policy, published
):
    claim(staff["Ben"], WEDNESDAY, 0)
    publish(make_draft(policy, {"Ada": [4], "Ben": [1, 3]}), MONDAY, SUNDAY)
    assert names_in(building, WEDNESDAY) == ["Ada"]
    assert staff["Ben"].notices.first().text == (
        "The committee has published a rota.\n\n"
        "Cancelled:\n- Wednesday 14 January 2037, 08:00–12:00"
    )


def test_a_closure_spares_slots_that_are_over(building, published, set_clock):
    set_clock(utc(2037, 1, 12, 11, 30))
    close(Closure(building=building, starts_on=MONDAY, ends_on=MONDAY))
    assert (names_in(building), names_in(building, part=1)) == (["Ada", "Cy", "Di"], [])


def test_a_step_free_person_whose_lift_is_closed_is_named_and_never_sent_by_the_stairs(db):
    plan = annex_plan()
    spaces = tuple(replace(space, closed=space.kind == "lift") for space in plan.spaces)
    building = make_building(plan=replace(plan, spaces=spaces))
    di = make_person(building, "Di", "201", step_free=True)
    make_person(building, "Flo", "204")
    draft = make_draft(make_policy(building), {"Di": [0], "Flo": [0]})
    publish(draft, MONDAY, SUNDAY)
    assert [warning.partition(".")[0] for warning in draft.warnings] == ["Di is left out"]
    with pytest.raises(TradingError, match="Ask the committee"):
        claim(di, MONDAY, 0)
    assert names_in(building) == ["Flo"]
