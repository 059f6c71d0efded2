import math
from itertools import pairwise

import ezdxf
import pytest
import shapely
from ezdxf.addons import r12writer
from shapely import box

from buildings.floorplan import FloorPlanError
from buildings.importers import ChoiceNeeded
from tests.buildings.importers.plans import bounds, office, read, rooms, spots

HEADER = {"": 0, "in": 1, "ft": 2, "mm": 4, "cm": 5, "m": 6}
PER_METRE = {"in": 1 / 0.0254, "ft": 1 / 0.3048, "mm": 1000, "cm": 100, "m": 1}
ROW = [(0, 0, 4, 5), (4, 0, 8, 5), (8, 0, 12, 5)]


def add_room(layout, shape, label="", layer="Rooms", scale=1):
    corners = shapely.get_coordinates(shape)[:-1] * scale
    layout.add_lwpolyline(corners.tolist(), close=True, dxfattribs={"layer": layer})
    if label:
        add_text(layout, label, shape.centroid.x * scale, shape.centroid.y * scale, 0.1 * scale)


def add_text(layout, text, x, y, height=0.1):
    layout.add_mtext(text, {"insert": (x, y), "char_height": height, "layer": "Text"})


def add_row(layout, layer="Rooms", scale=1, start=0):
    for place in range(3):
        add_room(layout, office(start + place), f"10{place}", layer, scale)


def saved(document, folder, name="plan.dxf", **options):
    document.saveas(folder / name, **options)
    return folder / name


def outlines(plan):
    return sorted(bounds(space.shape) for space in plan.spaces)


@pytest.fixture
def document():
    return ezdxf.new(units=HEADER["m"])


@pytest.fixture
def space(document):
    return document.modelspace()


@pytest.mark.parametrize("stated", HEADER)
@pytest.mark.parametrize("drawn", PER_METRE)
def test_any_header_gives_the_same_metres_and_a_wrong_one_is_doubted(tmp_path, drawn, stated):
    document = ezdxf.new(units=HEADER[stated])
    add_row(document.modelspace(), scale=PER_METRE[drawn])
    plan, report, choices = read(saved(document, tmp_path))
    assert outlines(plan) == ROW
    assert (choices.units, choices.units_guessed) == (drawn, stated != drawn)
    assert [doubt.topic for doubt in report.doubts] == ["scale"] * (stated != drawn)


def test_a_drawing_with_no_header_states_no_unit(tmp_path):
    with r12writer(tmp_path / "plan.dxf") as writer:
        writer.add_polyline_2d(box(0, 0, 4000, 5000).exterior.coords[:-1], closed=True)
    plan, _, choices = read(tmp_path / "plan.dxf")
    assert (outlines(plan), choices.units_guessed) == (ROW[:1], True)


def test_a_whole_floor_may_be_a_block_of_any_name(document, space, tmp_path):
    add_row(document.blocks.new("Entrance level"))
    space.add_blockref("Entrance level", (0, 0))
    assert outlines(read(saved(document, tmp_path))[0]) == ROW


def test_a_corridor_may_be_drawn_as_one_outline_around_a_core(document, space, tmp_path):
    add_row(space)
    add_room(space, box(-2, -2, 14, 7))
    add_text(space, "Corridor", 6, -1)
    ring = read(saved(document, tmp_path))[0].spaces[-1]
    assert (ring.kind, ring.shape.area) == ("corridor", 16 * 9 - 60)


def test_a_size_that_fits_two_units_is_doubted_until_one_is_chosen(tmp_path):
    document = ezdxf.new(units=0)
    add_room(document.modelspace(), box(0, 0, 300, 300))
    path = saved(document, tmp_path)
    [doubt] = read(path)[1].doubts
    assert "rests only on the size of the rooms" in doubt.text
    plan, report, _ = read(path, units="in")
    assert (outlines(plan), report.doubts) == ([(0, 0, 7.62, 7.62)], [])


def test_an_outline_with_a_small_gap_is_closed_and_reported(document, space, tmp_path):
    space.add_lwpolyline(
        [(0, 0), (4, 0), (4, 5), (0, 5), (0, 0.002)], dxfattribs={"layer": "Rooms"}
    )
    add_text(space, "101", 2, 2)
    plan, report, _ = read(saved(document, tmp_path))
    assert outlines(plan) == ROW[:1]
    assert report.warnings == ["Open outlines in plan.dxf were closed: 101."]


def test_loose_lines_that_nearly_meet_enclose_rooms(document, space, tmp_path):
    for start, end in [*pairwise(box(0, 0, 8, 5).exterior.coords), ((4, 0.002), (4, 5))]:
        space.add_line(start, end, {"layer": "Room outlines"})
    assert outlines(read(saved(document, tmp_path))[0]) == ROW[:2]


def test_layer_names_match_in_any_letter_case(document, space, tmp_path):
    add_room(space, office(0), "1", "OFFICES")
    add_room(space, office(1), "2", "Offices")
    add_room(space, office(2), "3 Kitchen", "offices")
    path = saved(document, tmp_path)
    expected = [("0", "1", "office"), ("0", "2", "office"), ("0", "3", "lounge")]
    assert rooms(read(path)[0]) == rooms(read(path, layers=("Offices",))[0]) == expected
    with pytest.raises(ChoiceNeeded, match='called "Desks"') as raised:
        read(path, layers=("Desks",))
    assert (raised.value.option, raised.value.choices) == ("layers", ("OFFICES",))


def test_rooms_in_mirrored_rotated_and_nested_blocks_land_in_place(document, space, tmp_path):
    add_room(document.blocks.new("cell", base_point=(1, 0)), box(1, 0, 5, 5), "Office", layer="0")
    document.blocks.new("wing").add_blockref("cell", (1, 2))
    on_rooms = {"layer": "Rooms"}
    space.add_blockref("cell", (20, 0), on_rooms | {"xscale": -1, "rotation": 90})
    space.add_blockref("wing", (40, 0), on_rooms | {"rotation": 180, "yscale": 2})
    space.add_blockref("cell", (10, 0), on_rooms | {"extrusion": (0, 0, -1)})
    space.add_blockref("cell", (0, 20), on_rooms).grid(size=(1, 2), spacing=(0, 6))
    plan, _, _ = read(saved(document, tmp_path))
    assert outlines(plan) == [
        (-14, 0, -10, 5),
        (0, 20, 4, 25),
        (6, 20, 10, 25),
        (15, -4, 20, 0),
        (35, -14, 39, -4),
    ]
    assert {space.kind for space in plan.spaces} == {"office"}


def test_arcs_circles_hatches_and_flipped_polylines_keep_their_areas(document, space, tmp_path):
    on_rooms = {"layer": "Rooms"}
    bay = [(0, 0, 0), (4, 0, 1), (4, 4, 0), (0, 4, 0)]
    space.add_lwpolyline(bay, "xyb", close=True, dxfattribs=on_rooms | {"extrusion": (0, 0, -1)})
    space.add_circle((10, 0), 2, on_rooms)
    for place in (5, 6):
        space.add_hatch(dxfattribs=on_rooms).paths.add_polyline_path(office(place).exterior.coords)
    add_room(space, office(6))
    plan, _, _ = read(saved(document, tmp_path))
    areas = [space.shape.area for space in plan.spaces]
    assert areas == pytest.approx([16 + 2 * math.pi, 4 * math.pi, 20, 20], rel=0.007)
    assert bounds(plan.spaces[0].shape) == (-6, 0, 0, 4)


def test_labels_name_rooms_and_the_rest_are_kept(document, space, tmp_path):
    add_room(space, office(0), r"{\fArial|b1;A019}\PSecrétariat\P2 places\P20.00 m²")
    add_room(space, office(1))
    tag = document.blocks.new("tag")
    tag.add_attdef("NUMBER", (0, 0), height=0.2)
    tag.add_attdef("USE", (0, -0.3), height=0.2)
    space.add_blockref("tag", (5, 3)).add_auto_attribs({"NUMBER": "A021", "USE": "WC"})
    add_room(space, office(2))
    space.add_text("Store", height=0.3, dxfattribs={"insert": (7.9, 1)})
    add_text(space, "Couloir", 4, -1)
    add_text(space, "Drawn by", 90, -40)
    plan, _, _ = read(saved(document, tmp_path))
    assert [(s.room, s.name, s.kind, s.capacity) for s in plan.spaces] == [
        ("A019", "Secrétariat", "office", 2),
        ("A021", "WC", "restroom", None),
        ("", "Store", "other", None),
    ]
    assert [label.text for label in plan.labels] == ["Couloir"]


def test_rooms_are_told_from_furniture_columns_the_outer_wall_and_the_frame(
    document, space, tmp_path
):
    add_row(space, "XY-1")
    add_room(space, box(1, 1, 1.4, 1.4), layer="XY-1")
    add_room(space, box(-0.3, -2, 12.3, 5.3), layer="XY-1")
    add_room(space, box(-20, -20, 40, 30), layer="XY-1")
    add_room(space, office(3), "103", "XY-2")
    add_room(space, box(5, 1, 7, 2), layer="XY-3")
    add_room(space, box(9, 1, 11, 2), layer="Furniture")
    plan, report, choices = read(saved(document, tmp_path))
    assert [(space.room, round(space.shape.area, 2)) for space in plan.spaces] == [
        ("100", 19.84),
        ("101", 20),
        ("102", 20),
        ("103", 20),
    ]
    assert bounds(plan.floors[0].outline) == (-0.3, -2, 12.3, 5.3)
    assert choices.layers_used == ["XY-1", "XY-2"]
    assert [warning.split(": ")[-1] for warning in report.warnings] == [
        '1 outline on "XY-3".',
        'an outline on "XY-1".',
    ]


def test_the_treads_of_stairs_make_one_space(document, space, tmp_path):
    add_row(space, "0")
    for x in range(12, 17):
        space.add_line((x, 0), (x, 2), {"layer": "A-FLOR-STRS"})
    for y in (0, 2):
        space.add_line((12, y), (16, y), {"layer": "A-FLOR-STRS"})
    plan, _, _ = read(saved(document, tmp_path))
    assert outlines(plan) == [*ROW, (12, 0, 16, 2)]
    assert plan.spaces[0].kind == "stairs"


def test_doors_lie_in_the_doorway_not_on_the_open_leaf(document, space, tmp_path):
    add_row(space)
    door = document.blocks.new("Tür 90")
    door.add_line((0, 0), (0, 0.9))
    door.add_arc((0, 0), 0.9, 0, 90)
    space.add_blockref("Tür 90", (0, 0))
    space.add_blockref("Tür 90", (7, 0), {"xscale": -1})
    space.add_line((9, 0), (10, 0), {"layer": "A-DOOR"})
    space.add_point((12, 2), {"layer": "Entrances"})
    plan, _, _ = read(saved(document, tmp_path))
    assert spots(plan.doors) == [(0.45, 0), (6.55, 0), (9.5, 0), (12, 2)]
    assert spots(door for door in plan.doors if door.entrance) == [(12, 2)]


def test_a_drawing_of_only_walls_and_door_swings_yields_rooms(document, space, tmp_path):
    for wall in (
        [(1, 0), (0, 0), (0, 5), (8, 5), (8, 0), (6, 0)],
        [(1.9, 0), (5.1, 0)],
        [(4, 0), (4, 5)],
    ):
        space.add_lwpolyline(wall, dxfattribs={"layer": "A-WALL"})
    space.add_arc((1, 0), 0.9, 0, 90)
    plan, _, _ = read(saved(document, tmp_path))
    assert (outlines(plan), spots(plan.doors)) == (ROW[:2], [(1.45, 0)])


def test_each_file_is_a_floor_whether_text_or_binary(document, space, tmp_path):
    add_row(space)
    paths = [saved(document, tmp_path, "1OG.dxf"), saved(document, tmp_path, "EG.dxf", fmt="bin")]
    plan, _, _ = read(*paths)
    assert ([floor.name for floor in plan.floors], len(plan.spaces)) == (["0", "1"], 6)


@pytest.mark.parametrize(
    ("encoding", "ending"),
    [("cp1252", "\r\n"), ("utf-16", "\n"), ("utf-8-sig", "\r"), ("utf-8", " \n")],
)
def test_a_drawing_saved_again_by_an_editor_reads_the_same(
    document, space, tmp_path, encoding, ending
):
    add_room(space, office(), "Büro 1")
    path = saved(document, tmp_path)
    path.write_bytes(path.read_text("utf-8").replace("\n", ending).encode(encoding))
    assert [(space.room, space.name) for space in read(path)[0].spaces] == [("1", "Büro")]


def test_an_old_drawing_is_read_in_the_code_page_that_it_names(tmp_path):
    document = ezdxf.new("R2000", units=HEADER["m"])
    document.encoding = "cp1251"
    add_room(document.modelspace(), office(), "Туалет")
    assert rooms(read(saved(document, tmp_path))[0]) == [("0", "", "restroom")]


def test_floors_may_be_layers_of_one_drawing(document, space, tmp_path):
    add_room(space, office(), layer="L1-Rooms")
    add_room(space, office(), layer="L2-Rooms")
    assert rooms(read(saved(document, tmp_path))[0]) == [("1", "", ""), ("2", "", "")]


def test_floors_drawn_side_by_side_are_stacked(document, space, tmp_path):
    for start, title in ((0, "Ground floor"), (10, "First floor")):
        add_row(space, start=start)
        add_text(space, title, 4 * start, -8)
    plan, report, _ = read(saved(document, tmp_path))
    assert [(space.floor, space.room, bounds(space.shape)) for space in plan.spaces] == [
        (floor, f"10{place}", ROW[place]) for floor in "01" for place in range(3)
    ]
    assert "side by side" in report.guesses[-1]


def test_survey_coordinates_move_near_the_origin(document, space, tmp_path):
    add_row(space, start=150_000)
    assert outlines(read(saved(document, tmp_path))[0]) == ROW


def test_a_drawing_without_outlines_asks_for_layers(document, space, tmp_path):
    space.add_line((0, 0), (1, 1), {"layer": "Sketch"})
    with pytest.raises(ChoiceNeeded, match=r'No room outlines .* "Sketch"'):
        read(saved(document, tmp_path))


def test_a_block_that_holds_itself_is_refused(document, space, tmp_path):
    document.blocks.new("loop").add_blockref("loop", (1, 0))
    space.add_blockref("loop", (0, 0))
    with pytest.raises(FloorPlanError, match="limit of 32 blocks"):
        read(saved(document, tmp_path))


def test_blocks_are_counted_before_they_are_expanded(document, space, tmp_path):
    add_room(document.blocks.new("b0"), office())
    for depth in range(1, 13):
        block = document.blocks.new(f"b{depth}")
        for copy in range(10):
            block.add_blockref(f"b{depth - 1}", (copy, 0))
    space.add_blockref("b12", (0, 0))
    with pytest.raises(FloorPlanError, match="limit of 250,000 features"):
        read(saved(document, tmp_path))


def test_an_external_reference_is_named_and_not_opened(document, space, tmp_path):
    other = ezdxf.new()
    add_row(other.modelspace(), start=5)
    document.add_xref_def(str(saved(other, tmp_path, "other.dxf")), "annex")
    space.add_blockref("annex", (0, 0))
    add_row(space)
    plan, report, _ = read(saved(document, tmp_path))
    assert outlines(plan) == ROW
    assert report.warnings == ["Left out because they are drawn in other files: annex."]
