from dataclasses import replace

import pytest
from shapely import LineString

from buildings.editing import EditError, apply_edits, parse_edits
from buildings.floorplan import Report, Wall
from buildings.revisions.importing import Derived
from tests.fixtures.annex import annex_plan


def edited(*edits, plan=None):
    return apply_edits(plan or annex_plan(), parse_edits([{"floor": "1"} | e for e in edits]))


def areas(plan):
    return {s.room: round(s.shape.area) for s in plan.spaces if s.floor == "1"}


def wall(*points):
    return {"op": "add_wall", "points": [list(point) for point in points]}


def fill(x, y):
    return {"op": "fill_space", "points": [[x, y]], "values": {"room": "110", "kind": "office"}}


def number(first, *points, **values):
    points = [list(point) for point in points]
    return {"op": "number_spaces", "points": points, "values": {"room": first, **values}}


def test_an_area_fills_up_to_its_walls_and_not_through_a_doorway():
    line = LineString([(0, 6), (0, 9), (1, 9)]), LineString([(1.9, 9), (4, 9), (4, 6)])
    plan = replace(annex_plan(), walls=tuple(Wall(floor="1", line=each) for each in line))
    assert areas(edited(fill(3.9, 8.9), plan=plan).plan)["110"] == 12


def test_an_open_area_can_be_filled_once_its_gap_is_closed():
    sides = wall((0, 6), (0, 9)), wall((4, 6), (4, 9))
    with pytest.raises(EditError, match=r"No walls enclose 2\.0, 7\.0 on floor 1"):
        edited(*sides, fill(2, 7))
    assert areas(edited(*sides, wall((0, 9), (4, 9)), fill(2, 7)).plan)["110"] == 12


def test_the_end_of_a_corridor_becomes_a_room():
    after = edited(wall((3, 0), (3, 2)), fill(1, 1)).plan
    assert (areas(after)["110"], areas(after)["1C"], len(areas(after))) == (6, 42, 9)


def test_a_wall_splits_only_the_room_that_it_crosses_and_both_parts_are_reached():
    after = Derived.from_plan(edited(wall((1.3, 2.1), (1.3, 6.2))).plan, Report())
    assert areas(after.plan) == areas(annex_plan()) | {"101": 11, "101-2": 5}
    assert after.unreachable == {}


def test_merging_removes_the_wall_between():
    merge = {"op": "merge_spaces", "points": [[6, 4], [2, 4]]}
    after = edited(wall((4, 2), (4, 6)), merge).plan
    assert (areas(after)["102"], "101" in areas(after)) == (32, False)
    assert sum(each.line.length for each in after.walls) < 0.1
    with pytest.raises(EditError, match="101 and 103 on floor 1 share no wall"):
        edited({"op": "merge_spaces", "points": [[2, 4], [10, 4]]})


@pytest.mark.parametrize(
    ("edit", "rooms"),
    [
        (number("B.08a", (2, 4), (10, 4), step=2), ["B.08a", "B.10a", "B.12a"]),
        (number("101", (10, 4), (2, 4)), ["103", "102", "101"]),
        (number("Hall", (6, 4)), ["101", "Hall", "103"]),
    ],
)
def test_a_row_is_numbered_in_the_order_of_the_line(edit, rooms):
    after = edited(edit)
    row = sorted((s for s in after.plan.spaces if s.floor == "1"), key=lambda s: s.shape.bounds)
    assert [space.room for space in row[1:4]] == rooms
    assert after.renumbered[f"1/{rooms[1]}"] == "1/102"


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (number("103", (2, 4), (6, 4)), "has a room 10[34] already"),
        (number("Hall", (2, 4), (6, 4)), "not 2 numbers counting on from Hall"),
        (number("1", (50, 50), (60, 60)), "no room at 50"),
        (wall((1, 1), (1, 1)), "two different points"),
        ({"op": "set_pen", "values": {"pen": "A"}}, "needs the values role"),
        ({"op": "set_scale", "points": [[0, 0], [0, 0]], "values": {"metres": 3}}, "well apart"),
    ],
)
def test_refusals(edit, message):
    with pytest.raises(EditError, match=message):
        edited(edit)


@pytest.mark.parametrize(
    "edits",
    [
        [wall((1.3, 2), (1.3, 6))],
        [wall((3, 0), (3, 2)), fill(1, 1)],
        [{"op": "merge_spaces", "points": [[6, 4], [2, 4]]}],
        [number("7", (2, 4), (10, 4))],
    ],
)
def test_a_mend_that_is_in_the_plan_already_changes_nothing(edits):
    once = edited(*edits).plan
    assert areas(edited(*edits, plan=once).plan) == areas(once)
