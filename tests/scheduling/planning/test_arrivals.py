"""In the annex, Di, Eve and Flo work upstairs, and Ada, Ben and Cy on the ground floor."""

import dataclasses
import datetime as dt

import pytest

from optimization.arrivals import Passage
from scheduling.planning.arrivals import NoTimeLeft, fit_one_more
from scheduling.planning.bottlenecks import Bottlenecks
from scheduling.planning.checking import review
from scheduling.planning.seating import router_for
from scheduling.publishing.release import publish
from tests.fixtures.annex import (
    MONDAY,
    annex_plan,
    make_building,
    make_draft,
    make_person,
    make_policy,
)

UPSTAIRS = {"Di": [0], "Eve": [0], "Flo": [0]}


def one_at_a_time(building, **rules):
    return make_policy(building, **{"separation": 0, "stairs_at_once": 1} | rules)


def by_name(rota):
    return {allocation.person.name: allocation for allocation in rota.allocations.all()}


def times(rota, period="0"):
    return {name: a.times[period] for name, a in by_name(rota).items() if period in a.times}


def test_without_a_limit_nobody_is_given_a_time(draft):
    assert [allocation.times for allocation in draft.allocations.all()] == [{}] * 6


def test_a_trip_is_timed_by_the_speeds_of_the_policy(building):
    policy = one_at_a_time(building, walking_speed=1, stair_speed=0.25)
    router = router_for(policy)
    visit = router.routes("2/204")[0].entrance
    (flight,) = (s for s in router.network.segments if s.way == "stairs")
    way_in, way_out = Bottlenecks(policy, router).trips(visit)
    assert way_in.seconds == way_out.seconds
    assert way_in.seconds == pytest.approx(visit.length / 2 + 3 * flight.length, abs=1)
    (passage,) = way_in.passages
    # 24 m of corridor lead to the stairs, and each of their two landings is 2 m.
    assert passage == Passage("stair 1S", 24, 24 + round(4 + 4 * flight.length))


def test_those_who_share_a_stairwell_come_a_minute_apart(building, staff):
    draft = make_draft(one_at_a_time(building), UPSTAIRS | {"Ada": [0]})
    found = times(draft)
    assert found.pop("Ada") == [0, 60]
    assert sorted(arrives for arrives, _leaves in found.values()) == [0, 60, 120]
    assert len({leaves for _arrives, leaves in found.values()}) == 3
    assert draft.warnings == []


def test_an_entrance_can_have_a_limit_of_its_own(db):
    plan = annex_plan()
    doors = (dataclasses.replace(plan.doors[0], at_once=1), *plan.doors[1:])
    building = make_building(plan=dataclasses.replace(plan, doors=doors))
    make_person(building, "Ada", "101")
    make_person(building, "Cy", "104")
    draft = make_draft(make_policy(building), {"Ada": [0], "Cy": [0]})
    assert sorted(arrives for arrives, _leaves in times(draft).values()) == [0, 60]


def test_published_slots_carry_the_times_of_the_draft(building, staff):
    draft = make_draft(one_at_a_time(building), UPSTAIRS)
    planned = times(draft)
    publish(draft, MONDAY, MONDAY)
    second = dt.timedelta(seconds=1)
    assert planned == {
        slot.person.name: [(slot.arrive - slot.start) / second, (slot.end - slot.leave) / second]
        for slot in building.slots.all()
    }


def test_a_review_keeps_times_that_hold_and_replaces_those_that_do_not(building, staff):
    draft = make_draft(one_at_a_time(building), {"Di": [0, 1], "Flo": [0, 1]})
    draft.allocations.filter(person=staff["Di"]).update(times={"0": [600, 600], "1": [0, 600]})
    draft.allocations.filter(person=staff["Flo"]).update(times={"0": [0, 120], "1": [0, 120]})
    now = {a.person.name: a.times for a in review(draft).allocations()}
    assert (now["Di"]["0"], now["Flo"]["0"]) == ([600, 600], [0, 120])
    assert sorted([now["Di"]["1"][0], now["Flo"]["1"][0]]) == [0, 60]


def test_a_window_that_is_too_short_is_said_to_be(building, staff):
    draft = make_draft(one_at_a_time(building, arrival_window=2), UPSTAIRS)
    assert draft.warnings == [
        "The arrival window of 2 minutes is too short for stair 1S (Mon 08:00-12:00). "
        "The times given keep every limit, but take up to 3 minutes. "
        "Lengthen the window, or admit fewer people in a period."
    ]
    assert len(times(draft)) == 3


def test_no_times_are_given_where_arriving_would_run_into_leaving(building, staff):
    draft = make_draft(one_at_a_time(building, periods=["08:00-08:04"]), UPSTAIRS)
    assert times(draft) == {}
    assert "No times are given" in draft.warnings[0]


def test_a_limit_is_not_dropped_in_silence_when_no_route_visits_an_entrance(building, staff):
    draft = make_draft(one_at_a_time(building, visits=["restroom"]), UPSTAIRS)
    assert draft.warnings == ["Arrivals are not staggered, because no route visits an entrance."]


def test_a_joiner_takes_the_first_free_minute_or_is_told_that_there_is_none(building, staff):
    policy = one_at_a_time(building)
    people = by_name(make_draft(policy, {}))
    period = policy.timetable.periods[0]
    fixed = [(people["Di"], [0, 60]), (people["Eve"], [60, 120])]
    assert fit_one_more(policy, period, people["Flo"], fixed) == [120, 180]
    assert fit_one_more(policy, period, people["Ada"], fixed) == [0, 60]
    policy.arrival_window = 2
    with pytest.raises(NoTimeLeft, match=r"In the 2 minutes .* no time is free at stair 1S"):
        fit_one_more(policy, period, people["Flo"], fixed)
