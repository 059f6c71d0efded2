"""Nobody walks through a colleague's office, unless it is a suite."""

import pytest
from shapely import box

from buildings.floorplan import Report
from buildings.geometry import behind_offices, derive, unreachable, wall_crossings
from tests.buildings.geometry.plans import (
    bare,
    corridor,
    derived,
    door,
    rotated,
    row,
    space,
    traced,
)


def guessed_corridors(plan):
    return [space.shape for space in plan.spaces if space.derived]


@pytest.mark.parametrize("state", [list, rotated, traced])
@pytest.mark.parametrize("rows", [1, 2], ids=["single", "back to back"])
def test_a_row_has_a_walk_along_it(state, rows):
    rooms = [room for n in range(rows) for room in row(f"{n + 1}0", 0, 5 * n, 6)]
    plan, network, report = derived(*state(rooms))
    assert (behind_offices(plan, network), unreachable(plan, network)) == ({}, {})
    assert sum(shape.area for shape in guessed_corridors(plan)) < rows * 75
    assert wall_crossings(plan, network) == []
    assert "corridor" in {doubt.topic for doubt in report.doubts}
    assert derive(plan, Report()) == (plan, network)


def test_an_open_area_serves_the_rooms_round_it():
    area = space("A", 0, 5, 20, 10, kind="other")
    plan, network, _ = derived(*row("10", 0, 0, 5), area, corridor("C", 0, 10, 20, 12))
    assert sorted(door.point.y for door in plan.doors) == [5] * 5 + [10]
    assert (behind_offices(plan, network), guessed_corridors(plan)) == ({}, [])


def test_a_suite_is_entered_through_its_outer_room_without_a_warning():
    inner = [space("101A", 4, 6, 8, 10), space("102A", 8, 6, 12, 10)]
    plan, network, report = derived(*bare(), *inner)
    assert behind_offices(plan, network) == {"1/101A": "1/101", "1/102A": "1/102"}
    assert (report.warnings, len(guessed_corridors(plan))) == ([], 1)


def test_no_corridor_is_invented_in_a_courtyard():
    ring = corridor("C", box(-2, -2, 26, 22) - box(0, 0, 24, 20))
    rooms = [space("200", 0, 0, 6, 8), space("201", 0, 12, 6, 20), space("210", 0, 8, 3, 12)]
    plan, network, _ = derived(ring, *rooms, space("210A", 3, 8, 6, 12))
    assert (guessed_corridors(plan), behind_offices(plan, network)) == ([], {"1/210A": "1/210"})


@pytest.mark.parametrize(("stated", "kind", "behind"), [("", "other", 0), ("office", "office", 2)])
def test_a_room_that_leads_to_several_others_is_not_guessed_to_be_an_office(stated, kind, behind):
    rooms = [space("1", 0, 2, 8, 6, kind=stated), *row("2", 0, 6, 2)]
    plan, network, _ = derived(corridor("C", 0, 0, 8, 2), *rooms)
    assert (plan.spaces[1].kind, len(behind_offices(plan, network))) == (kind, behind)
    assert derive(plan, Report()) == (plan, network)


@pytest.mark.parametrize(
    "beyond", [[door(2, 6, entrance=True)], [space("S", 0, 6, 4, 10, kind="stairs"), door(2, 6)]]
)
def test_the_room_before_the_entrance_or_the_stairs_is_a_lobby(beyond):
    rooms = [space("1", 0, 2, 4, 6, kind=""), space("2", 4, 2, 8, 6, kind="")]
    plan, *_ = derived(*rooms, corridor("C", 0, 0, 8, 2), door(2, 2), door(6, 2), *beyond)
    assert [room.kind for room in plan.spaces[:2]] == ["other", "office"]


@pytest.mark.parametrize(("widths", "kind"), [([2.2] * 4, "office"), ([1.9, 2.35, 1.9], "other")])
def test_like_small_rooms_in_a_row_are_offices(widths, kind):
    cells = [
        space(str(n), sum(widths[:n]), 0, sum(widths[: n + 1]), 2.9, kind="")
        for n in range(len(widths))
    ]
    assert {s.kind for s in derived(*cells)[0].spaces if not s.derived} == {kind}
