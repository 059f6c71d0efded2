import gzip
import json
from xml.etree.ElementTree import Element, SubElement, tostring

import osmium
import pytest
import shapely
from shapely import LineString, Point, box

from buildings.floorplan import FloorPlanError
from buildings.importers.formats.osm.levels import levels_of
from tests.buildings.importers.plans import (
    bounds,
    feature,
    office,
    on_earth,
    read,
    rooms,
    spots,
    write_geojson,
)


class Map:
    """An unsaved edit, so every id is negative."""

    def __init__(self):
        self.root = Element("osm", version="0.6")

    def element(self, name, tags, **attributes):
        element = SubElement(self.root, name, id=str(-len(self.root) - 1), **attributes)
        for key, value in tags.items():
            SubElement(element, "tag", k=key, v=value)
        return element

    def node(self, x, y, **tags):
        point = on_earth(Point(x, y))
        return self.element("node", tags, lon=f"{point.x:.7f}", lat=f"{point.y:.7f}")

    def way(self, geometry, **tags):
        points = list(map(tuple, shapely.get_coordinates(geometry)))
        nodes = {point: self.node(*point).get("id") for point in dict.fromkeys(points)}
        way = self.element("way", tags)
        for point in points:
            SubElement(way, "nd", ref=nodes[point])
        return way

    def room(self, place, level="0", **tags):
        return self.way(office(place), indoor="room", level=level, **tags)

    def write(self, folder):
        (folder / "map.osm").write_bytes(tostring(self.root))
        return folder / "map.osm"


@pytest.fixture
def osm():
    return Map()


@pytest.mark.parametrize(
    ("tags", "levels"),
    [
        ({"level": "-1-1"}, [-1, 0, 1]),
        ({"level": "0;1"}, [0, 1]),
        ({"level": "+1"}, [1]),
        ({"level": "0.5"}, [0.5]),
        ({"level": "0,5"}, [0.5]),
        ({"level": "3 - 1; 5"}, [1, 2, 3, 5]),
        ({"level": "0", "repeat_on": "-3--1"}, [-3, -2, -1, 0]),
    ],
)
def test_a_room_is_on_each_of_its_levels_and_stays_separate(osm, tmp_path, tags, levels):
    osm.way(office(), indoor="room", ref="A", **tags)
    plan, _, _ = read(osm.write(tmp_path))
    assert [(floor.name, floor.level) for floor in plan.floors] == [(f"{n:g}", n) for n in levels]
    assert [space.floor for space in plan.spaces] == [f"{level:g}" for level in levels]


def test_a_range_skips_the_levels_that_the_building_does_not_have(osm, tmp_path):
    osm.way(box(-1, -1, 9, 9), building="yes", non_existent_levels="13")
    osm.room(0, level="12", repeat_on="12-14")
    assert [floor.name for floor in read(osm.write(tmp_path))[0].floors] == ["12", "14"]


def test_a_repeated_flight_climbs_from_each_repeat():
    assert levels_of({"level": "0-1", "repeat_on": "1;2"}, climbs=True) == [0, 1, 2, 3]


def test_tags_give_kinds_and_names_give_guesses(osm, tmp_path):
    osm.room(0, ref="a", room="office", capacity="3")
    osm.room(1, ref="b", amenity="toilets")
    osm.room(2, ref="c", stairs="yes")
    osm.room(3, ref="d", highway="elevator")
    osm.room(4, ref="e", name="Teeküche")
    osm.room(5, ref="f")
    osm.room(6, ref="g")
    osm.node(26, 2, amenity="toilets", level="0")
    osm.way(box(0, -2, 28, 0), indoor="corridor", level="0", ref="h")
    osm.way(box(0, -9, 28, -2), indoor="area", level="0", ref="i")
    osm.way(box(0, -30, 28, -20), amenity="parking")
    plan, _, _ = read(osm.write(tmp_path))
    assert [(space.room, space.kind, space.guessed) for space in plan.spaces] == [
        ("a", "office", False),
        ("b", "restroom", False),
        ("c", "stairs", False),
        ("d", "lift", False),
        ("e", "lounge", True),
        ("f", "", False),
        ("g", "restroom", False),
        ("h", "corridor", False),
        ("i", "corridor", True),
    ]
    assert (bounds(plan.spaces[0].shape, 1), plan.spaces[0].capacity) == ((0, 0, 4, 5), 3)


def test_stairs_serve_the_floors_that_have_rooms(osm, tmp_path):
    osm.room(0, "-1-1", stairs="yes")
    for level in ("0", "0.5", "1"):
        osm.room(1, level)
    plan, report, _ = read(osm.write(tmp_path))
    assert [space.floor for space in plan.spaces if space.kind == "stairs"] == ["0", "0.5", "1"]
    assert report.warnings == ["Left out because only stairs or lifts are mapped there: level -1."]


def test_doors_find_their_floors_and_fire_exits_are_not_entrances(osm, tmp_path):
    osm.room(0, "0;1")
    osm.node(1, 0, door="no", level="0", repeat_on="1")
    osm.node(2, 0, entrance="main")
    osm.node(3, 0, entrance="emergency", door="hinged", level="0")
    osm.node(0, 2, door="yes")
    osm.node(50, 50, entrance="yes")
    plan, _, _ = read(osm.write(tmp_path))
    assert [(door.floor, round(door.point.x), door.entrance) for door in plan.doors] == [
        ("0", 1, False),
        ("1", 1, False),
        ("0", 2, True),
        ("0", 3, False),
        ("0", 0, False),
        ("1", 0, False),
    ]


def test_a_multipolygon_is_joined_from_its_ways(osm, tmp_path):
    ways = [
        osm.way(LineString([(0, 0), (10, 0), (10, 10)])),
        osm.way(LineString([(0, 0), (0, 10), (10, 10)])),
        osm.way(box(4, 4, 6, 6)),
    ]
    relation = osm.element("relation", {"type": "multipolygon", "indoor": "corridor", "level": "0"})
    for way in ways:
        SubElement(relation, "member", type="way", ref=way.get("id"))
    [space] = read(osm.write(tmp_path))[0].spaces
    assert (round(space.shape.area), len(space.shape.interiors)) == (96, 1)


def test_walls_and_columns_are_cut_out_but_their_doors_stay_open(osm, tmp_path):
    osm.way(box(0, 0, 10, 10), indoor="area", level="0")
    osm.way(box(1, 1, 2, 2), indoor="column", level="0")
    osm.way(LineString([(5, 0), (5, 10)]), indoor="wall", level="0")
    osm.node(5, 8, door="yes", level="0")
    [space] = read(osm.write(tmp_path))[0].spaces
    assert [space.shape.contains(Point(xy)) for xy in ((1.5, 1.5), (5, 3), (5, 8))] == [
        False,
        False,
        True,
    ]


def test_what_cannot_be_used_is_reported_and_what_was_deleted_is_gone(osm, tmp_path):
    osm.room(0, ref="kept")
    osm.room(1, ref="deleted").set("action", "delete")
    osm.room(2, "0-9999", ref="tall")
    SubElement(osm.room(3, ref="cut"), "nd", ref="77")
    plan, report, _ = read(osm.write(tmp_path))
    assert rooms(plan) == [("0", "kept", "")]
    assert report.warnings == [
        'Left out because their level is not a number: way -15 (tall) at "0-9999".',
        "Left out because their shapes are not complete in the file: way -20 (cut).",
    ]


def test_lines_and_points_stand_in_for_missing_corridors_stairs_and_lifts(osm, tmp_path):
    osm.room(0, "0;1")
    osm.way(LineString([(0, -1), (9, -1)]), highway="corridor", level="0", oneway="-1")
    osm.way(LineString([(9, -1), (9, 4)]), highway="steps", level="0;1", incline="down")
    osm.node(0, -1, highway="elevator", level="0-1")
    paths = read(osm.write(tmp_path))[0].paths
    assert [(p.way, p.to_floor, p.one_way, tuple(map(round, p.line.coords[0]))) for p in paths] == [
        ("walk", None, True, (9, -1)),
        ("stairs", "1", False, (9, 4)),
        ("lift", "1", False, (0, -1)),
    ]


def test_one_of_several_buildings_is_read_with_its_wings(osm, tmp_path):
    osm.way(box(0, 0, 8, 5), building="yes", name="Main")
    osm.way(office(2), building="yes", name="Wing")
    osm.way(office(9), building="yes", name="Lodge")
    for place in (0, 1, 2, 9):
        osm.room(place, ref=str(place))
    plan, report, choices = read(osm.write(tmp_path))
    assert (plan.name, [space.room for space in plan.spaces]) == ("Main", ["0", "1", "2"])
    assert choices.buildings == ["Main", "Lodge"]
    assert 'only the largest, "Main"' in report.warnings[0]
    assert rooms(read(osm.write(tmp_path), building="lodge")[0]) == [("0", "9", "")]


def test_pbf_and_compressed_xml_read_like_xml(osm, tmp_path):
    osm.room(0, ref="1", room="office")
    osm.node(2, 0, door="yes", level="0")
    xml = osm.write(tmp_path)
    with osmium.SimpleWriter(tmp_path / "map.osm.pbf") as writer:
        for item in osmium.FileProcessor(xml):
            writer.add(item)
    (tmp_path / "map.osm.gz").write_bytes(gzip.compress(xml.read_bytes()))
    assert read(tmp_path / "map.osm.pbf")[0] == read(tmp_path / "map.osm.gz")[0] == read(xml)[0]


def test_geojson_with_tags_may_hold_rooms_as_lines(tmp_path):
    tags = {"indoor": "room", "level": "1;2", "ref": "7", "room": "office"}
    features = [
        feature(on_earth(LineString(office().exterior)), tags=tags),
        feature(on_earth(Point(2, 0)), door="yes", level=1, indoor=None),
    ]
    plan, _, _ = read(write_geojson(tmp_path / "export.geojson", features))
    assert rooms(plan) == [("1", "7", "office"), ("2", "7", "office")]
    assert spots(plan.doors) == [(2, 0)]


def test_overpass_json_is_read(tmp_path):
    corners = [{"lon": x, "lat": y} for x, y in on_earth(office()).exterior.coords]
    tags = {"indoor": "room", "level": "3", "ref": "7"}
    way = {"type": "way", "id": 1, "nodes": [1, 2, 3, 4, 1], "geometry": corners, "tags": tags}
    (tmp_path / "answer.json").write_text(json.dumps({"elements": [way]}))
    assert rooms(read(tmp_path / "answer.json")[0]) == [("3", "7", "")]


def test_a_street_map_says_what_it_lacks(osm, tmp_path):
    osm.way(office(), building="yes")
    with pytest.raises(FloorPlanError, match="has no rooms"):
        read(osm.write(tmp_path))
