"""Writes a backup of one moment, while the site goes on working."""

import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.db import connection, models, transaction
from django.utils import timezone

from wideberth.backup import cells, manifest, schema
from wideberth.backup.manifest import BackupError, Manifest, SavedTable
from wideberth.settings import environment

ROWS_AT_A_TIME = 2000


def save(path: Path) -> Manifest:
    """Only a finished backup ever has the name `path`, and only its owner may read it."""
    with tempfile.TemporaryDirectory(dir=path.parent, prefix=".wideberth-") as folder:
        draft = Path(folder, "backup")
        draft.touch(mode=0o600)
        with draft.open("wb") as file:
            with ZipFile(file, "w", ZIP_DEFLATED) as archive, _snapshot():
                contents = _write_everything(archive)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    return contents


def _write_everything(archive: ZipFile) -> Manifest:
    migrations = schema.applied_migrations()
    if not migrations:
        raise BackupError("The database is empty. Check WIDEBERTH_DATA_DIR and DATABASE_URL.")
    if missing := schema.unknown_apps(migrations):
        raise BackupError(
            f"The tables of {', '.join(missing)} are from a later release. Back up with that one."
        )
    contents = Manifest(
        made_at=timezone.now().isoformat(timespec="seconds"),
        migrations=migrations,
        tables=[
            _write_table(archive, model)
            for model in schema.stored_models()
            if model._meta.app_label not in schema.OPTIONAL_APPS
        ],
        secret_key=None if environment.text("WIDEBERTH_SECRET_KEY") else settings.SECRET_KEY,
    )
    manifest.write(archive, contents)
    return contents


def _write_table(archive: ZipFile, model: type[models.Model]) -> SavedTable:
    label = model._meta.label_lower
    fields = [field for field in model._meta.local_concrete_fields if not field.generated]
    columns = [field.attname for field in fields]
    holds_files = any(isinstance(field, models.BinaryField) for field in fields)
    rows = model._base_manager.order_by("pk").values_list(*columns)
    count = 0
    with archive.open(manifest.member(label), "w", force_zip64=True) as file:
        for row in rows.iterator(chunk_size=1 if holds_files else ROWS_AT_A_TIME):
            file.write(json.dumps(list(map(cells.encode, fields, row))).encode() + b"\n")
            count += 1
    return SavedTable(label, columns, count, schema.last_id(model))


@contextmanager
def _snapshot() -> Iterator[None]:
    """A transaction that sees one moment and keeps no writer waiting."""
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            with transaction.atomic():
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
                yield
        else:
            # atomic() would take the write lock.
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")
