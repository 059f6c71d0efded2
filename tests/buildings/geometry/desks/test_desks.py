import random
from dataclasses import replace
from itertools import product

import networkx as nx
import pytest
import shapely
from shapely import LineString, Point, Polygon, box

from buildings.floorplan import Desk, Report, Wall
from buildings.geometry import derive
from buildings.routing import Router
from tests.buildings.geometry.plans import corridor, door, plan_of, space

GRID = list(product((2, 4, 6, 8, 10), (3, 5, 7)))


def derived(points, *more, shape=None, kind="", walls=(), names=()):
    """A room of 12 by 9 m, whose door is at (1, 0) on a corridor with an entrance."""
    plan = plan_of(
        space("H", shape or box(0, 0, 12, 9), kind=kind),
        corridor("C", 0, -2, 12, 0),
        door(1, 0),
        door(12, -1, entrance=True),
        *more,
    )
    names = names or [""] * len(points)
    desks = (Desk(floor="1", point=Point(p), name=n) for p, n in zip(points, names, strict=True))
    walls = (Wall(floor="1", line=LineString(wall)) for wall in walls)
    report = Report()
    return *derive(replace(plan, desks=tuple(desks), walls=tuple(walls)), report), report


def walk_to(desk, plan, network):
    (route,) = Router(plan, network, visits=["entrance"]).routes(desk.key)
    inside = [s.line for s in network.segments if s.id in route.segments and s.space == "1/H"]
    return shapely.union_all(inside)


@pytest.mark.parametrize(
    ("kind", "becomes"), [("", "office"), ("other", "office"), ("restroom", "restroom")]
)
def test_a_room_of_any_size_with_desks_is_an_office(kind, becomes):
    plan, _network, report = derived(GRID, kind=kind)
    assert plan.spaces[0].kind == becomes
    assert any("cannot be used" in warning for warning in report.warnings) == (becomes != "office")


def test_desks_are_named_row_by_row_and_keep_names_that_are_unique():
    points = [(4, 3), (2, 3.1), (2, 7), (6, 7), (8, 7), (14, 3)]
    annex = space("K", 12, 0, 16, 9)
    plan, _network, _report = derived(points, annex, names=["", "", "H-1\n", "x", "x", "x"])
    assert [(desk.room, desk.name) for desk in plan.desks] == [
        *(("H", name) for name in ("H-3", "H-2", "H-1", "H-x", "H-x-2")),
        ("K", "K-x"),
    ]


@pytest.mark.parametrize("seed", range(4))
def test_each_walk_stays_in_the_room_and_passes_between_the_other_desks(seed):
    chance = random.Random(seed)
    shape = Polygon([(0, 0), (12, 0), (12, 9), (5, 9), (5, 6), (0, 6)]) - box(6.7, 3.7, 7.3, 4.3)
    shaken = [
        (x + seed * chance.uniform(-0.1, 0.1), y + seed * chance.uniform(-0.1, 0.1))
        for x, y in GRID
    ]
    plan, network, _report = derived([p for p in shaken if shape.contains(Point(p))], shape=shape)
    for desk in plan.desks:
        walk = walk_to(desk, plan, network)
        assert shape.buffer(0.01).covers(walk)
        assert max(walk.distance(Point(1, 0)), walk.distance(desk.point)) < 0.01
        assert min(walk.distance(other.point) for other in plan.desks if other != desk) > 0.5
        assert walk.length < 1.6 * desk.point.distance(Point(1, 0)) + 1


def test_a_walk_goes_round_a_drawn_wall_and_none_goes_into_a_closed_box():
    walls = [[(3, 0), (3, 7.8)], box(9, 6, 11, 8).exterior.coords]
    plan, network, report = derived([(4, 3), (10, 7)], walls=walls)
    walk = walk_to(plan.desks[0], plan, network)
    assert not walk.intersects(LineString(walls[0]))
    assert plan.desks[1].key not in network.access
    assert any("no way from the door of room H to 1 desk" in each for each in report.warnings)


def test_desks_leave_the_rest_of_the_network_as_it_was_and_derive_alike_again():
    _plan, bare, _report = derived([], kind="office")
    plan, network, _report = derived(GRID)
    assert network.segments[: len(bare.segments)] == bare.segments
    assert nx.is_connected(nx.Graph((s.start, s.end) for s in network.segments))
    assert derive(plan, Report()) == (plan, network)


def test_a_desk_in_a_stated_corridor_is_reached_and_the_corridor_stays_one():
    plan, network, _report = derived([(6, -1.6)])
    assert [s.kind for s in plan.spaces if s.room == "C"] == ["corridor"]
    assert Router(plan, network, visits=["entrance"]).routes(plan.desks[0].key)[0].length > 0
