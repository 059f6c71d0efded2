"""However a floor is drawn, the same rooms and doors are read."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from shapely import box

from buildings.floorplan import Report
from buildings.geometry import derive, unreachable
from buildings.importers import ChoiceNeeded
from buildings.importers.linework.sheet import Fill, Symbol
from tests.buildings.importers import plans
from tests.buildings.importers.linework.sketch import (
    CORRIDOR,
    HINGES,
    OFFICES,
    RIGHT,
    line,
    masonry,
    numbers,
    read,
    ring,
    rooms,
    sheet,
    swings,
    text,
    walls,
)

WINDOW = box(4.5, -0.3, 6.9, 0)
TRIANGLES = [line("A", (x, y), (x, y + 0.9 * way), (x + 0.9, y)) for x, y, way in HINGES]
STYLES = {
    "plain": sheet(),
    "one pen": sheet(drawn=walls() + swings("A")),
    "bare gaps": sheet(drawn=walls()),
    "triangles for doors": sheet(drawn=walls() + TRIANGLES),
    "solid walls": sheet(drawn=swings(), fills=[Fill("A", each) for each in masonry()]),
    "arcs and leaves apart": sheet(drawn=walls() + swings("thin", "Doors")),
    "doors among the windows": sheet(drawn=walls(pen="Walls") + swings("Doors and windows")),
    "a gap in an office's outer wall": sheet(drawn=walls(WINDOW) + swings()),
    "a gap at the corridor's end": sheet(drawn=walls(box(-0.3, 4.8, 0, 6.4)) + swings()),
    "a window among the doors": sheet(
        ring("Doors", WINDOW, symbol=0),
        drawn=walls(WINDOW) + swings("Doors"),
        symbols=[Symbol("w 24", "Doors")],
    ),
    "a tag on a layer for rooms": sheet(ring("A-roomnumber", box(5, 5.2, 6.1, 5.9))),
    "boxed numbers": sheet(*(ring("A", e.centroid.buffer(0.5).envelope) for e in OFFICES.values())),
    "a grid in the walls' pen": sheet(*(line("A", (x, -3), (x, 14)) for x in (2.5, 6.3, 10))),
    "tiles": sheet(*(line("C", (x, 0), (x, 4.5)) for x in np.arange(0.6, 3.5, 0.6))),
    "a frame and a title block": sheet(
        ring("A", box(-9, -9, 30, 20)),
        ring("A", box(20, -9, 30, -4)),
        ring("A", box(20, -4, 30, 0)),
    ),
    "a note of the scale": sheet(texts=[*numbers(), text("Scale 1:100", 5, -1)]),
    "furniture against a wall": sheet(ring("A", box(0, 0, 1.6, 0.8))),
}


@pytest.mark.parametrize("style", STYLES)
def test_a_style_changes_neither_rooms_nor_doors(style):
    plan, report, _ = read(STYLES[style])
    [corridor] = [space for space in plan.spaces if space.kind == "corridor"]
    assert rooms(plan) == RIGHT
    assert (corridor.shape ^ CORRIDOR).area < 0.02
    assert sorted(round(door.point.x, 2) for door in plan.doors) == sorted(
        round(x + 0.45, 2) for x, _, _ in HINGES
    )
    assert all(CORRIDOR.dwithin(door.point, 0.21) for door in plan.doors)
    assert report.doubts == []


def test_walls_are_kept_and_no_walk_crosses_them():
    plan, network = derive(read(sheet())[0], Report())
    drawn = shapely.union_all([stroke.line for stroke in walls()])
    kept = shapely.union_all([wall.line for wall in plan.walls])
    assert unreachable(plan, network) == {}
    assert kept.length == pytest.approx(drawn.length, rel=0.01)
    assert not any(segment.line.intersects(drawn) for segment in network.segments)


def test_outlines_and_the_areas_between_walls_make_one_plan():
    outlines = [ring("Offices", OFFICES[number]) for number in ("201", "202")]
    plan, _, choices = read(sheet(*outlines, drawn=walls(pen="Walls")))
    assert rooms(plan) == RIGHT
    assert [space.room for space in plan.spaces if space.category] == ["201", "202"]
    assert (len(plan.doors), choices.pens) == (6, {"Offices": "room", "Walls": "wall"})


def test_a_chosen_layer_of_closed_walls_is_read_as_walls():
    assert rooms(read(sheet(), layers=("a",))[0]) == RIGHT


def test_a_pen_may_be_declared_wall_or_nothing():
    screen = line("C", (2, 0), (2, 4.5))
    plan, _, choices = read(sheet(screen), ignored_pens=("c",))
    assert (rooms(plan), choices.pens["C"]) == (RIGHT, "nothing")
    plan, _, choices = read(sheet(replace(screen, pen="Grid")), wall_pens=("Grid",))
    assert choices.pens["Grid"] == "wall"
    assert any(wall.line.dwithin(shapely.Point(2, 4), 0.01) for wall in plan.walls)


def test_a_pen_may_be_declared_to_draw_doors():
    hatch = line("C", (3.7, 2), (3.7, 2.9))
    drawing = sheet(hatch, drawn=walls(box(3.6, 2, 3.8, 2.9)) + swings())
    assert len(read(drawing)[0].doors) == 6
    assert (3.7, 2.45) in plans.spots(read(drawing, door_pens=("C",))[0].doors)


def test_a_declared_pen_that_draws_nothing_is_reported():
    assert read(sheet(), wall_pens=("Z",))[1].warnings == [
        'Nothing is drawn with a pen called "Z".'
    ]


def test_a_sheet_with_no_rooms_is_refused():
    with pytest.raises(ChoiceNeeded, match=r'No room outlines or walls .* "A"'):
        read(sheet(drawn=[line("A", (0, 0), (5, 0), (5, 5), (9, 5))], texts=[]))


@pytest.mark.parametrize(
    ("stray", "complaint"),
    [((2, 1), "also holds the number 209"), ((14, 3), "The number 209 stands in no room")],
)
def test_a_number_without_a_room_of_its_own_is_doubted_where_it_stands(stray, complaint):
    [doubt] = read(sheet(texts=[*numbers(), text("209", *stray)]))[1].doubts
    assert (doubt.point, doubt.topic, doubt.lasting) == (stray, "number", True)
    assert complaint in doubt.text


def test_an_area_that_nothing_leads_to_is_doubted():
    x, y, _ = HINGES[1]
    drawn = [*walls(), ring("A", box(x - 0.3, y, x + 1.2, y + 0.2)), *swings()[:2], *swings()[4:]]
    plan, report, _ = read(sheet(drawn=drawn, texts=[e for e in numbers() if e.text != "202"]))
    [doubt] = report.doubts
    assert rooms(plan) == [each for each in RIGHT if each[0] != "202"]
    assert doubt.topic == "area"
    assert OFFICES["202"].contains(shapely.Point(doubt.point))


def test_the_drawings_of_known_faults(shared):
    folder = shared / "faults" / "drawings"
    usual = ["office"] * 8
    others = {
        "08": usual * 2,
        "10a": [*usual, "stairs"],
        "11": [*usual[1:], "stairs"],
        "14": [*usual[4:], *["other"] * 4],
    }
    for path in sorted(folder.glob("*.dxf")):
        plan, network = derive(plans.read(path)[0], Report())
        found = [space for space in plan.spaces if space.kind != "corridor"]
        expected = others.get(path.name.split("_")[0], usual)
        assert sorted(space.kind for space in found) == expected, path.name
        offices = [round(space.shape.area, 1) for space in found if space.kind == "office"]
        assert set(offices) == {15.2}, path.name
        assert sum(not door.derived for door in plan.doors) == 8 * len(plan.floors), path.name
        assert not any(space.derived for space in plan.spaces), path.name
        assert unreachable(plan, network) == {}, path.name
