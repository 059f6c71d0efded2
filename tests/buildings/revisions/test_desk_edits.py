import json
from dataclasses import replace

import pytest

from buildings import store
from buildings.editing import EditError, apply_edits, parse_edits
from buildings.floorplan import Report
from buildings.importers import ImportOptions
from buildings.importers.formats.building_file import write_building_file
from buildings.revisions.refit import commit_edits, commit_import, prepare_edits, prepare_import
from tests.fixtures.annex import make_building, make_person
from tests.fixtures.open_plan import desk, open_plan, open_plan_file

pytestmark = pytest.mark.django_db


def change(op, *points, floor="1", **values):
    return {"op": op, "floor": floor, "points": [list(point) for point in points], "values": values}


def save(building, *edits):
    return commit_edits(prepare_edits(building, list(edits)), list(edits), None)


def desks(building):
    found = store.load(building)[0].desks
    return {d.name: (d.point.coords[0], d.pools, d.closed) for d in found if d.floor == "1"}


@pytest.mark.parametrize("source", ["the first file", "an export"])
def test_desks_placed_by_hand_keep_their_names_and_owners_through_an_import(source, tmp_path):
    building = make_building(plan=replace(open_plan(), desks=()))
    save(building, change("add_desks", (16, -5), (18, -5), (20, -5), (20, -5.1)))
    ada = make_person(building, "Ada", "110", desk=desk(building, "110-2"))
    save(
        building,
        change("add_desks", (18, -3), (16, -5)),
        change("set_desks", (18, -5), name="Window"),
        change("move_desk", (18, -5), (18, -6)),
        change("set_desks", (16, -5), (18, -3), pools=["Quiet"], closed=True),
        change("delete_desks", (20, -5)),
    )
    expected = {
        "110-1": ((16, -5), ("Quiet",), True),
        "Window": ((18, -6), (), False),
        "110-4": ((18, -3), ("Quiet",), True),
    }
    assert desks(building) == expected

    path = tmp_path / "again.geojson"
    export = json.dumps(write_building_file(*store.load(building))).encode()
    path.write_bytes(export if source == "an export" else open_plan_file())
    commit_import(prepare_import(building, [path], ImportOptions(), Report())[0])
    ada.refresh_from_db()
    assert (desks(building), ada.desk.name) == (expected, "Window")


def test_two_desks_swap_names_and_keep_their_owners(open_building):
    ada = make_person(open_building, "Ada", "110", desk=desk(open_building, "A1"))
    names = (((16, -3), "x"), ((18, -3), "A1"), ((16, -3), "A2"))
    save(open_building, *(change("set_desks", at, name=name) for at, name in names))
    ada.refresh_from_db()
    assert (ada.desk.name, ada.desk.point.coords) == ("A2", (16, -3))


def test_an_owner_follows_their_desk_into_another_room(open_building):
    ada = make_person(open_building, "Ada", "110", desk=desk(open_building, "A1"))
    save(open_building, change("move_desk", (16, -3), (2, 4)))
    ada.refresh_from_db()
    assert (ada.desk.name, ada.office.room) == ("A1", "101")


@pytest.mark.parametrize(
    ("values", "left"), [({"kind": "lounge"}, 6), ({"kind": "office", "limit": 2}, 12)]
)
def test_a_room_that_is_no_longer_an_office_loses_its_desks(open_building, values, left):
    save(open_building, {"op": "set_space", "floor": "1", "room": "110", "values": values})
    plan = store.load(open_building)[0]
    (room,) = (space for space in plan.spaces if space.room == "110")
    assert ({name: getattr(room, name) for name in values}, len(plan.desks)) == (values, left)


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (change("set_desks", (16, -3), name="A2"), "has a desk A2 already"),
        (change("set_desks", (16, -3), (18, -3), name="Z"), "Only one desk"),
        (change("move_desk", (1, 1), (2, 2)), "no desk at 1.0, 1.0"),
        (change("set_desks", (16, -3), pools=["a;b"]), "pools must be names without"),
    ],
)
def test_an_edit_that_does_not_fit_says_why(edit, message):
    with pytest.raises(EditError, match=message):
        apply_edits(open_plan(), parse_edits([edit]))
