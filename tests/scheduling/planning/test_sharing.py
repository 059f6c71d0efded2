"""Planning with desks and pools."""

from dataclasses import replace

import pytest

import optimization
from scheduling.models import Seat, Team
from scheduling.planning.adjusting import Action, Adjustment, AdjustmentRefused, adjust, obstacles
from scheduling.planning.checking import review
from scheduling.planning.cohorts import CohortChecker
from scheduling.planning.drafts import pose_for_planning
from scheduling.planning.limits import Desks
from scheduling.planning.problem import pose
from tests.fixtures.annex import make_building, make_person, make_policy, office, solve_draft
from tests.fixtures.open_plan import desk, make_sharers, open_plan, seated

pytestmark = pytest.mark.django_db

ROW_A, ROW_B = {"A1", "A2", "A3"}, {"B1", "B2", "B3"}
UPSTAIRS = {"C1", "C2", "C3", "D1", "D2", "D3", "201", "202", "203", "204"}


def places(posed, person):
    return {place.name for place in posed.choices[person.key].routes}


def with_closed(*names):
    plan = open_plan()
    desks = tuple(replace(each, closed=each.name in names) for each in plan.desks)
    spaces = tuple(replace(each, closed=each.room in names) for each in plan.spaces)
    return make_building(plan=replace(plan, desks=desks, spaces=spaces))


def desks_of(rota, person):
    allocation = rota.allocations.get(person=person)
    return {index: allocation.placement_in(index).desk_name for index in allocation.periods}


def test_each_person_has_their_desk_their_room_or_their_pools(open_building):
    owner = make_person(open_building, "Ada", "110", desk=desk(open_building, "A1"))
    make_person(open_building, "Cy", "101")
    anywhere_there = make_person(open_building, "Ben", "110")
    sales, floor, both, anywhere = (
        make_sharers(open_building, 1, *pools)[0]
        for pools in (["sales"], ["2"], ["Sales", "2"], ["any"])
    )
    posed = pose(make_policy(open_building))
    assert places(posed, owner) == {"A1"}
    assert places(posed, anywhere_there) == ROW_A - {"A1"} | ROW_B
    assert places(posed, sales) == ROW_A
    assert places(posed, floor) == UPSTAIRS
    assert places(posed, both) == ROW_A | UPSTAIRS
    assert places(posed, anywhere) == ROW_A - {"A1"} | ROW_B | UPSTAIRS | {"102", "103", "104"}


def test_what_is_closed_gives_way_to_the_next_choice_or_to_a_reason():
    building = with_closed("A1", "101", "210")
    owner = make_person(building, "Ada", "110", desk=desk(building, "A1"))
    moved = make_person(building, "Ben", "101", pools=["Sales"])
    make_person(building, "Cy", "210")
    make_sharers(building, 1, "Marketing")
    posed = pose(make_policy(building))
    assert places(posed, owner) == {"A2", "A3"} | ROW_B
    assert places(posed, moved) == {"A2", "A3"}
    assert list(posed.left_out.values()) == [
        "Cy is left out. Office 210 (floor 2) is closed.",
        'Sharer 4 is left out. The floor plan has no pool called "Marketing".',
    ]
    assert Desks.of(building).floors == {"1": 3 + 5, "2": 4}


def test_a_step_free_sharer_gets_only_desks_within_reach_and_routes_by_the_lift(open_building):
    (walker,), (roller,) = (make_sharers(open_building, 1, "2", step_free=s) for s in (False, True))
    problem = pose(make_policy(open_building)).problem
    theirs = {person.id: problem.routes_at(person, "C1") for person in problem.people}
    assert theirs[walker.key] != theirs[roller.key]

    building = make_building(
        "wing",
        replace(open_plan(), spaces=tuple(s for s in open_plan().spaces if s.kind != "lift")),
    )
    (roller,), (stuck,) = (make_sharers(building, 1, p, step_free=True) for p in ("any", "2"))
    posed = pose(make_policy(building))
    assert places(posed, roller).isdisjoint(UPSTAIRS)
    assert "no step-free way" in posed.left_out[stuck.key]


def test_desks_conflict_within_their_room_and_with_the_rooms_near_it(open_building):
    make_sharers(open_building, 2, "1")
    problem = pose(make_policy(open_building, separation=4, desk_separation=2)).problem
    near = {other for pair in problem.conflicts if "A1" in pair for other in pair} - {"A1"}
    assert near == {"A2", "B1", "104"}


def test_without_staff_each_desk_has_an_unnamed_person(open_building):
    policy = make_policy(open_building, separation=0, desk_separation=2, days=["Mon"])
    rota = solve_draft(policy)
    assert (open_building.people.count(), review(rota).faults) == (8 + 12, [])
    assert sum(0 in allocation.periods for allocation in rota.allocations.all()) == 8 + 6
    solve_draft(policy)
    assert open_building.people.count() == 8 + 12


def test_more_people_than_desks_are_seated_within_the_rules():
    building = make_building(plan=open_plan(limit=2))
    team = Team.objects.create(building=building, name="Lab")
    people = [make_person(building, f"P{n}", "110", team=team) for n in range(4)]
    policy = make_policy(building, desk_separation=2, days=["Mon", "Tue"], fewest_journeys=True)
    rota = solve_draft(policy)
    assert (review(rota).faults, rota.journeys) == ([], 4)
    for person in people:
        sitting = desks_of(rota, person)
        assert (len(sitting), len(set(sitting.values()))) == (2, 1)


def test_further_desks_are_stored_as_seats_with_their_own_routes(open_building):
    (ada,) = make_sharers(open_building, 1, "any")
    rota = seated(make_policy(open_building), {0: {ada: "C1"}, 2: {ada: "A1"}, 3: {ada: "A1"}})
    allocation, seat = rota.allocations.get(), Seat.objects.get()
    assert (allocation.desk, allocation.room) == (desk(open_building, "A1"), "110")
    assert (seat.desk_name, seat.office, seat.periods) == ("C1", office(open_building, "210"), [0])
    assert (set(allocation.route_lines), set(seat.route_lines)) == ({"1"}, {"1", "2"})
    assert review(rota).seats[:3] == [{ada.key: "C1"}, {}, {ada.key: "A1"}]
    assert pose_for_planning(rota.policy, around=rota).problem.previous_seats[0] == {ada.key: "C1"}


def test_adding_a_sharer_finds_a_safe_desk_for_the_whole_day(open_building):
    ada, ben, cy = make_sharers(open_building, 3, "Sales")
    policy = make_policy(open_building, desk_separation=2)
    draft = seated(policy, {0: {ada: "A2"}, 1: {ben: "A1"}, 2: {ben: "A2"}})
    found = obstacles(review(draft), cy)
    assert (found[0], found[1]) == (["Sharer 3 is in, but has no desk."], [])

    adjust(draft, ada, Adjustment(Action.ADD, 1))
    assert desks_of(draft, ada) == {0: "A3", 1: "A3"}
    with pytest.raises(AdjustmentRefused) as refusal:
        adjust(draft, ada, Adjustment(Action.SEAT, 0, place="1#A2"))
    assert "A1 and A2 are both occupied, but are within 2 m" in refusal.value.faults[0]
    with pytest.raises(AdjustmentRefused, match="not one of those"):
        adjust(draft, ada, Adjustment(Action.SEAT, 0, place="1#B3"))

    adjust(draft, ben, Adjustment(Action.SEAT, 2, place="1#A1"))
    assert (desks_of(draft, ben), Seat.objects.count()) == ({1: "A1", 2: "A1"}, 0)
    assert (review(draft).faults, draft.journeys) == ([], 3)


def test_a_cohort_is_judged_where_each_person_sits_then(open_building):
    ada, ben = make_sharers(open_building, 2, "Sales")
    policy = make_policy(open_building, desk_separation=2)
    draft = seated(policy, {0: {ada: "A1", ben: "A3"}, 1: {ada: "A1"}, 2: {ada: "A2"}})
    hers, his = draft.allocations.order_by("person")
    checker = CohortChecker(policy)
    assert checker.faults([hers, his]) == []
    (fault,) = checker.faults([hers.placement_in(2), his])
    assert (fault.rule, set(fault.people)) == (optimization.Rule.SEPARATION, {ada.key, ben.key})
