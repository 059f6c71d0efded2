"""GIS and OpenStreetMap files as other programs write them."""

import json
from collections import Counter

import pytest
from shapely import LineString, Point, box
from shapely.geometry import mapping

from buildings.floorplan import FloorPlanError, Report
from buildings.importers import ChoiceNeeded, Kinds, read_floor_plan
from tests.buildings.importers.maps import cells, collection, feature, in_degrees, read, two_rows

USES = ["Büro"] * 4 + ["Toilette", "Treppenhaus", "Labor", "Lager"]


def kinds(plan):
    return Counter(space.kind for space in plan.spaces)


def numbers(plan):
    return sorted(space.room for space in plan.spaces)


@pytest.mark.parametrize("tags", [{}, {"indoor": "room"}], ids=["GIS", "OSM"])
def test_attributes_are_chosen_by_their_values(tmp_path, tags):
    rooms = [
        room
        for floor in ("EG", "1. OG")
        for room in two_rows(number="name-en", type="way", Lage=floor, Zweck=USES, **tags)
    ]
    plan, _ = read(tmp_path, rooms)
    assert [floor.level for floor in plan.floors] == [0, 1]
    assert kinds(plan) == {"office": 8, "restroom": 2, "stairs": 2, "other": 4}
    assert set(numbers(plan)) == {str(n) for n in range(100, 108)}


def test_the_attribute_of_a_kinds_table_is_kept(tmp_path):
    rooms = two_rows(type="310", Zweck=USES)
    plan, _ = read(tmp_path, rooms, kinds=Kinds(categories={"310": "office"}))
    assert kinds(plan) == {"office": 8}


def test_a_key_numbers_the_rooms_only_if_nothing_else_does(tmp_path):
    keys = [f"HQ.1.{n}" for n in range(8)]
    assert numbers(read(tmp_path, two_rows(number="NAME", UNIT_ID=keys))[0])[0] == "100"
    assert numbers(read(tmp_path, two_rows(number="area", UNIT_ID=keys))[0]) == keys


@pytest.mark.parametrize("options", [{}, {"floor_field": "level_name"}])
@pytest.mark.parametrize("tags", [{}, {"indoor": "room"}], ids=["GIS", "OSM"])
def test_doors_are_kept_whichever_reader_meets_them(tmp_path, tags, options):
    rooms = two_rows(level_name="0", **tags) + two_rows(level_name="1", **tags)
    doors = [
        feature(Point(1, 4), door="yes", level_name="1"),
        feature(Point(0, 2), entrance="main", level_name="0"),
    ]
    plan, _ = read(tmp_path, rooms + doors, **options)
    assert {(door.floor, door.entrance) for door in plan.doors} == {("1", False), ("0", True)}


def on_level(shape, level, role="buildingpart", **tags):
    relation = {"role": role, "rel": "1", "reltags": {"type": "level", "level": str(level)}}
    return feature(shape, type="way", id="9", tags=tags, relations=[relation])


def test_levels_come_from_relations_and_doors_from_the_outlines_that_hold_them(tmp_path):
    stairs = {
        "buildingpart": "verticalpassage",
        "buildingpart:verticalpassage": "stairway",
        "buildingpart:verticalpassage:floorrange": "0 to 1",
    }
    plan, report = read(
        tmp_path,
        [
            on_level(box(0, 0, 3, 4), 0, buildingpart="room", name="001"),
            on_level(box(0, 0, 3, 4.2), 1, buildingpart="room", name="101"),
            on_level(box(3, 0, 6, 3), 0, **stairs),
            on_level(box(0, 0, 6, 5).boundary, 1, "shell"),
            feature(Point(0, 4.2), tags={"door": "yes"}, relations=[]),
            feature(Point(0, 0), tags={"building:entrance": "both"}),
            *[feature(Point(0, 1), tags={"window": "glass"})] * 2,
        ],
    )
    assert {(s.floor, s.room, s.kind) for s in plan.spaces} == {
        *[("0", "001", ""), ("1", "101", ""), ("0", "", "stairs"), ("1", "", "stairs")]
    }
    assert [(door.floor, door.entrance) for door in plan.doors] == [("1", False), ("0", True)]
    assert round(plan.floors[1].outline.area) == 30
    assert report.warnings == ["Left out as having no part in a floor plan: window (2 in all)."]


def ring(shape):
    return [{"lon": x, "lat": y} for x, y in in_degrees(shape).exterior.coords]


def as_xml(elements):
    def xml(name, attributes, inner=""):
        written = " ".join(f'{key}="{value}"' for key, value in attributes.items())
        return f"<{name} {written}>{inner}</{name}>"

    def body(each):
        members = (
            xml("member", {k: m[k] for k in ("type", "ref", "role")}, body(m))
            for m in each.get("members", ())
        )
        tags = (xml("tag", {"k": k, "v": v}) for k, v in each.get("tags", {}).items())
        return "".join([*(xml("nd", at) for at in each.get("geometry", ())), *members, *tags])

    return xml(
        "osm",
        {"version": "0.6"},
        "".join(xml(e["type"], {"id": e["id"]}, body(e)) for e in elements),
    )


@pytest.mark.parametrize("write", [lambda elements: json.dumps({"elements": elements}), as_xml])
def test_overpass_geometry_gives_multipolygons_and_level_relations(tmp_path, write):
    rings = [
        {"type": "way", "ref": 1, "role": "outer", "geometry": ring(box(0, 0, 10, 10))},
        {"type": "way", "ref": 2, "role": "inner", "geometry": ring(box(2, 2, 8, 8))},
    ]
    hall = {"type": "multipolygon", "indoor": "corridor", "level": "1"}
    room = {"type": "way", "id": 3, "geometry": ring(box(10, 0, 13, 4))}
    level = {"type": "level", "level": "1"}
    elements = [
        {"type": "relation", "id": 7, "members": rings, "tags": hall},
        room | {"tags": {"buildingpart": "room"}},
        {
            "type": "relation",
            "id": 8,
            "members": [{"type": "way", "ref": 3, "role": ""}],
            "tags": level,
        },
    ]
    (path := tmp_path / "export").write_text(write(elements))
    plan = read_floor_plan([path], Report())
    assert sorted((s.floor, round(s.shape.area)) for s in plan.spaces) == [("1", 12), ("1", 64)]


@pytest.mark.parametrize("said", [{"type": "building_outline"}, {"type": "Level"}, {}])
def test_an_outline_is_never_a_room(tmp_path, said):
    plan, _ = read(tmp_path, [feature(box(-1, -1, 13, 11), **said), *two_rows(type="office")])
    assert (kinds(plan), round(plan.floors[0].outline.area)) == ({"office": 8}, 168)


def test_arcgis_indoors(tmp_path):
    def level(key, name, order):
        said = {"NAME_SHORT": name, "VERTICAL_ORDER": order, "FACILITY_ID": "HQ"}
        return feature(box(-1, -1, 13, 11), LEVEL_ID=key, **said)

    def units(key):
        uses = ["Stairway"] + ["Office"] * 7
        return two_rows(number="NAME", UNIT_ID=list("abcdefgh"), USE_TYPE=uses, LEVEL_ID=key)

    details = [
        feature(LineString([(1, 4), (2, 4)]), USE_TYPE=use, LEVEL_ID="x")
        for use in ("Door", "Wall")
    ]
    plan, report = read(
        tmp_path,
        {
            "Facilities": [feature(box(-1, -1, 13, 11), FACILITY_ID="HQ", NAME="Head office")],
            "Levels": [level("x", "Top", 1), level("y", "Yard", 0)],
            "Units": units("x") + units("y"),
            "Details": details,
        },
    )
    assert [(floor.name, round(floor.outline.area)) for floor in plan.floors] == [
        ("Yard", 168),
        ("Top", 168),
    ]
    assert (kinds(plan), numbers(plan)[0]) == ({"office": 14, "stairs": 2}, "100")
    assert [door.floor for door in plan.doors] == ["Top"]
    assert len(report.warnings) == 2


def test_points_that_are_desks(tmp_path):
    points = [
        feature(Point(1, 1), type="Desk", name="D1", pool="sales; hot"),
        feature(Point(2, 1), type="Desk chair"),
    ]
    plan, report = read(tmp_path, {"rooms": two_rows(), "things": points})
    assert [(desk.name, desk.pools) for desk in plan.desks] == [("D1", ("sales", "hot"))]
    assert report.warnings == ["Left out as walls, windows or furniture: Desk chair."]


@pytest.mark.parametrize(
    "drawn",
    [lambda cell: cell.boundary, lambda cell: cell.boundary.buffer(0.08)],
    ids=["lines", "areas"],
)
def test_rooms_are_found_between_walls(tmp_path, drawn):
    walls = [feature(drawn(cell), Layer="A-WALL") for cell in [*cells(), box(0, 4, 12, 6)]]
    plan, _ = read(tmp_path, walls)
    assert sum(10.5 < space.shape.area < 12.1 for space in plan.spaces) == 8
    assert (len(plan.spaces), plan.paths, bool(plan.walls)) == (9, (), True)


def test_comments_and_trailing_commas_are_skipped_with_a_warning(tmp_path):
    text = json.dumps(collection(*two_rows(name="a // b, ]")))
    plan, report = read(tmp_path, {"plan": f'// "rooms\n{text[:-2]}, /* end */ ],}}'})
    assert {space.name for space in plan.spaces} == {"a // b, ]"}
    assert "plan.geojson has comments or trailing commas" in report.warnings[0]
    with pytest.raises(FloorPlanError, match="not valid JSON at line 3"):
        read(tmp_path, {"plan": f"/* a\nb */ {text[:-2]}\n;]}}"})


GRID = "+proj=tmerc +lat_0=0 +lon_0=9 +k=1 +x_0=3500000 +y_0=0 +ellps=GRS80 +units=m +no_defs"


@pytest.mark.parametrize(
    ("crs", "east", "north", "on_the_map"),
    [
        (GRID, 3_500_000, 5_500_000, True),
        (GRID, 60_000, 30_000, False),
        ("EPSG:31467", 60_000, 30_000, False),
    ],
)
def test_a_grid_keeps_lengths_true_even_far_from_home(tmp_path, crs, east, north, on_the_map):
    room = mapping(box(east, north, east + 3, north + 4))
    document = collection({"type": "Feature", "properties": {}, "geometry": room}, crs=crs)
    plan, report = read(tmp_path, {"plan": json.dumps(document)})
    assert plan.spaces[0].shape.area == pytest.approx(12, abs=0.01)
    assert (bool(plan.anchor), not report.warnings) == (on_the_map, on_the_map)


def test_a_room_without_its_tag_is_known_by_its_attributes(tmp_path):
    rooms = [*two_rows(indoor="room", type="office"), feature(box(0, 4, 12, 6), type="corridor")]
    assert kinds(read(tmp_path, rooms)[0]) == {"office": 8, "corridor": 1}


@pytest.mark.parametrize("tags", [{}, {"indoor": "room"}], ids=["GIS", "OSM"])
def test_separate_buildings_need_a_choice_and_wings_do_not(tmp_path, tags):
    north = two_rows(building="North", **tags)
    assert len(read(tmp_path, north + two_rows(x=12, building="South", **tags))[0].spaces) == 16
    with pytest.raises(ChoiceNeeded) as asked:
        read(tmp_path, north + two_rows(x=100, building="South", **tags))
    assert (asked.value.option, asked.value.choices) == (
        "building",
        ("North", "South", "all as one"),
    )
    assert len(read(tmp_path, {}, building="all as one")[0].spaces) == 16


def test_rooms_that_name_no_building_go_with_one_only_if_they_are_near(tmp_path):
    rooms = two_rows(bld="North") + two_rows(x=100, bld="South") + two_rows(x=300)
    plan, report = read(tmp_path, [*rooms, feature(box(0, 4, 12, 6))], building="North")
    assert len(plan.spaces) == 9
    assert report.warnings[0] == "Left out as part of another building: South (8 in all)."
    assert report.warnings[1].startswith("Left out as naming no building, and away from this one")
