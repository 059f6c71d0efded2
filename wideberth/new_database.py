"""Makes the tables of a new database in one step."""

from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.migrations.executor import MigrationExecutor


def create_if_new(connection: BaseDatabaseWrapper) -> bool:
    """Give a new database the tables that the migrations end with, and record them as applied.

    Replaying them takes several times as long, nearly all of it spent rebuilding model classes.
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
