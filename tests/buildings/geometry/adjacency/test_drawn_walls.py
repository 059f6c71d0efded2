from dataclasses import replace

import pytest
import shapely
from shapely import LineString, box

from buildings.floorplan import Report, Wall
from buildings.geometry import derive, unreachable, wall_crossings
from tests.buildings.geometry.plans import (
    corridor,
    door,
    plan_of,
    rooms_only,
    row,
    straight,
    thick_walled,
    walk,
)

#: In the corridor walls of `straight`, near the west end of each office.
GAPS = [box(x + 0.5, y - 0.5, x + 1.4, y + 0.5) for x in range(0, 20, 4) for y in (-1, 1)]


def walled(items, gaps=GAPS, extra=(), **options):
    lines = shapely.union_all([s.shape.boundary for s in items if hasattr(s, "shape")])
    lines = [*shapely.get_parts(lines - shapely.union_all(gaps)), *map(LineString, extra)]
    plan = replace(plan_of(*items, **options), walls=tuple(Wall(floor="1", line=x) for x in lines))
    report = Report()
    return *derive(plan, report), report


@pytest.mark.parametrize("style", [list, thick_walled, rooms_only])
def test_doors_are_guessed_in_the_gaps_of_the_walls(style):
    plan, network, _ = walled(style(straight()))
    assert sorted(round(d.point.x % 4, 2) for d in plan.doors) == [0.95] * 10
    assert unreachable(plan, network) == {}
    assert wall_crossings(plan, network) == []
    assert derive(plan, Report()) == (plan, network)


def test_a_room_with_no_gap_gets_no_door():
    plan, network, _ = walled(straight(), GAPS[1:])
    assert unreachable(plan, network) == {"1/S1": "No door leads from it to a corridor."}


def test_a_drawn_door_opens_a_wall():
    plan, network, _ = walled([*straight(), door(2, -1)], GAPS[1:])
    assert (unreachable(plan, network), wall_crossings(plan, network)) == ({}, [])


def test_walls_drawn_without_doors_get_guessed_ones_and_say_so():
    plan, network, report = walled(straight(), [])
    assert unreachable(plan, network) == {}
    assert len(wall_crossings(plan, network)) == 10
    assert "Floor 1: the walls are drawn without doors, so each door is a guess." in report.warnings


@pytest.mark.parametrize("style", [list, rooms_only])
def test_a_wall_across_a_corridor_parts_it(style):
    plan, network, _ = walled(style(straight()), extra=[[(8, -1), (8, 1)]])
    assert walk(network, "1/N1", "1/N5") is None
    assert wall_crossings(plan, network) == []


def test_walks_go_round_a_wall_that_stands_in_a_hall():
    items = [*row("N", 0, 1, 5), corridor("C", 0, -5, 20, 1)]
    plan, network, _ = walled(items, extra=[[(10, 1), (10, -4)]])
    assert walk(network, "1/N3", "1/N4") > 11
    assert wall_crossings(plan, network) == []


def test_no_corridor_is_guessed_outside_the_outline():
    doors = [door(x, 1) for x in range(2, 20, 4)]
    outline = box(0, -0.2, 20, 6)
    plan, network = derive(plan_of(*row("N", 0, 1, 5), *doors, outline=outline), Report())
    assert [outline.covers(space.shape) for space in plan.spaces if space.derived] == [True]
    assert wall_crossings(plan, network) == []


def test_a_guessed_door_does_not_excuse_crossing_a_drawn_wall():
    plan, network = derive(plan_of(*straight()), Report())
    wall = Wall(floor="1", line=LineString([(0, 0.9), (20, 0.9)]))
    assert len(wall_crossings(replace(plan, walls=(wall,)), network)) == 5


def test_a_segment_outside_the_outline_is_a_crossing():
    plan, network = derive(plan_of(*rooms_only(straight())), Report())
    notched = box(0, -6, 20, 6) - box(7, -1, 9, 1)
    floors = (replace(plan.floors[0], outline=notched),)
    assert len(wall_crossings(replace(plan, floors=floors), network)) == 1
