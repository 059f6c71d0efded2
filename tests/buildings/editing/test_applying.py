import pytest

from buildings.editing import EditError, apply_edits, parse_edits
from buildings.floorplan import Report
from buildings.revisions.importing import Derived
from buildings.routing import Router
from tests.fixtures.annex import annex_plan

SQUARE = [[0, -4], [4, -4], [4, 0], [0, 0]]


@pytest.fixture(scope="module")
def annex():
    return Derived.from_plan(annex_plan(), Report())


def edited(derived, *edits):
    plan = apply_edits(derived.plan, parse_edits([{"floor": "1"} | e for e in edits])).plan
    return Derived.from_plan(plan, Report())


def segment_at(derived, x):
    """The stretch of floor 1's corridor that passes x."""
    return next(
        s
        for s in derived.network.segments
        if s.floor == "1" and s.to_floor is None and s.line.bounds[0] < x < s.line.bounds[2]
    )


def rule(segment, *, turned=False, **values):
    points = [list(point) for point in segment.line.coords]
    return {"op": "set_segment", "points": points[:: -1 if turned else 1], "values": values}


def test_a_drawn_room_gets_a_door_and_can_be_reached(annex):
    values = {"room": "110", "kind": "Toilet"}
    after = edited(annex, {"op": "add_space", "points": SQUARE, "values": values})
    assert after.unreachable == {}
    (route,) = Router(after.plan, after.network, visits=["restroom"]).routes("1/101")
    assert route.words() == "restroom 110"


def test_a_deleted_door_is_not_derived_again_until_it_is_put_back(annex):
    deleted = edited(annex, {"op": "delete_door", "points": [[2, 2]]})
    assert [
        d.removed for d in deleted.plan.doors if d.floor == "1" and d.point.coords[0] == (2, 2)
    ] == [True]
    assert edited(deleted, {"op": "add_door", "points": [[2, 2]]}).network == annex.network


def test_a_moved_door_moves_the_route(annex):
    def walk(derived):
        return Router(derived.plan, derived.network, visits=["restroom"]).routes("1/101")[0].length

    after = edited(annex, {"op": "move_door", "points": [[2, 2], [3, 2]]})
    assert walk(after) == pytest.approx(walk(annex) - 2)


def test_a_segments_rules_survive_deriving_again_and_can_be_taken_off(annex):
    closed = edited(annex, rule(segment_at(annex, 4), closed=True))
    again = edited(closed)
    assert [s.closed for s in (segment_at(again, 4), segment_at(again, 8))] == [True, False]
    assert "1/102" in again.unreachable
    assert edited(again, rule(segment_at(again, 4))).network == annex.network


@pytest.mark.parametrize("turned", [False, True])
def test_a_one_way_segment_runs_as_its_points_are_given(annex, turned):
    edit = rule(segment_at(annex, 8), turned=turned, one_way=True)
    segment = segment_at(edited(annex, edit), 8)
    assert (segment.one_way, list(segment.line.coords[0])) == (True, edit["points"][0])


def test_a_new_floor_is_reached_by_a_link(annex):
    room = {"op": "add_space", "floor": "3", "points": SQUARE}
    room |= {"values": {"room": "3S", "kind": "stairs"}}
    apart = edited(annex, {"op": "add_floor", "floor": "3"}, room)
    link = {"op": "add_path", "floor": "2", "to_floor": "3", "points": [[26, 1], [2, -2]]}
    linked = edited(apart, link | {"values": {"way": "stairs"}})
    assert (list(apart.unreachable), linked.unreachable) == (["3/3S"], {})
    assert list(edited(linked, link | {"op": "delete_path"}).unreachable) == ["3/3S"]


def test_edits_that_are_in_a_plan_already_change_nothing(annex):
    edits = [
        {"op": "add_space", "points": SQUARE, "values": {"room": "110", "kind": "office"}},
        {"op": "set_space", "room": "101", "values": {"room": "100", "capacity": 2}},
        {"op": "add_door", "points": [[1, 0]]},
        {"op": "move_door", "points": [[6, 2], [7, 2]]},
        rule(segment_at(annex, 12), capacity=3),
    ]
    once = edited(annex, *edits)
    twice = edited(once, *edits)
    assert twice.network == once.network
    assert (set(twice.plan.spaces), set(twice.plan.doors)) == (
        set(once.plan.spaces),
        set(once.plan.doors),
    )


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        ({"op": "paint"}, "Change 1: op must be one of"),
        ({"op": "add_door", "points": []}, "add_door takes 1 points"),
        ({"op": "add_door", "points": [[float("nan"), 0]]}, "x must be a number"),
        ({"op": "set_space", "room": "101", "values": {"shape": 1}}, "cannot set shape"),
        ({"op": "set_space", "room": "101", "values": {"capacity": -1}}, "capacity must be"),
        ({"op": "set_space", "room": "101", "values": {"room": "102"}}, "has a room 102 already"),
        ({"op": "set_space", "room": "999"}, "Floor 1 has no room 999"),
        ({"op": "set_door", "points": [[9, 9]]}, "no door at 9.0, 9.0"),
        ({"op": "add_door", "floor": "7", "points": [[0, 0]]}, "There is no floor 7"),
        (
            {
                "op": "add_space",
                "points": [[0, 0], [4, 4], [4, 0], [0, 4]],
                "values": {"room": "X"},
            },
            "crosses itself",
        ),
    ],
)
def test_a_bad_edit_is_named(annex, edit, message):
    with pytest.raises(EditError, match=message):
        edited(annex, edit)
