"""Time, the timetable and people's dates, as facts that slots follow."""

import datetime as dt
from itertools import pairwise

import icalendar

from jobs.queue import submit
from jobs.runner import run_now
from scheduling.models import Feed, Leave, Move, Rota, Slot
from scheduling.publishing.release import Past, prepare, publish, restore
from scheduling.publishing.status import out_of_date, runs_out_on, why_no_slots
from scheduling.slots.weeks import DAY, WEEK, dated_periods
from scheduling.staff.editing import save_person
from scheduling.staff.erasure import erase_people
from scheduling.staff.leave import take_leave
from scheduling.staff.moves import cancel_move, plan_move, settle_moves
from scheduling.staff.preferences import save_preferences
from scheduling.tasks.publishing import start_catching_up, start_publishing
from scheduling.trading.claims import claim, give_up
from tests.fixtures.annex import MONDAY, SUNDAY, make_draft, make_person, make_policy, office
from tests.fixtures.staff_side import TUESDAY, WEDNESDAY, account_of, names_in, slot_of, utc

EARLY = ["07:00-08:00", "08:00-12:00", "13:00-17:00"]


def concerns(building):
    return [concern.text for concern in out_of_date(building)]


def test_a_cycle_planned_again_from_its_second_week_keeps_step(building, staff):
    policy, weeks = make_policy(building, days=["Mon"], cycle=2), {"Ada": [0], "Ben": [2]}
    publish(make_draft(policy, weeks), MONDAY, SUNDAY + 3 * WEEK)
    assert publish(make_draft(policy, weeks), MONDAY + WEEK, SUNDAY + 3 * WEEK) == []


def test_only_rewriting_alters_the_past_and_empty_days_are_filled(
    building, policy, published, set_clock
):
    set_clock(utc(2037, 1, 12, 11, 30))
    publish(make_draft(policy, {"Flo": [0, 1]}), MONDAY - WEEK, SUNDAY)
    mornings = [names_in(building, date) for date in (MONDAY - WEEK, MONDAY)]
    assert (mornings, names_in(building, part=1)) == ([["Flo"], ["Ada", "Cy", "Di"]], ["Flo"])
    assert [period.rota.version for period in dated_periods(building, MONDAY, MONDAY)] == [1, 2]
    publish(make_draft(policy, {"Eve": [0]}), MONDAY, SUNDAY, past=Past.REWRITE)
    assert names_in(building) == ["Eve"]


def test_an_earlier_period_moves_no_choice_and_no_event(building, staff, published):
    give_up(slot_of(staff["Ada"]))
    claimed, kept = claim(staff["Flo"], TUESDAY, 0), slot_of(staff["Di"])
    draft = make_draft(make_policy(building, periods=EARLY), {"Ada": [0, 1], "Di": [0, 1]})
    publish(draft, MONDAY, SUNDAY)
    assert [names_in(building, part=part) for part in (0, 1)] == [["Ada", "Di"], ["Di"]]
    for before in (claimed, kept):
        after = Slot.objects.get(pk=before.pk)
        assert (after.part, after.uid, after.start, after.sequence) == (
            1,
            before.uid,
            before.start,
            0,
        )
        assert after.state == Slot.State.CONFIRMED
    assert slot_of(staff["Di"]).uid != kept.uid


def test_a_claim_waits_while_its_period_is_gone(building, staff, published):
    slot = claim(staff["Flo"], TUESDAY, 0)
    publish(make_draft(make_policy(building, periods=EARLY[2:]), {}), MONDAY, SUNDAY)
    assert names_in(building, TUESDAY) == []
    publish(restore(published), MONDAY, SUNDAY)
    assert (slot_of(staff["Flo"], TUESDAY), names_in(building, TUESDAY)) == (slot, ["Ada", "Flo"])


def test_a_publication_sees_what_was_written_while_it_was_worked_out(building, staff, draft):
    pending = prepare(draft, MONDAY, SUNDAY)
    take_leave(Leave(person=staff["Ada"], starts_on=MONDAY, ends_on=MONDAY, ends_at=dt.time(9)))
    pending.commit()
    assert (names_in(building), names_in(building, TUESDAY)) == (["Cy", "Di"], ["Ada"])


def test_a_job_publishes(building, draft):
    job = start_publishing(draft, MONDAY, SUNDAY, user=None, after_version=0)
    run_now(job)
    job.refresh_from_db()
    assert job.result["slots"] == {"added": 8, "changed": 0, "cancelled": 0}


def test_a_move_holds_from_its_day_where_it_fits(building, staff, published, set_clock):
    move = Move(person=staff["Ada"], starts_on=MONDAY, office=office(building, "103"))
    assert plan_move(move).slots == (0, 1, 1)
    assert concerns(building) == ["Moved, and short of periods in their new place: Ada."]
    assert why_no_slots(staff["Ada"], MONDAY, MONDAY) == [
        "An office too close to yours is in use then."
    ]
    cancel_move(move)
    plan_move(Move(person=staff["Ada"], starts_on=TUESDAY, office=move.office))
    assert [slot_of(staff["Ada"], day).placement.room for day in (MONDAY, TUESDAY)] == [
        "101",
        "103",
    ]
    set_clock(utc(2037, 1, 13, 1))
    settle_moves(building)
    assert (building.people.get(name="Ada").office, Move.objects.count()) == (move.office, 0)


def test_the_committee_learns_what_is_out_of_date(building, staff, published, set_clock):
    assert (concerns(building), runs_out_on(building)) == ([], SUNDAY)
    staff["Ada"].ends_on = MONDAY - DAY
    assert save_person(staff["Ada"]) == ["2 published slots are cancelled."]
    save_preferences(staff["Ben"], unavailable="Tue")
    gus = make_person(building, "Gus", "203")
    set_clock(utc(2037, 1, 9))
    assert concerns(building) == [
        "No longer on the staff, so others could have their periods: Ada.",
        "On the rota when they cannot attend: Ben.",
        "Not on the rota yet: Gus.",
        "The rota runs out on Sunday 18 January.",
    ]
    assert why_no_slots(gus, MONDAY, SUNDAY)[0].startswith("You joined after")


def test_the_worker_settles_dates_and_warns_before_the_rota_runs_out(
    building, staff, published, chair, set_clock, sent_mail
):
    Move.objects.create(person=staff["Flo"], starts_on=TUESDAY, office=office(building, "203"))
    staff["Ben"].waits.create(date=MONDAY, hours="08:00-12:00")
    set_clock(utc(2037, 1, 15, 9))
    for kind in ("settle_dates", "warn_of_running_out"):
        run_now(submit(kind, {}, title=kind))
    assert (building.people.get(name="Flo").office.room, staff["Ben"].waits.count()) == ("203", 0)
    (mail,) = sent_mail()
    assert (mail.to, mail.body.splitlines()[0]) == (
        [chair.email],
        "The rota runs out on Sunday 18 January.",
    )


def test_a_joiner_is_fitted_in_from_their_first_day_and_nobody_loses_a_slot(building, published):
    gus = make_person(building, "Gus", "203", starts_on=WEDNESDAY)
    job = start_catching_up(building, user=None)
    run_now(job)
    job.refresh_from_db()
    assert (job.result["starts_on"], job.result["ends_on"]) == (str(WEDNESDAY), str(SUNDAY))
    changes = publish(Rota.objects.get(pk=job.result["rota"]), WEDNESDAY, SUNDAY)
    assert [change for change in changes if change.before] == []
    assert (gus.slots.exists(), concerns(building)) == (True, [])


def test_erasing_someone_keeps_their_past_slots_without_a_name(
    building, staff, published, set_clock
):
    set_clock(utc(2037, 1, 12, 18))
    erase_people([staff["Ada"]])
    assert (names_in(building), names_in(building, TUESDAY)) == (["", "Cy", "Di"], [])
    assert building.people.staff().count() == 5


def test_erasing_someone_called_admin_leaves_addresses_alone(building, published):
    job = start_catching_up(building, user=None)
    job.result = {"url": "/admin/building/1/", "reasons": ["admin is left out."]}
    job.save()
    erase_people([make_person(building, "admin", "203")])
    job.refresh_from_db()
    assert job.result == {"url": "/admin/building/1/", "reasons": ["(erased) is left out."]}


def test_a_floors_events_are_newer_once_a_name_is_hidden_or_erased(
    client, building, staff, published, set_clock
):
    feed = Feed.objects.create(
        user=account_of(staff["Ben"]), building=building, floor=building.floors.first()
    )
    seen = []
    for hour, change in enumerate(
        [
            lambda: None,
            lambda: save_preferences(staff["Ada"], hide_name=True),
            lambda: erase_people([staff["Cy"]]),
        ]
    ):
        set_clock(utc(2037, 1, 13, hour))
        change()
        event = icalendar.Calendar.from_ical(client.get(feed.path).content).events[0]
        seen.append((event["SEQUENCE"], event["LAST-MODIFIED"].dt))
    assert all(a[0] < b[0] and a[1] < b[1] for a, b in pairwise(seen))
