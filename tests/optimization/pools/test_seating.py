import json
import random
from dataclasses import replace

import pytest

from benchmarks import towers, week_cases
from optimization import Limit, Status, check, fewest_periods, frontier, read_problem, solve
from optimization.pools.merging import merge_desks
from optimization.watch import Watch
from tests.optimization.small import days, person, problem, sets, team


def desks_of(plan, id_):
    return {seats[id_] for seats in plan.seats if id_ in seats}


def test_the_desks_whose_routes_overlap_least_are_opened():
    people = [person(id_, pool="p") for id_ in "ab"]
    routes = {"X": (frozenset("s"),), "Y": (frozenset("s"),), "Z": (frozenset("t"),)}

    plan = solve(
        problem(1, *people, pools=sets(p="XYZ"), office_routes=routes, segments={"s": 1, "t": 1})
    )

    assert "Z" in plan.seats[0].values() and plan.overlap == 0


def test_nobody_changes_desks_at_noon_even_to_let_one_more_in():
    people = (
        person("a", pool="both", minimum=2),
        person("b", pool="x", unavailable=[1]),
        person("c", pool="y", unavailable=[0]),
    )
    office = problem(2, *people, pools=sets(both="XY", x="X", y="Y"))

    assert sum(map(len, solve(office).periods)) == 4
    assert sum(map(len, solve(replace(office, days=days(2), fewest_journeys=False)).periods)) == 3


def test_a_shared_room_with_a_desk_for_everyone_still_keeps_its_neighbour_empty():
    people = person("a", pool="p"), person("b")

    plan = solve(problem(1, *people, pools=sets(p="X"), office_capacity={"X": 5}, conflicts="BX"))

    assert (plan.status, len(plan.periods[0])) == (Status.OPTIMAL, 1)


def test_a_step_free_pool_walks_its_own_routes_from_the_same_desks():
    people = person("a", pool="any"), person("b", pool="step-free")
    stairs, lift = (frozenset({"stairs"}),), (frozenset({"lift"}),)
    office = problem(
        1,
        *people,
        pools=sets(any="XY", **{"step-free": "XY"}),
        segments={"stairs": 5, "lift": 5},
        segment_limits={"stairs": 1},
        office_routes=dict.fromkeys("XY", stairs),
        pool_routes={"step-free": dict.fromkeys("XY", lift)},
    )

    assert solve(office).periods == (("a", "b"),)


def test_someone_who_comes_all_week_keeps_their_desk_while_others_come_and_go():
    visitors = [person(f"p{i}", pool="p", unavailable={0, 1, 2} - {i // 2}) for i in range(6)]

    plan = solve(
        problem(3, *visitors[:3], person("a", pool="p"), *visitors[3:], pools=sets(p="XYZ"))
    )

    assert len(desks_of(plan, "a")) == 1 and all(len(seats) == 3 for seats in plan.seats)


def test_those_who_come_on_the_same_days_never_change_desks():
    people = [person(f"p{i}", pool="p", unavailable=range(i % 2, 8, 2)) for i in range(12)]

    plan = solve(problem(8, *people, pools=sets(p="UVWXYZ")))

    assert all(len(desks_of(plan, each.id)) == 1 for each in people)


@pytest.mark.parametrize("by", ["positions", "routes"])
def test_teams_sit_together(by):
    wings = {desk: "west" if desk in "ACEG" else "east" for desk in "ABCDEFGH"}
    office = problem(
        2,
        *(person(id_, pool="p") for id_ in "abcdefgh"),
        pools=sets(p=wings),
        teams=(team("abch", 0, "red"), team("defg", 0, "blue")),
        segments={"west": 1, "east": 1},
    )
    if by == "positions":
        places = {desk: (50 * (wing == "east"), ord(desk)) for desk, wing in wings.items()}
        office = replace(office, office_positions=places)
    else:
        office = replace(office, office_routes={d: (frozenset({w}),) for d, w in wings.items()})

    plan = solve(office)

    assert len({wings[desk] for id_ in "abch" for desk in desks_of(plan, id_)}) == 1


def test_a_joiner_leaves_everyone_else_at_their_desks():
    week = week_cases.pooled(week_cases.in_days(towers.equal(towers.tower(1, 12, periods=4))), 5)
    first = solve(week)
    slots = {p.id: frozenset(t for t in range(4) if p.id in first.seats[t]) for p in week.people}
    # Other desks than the solver would choose, so that only the goal can keep people there.
    names = sorted(week.pools["area 0"])
    before = tuple({i: names[-1 - 4 * n] for n, i in enumerate(seats)} for seats in first.seats)
    assert check(week, first.periods, None, before).valid
    joined = (*week.people, replace(week.people[0], id="new"))

    plan = solve(replace(week, people=joined, previous=slots, previous_seats=before))

    assert all(old.items() <= new.items() for old, new in zip(before, plan.seats, strict=True))
    assert len(desks_of(plan, "new")) == 1


def test_interchangeable_desks_merge_into_as_many_as_can_be_used_at_once():
    row = problem(
        1, person("a", pool="p"), person("b"), pools=sets(p="UVWXYZ"), conflicts="UV VW WX XY BZ"
    )

    merged = merge_desks(row, Watch(60))

    assert merged.exact and list(map(sorted, merged.desks.values())) == [["U", "W", "Y"]]


def test_three_broken_stays_do_not_fit_two_desks_although_each_period_does():
    people = [person(id_, pool="p", unavailable=[t]) for t, id_ in enumerate("abc")]

    plan = solve(problem(3, *people, pools=sets(p="XY"), days=days(3)))

    assert (plan.status, sum(map(len, plan.periods))) == (Status.OPTIMAL, 5)


def test_a_day_of_many_periods_needs_no_variable_for_each_of_its_shapes():
    people = [person(id_, pool="p", wanted=7) for id_ in "abcd"]

    plan = solve(problem(14, *people, pools=sets(p="XY"), days=days(14)))

    assert (plan.status, plan.journeys, sum(map(len, plan.periods))) == (Status.OPTIMAL, 4, 28)


@pytest.mark.slow
def test_planning_in_pieces_reaches_the_goals_of_the_whole_model(monkeypatch):
    rng, week = random.Random(0), week_cases.in_days(towers.tower(2, 8, periods=4))
    week = week_cases.pooled(
        replace(
            week,
            segments={},
            people=tuple(replace(p, routes=(), wanted=rng.choice([1, 2, 4])) for p in week.people),
        ),
        20,
        4,
    )
    whole = solve(week, time_limit=600)
    monkeypatch.setattr("optimization.search.goals.LARGE_SEATING", -1)
    monkeypatch.setattr("optimization.search.guided.MANY_SLOTS", 0)
    monkeypatch.setattr("optimization.search.sweeps.PIECE_SLOTS", 48)

    pieces = solve(week, time_limit=600)

    scores = [check(week, plan.periods, None, plan.seats).score for plan in (whole, pieces)]
    assert scores[1].share == pytest.approx(scores[0].share)
    assert pieces.journeys_bound <= whole.journeys <= pieces.journeys <= whole.journeys + 1


def test_the_frontier_and_the_rotation_seat_people_too():
    people = [person(id_, pool="p") for id_ in "abcde"]
    room = Limit(name="room", offices=frozenset("XYZ"), most=2)
    office = problem(
        4, *people, pools=sets(p="XYZ"), conflicts="XY YZ", limits=(room,), days=days(2, 2)
    )

    assert frontier(office).points[-1].offices == ("X", "Z")
    assert fewest_periods(office).periods == 3


@pytest.mark.parametrize(
    "name", ["asocio-1", "asocio-7", "tower-300-pooled", "tower-276-days", "tower-276-wishes"]
)
def test_weeks_and_desks_give_the_known_answers(name, shared):
    week = read_problem(shared / f"problems/{name}.json")
    expected = json.loads((shared / "problems/expected.json").read_text())[name]

    plan = solve(week, time_limit=120)

    found = vars(check(week, plan.periods, plan.routes, plan.seats).score)
    found |= {"slots": sum(map(len, plan.periods)), "overlap_at_most": plan.overlap}
    assert plan.unproven in ("", "overlap")
    assert {goal: found[goal] for goal in expected} == pytest.approx(expected, rel=1e-7)
