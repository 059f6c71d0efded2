"""The tables as the database has them now, which may be behind the code; and their id counters."""

from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.models import Model

# allauth's, which are installed only with single sign-on. Nothing is kept in their tables, so
# leaving them out lets a backup move between installations with it and without.
OPTIONAL_APPS = {"account", "socialaccount"}


def applied_migrations() -> list[tuple[str, str]]:
    applied = MigrationLoader(connection).applied_migrations
    return sorted((app, name) for app, name in applied if app not in OPTIONAL_APPS)


def unknown_apps(migrations: list[tuple[str, str]]) -> list[str]:
    """The apps with a migration that is from a later release."""
    on_disk = MigrationLoader(None).disk_migrations
    known = {*on_disk, *(key for squashed in on_disk.values() for key in squashed.replaces)}
    return sorted({app for app, name in migrations if (app, name) not in known})


def is_current(migrations: list[tuple[str, str]]) -> bool:
    """Whether these are all the migrations that this release has."""
    known = MigrationLoader(None).graph.nodes
    return {key for key in known if key[0] not in OPTIONAL_APPS} <= set(migrations)


def stored_models() -> list[type[Model]]:
    """A throwaway model for each table, many-to-many tables included."""
    loader = MigrationLoader(connection)
    known = [key for key in loader.applied_migrations if key in loader.graph.nodes]
    if not known:
        return []
    models = loader.project_state(known).apps.get_models(include_auto_created=True)
    return [model for model in models if model._meta.managed and not model._meta.proxy]


def last_id(model: type[Model]) -> int | None:
    if (counter := model._meta.auto_field) is None:
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))",
                [model._meta.db_table, counter.column],
            )
        else:
            cursor.execute(
                "SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table]
            )
        return cursor.fetchone()[0] or None


def set_last_id(model: type[Model], value: int) -> None:
    table = model._meta.db_table
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s)",
                [table, model._meta.pk.column, value],
            )
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence VALUES (%s, %s)", [table, value])
