from dataclasses import replace

import pytest

from buildings.floorplan import Floor, FloorPlanError, Report, Way
from buildings.geometry import derive, unreachable, wall_crossings
from tests.buildings.geometry.plans import (
    derived,
    door,
    path,
    plan_of,
    space,
    straight,
    tower,
    walk,
)


def links(network):
    return sorted((s.way, s.floor, s.to_floor, s.length) for s in network.segments if s.to_floor)


def test_stairs_and_lifts_link_each_floor_to_the_next():
    _, network, report = derived(*tower(3))
    assert links(network) == [
        (Way.LIFT, "1", "2", 3.5),
        (Way.LIFT, "2", "3", 3.5),
        (Way.STAIRS, "1", "2", 10.5),
        (Way.STAIRS, "2", "3", 10.5),
    ]
    assert (
        "Linked the floors through 1 stairwell and 1 lift, matched by position." in report.guesses
    )
    assert all(s.space.startswith(f"{s.floor}/") for s in network.segments)


def test_floor_heights_give_the_length_of_stairs():
    floors = Floor(name="1", level=1, elevation=100), Floor(name="2", level=2, elevation=105)
    _, network = derive(replace(plan_of(*tower()), floors=floors), Report())
    assert links(network) == [(Way.LIFT, "1", "2", 5), (Way.STAIRS, "1", "2", 15)]


def test_a_lift_passes_a_floor_where_it_does_not_stop():
    _, network, _ = derived(*(item for item in tower(3) if item.key != "2/lift"))
    assert links(network)[0] == (Way.LIFT, "1", "3", 7)


def test_lifts_side_by_side_keep_to_their_own_shafts():
    second = [space("lift2", -2, 1, 0, 3, kind="lift", floor=floor) for floor in "12"]
    _, network, _ = derived(*tower(), *second)
    assert [s.line.length for s in network.segments if s.way == Way.LIFT] == [0, 0]


@pytest.mark.parametrize(("direction", "floors"), [("up", ("1", "2")), ("down", ("2", "1"))])
def test_one_way_stairs(direction, floors):
    _, network, _ = derived(*tower(one_way=direction))
    assert [(s.floor, s.to_floor) for s in network.segments if s.one_way] == [floors]


def test_closing_stairs_closes_their_flights_and_landings():
    _, network, _ = derived(*tower(closed=True))
    assert sorted(s.space for s in network.segments if s.closed) == ["1/stairs"] * 2 + ["2/stairs"]


def test_a_marked_entrance_keeps_its_name_and_limit():
    _, network, _ = derived(*straight(), door(-2, 0, entrance=True, name="West", at_once=3))
    assert [(e.floor, e.name, e.at_once) for e in network.entrances] == [("1", "West", 3)]


def test_an_entrance_marked_on_the_steps_gets_a_door_in_the_wall():
    plan, network, _ = derived(*straight(), door(-2, 0, entrance=True))
    assert door(0, 0, derived=True) in plan.doors
    assert wall_crossings(plan, network) == []


def test_an_entrance_far_from_the_building_is_reported():
    *_, report = derived(*straight(), door(-20, 0, entrance=True))
    assert report.warnings == [
        "Floor 1: the entrance at (-20.0, 0.0) is not used, because no room, corridor or path is "
        "within 3 m of it."
    ]


def test_the_lowest_stairs_stand_in_for_an_entrance():
    plan, network, report = derived(*tower(3))
    assert [entrance.floor for entrance in network.entrances] == ["1"]
    assert unreachable(plan, network) == {}
    assert report.guesses[-1].startswith("No entrance is marked, so the stairs on floor 1 stand in")


def test_a_drawn_link_joins_two_corridors():
    link = path((10, 0), (10, 0), to_floor="2", way=Way.STAIRS, length=8)
    _, network, _ = derived(*straight(), *straight("2"), link)
    assert walk(network, "1/N3", "2/N3") == 10


def test_a_drawn_link_replaces_the_matched_one():
    _, network, _ = derived(*tower(), path((21, 0), (23, 0.5), to_floor="2", length=20))
    assert links(network) == [(Way.LIFT, "1", "2", 3.5), (Way.STAIRS, "1", "2", 20)]


def test_a_link_to_nowhere_is_reported():
    _, network, report = derived(*straight(), *straight("2"), path((10, 0), (70, 0), to_floor="2"))
    assert [segment.assumed for segment in network.segments if segment.to_floor] == [True]
    assert report.warnings[0] == (
        "The link from floor 1 to floor 2 meets no room or path at (70.0, 0.0) on floor 2, so it "
        "was not used."
    )


def test_a_stair_line_that_ends_on_the_floor_above_leads_there():
    lines = path((0, 0), (10, 0)), path((0, 12), (10, 12), floor="2")
    steps = path((0, 0), (0, -3), (5, -3), (5, 0), way=Way.STAIRS)
    _, network, _ = derived(*lines, steps, path((10, 12), (10, 0), way=Way.STAIRS))
    assert links(network) == [(Way.STAIRS, "2", "1", 12.5)]


def test_an_unknown_floor_is_refused():
    with pytest.raises(FloorPlanError, match="refers to floor 9, but its floors are 1"):
        derived(*straight(), path((0, 0), (1, 0), to_floor="9"))
