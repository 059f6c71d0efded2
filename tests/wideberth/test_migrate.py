from django.contrib.gis.db.models import GeometryField
from django.core.management import call_command
from django.core.management.commands import migrate as djangos
from django.db import connection

from wideberth.backup import restoring, schema


def made_by(command):
    """Empties the database, runs the command, and describes every table."""
    with connection.constraint_checks_disabled():
        restoring._drop_tables(replace=True)
    call_command(command, verbosity=0)
    described = {"migrations": schema.applied_migrations()}
    with connection.cursor() as cursor:
        for model in schema.stored_models():
            table = model._meta.db_table
            columns = connection.introspection.get_table_description(cursor, table)
            constraints = connection.introspection.get_constraints(cursor, table).values()
            # Rebuilding a SpatiaLite table disowns its spatial index, which no query uses.
            shapes = {f.column for f in model._meta.fields if isinstance(f, GeometryField)}
            described[table] = (
                {(c.name, c.type_code, c.null_ok, c.default) for c in columns},
                sorted(
                    str(
                        [
                            each[key]
                            for key in ("columns", "unique", "foreign_key", "check", "index")
                        ]
                    )
                    for each in constraints
                    if shapes.isdisjoint(each["columns"] or ())
                ),
                model._base_manager.count(),
            )
    return described


def test_a_new_database_is_the_one_that_the_migrations_make_one_by_one(transactional_db):
    one_by_one = made_by(djangos.Command())

    assert "scheduling_slot" in one_by_one
    at_once = made_by("migrate")
    assert at_once.keys() == one_by_one.keys()
    for table, description in one_by_one.items():
        assert at_once[table] == description, table
