import json
from dataclasses import fields, replace

import pytest
from shapely import LineString, MultiPolygon, Point, Polygon, box

from buildings.floorplan import (
    Desk,
    Door,
    Floor,
    FloorPlan,
    FloorPlanError,
    Label,
    Path,
    Report,
    Space,
    Wall,
    Way,
)
from buildings.geometry import derive
from buildings.importers import ChoiceNeeded
from buildings.importers.formats.building_file import write_building_file
from buildings.network import Network
from tests.buildings.importers.plans import (
    AUCKLAND,
    bounds,
    feature,
    office,
    on_earth,
    read,
    rooms,
    write_geojson,
)

NO_NETWORK = Network(segments=(), access={}, entrances=())
FULL = FloorPlan(
    name="Haus Süd",
    anchor=(13.723, 51.025),
    floors=(
        Floor(name="Top", level=2.5, elevation=0.0, outline=MultiPolygon([office(0), office(2)])),
        Floor(name="Empty", level=-1.0, outline=office()),
    ),
    spaces=(
        Space(
            floor="Top",
            shape=Polygon(box(0, 0, 1 / 3 + 4, 5).exterior, [box(1, 1, 2, 2).exterior]),
            kind="Toilet",
            room="0101",
            name="Two  spaces",
            category="wc",
            capacity=0,
            limit=3,
            pools=("Sales", "sit-stand"),
            zone="north",
            team="lab",
            at_once=2,
            one_way="up",
            closed=True,
            derived=True,
            guessed=True,
        ),
        Space(floor="Top", shape=office(2)),
    ),
    doors=(
        Door(
            floor="Top",
            point=Point(0.1, 0.2),
            entrance=True,
            room="0101",
            name="Main",
            at_once=3,
            derived=True,
            removed=True,
        ),
    ),
    paths=(
        Path(
            floor="Top",
            line=LineString([(1, 1), (1, 1)]),
            to_floor="Empty",
            length=7.25,
            way=Way.LIFT,
            one_way=True,
            closed=True,
            capacity=4,
            derived=True,
        ),
    ),
    labels=(Label(floor="Top", point=Point(5, 1), text="Corridor"),),
    desks=(
        Desk(floor="Top", point=Point(3, 3), name="07", room="0101", pools=("Süd",), closed=True),
    ),
    walls=(Wall(floor="Top", line=LineString([(0, 0), (0, 5), (1 / 3, 5)])),),
)


def two_floors(**changes):
    spaces = [
        Space(floor=floor, shape=office(place), kind=kind, room=f"{floor}0{place}")
        for floor in "12"
        for place, kind in enumerate(["stairs", "office", "office"])
    ]
    spaces += [
        Space(floor=floor, shape=box(0, -2, 12, 0), kind="corridor", capacity=9) for floor in "12"
    ]
    floors = (Floor(name="1", level=1), Floor(name="2", level=2))
    return replace(FloorPlan(floors=floors, spaces=tuple(spaces)), **changes)


def imported(document, tmp_path):
    path = tmp_path / "export.json"
    path.write_text(json.dumps(document))
    return read(path)[0]


def test_the_full_example_sets_every_field():
    for thing in (FULL, FULL.floors[0], *FULL.spaces[:1], *FULL.doors, *FULL.paths, *FULL.desks):
        assert [f.name for f in fields(thing) if getattr(thing, f.name) == f.default] == []


def test_every_field_survives_an_export(tmp_path):
    assert imported(write_building_file(FULL, NO_NETWORK), tmp_path) == FULL


def test_export_import_and_derive_give_the_same_building_and_export(tmp_path):
    closure = Path(floor="2", line=LineString([(6, -1), (10, -1)]), closed=True, derived=True)
    plan, network = derive(two_floors(paths=(closure,)), Report())
    export = write_building_file(plan, network)
    paths = [
        each["properties"] for each in export["features"] if "as_derived" in each["properties"]
    ]
    assert len(paths) == len(network.segments)
    assert any(path.get("closed") for path in paths)

    again = derive(imported(export, tmp_path), Report())

    assert again == (plan, network)
    assert json.dumps(write_building_file(*again)) == json.dumps(export)


def test_a_rule_added_to_an_exported_segment_is_kept(tmp_path):
    export = write_building_file(*derive(two_floors(), Report()))
    export["features"][-1]["properties"]["closed"] = True
    assert [(path.closed, path.derived) for path in imported(export, tmp_path).paths] == [
        (True, True)
    ]


def test_a_file_written_by_hand_is_read_in_its_units(tmp_path):
    path = write_geojson(
        tmp_path / "plan.geojson",
        [
            feature(box(0, 0, 10, 20), Kind="Office", Floor=2, room=201.0, capacity="2"),
            feature(box(10, 0, 20, 20), kind="Elevator", floor="B1"),
            feature(box(20, 0, 30, 20), kind="printer", floor="G"),
            feature(Point(5, 0), kind="entrance", floor="G"),
            feature(LineString([(0, 0), (10, 0)]), kind="path", floor="G", to_floor=2, length=9),
        ],
        units="ft",
    )
    plan, _, choices = read(path)
    assert [(floor.name, floor.level) for floor in plan.floors] == [("B1", -1), ("G", 0), ("2", 2)]
    assert rooms(plan) == [("2", "201", "office"), ("B1", "", "lift"), ("G", "", "printer")]
    assert (bounds(plan.spaces[0].shape, 3), plan.spaces[0].capacity) == ((0, 0, 3.048, 6.096), 2)
    assert (plan.doors[0].entrance, plan.paths[0].to_floor, plan.paths[0].length) == (True, "2", 9)
    assert (choices.format, choices.units) == ("Building file", "ft")


def test_without_units_it_is_in_degrees(tmp_path):
    room = feature(on_earth(office(), AUCKLAND), kind="office", floor=1)
    plan, report, _ = read(write_geojson(tmp_path / "plan.geojson", [room]))
    assert (bounds(plan.spaces[0].shape, 3), plan.anchor) == ((0, 0, 4, 5), AUCKLAND)
    assert report.warnings == []


def test_local_numbers_without_units_are_not_taken_for_degrees(tmp_path):
    path = write_geojson(tmp_path / "plan.geojson", [feature(office(), kind="office", floor=1)])
    with pytest.raises(ChoiceNeeded, match="not the longitudes and latitudes") as raised:
        read(path)
    assert raised.value.option == "units"
    assert read(path, units="metres")[0].spaces[0].shape.area == 20


@pytest.mark.parametrize(
    ("bad", "message"),
    [
        (feature(office(), kind="office"), '"floor" is missing'),
        (feature(office(), kind="office", floor=1, capacity=-1), '"capacity" is "-1"'),
        (feature(office(), kind="office", floor=1, capacity=1.5), "a whole number"),
        (feature(office(), kind="office", floor=1, capacity=float("nan")), '"capacity" is "nan"'),
        (feature(office(), kind="office", floor=1, closed="maybe"), "true or false"),
        (feature(Point(0, 0), kind="office", floor=1), '"entrance" or "desk" for a point'),
        (feature(Point(0, float("inf")), kind="door", floor=1), "pairs of finite numbers"),
        ("room", "not a GeoJSON feature"),
    ],
)
def test_a_bad_feature_is_named(tmp_path, bad, message):
    good = feature(office(), kind="office", floor=1)
    with pytest.raises(FloorPlanError, match=rf"feature 3 of plan\.json.*{message}"):
        read(write_geojson(tmp_path / "plan.json", [good, good, bad], units="m"))


def test_a_feature_without_a_shape_is_reported(tmp_path):
    features = [feature(office(), kind="office", floor=1), feature(None, kind="office", floor=1)]
    _, report, _ = read(write_geojson(tmp_path / "plan.json", features, units="m"))
    assert report.warnings == ["Left out for want of a shape: feature 2 of plan.json."]


def test_the_example_in_the_manual_is_a_whole_building(tmp_path, pytestconfig):
    manual = (pytestconfig.rootpath / "docs/floor-plans.md").read_text(encoding="utf-8")
    example = json.loads(manual.split("```json")[1].split("```")[0])
    report = Report()
    _, network = derive(imported(example, tmp_path), report)
    assert (len(network.access["1/101"]), len(network.entrances), report.warnings) == (1, 1, [])
