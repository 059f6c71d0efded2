from dataclasses import replace

import pytest
from shapely import box

from buildings.geometry import unreachable
from buildings.geometry.adjacency.doorways import match_doors
from buildings.geometry.adjacency.places import find_places
from tests.buildings.geometry.plans import (
    corridor,
    derived,
    door,
    row,
    space,
    straight,
    thick_walled,
    walk,
)

ENTRANCE = door(0, 0, entrance=True)


def added(plan):
    return {d.room: d.point.coords[0] for d in plan.doors if d.derived and not d.removed}


def test_a_missing_door_goes_in_the_middle_of_the_corridor_wall():
    plan, _, report = derived(*row("N", 0, 1, 2), corridor("C", 0, -1, 8, 1), ENTRANCE)
    assert added(plan) == {"N1": (2, 1), "N2": (6, 1)}
    assert report.guesses == [
        "Floor 1: added 2 doors in the middle of the wall that faces a corridor."
    ]


def test_an_inner_room_is_entered_from_its_own_suite_and_not_from_a_restroom():
    front = (
        space("10", 0, 1, 2, 6),
        space("11", 2, 1, 6, 6),
        space("WC", 6, 1, 14, 6, kind="restroom"),
    )
    inner = space("10A", 0, 6, 4.5, 10), space("12", 4.5, 6, 14, 10)
    plan, network, _ = derived(*front, *inner, corridor("C", 0, -1, 14, 1), ENTRANCE)
    assert added(plan)["10A"] == (1, 6)
    assert added(plan)["12"] == (5.25, 6)
    assert unreachable(plan, network) == {}


@pytest.mark.parametrize("y", [0.7, 1.0, 1.3, 1.5], ids=["outer", "middle", "inner", "careless"])
def test_a_door_is_matched_across_a_thick_wall(y):
    plan, network, _ = derived(*thick_walled(straight(), wall=0.6), door(1, y))
    assert "N1" not in added(plan)
    assert len(network.access["1/N1"]) == 1
    assert walk(network, "1/N1", "1/N2") == pytest.approx(y + 5 + 1.3, abs=0.05)


def test_a_door_beside_a_corner_does_not_open_into_the_next_room():
    plan, network, _ = derived(*straight(), door(3.9, 1))
    assert set(added(plan)) >= {"N2"}
    assert set(network.access["1/N1"]).isdisjoint(network.access["1/N2"])


def test_a_balcony_door_is_no_way_in():
    plan, network, _ = derived(*straight(), door(2, 6))
    assert added(plan)["N1"] == (2, 1)
    assert len(network.access["1/N1"]) == 1


@pytest.mark.parametrize("was_derived", [True, False])
def test_a_deleted_door_stays_deleted(was_derived):
    deleted = door(2, 1, removed=True, derived=was_derived)
    plan, network, _ = derived(*straight(), ENTRANCE, door(2, 1), deleted)
    assert deleted in plan.doors
    assert unreachable(plan, network) == {"1/N1": "No door leads from it to a corridor."}


def test_a_moved_door_is_used_where_it_now_stands():
    _, network, _ = derived(*straight(), door(2, 1, removed=True), door(2.5, 1))
    assert walk(network, "1/N1", "1/N2") == 5.5


def test_a_door_between_two_corridors_shows_that_the_rest_is_wall():
    halls = corridor("north", 0, 0, 20, 2), corridor("south", 0, -2, 20, 0)
    rooms = space("N", 0, 2, 4, 7), space("S", 0, -7, 4, -2)
    assert walk(derived(*halls, *rooms)[1], "1/N", "1/S") == 4
    assert walk(derived(*halls, *rooms, door(18, 0))[1], "1/N", "1/S") == 36


@pytest.mark.parametrize("doors", [[], [door(1, 2.1)]], ids=["traced", "with a door"])
def test_a_ring_closes_across_a_gap_between_two_of_its_corridors(doors):
    ring = [(0, 0, 30, 2), (28, 2, 30, 20), (2, 18, 28, 20), (0, 2.2, 2, 20)]
    halls = [corridor(f"C{n}", *bounds) for n, bounds in enumerate(ring)]
    _, network, _ = derived(*halls, space("S", 4, -5, 8, 0), space("W", -5, 4, 0, 8), *doors)
    assert walk(network, "1/S", "1/W") == pytest.approx(12, abs=0.5)


def test_wings_with_their_own_entrances_are_not_knocked_through():
    west = space("A", 0, 1, 4, 6), corridor("C1", 0, -1, 3, 1), door(2, 1), ENTRANCE
    east = (
        space("B", 4, 1, 8, 6),
        corridor("C2", 5, -1, 8, 1),
        door(6, 1),
        door(8, 0, entrance=True),
    )
    plan, network, _ = derived(*west, *east)
    assert added(plan) == {}
    assert walk(network, "1/A", "1/B") is None


def test_a_shaft_gets_no_door():
    *rooms, hall = straight()
    plan, *_ = derived(replace(rooms[0], kind="other", closed=True), *rooms[1:], hall)
    assert len(added(plan)) == 9
    assert "N1" not in added(plan)


@pytest.mark.parametrize("wall", [0, 0.5])
def test_offices_share_a_wall_with_their_neighbours_only(wall):
    rooms = [
        *row("N", 0, 1, 3),
        space("back", 12, 6, 16, 10),
        space("WC", 12, 1, 16, 6, kind="restroom"),
    ]
    _, network, _ = derived(*thick_walled([*rooms, *row("S", 0, -6, 1), straight()[-1]], wall))
    assert network.shared_walls == (("1/N1", "1/N2"), ("1/N2", "1/N3"))


def test_a_door_that_stands_between_two_jambs_opens_no_way_through_either():
    hall = box(0, -3, 10, 3) - box(4.5, -0.05, 5, 0.05) - box(5.9, -0.05, 10, 0.05)
    _, network, _ = derived(corridor("C", hall), *row("N", 0, 3, 2), door(5.4, 0), ENTRANCE)
    assert match_doors([door(5.4, 0)], find_places([corridor("C", hall)], []))[0].faces is None
    assert all(hall.buffer(0.01).covers(segment.line) for segment in network.segments)
