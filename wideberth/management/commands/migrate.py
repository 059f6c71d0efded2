from typing import Any

from django.core.checks import Tags
from django.core.management.commands import migrate
from django.db import connections
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.executor import MigrationExecutor

# With any of these, someone wants to see or steer the migrations one by one.
STEERING = ("app_label", "check_unapplied", "fake", "fake_initial", "plan", "prune")


class Command(migrate.Command):
    help = "Create the database, or bring it up to date."
    # The other checks load every page of the site.
    requires_system_checks = (Tags.database, Tags.models)

    def handle(self, *args: Any, **options: Any) -> None:
        if not any(options[name] for name in STEERING):
            created = create_if_new(connections[options["database"]])
            if created and options["verbosity"]:
                self.stdout.write("Created the database.")
                options["verbosity"] -= 1
        super().handle(*args, **options)


def create_if_new(connection: BaseDatabaseWrapper) -> bool:
    """Give a new database the tables that the migrations end with, and record them as applied.

    Replaying them takes ten times as long, nearly all of it spent rebuilding model classes.
    So a migration may change rows that exist, but must not add rows that a new site needs.
    """
    connection.prepare_database()
    executor = MigrationExecutor(connection)
    if executor.loader.applied_migrations or executor.loader.detect_conflicts():
        return False
    plan = executor.migration_plan(executor.loader.graph.leaf_nodes())
    executor.recorder.ensure_schema()
    with connection.schema_editor() as editor:
        for model in executor.loader.project_state().apps.get_models():
            if model._meta.can_migrate(connection):
                editor.create_model(model)
        for migration, _backwards in plan:
            # django-stubs gives this method the signature of the recorder's.
            executor.record_migration(migration)  # type: ignore[call-arg, arg-type]
    return True
