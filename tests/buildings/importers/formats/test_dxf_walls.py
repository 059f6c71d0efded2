"""Drawings as architects make them: double lines that stop at each door and window."""

import ezdxf
import pytest
import shapely
from shapely import box

from tests.buildings.importers.plans import bounds, read, spots

#: Two offices and a stairwell above a corridor.
ROOMS = [(0, 0, 12.4, 2), (0, 2.2, 4, 7), (4.2, 2.2, 8.2, 7), (8.4, 2.2, 12.4, 7)]


def drawing(*gaps):
    document = ezdxf.new(units=6)
    solid = box(-0.2, -0.2, 12.6, 7.2) - shapely.union_all([box(*b) for b in (*ROOMS, *gaps)])
    for ring in shapely.get_rings(shapely.get_parts(solid)):
        document.modelspace().add_lwpolyline(ring.coords, dxfattribs={"layer": "A-WALL"})
    return document, document.modelspace()


def plan_of(document, folder):
    document.saveas(folder / "plan.dxf")
    return read(folder / "plan.dxf")[0]


def outlines(plan):
    return sorted(bounds(space.shape) for space in plan.spaces)


def add_door(document, name):
    block = document.blocks.new(name)
    block.add_line((0, 0), (0, 0.9))
    block.add_arc((0, 0), 0.9, 0, 90)
    return block


@pytest.mark.parametrize(("name", "layer"), [("W1", "A-GLAZ"), ("Fenster 200", "0")])
def test_a_wide_window_closes_its_wall(tmp_path, name, layer):
    document, space = drawing((1, 7, 3, 7.2))
    document.blocks.new(name).add_lwpolyline(box(0, 0, 2, 0.2).exterior.coords)
    space.add_blockref(name, (1, 7), {"layer": layer})
    assert outlines(plan_of(document, tmp_path)) == ROOMS


def test_a_double_door_parts_two_rooms(tmp_path):
    document, space = drawing((1, 2, 2.8, 2.2))
    add_door(document, "Door")
    space.add_blockref("Door", (1, 2.2))
    space.add_blockref("Door", (2.8, 2.2), {"xscale": -1})
    plan = plan_of(document, tmp_path)
    assert [space.shape.area > 19 for space in plan.spaces] == [True] * 4
    assert spots(plan.doors) == [(1.45, 2.2), (2.35, 2.2)]


def test_treads_make_a_stairwell_but_not_of_a_corridor_with_steps_at_both_ends(tmp_path):
    document, space = drawing()
    for step in range(12):
        y = 3.5 + step * 0.28
        space.add_line((8.4, y), (12.4, y), {"layer": "A-FLOR-STRS"})
    for x in (0.3, 0.6, 11.8, 12.1):
        space.add_line((x, 0), (x, 2), {"layer": "A-FLOR-STRS"})
    plan = plan_of(document, tmp_path)
    assert [bounds(each.shape) for each in plan.spaces if each.kind == "stairs"] == ROOMS[3:]


def test_neither_the_boxes_around_room_numbers_nor_the_faces_of_walls_are_rooms(tmp_path):
    document, space = drawing(*((x, 2, x + 0.9, 2.2) for x in (1, 5, 9)))
    for number, room in enumerate(ROOMS):
        middle = box(*room).centroid
        tag = middle.buffer(0.25, cap_style="square")
        space.add_lwpolyline(tag.exterior.coords, dxfattribs={"layer": "A-AREA-IDEN"})
        space.add_mtext(f"10{number}", {"insert": middle.coords[0], "char_height": 0.1})
    plan = plan_of(document, tmp_path)
    assert sorted((each.room, bounds(each.shape)) for each in plan.spaces) == [
        (f"10{number}", room) for number, room in enumerate(ROOMS)
    ]


def test_walls_may_be_multilines(tmp_path):
    document = ezdxf.new(units=6)
    style = {"layer": "Walls", "scale_factor": 0.2, "justification": 1}
    corners = box(-0.1, -0.1, 4.1, 5.1).exterior.coords[:-1]
    document.modelspace().add_mline(corners, close=True, dxfattribs=style)
    assert outlines(plan_of(document, tmp_path)) == [(0, 0, 4, 5)]


def test_a_dynamic_block_has_its_original_name_and_only_its_visible_variant(tmp_path):
    document, space = drawing()
    original, copy = add_door(document, "Entrance"), add_door(document, "*U7")
    copy.add_arc((0, 0), 0.7, 90, 180, dxfattribs={"invisible": 1})
    document.appids.new("AcDbBlockRepBTag")
    copy.block_record.set_xdata("AcDbBlockRepBTag", [(1005, original.block_record_handle)])
    space.add_blockref("*U7", (2, 0))
    doors = plan_of(document, tmp_path).doors
    assert (spots(doors), doors[0].entrance) == ([(2.45, 0)], True)


def test_a_swing_may_be_the_bulge_of_an_old_polyline(tmp_path):
    document, space = drawing()
    space.add_polyline2d([(2, 0, 0), (2, 0.9, -0.41421356), (2.9, 0, 0)], format="xyb")
    assert spots(plan_of(document, tmp_path).doors) == [(2.45, 0)]


def test_objects_that_only_their_own_program_reads_are_reported(tmp_path):
    document, space = drawing()
    space.add_point((0, 0))
    path = tmp_path / "plan.dxf"
    document.saveas(path)
    path.write_text(path.read_text().replace("\nPOINT\n", "\nAEC_SPACE\n"))
    [warning] = read(path)[1].warnings
    assert warning.endswith("(export them as plain lines): AEC_SPACE objects.")
