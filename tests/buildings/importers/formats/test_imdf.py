import json

import pytest
from shapely import LineString, box

from buildings.floorplan import FloorPlanError
from buildings.importers import Category, ChoiceNeeded, Kinds
from tests.buildings.importers.plans import feature, office, on_earth, read, rooms, write_zip


def item(id, geometry=None, **properties):
    return feature(geometry and on_earth(geometry), **properties) | {"id": id}


def level(id, building, ordinal, name, shape):
    return item(id, shape, building_ids=[building], ordinal=ordinal, short_name={"en": name})


VENUE = {
    "building": [
        item("n", name={"de": "Nordhaus", "en-GB": "North"}),
        item("s", name={"de": "Südhaus"}),
        item("shed", name={"en": "Shed"}),
    ],
    "level": [
        level("n1", "n", 1, "1", box(0, 0, 8, 5)),
        level("n0", "n", 0, "G", box(0, 0, 4, 5)),
        level("n0 east", "n", 0, "G East", office(1)),
        level("s0", "s", 0, "G", office(9)),
    ],
    "unit": [
        item("a", office(0), level_id="n0", category="classroom", alt_name={"en": "G01"}),
        item("b", office(1), level_id="n0 east", category="room"),
        item("c", box(0, 0, 8, 5), level_id="n1", category="walkway", name=None),
        item("d", box(1, 1, 3, 3), level_id="n1", category="opentobelow"),
        item("e", office(9), level_id="s0", category="office"),
    ],
    "anchor": [item("at a", unit_id="a"), item("at e", unit_id="e")],
    "occupant": [item("o", anchor_id="at e", name={"en": "Porter 12"}, category="security")],
    "amenity": [item("m", unit_ids=["b"], category="restroom.unisex.wheelchair")],
    "opening": [
        item("p", LineString([(1, 0), (2, 0)]), level_id="n0", category="pedestrian.principal"),
        item("q", LineString([(4, 1), (4, 2)]), level_id="n0", category="automobile"),
    ],
}


def write_venue(folder, venue=VENUE):
    members = {
        f"top/{name}.geojson": json.dumps(
            {"type": "FeatureCollection", "features": [i | {"feature_type": name} for i in items]}
        )
        for name, items in venue.items()
    }
    members |= {"top/manifest.json": '{"version": "1.0.0"}', "__MACOSX/top/._unit.geojson": "{"}
    return write_zip(folder / "venue.zip", members)


def test_the_largest_building_is_read_and_the_others_are_offered(tmp_path):
    plan, report, choices = read(write_venue(tmp_path))
    assert (plan.name, choices.format, choices.buildings) == ("North", "IMDF", ["North", "Südhaus"])
    assert 'Choose the building to read "Südhaus"' in report.warnings[0]
    assert rooms(plan) == [("1", "", "corridor"), ("G", "", "restroom"), ("G", "G01", "other")]
    assert [(round(door.point.x, 2), door.entrance) for door in plan.doors] == [
        (1.5, True),
        (4, False),
    ]


def test_levels_with_one_ordinal_are_one_floor_and_voids_are_cut_out(tmp_path):
    plan, _, _ = read(write_venue(tmp_path))
    floors = [(floor.name, floor.level, round(floor.outline.area)) for floor in plan.floors]
    assert floors == [("G", 0, 40), ("1", 1, 36)]
    assert round(plan.spaces[2].shape.area) == 36


def test_another_building_can_be_chosen(tmp_path):
    assert rooms(read(write_venue(tmp_path), building="süd")[0]) == [("G", "12", "office")]
    with pytest.raises(ChoiceNeeded) as raised:
        read(write_venue(tmp_path), building="Shed")
    assert (raised.value.option, raised.value.choices) == ("building", ("North", "Südhaus"))


def test_a_category_can_be_made_the_offices(tmp_path):
    assert "No space is an office" in read(write_venue(tmp_path))[1].warnings[-1]
    _, _, choices = read(write_venue(tmp_path), kinds=Kinds(categories={"Classroom": "office"}))
    assert choices.categories[0] == Category("classroom", 1, "office")


def test_units_without_their_levels_say_so(tmp_path):
    with pytest.raises(FloorPlanError, match="has no levels"):
        read(write_venue(tmp_path, {"unit": VENUE["unit"]}))


@pytest.mark.parametrize("category", ["huddleroom", "phoneroom", "mothersroom", "firstaid"])
def test_a_small_room_with_a_stated_use_is_not_left_to_be_guessed_an_office(tmp_path, category):
    units = [item("a", office(), level_id="n0", category=category)]
    assert rooms(read(write_venue(tmp_path, VENUE | {"unit": units}))[0]) == [("G", "", "other")]
