"""What users stored with a release opens, whole: its database, its backup and its files."""

import datetime as dt
import io
import json
import lzma
import tomllib
from csv import DictReader
from zipfile import ZipFile

import icalendar
import pytest
from django.conf import settings
from django.core.management import call_command
from django.utils import timezone

from buildings.models import Building
from scheduling.models import Feed
from scheduling.policies.policy_file import read_policy, write_policy
from tests.installation import ROOT, Installation

RELEASES = sorted(ROOT.glob("tests/promises/releases/*"))
each_release = pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)


def rows_in(backup):
    """By model, each row by column, read from the file with none of the product's code."""
    with ZipFile(backup) as archive:
        return {
            table["model"]: [
                dict(zip(table["columns"], json.loads(line), strict=True))
                for line in archive.open(f"tables/{table['model']}.jsonl")
            ]
            for table in json.loads(archive.read("manifest.json"))["tables"]
        }


def output(*command):
    call_command(*map(str, command), stdout=(text := io.StringIO()), stderr=io.StringIO())
    return text.getvalue()


def within(old, new):
    """`new` without the keys that `old` lacks, at any depth."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: within(old[key], new[key]) for key in old if key in new}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return list(map(within, old, new))
    return new


@pytest.fixture
def opens_whole(transactional_db, client, tmp_path, monkeypatch):
    """Restores a backup, and compares the database and its feeds with the rows of a release."""
    # The test run keeps its own key.
    monkeypatch.setenv("WIDEBERTH_SECRET_KEY", settings.SECRET_KEY)

    def check(backup, released):
        output("restore", backup, "--replace")
        output("backup", tmp_path / "today.zip")
        before, after = rows_in(released), rows_in(tmp_path / "today.zip")
        for model, rows in before.items():
            # These two gain a row for each new model.
            grows = model in ("auth.permission", "contenttypes.contenttype")
            assert within(rows, after[model][: len(rows) if grows else None]) == rows, model

        slots = [slot for slot in before["scheduling.slot"] if slot["state"] == "confirmed"]
        first = dt.datetime.fromisoformat(min(slot["start"] for slot in slots))
        monkeypatch.setattr(timezone, "now", lambda: first)
        assert before["scheduling.feed"]
        for feed in before["scheduling.feed"]:
            calendar = client.get(Feed.objects.get(secret=feed["secret"]).path).content
            events = icalendar.Calendar.from_ical(calendar).walk("VEVENT")
            starts = {str(event["UID"]): event.decoded("DTSTART") for event in events}
            assert starts == released_events(feed, slots, before) != {}

    return check


def released_events(feed, slots, rows):
    """The start of each event by its UID, as calendars that subscribed then know them."""
    people = {person["id"]: person for person in rows["scheduling.person"]}
    floors = {floor["id"]: floor["name"] for floor in rows["buildings.floor"]}
    seated = {each["id"]: each["floor"] for each in rows["scheduling.allocation"]}
    events = {}
    for slot in slots:
        person, owner = people[slot["person_id"]], feed
        if feed["floor_id"]:
            listed = seated[slot["allocation_id"]] == floors[feed["floor_id"]]
        elif feed["team_id"]:
            listed = person["team_id"] == feed["team_id"]
        else:
            listed, owner = person["user_id"] == feed["user_id"], person
        if listed and slot["building_id"] == feed["building_id"]:
            uid = f"{owner['uid']}-{slot['date'].replace('-', '')}-{slot['part']}@wideberth"
            events[uid] = dt.datetime.fromisoformat(slot["start"])
    return events


@each_release
def test_a_backup_opens_with_every_value_and_feed_uid(release, opens_whole):
    opens_whole(release / "backup.zip", release / "backup.zip")


@each_release
def test_a_larger_backup_does_too(release, shared, opens_whole):
    backup = shared / "released" / release.name / "backup.zip"
    opens_whole(backup, backup)


@each_release
def test_a_database_migrates_in_place(release, shared, opens_whole, tmp_path):
    packed = shared / "released" / release.name / "wideberth.sqlite3.xz"
    (tmp_path / "data").mkdir()
    (tmp_path / "data/wideberth.sqlite3").write_bytes(lzma.decompress(packed.read_bytes()))
    installation = Installation(tmp_path / "data")

    installation.run("backup", tmp_path / "before.zip")
    installation.run("migrate")
    installation.run("backup", tmp_path / "after.zip")

    opens_whole(tmp_path / "after.zip", tmp_path / "before.zip")


@each_release
def test_building_staff_and_policy_files_mean_what_they_did(release, db):
    output("import_building", release / "building.geojson", "--slug=annex")
    output("import_staff", release / "staff.csv", "--building=annex")
    policy = release / "policy.toml"

    def drawn(text):
        return [
            each for each in json.loads(text)["features"] if not each["properties"].get("derived")
        ]

    def staff(text):
        return list(DictReader(io.StringIO(text.lstrip("\ufeff"))))

    def rules(text):
        return tomllib.loads(text)

    for name, read, today in [
        ("building.geojson", drawn, output("export_building", "annex")),
        ("staff.csv", staff, output("export_staff", "annex")),
        ("policy.toml", rules, write_policy(read_policy(policy, Building.objects.get()))),
    ]:
        then = read((release / name).read_text())
        assert within(then, read(today)) == then, name
    assert "days" not in json.loads(output("export_problem", "annex", "--policy", policy))


@each_release
def test_a_problem_file_has_the_same_optimum(release):
    then = json.loads((release / "result.json").read_text())
    now = json.loads(output("solve", release / "problem.json"))

    assert now.keys() >= then.keys()
    assert (now["status"], then["status"]) == ("optimal", "optimal")
    assert now["overlap"] == pytest.approx(then["overlap"])
    assert sum(map(len, now["periods"])) == sum(map(len, then["periods"]))
