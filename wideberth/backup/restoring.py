"""Replaces the database's contents with a backup's, in one transaction."""

import json
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

from django.contrib.gis.geos import GEOSException
from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.core.management import call_command
from django.db import DataError, IntegrityError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor

from wideberth.backup import cells, manifest, schema
from wideberth.backup.manifest import BackupError, Manifest, SavedTable
from wideberth.new_database import create_if_new

BYTES_AT_A_TIME = 2**20
# What `migrate` and an idle server write by themselves, and so is nobody's loss.
MADE_BY_ITSELF = ("auth.permission", "auth.group", "axes.", "contenttypes.", "jobs.", "sessions.")
DAMAGE = (
    *(BadZipFile, EOFError, zlib.error, NotImplementedError),
    *(FieldDoesNotExist, GEOSException, LookupError, TypeError, ValidationError, ValueError),
)


def restore(path: Path, *, replace: bool = False) -> Manifest:
    try:
        with ZipFile(path) as archive:
            contents = manifest.read(archive)
            _require_known_migrations(contents)
            with _all_or_nothing():
                _drop_tables(replace=replace)
                if schema.is_current(contents.migrations):
                    create_if_new(connection)
                _migrate_to(contents.migrations)
                _load_tables(archive, contents)
                _migrate_to(None)
                # Nothing is left to apply; this adds the permissions of models that are new.
                call_command("migrate", verbosity=0)
    except DAMAGE as error:
        raise BackupError(f"It is damaged, or is not a backup ({error}).") from error
    except IntegrityError as error:
        raise BackupError(f"Its rows contradict each other: {error}") from error
    return contents


def _require_known_migrations(contents: Manifest) -> None:
    if missing := schema.unknown_apps(contents.migrations):
        raise BackupError(
            f"Its tables of {', '.join(missing)} are from a later release. Upgrade Wideberth first."
        )


@contextmanager
def _all_or_nothing() -> Iterator[None]:
    connection.prepare_database()
    # SQLite alters tables only with its foreign keys off, which a transaction cannot change.
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield


def _drop_tables(*, replace: bool) -> None:
    stored = schema.stored_models()
    if not replace and any(
        model._base_manager.exists()
        for model in stored
        if not model._meta.label_lower.startswith(MADE_BY_ITSELF)
    ):
        raise BackupError("This installation already has data. Add --replace to overwrite it.")
    with connection.schema_editor() as editor:
        for model in stored:
            if not model._meta.auto_created:
                editor.delete_model(model)
    recorder = MigrationExecutor(connection).recorder
    recorder.ensure_schema()
    recorder.migration_qs.filter(app__in={model._meta.app_label for model in stored}).delete()


def _migrate_to(migrations: list[tuple[str, str]] | None) -> None:
    """Applies these migrations and no later one; all of them, given None."""

    def settle(action: str, *details: object) -> None:
        # PostgreSQL refuses to alter a table whose deferred checks are still pending.
        if action == "apply_success" and connection.vendor == "postgresql":
            connection.check_constraints()

    executor = MigrationExecutor(connection, settle)
    targets = executor.loader.graph.leaf_nodes()
    plan = [
        (migration, backwards)
        for migration, backwards in executor.migration_plan(targets)
        if migrations is None or (migration.app_label, migration.name) in migrations
    ]
    executor.migrate(targets, plan)


def _load_tables(archive: ZipFile, contents: Manifest) -> None:
    stored = {model._meta.label_lower: model for model in schema.stored_models()}
    with connection.cursor() as cursor:
        # Migrations may have made rows of their own, which the backup has too.
        for model in stored.values():
            cursor.execute(f"DELETE FROM {connection.ops.quote_name(model._meta.db_table)}")
    for table in contents.tables:
        try:
            _load_table(archive, table, stored[table.model])
        except DataError as error:
            raise BackupError(f"A row of {table.model} does not fit here: {error}") from error
    connection.check_constraints()


def _load_table(archive: ZipFile, table: SavedTable, model: type[models.Model]) -> None:
    fields: list[Any] = [model._meta.get_field(column) for column in table.columns]
    for field in fields:
        if isinstance(field, models.DateField | models.TimeField):
            field.auto_now = field.auto_now_add = False

    def instance(line: bytes) -> models.Model:
        row = zip(fields, json.loads(line), strict=True)
        return model(**{field.attname: cells.decode(field, cell) for field, cell in row})

    with archive.open(manifest.member(table.model)) as file:
        while lines := file.readlines(BYTES_AT_A_TIME):
            model._base_manager.bulk_create(map(instance, lines))
    if model._base_manager.count() != table.rows:
        raise BackupError(f"It is damaged: {table.model} should have {table.rows} rows.")
    if table.last_id:
        schema.set_last_id(model, table.last_id)
