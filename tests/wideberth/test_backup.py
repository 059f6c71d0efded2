import io
import json
import stat
from zipfile import ZipFile

import pytest
from django.contrib.auth.models import User
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError, call_command
from django.db import connection
from django.utils import timezone

from api.models import Token
from buildings.models import Building
from buildings.revisions.uploads import keep_upload
from jobs.models import Job
from scheduling.models import Feed
from tests.fixtures.annex import make_building
from tests.installation import Installation
from wideberth.backup import schema

pytestmark = pytest.mark.django_db(transaction=True)


def everything():
    """Every row of every table, read without the backup's own encoding."""
    return {
        model._meta.label: list(model._base_manager.order_by("pk").values_list())
        for model in schema.stored_models()
    }


def tables(path):
    with ZipFile(path) as archive:
        return {
            name: [json.loads(line) for line in archive.open(name)]
            for name in archive.namelist()
            if name.startswith("tables/")
        }


def rewrite(path, name, change):
    with ZipFile(path) as archive:
        members = {member: archive.read(member) for member in archive.namelist()}
    with ZipFile(path, "w") as archive:
        for member, content in members.items():
            archive.writestr(member, change(content) if member == name else content)


@pytest.fixture
def backup(published, chair, tmp_path):
    Job.objects.create(title="Zoë’s \U0001f3e2\nplan", figures={"best": 0.1 + 0.2, "none": None})
    keep_upload(published.building, [SimpleUploadedFile("plan.dxf", bytes(range(256)))], user=chair)
    Feed.objects.create(user=chair, building=published.building)
    Token(name="Door panel").issue(chair)
    call_command("backup", tmp_path / "backup.zip")
    return tmp_path / "backup.zip"


def test_restoring_brings_back_every_value_and_never_reuses_an_id(backup):
    deleted_id = make_building("demolished").pk
    Building.objects.filter(pk=deleted_id).delete()
    call_command("backup", backup, replace=True)
    before = everything()
    Building.objects.all().delete()
    User.objects.create_user("later")

    call_command("restore", backup, replace=True)

    assert everything() == before
    assert make_building("new").pk == deleted_id + 1
    assert stat.S_IMODE(backup.stat().st_mode) == 0o600


def test_an_installation_moves_to_the_other_database_unchanged(backup, request, tmp_path, settings):
    embedded = connection.vendor == "sqlite"
    other_url = request.getfixturevalue("cluster").new_database() if embedded else ""

    with Installation(tmp_path / "other", other_url) as other:
        other.run("restore", backup)
        other.run("backup", tmp_path / "moved.zip")

    assert tables(tmp_path / "moved.zip") == tables(backup)
    assert (tmp_path / "other/secret_key").read_text() == settings.SECRET_KEY


def test_a_backup_from_before_a_migration_is_migrated_as_it_is_restored(tmp_path):
    from axes.models import AccessLog

    AccessLog.objects.create(username="ada", logout_time=timezone.now(), session_hash="new column")
    latest = schema.applied_migrations()
    call_command("migrate", "axes", "0008", verbosity=0)
    call_command("backup", tmp_path / "old.zip")

    call_command("restore", tmp_path / "old.zip")

    assert schema.applied_migrations() == latest
    assert list(AccessLog.objects.values_list("username", "session_hash")) == [("ada", "")]


def test_a_refused_restore_changes_nothing(backup, tmp_path):
    User.objects.create_user("since")
    before, good = everything(), backup.read_bytes()
    people, slots = "tables/scheduling.person.jsonl", "tables/scheduling.slot.jsonl"

    def refusal(**options):
        with pytest.raises(CommandError, match="Nothing was changed") as refused:
            call_command("restore", backup, **options)
        backup.write_bytes(good)
        return str(refused.value)

    assert "Add --replace" in refusal()
    backup.write_bytes(good[: len(good) // 2])
    assert "damaged" in refusal(replace=True)
    rewrite(backup, "manifest.json", lambda text: text.replace(b'"version": 1', b'"version": 2'))
    assert "later release" in refusal(replace=True)
    rewrite(backup, "manifest.json", lambda text: text.replace(b"0001_initial", b"0099_future"))
    assert "scheduling, sessions are from a later release" in refusal(replace=True)
    rewrite(backup, slots, lambda rows: rows.partition(b"\n")[2])
    assert "scheduling.slot should have 8 rows" in refusal(replace=True)
    rewrite(backup, people, lambda rows: b"[9999" + rows[1:])
    assert "contradict" in refusal(replace=True)
    assert everything() == before


@pytest.mark.parametrize(
    ("command", "name", "message"),
    [
        ("backup", "precious.txt", "exists. Choose another name"),
        ("backup", ".", "is not a file"),
        ("backup", "missing/backup.zip", "Cannot write"),
        ("restore", "missing.zip", "Cannot read"),
        ("restore", "precious.txt", "not a backup"),
    ],
)
def test_a_wrong_path_is_refused(command, name, message, tmp_path):
    (tmp_path / "precious.txt").write_text("notes")

    with pytest.raises(CommandError, match=message):
        call_command(command, tmp_path / name)

    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [
        ("precious.txt", "notes")
    ]


def test_a_backup_goes_out_and_comes_back_through_pipes(chair, capsysbinary, monkeypatch):
    before = everything()
    call_command("backup", "-")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(capsysbinary.readouterr().out)))
    chair.delete()

    call_command("restore", "-", "--replace")

    assert everything() == before
