from dataclasses import replace

import pytest
from shapely import Point, Polygon

from buildings.floorplan import FloorPlanError, Label, Report
from buildings.geometry import derive, unreachable
from tests.buildings.geometry.plans import derived, plan_of, rooms_only, space, straight, walk


def test_kinds_are_guessed_from_size_and_shape():
    odd = space("cupboard", 20, 1, 21.5, 3), space("hall", -10, -6, 0, 6)
    plan, _, report = derived(*(replace(each, kind="") for each in (*straight(), *odd)))
    kinds = {space.room: space.kind for space in plan.spaces if space.guessed}
    assert [kinds[room] for room in ("N1", "C", "cupboard", "hall")] == [
        "office",
        "corridor",
        "other",
        "other",
    ]
    assert report.guesses[0] == (
        "Floor 1: guessed 10 offices, 1 corridor and 2 other rooms from size and shape."
    )


def test_a_stated_kind_is_kept():
    plan, *_ = derived(*straight(), space("big", 0, 6, 20, 30))
    assert [(s.kind, s.guessed) for s in plan.spaces if s.room == "big"] == [("office", False)]


def test_a_generated_number_survives_the_building_of_another_room():
    first, second = space("", 0, 0, 4, 6), space("", -4, -6, 0, 0)
    assert [s.room for s in derived(first)[0].spaces] == ["2E3N"]
    assert [s.room for s in derived(second, first)[0].spaces] == ["2W3S", "2E3N"]


def test_of_rooms_with_one_number_the_office_keeps_it():
    rooms = (
        space("7", 0, 0, 9, 9, kind="other"),
        space("7", 9, 0, 13, 5),
        space("7-2", 13, 0, 17, 5),
    )
    plan, _, report = derived(*rooms)
    assert [space.room for space in plan.spaces] == ["7-3", "7", "7-2"]
    assert report.warnings == ["Floor 1: 1 room repeated another's number and became 7-3."]


def test_a_tangled_outline_is_repaired_and_reported():
    twisted = Polygon([(20, 1), (24, 1), (24, 6), (19.9, 6), (20, 6.1), (20, 1)])
    plan, _, report = derived(*straight(), space("X", twisted))
    (repaired,) = [space.shape for space in plan.spaces if space.room.startswith("X")]
    assert repaired.is_valid
    assert round(repaired.area) == 20
    assert report.warnings[0] == "Floor 1: repaired 1 tangled outline (X)."


def test_both_halves_of_a_bow_tie_are_kept():
    plan, *_ = derived(space("X", Polygon([(0, 0), (8, 4), (8, 0), (0, 4)])))
    assert {space.room: space.shape.area for space in plan.spaces} == {"X": 8, "X-2": 8}


def test_an_outline_with_no_area_is_reported():
    plan, _, report = derived(*straight(), space("flat", Polygon([(0, 0), (5, 0), (9, 0)])))
    assert len(plan.spaces) == 11
    assert report.warnings == ["Floor 1: left out 1 outline with no area (flat)."]


def test_a_room_drawn_twice_shares_its_door():
    _, network, report = derived(*straight(), space("twin", 0, 1, 4, 6))
    assert report.warnings[0].startswith("Floor 1: other rooms wholly cover 1 room (twin)")
    assert network.access["1/twin"] == network.access["1/N1"] != ()


def test_a_heap_of_rooms_is_refused():
    with pytest.raises(FloorPlanError, match="floor 1 lie on top of one another"):
        derived(*(space(str(n), 0, 0, 4, 5) for n in range(60)))


def test_a_room_inside_another_is_reached_through_it():
    plan, network, _ = derived(*straight(), space("booth", 0, 4, 2, 6))
    assert unreachable(plan, network) == {}
    assert [segment.space for segment in network.segments if segment.through_room] == ["1/N1"]


def test_labels_without_an_outline_place_stairs_and_restrooms():
    rooms = [room for room in rooms_only(straight()) if room.room not in ("N2", "S4")]
    texts = {(6, 4): "Escalier", (14, -4): "WC", (10, 0): "Flur", (15, -4): "WC"}
    labels = tuple(Label(floor="1", point=Point(at), text=text) for at, text in texts.items())
    plan, network = derive(replace(plan_of(*rooms), labels=labels), Report())
    placed = [space for space in plan.spaces if space.guessed]
    assert [space.kind for space in placed] == ["stairs", "restroom"]
    assert walk(network, *(space.key for space in placed)) < 20
    assert derive(replace(plan, labels=()), Report())[1] == network
