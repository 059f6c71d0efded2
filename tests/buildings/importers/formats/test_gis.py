import numpy as np
import pytest
import shapely
from pyproj import Transformer
from shapely import LineString, MultiPolygon, Point, affinity, box

from buildings.floorplan import FloorPlanError
from buildings.importers import ChoiceNeeded
from tests.buildings.importers.plans import (
    AUCKLAND,
    VIENNA,
    bounds,
    feature,
    office,
    on_earth,
    read,
    rooms,
    spots,
    write_geojson,
    write_gis,
    write_zip,
)


def projected(geometry, crs, origin=VIENNA):
    move = Transformer.from_crs(4326, crs, always_xy=True).transform
    return shapely.transform(on_earth(geometry, origin), lambda xy: np.column_stack(move(*xy.T)))


def swapped(geometry):
    return shapely.transform(geometry, lambda xy: xy[:, ::-1])


def local(path, *features):
    return write_geojson(path, features, units="m")


@pytest.mark.parametrize("suffix", ["shp", "gpkg", "geojson"])
@pytest.mark.parametrize(
    ("crs", "origin"),
    [
        ("EPSG:4326", AUCKLAND),
        ("EPSG:4326", (180, -16.8)),
        ("EPSG:3857", VIENNA),
        ("EPSG:2263", (-73.98, 40.75)),
        ("EPSG:31256", VIENNA),
    ],
)
def test_lengths_are_true_in_any_coordinate_system(tmp_path, suffix, crs, origin):
    shape = projected(box(-2, 0, 2, 5), crs, origin)
    path = write_gis(tmp_path / f"plan.{suffix}", [(shape, {"room": "1"})], crs=crs)
    plan, report, _ = read(path)
    assert plan.spaces[0].shape.area == pytest.approx(20, abs=0.01)
    assert plan.spaces[0].shape.length == pytest.approx(18, abs=0.01)
    assert report.warnings == []


def test_swapped_axes_are_refused_where_they_are_impossible(tmp_path):
    path = write_geojson(tmp_path / "a.json", [feature(swapped(on_earth(office(), AUCKLAND)))])
    with pytest.raises(FloorPlanError, match=r"axes swapped: 174\.74 cannot be a latitude"):
        read(path)


def test_swapped_axes_are_flagged_where_they_shear_the_rooms(tmp_path):
    room = on_earth(affinity.rotate(office(), 30))
    assert read(write_geojson(tmp_path / "a.json", [feature(room)]))[1].warnings == []
    [warning] = read(write_geojson(tmp_path / "a.json", [feature(swapped(room))]))[1].warnings
    assert "may have its axes swapped" in warning


def test_projected_numbers_without_a_crs_ask_for_one(tmp_path):
    path = write_geojson(tmp_path / "plan.json", [feature(projected(office(), 3857))])
    with pytest.raises(ChoiceNeeded, match="projected coordinates") as raised:
        read(path)
    assert raised.value.option == "crs"
    assert bounds(read(path, crs="epsg:3857")[0].spaces[0].shape) == (0, 0, 4, 5)
    with pytest.raises(ChoiceNeeded, match="not known"):
        read(path, crs="Mercator")


def test_an_earlier_anchor_keeps_rooms_in_place(tmp_path):
    path = write_geojson(tmp_path / "plan.json", [feature(on_earth(office(50)))])
    assert bounds(read(path, anchor=VIENNA)[0].spaces[0].shape) == (200, 0, 204, 5)


def test_usual_attribute_names_are_recognised(tmp_path):
    values = {"ID": 7, "Geschoss": "1. OG", "Raum_Nr": "1.10", "Nutzung": "Büro", "Seats": 2}
    plan, _, choices = read(local(tmp_path / "plan.json", feature(office(), **values)))
    assert rooms(plan) == [("1. OG", "1.10", "office")]
    assert (plan.floors[0].level, plan.spaces[0].capacity) == (1, 2)
    assert choices.fields == list(values)
    assert choices.fields_used == {
        "floor_field": "Geschoss",
        "room_field": "Raum_Nr",
        "kind_field": "Nutzung",
    }


def test_stacked_rooms_ask_which_attribute_is_the_floor(tmp_path):
    features = [feature(office(), deck=deck, door_sign=f"{deck}a", what="WC") for deck in (1, 2)]
    path = local(tmp_path / "plan.json", *features)
    with pytest.raises(ChoiceNeeded, match="on top of each other") as raised:
        read(path)
    assert (raised.value.option, raised.value.choices) == (
        "floor_field",
        ("deck", "door_sign", "what"),
    )
    plan, _, _ = read(path, floor_field="DECK", room_field="door_sign", kind_field="what")
    assert rooms(plan) == [("1", "1a", "restroom"), ("2", "2a", "restroom")]
    with pytest.raises(ChoiceNeeded, match='the attribute "storey"'):
        read(path, floor_field="storey")


def test_files_take_their_floor_and_their_role_from_their_names(tmp_path):
    def write(stem, geometry, **values):
        write_gis(tmp_path / f"{stem}.shp", [(on_earth(geometry), values or {"x": 1})])

    write("e01_rooms", office(), room_num=101, floor="01", name="Büro Müller")
    write("e02_rooms", office(), room_num=201)
    write("e01_hallways", box(0, -2, 4, 0))
    write("e01_doors", LineString([(1, 0), (2, 0)]))
    write("e01_entrances", Point(0, -1))
    write("e01_network_lines", LineString([(0, -1), (4, -1)]), type="stairs")
    write("e01_walls", LineString([(0, 0), (4, 0)]))
    write("footprint", box(0, -2, 4, 5))
    archive = write_zip(
        tmp_path / "all.zip", {f"top/{path.name}": path.read_bytes() for path in tmp_path.iterdir()}
    )
    plan, report, _ = read(archive)
    assert rooms(plan) == [("1", "", "corridor"), ("1", "101", "office"), ("2", "201", "")]
    assert plan.spaces[1].name == "Büro Müller"
    assert [(bounds(door.point)[:2], door.entrance) for door in plan.doors] == [
        ((1.5, 0), False),
        ((0, -1), True),
    ]
    assert [(path.floor, path.way) for path in plan.paths] == [("1", "stairs")]
    assert [bounds(floor.outline) for floor in plan.floors] == [(0, -2, 4, 5)] * 2
    assert report.warnings == ["Left out as walls, windows or furniture: e01_walls."]


@pytest.mark.parametrize("building", ["Town Hall", "Shell Centre", "Wall Street"])
def test_the_building_s_name_says_nothing_of_its_rooms(tmp_path, building):
    path = local(tmp_path / f"{building}.json", feature(office()))
    assert rooms(read(path)[0]) == [("0", "", "")]
    toilets = local(tmp_path / f"{building} toilets.json", feature(office(1)))
    assert rooms(read(path, toilets)[0]) == [("0", "", ""), ("0", "", "restroom")]


def test_layers_of_a_geopackage_can_be_chosen(tmp_path):
    path = tmp_path / "plan.gpkg"
    for layer in ("Ground floor", "First floor"):
        write_gis(path, [(on_earth(office()), {"number": layer[0]})], layer=layer)
    plan, _, choices = read(path)
    assert rooms(plan) == [("0", "G", ""), ("1", "F", "")]
    assert choices.layers == ["Ground floor", "First floor"]
    assert rooms(read(path, layers=("first FLOOR",))[0]) == [("1", "F", "")]


def test_files_that_lie_on_each_other_are_floors(tmp_path):
    paths = [local(tmp_path / f"{name}.json", feature(office())) for name in ("attic", "shop")]
    plan, report, _ = read(*paths)
    assert [(floor.name, floor.level) for floor in plan.floors] == [("shop", 0), ("attic", 1)]
    assert "From the bottom up, the floors were taken to be shop and attic." in report.guesses


def test_points_label_rooms_and_a_stairwell_spans_levels(tmp_path):
    plan, _, _ = read(
        local(
            tmp_path / "plan.json",
            feature(MultiPolygon([office()]), level=1),
            feature(Point(1, 1), level=1, name="Office 12"),
            feature(Point(1, -1), level=1, name="Corridor"),
            feature(Point(2, 0), level=1, type="door"),
            feature(office(1), level="1-2", type="stairs"),
        )
    )
    assert rooms(plan) == [("1", "", "stairs"), ("1", "12", "office"), ("2", "", "stairs")]
    assert ([label.text for label in plan.labels], spots(plan.doors)) == (["Corridor"], [(2, 0)])


@pytest.mark.parametrize(("y", "paths"), [(-1, 1), (0, 0)])
def test_unnamed_lines_are_centrelines_unless_they_follow_walls(tmp_path, y, paths):
    path = local(tmp_path / "plan.json", feature(office()), feature(LineString([(0, y), (4, y)])))
    assert len(read(path)[0].paths) == paths


def test_an_attribute_may_name_buildings(tmp_path):
    features = [feature(office(at), building=name, room=name) for at, name in enumerate("AB")]
    path = local(tmp_path / "plan.json", *features)
    assert (len(read(path)[0].spaces), read(path)[2].buildings) == (2, ["A", "B"])
    assert rooms(read(path, building="b")[0]) == [("0", "B", "")]


@pytest.mark.parametrize("encoding", ["UTF-8", "ISO-8859-1"])
def test_a_shapefile_needs_no_cpg_but_does_need_its_dbf(tmp_path, encoding):
    rows = [(on_earth(office()), {"name": "Küche"})]
    path = write_gis(tmp_path / "plan.shp", rows, encoding=encoding)
    path.with_suffix(".cpg").unlink()
    assert read(path)[0].spaces[0].name == "Küche"
    path.with_suffix(".dbf").unlink()
    with pytest.raises(FloorPlanError, match=r"plan\.shp needs its \.dbf"):
        read(path)
