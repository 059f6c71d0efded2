import io
import json
from dataclasses import replace

import pytest
from django.core.management import CommandError, call_command
from shapely import box

from buildings.editing import EditError
from buildings.floorplan import Report
from buildings.models import Building, Space
from buildings.revisions.importing import Derived
from buildings.revisions.refit import CrossedChange, commit_edits, prepare_edits
from scheduling.models import Notice
from tests.fixtures.annex import annex_plan, office
from tests.fixtures.plan_files import annex_file

pytestmark = pytest.mark.django_db


@pytest.fixture
def run_import(tmp_path):
    def run(content, *options, slug="annex"):
        (tmp_path / "plan.geojson").write_bytes(content)
        out = io.StringIO()
        arguments = [tmp_path / "plan.geojson", "--slug", slug, "--json", *options]
        call_command("import_building", *arguments, stdout=out, stderr=io.StringIO())
        return json.loads(out.getvalue())

    return run


def edit(building, *edits):
    return commit_edits(prepare_edits(building, list(edits)), list(edits), None)


def set_space(room, /, **values):
    return {"op": "set_space", "floor": room[0], "room": room, "values": values}


def export(slug):
    out = io.StringIO()
    call_command("export_building", slug, stdout=out)
    return out.getvalue().encode()


def test_an_import_reports_each_floor(run_import):
    report = run_import(annex_file(), "--timezone", "Europe/Berlin")
    assert report["floors"] == [
        {
            "floor": floor,
            "rooms": 7,
            "offices": 4,
            "unreachable": [],
            "desks": 0,
            "behind_offices": [],
        }
        for floor in "12"
    ]
    assert Building.objects.get().timezone == "Europe/Berlin"


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (b"not a plan", [], "plan.geojson"),
        (annex_file(), ["--timezone", "Mars/Olympus"], "“Mars/Olympus” is not a time zone"),
    ],
    ids=["file", "time zone"],
)
def test_bad_input_stores_nothing(run_import, content, options, message):
    with pytest.raises(CommandError, match=message):
        run_import(content, *options)
    assert not Building.objects.exists()


def test_an_export_with_manual_changes_imports_as_the_same_building(run_import, building):
    edit(
        building,
        set_space("101", capacity=2),
        {"op": "delete_door", "floor": "1", "points": [[6, 2]]},
    )
    run_import(export("annex"), slug="copy")
    assert json.loads(export("copy")) == json.loads(export("annex"))


def test_a_dry_run_says_what_would_change_and_changes_nothing(run_import, published, staff):
    report = run_import(annex_file(without=["101"]), "--dry-run")
    assert report["changes"] == ["Floor 1, removed: 101."]
    assert report["warnings"][-3:-1] == [
        "Left without an office: Ada.",
        "2 published slots in 101 are cancelled, and the people are told.",
    ]
    assert published.building.slots.confirmed().count() == 8
    assert office(published.building, "101").people.get() == staff["Ada"]


def test_a_room_that_goes_takes_only_its_own_slots_and_its_person_is_told(
    run_import, published, staff
):
    Notice.objects.all().delete()
    run_import(annex_file(without=["101"]))
    slots = published.building.slots
    assert set(slots.exclude(state="confirmed").values_list("person__name")) == {("Ada",)}
    assert slots.confirmed().count() == 6
    assert Notice.objects.get().person == staff["Ada"]
    assert office(published.building, "102").people.get() == staff["Ben"]


def test_closing_an_office_cancels_its_slots(published, staff):
    edit(published.building, set_space("102", closed=True))
    assert not staff["Ben"].slots.confirmed().exists()


def test_people_stay_in_rooms_that_swap_numbers(building, staff):
    edit(
        building,
        set_space("101", room="1x"),
        set_space("102", room="101"),
        set_space("1x", room="102"),
    )
    assert dict(
        building.people.filter(name__in=["Ada", "Ben"]).values_list("name", "office__room")
    ) == {
        "Ada": "102",
        "Ben": "101",
    }


def test_corrections_survive_a_new_import_unless_forgotten(run_import, building, staff):
    edit(building, set_space("101", room="100", zone="west"), set_space("103", kind="lounge"))
    report = run_import(annex_file(without=["103"]))
    assert "A change made by hand no longer fits. Floor 1 has no room 103." in report["warnings"]
    assert (office(building, "100").zone, office(building, "100").people.get()) == (
        "west",
        staff["Ada"],
    )
    run_import(annex_file(), "--forget-corrections")
    assert not Space.objects.exclude(zone="").exists()
    assert not building.corrections.exists()


def test_of_two_edits_from_one_revision_the_second_is_refused(building):
    first, second = (
        prepare_edits(Building.objects.get(), [set_space("101", zone=zone)]) for zone in "ab"
    )
    first.commit()
    with pytest.raises(CrossedChange):
        second.commit()
    assert office(building, "101").zone == "a"


def test_what_was_said_of_the_files_outlives_edits_and_the_rest_is_said_afresh(building):
    plan = annex_plan()
    twin = replace(plan.spaces[2], shape=box(0, -3, 3, 0))
    plan = replace(plan, spaces=(*plan.spaces, twin), doors=plan.doors[1:])
    Derived.from_plan(plan, Report(["Read as metres."], ["A layer is empty."])).save(building)
    of_files = list(building.warnings)
    assert "repeated another's number" in of_files[1]
    assert any("No entrance is marked" in guess for guess in building.guesses)
    door = {"op": "add_door", "floor": "1", "points": [[0, 1]], "values": {"entrance": True}}
    for change in (door, set_space("102", zone="west")):
        edit(building, change)
    assert (building.guesses[0], building.warnings) == ("Read as metres.", of_files)
    assert not any("No entrance is marked" in guess for guess in building.guesses)


def test_a_new_import_reports_on_the_plan_as_corrected(run_import, building):
    edit(building, {"op": "delete_door", "floor": "1", "points": [[0, 1]]})
    assert any("No entrance is marked" in guess for guess in run_import(annex_file())["guesses"])


def test_a_room_number_too_long_to_store_is_named(run_import):
    with pytest.raises(CommandError, match=r"room number “9+…” has more than 200 characters"):
        run_import(annex_file().replace(b'"101"', b'"%s"' % (b"9" * 201)))
    assert not Building.objects.exists()


@pytest.mark.parametrize("odd", [{"note": float("nan")}, {"room": "\ud800"}], ids=["key", "room"])
def test_an_edit_that_a_database_could_not_store_is_refused(building, odd):
    with pytest.raises(EditError, match=r"Change 1: (an edit has no 'note'|room must be text)"):
        edit(building, set_space("101") | odd)
