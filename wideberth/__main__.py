"""The `wideberth` command: Django's management commands, with plain failures."""

import os
import sys

from django.core.exceptions import ImproperlyConfigured
from django.core.management import execute_from_command_line, load_command_class
from django.db import DatabaseError, DataError, IntegrityError

from wideberth.overview import overview

ARGPARSE_ERROR = 2
BAD_INPUT = 1
INTERRUPTED = 130
OUTPUT_CLOSED = 141
# How SQLite's and PostgreSQL's messages about one begin.
MISSING_TABLE_OR_COLUMN = ("no such table", "no such column", "relation ", "column ")


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "wideberth.settings")
    arguments = sys.argv[1:]
    try:
        _run(arguments)
    except SystemExit as stop:
        sys.exit(BAD_INPUT if stop.code == ARGPARSE_ERROR else stop.code)
    except BrokenPipeError:
        # The reader, such as `head`, has had enough. Python would complain again as it flushes.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        sys.exit(OUTPUT_CLOSED)
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    except (ImproperlyConfigured, DatabaseError) as error:
        is_a_bug = isinstance(error, DataError | IntegrityError)
        if is_a_bug or "--traceback" in arguments:
            raise
        sys.exit(_explain(error))


def _run(arguments: list[str]) -> None:
    """Run the command. Those that need no models skip `django.setup`, which takes seconds."""
    if arguments in (["--version"], ["version"]):
        from importlib.metadata import version

        print(version("wideberth"))
        return
    # Django would go on without settings that fail to load, and report an unknown command.
    __import__(os.environ["DJANGO_SETTINGS_MODULE"])
    if arguments in ([], ["-h"], ["--help"], ["help"]):
        print(overview(with_djangos=arguments == ["help"]))
    elif arguments[0] == "solve":
        load_command_class("scheduling", "solve").run_from_argv(["wideberth", *arguments])
    else:
        execute_from_command_line(["wideberth", *arguments])


def _explain(error: Exception) -> str:
    if isinstance(error, ImproperlyConfigured):
        return str(error)
    cause = str(error).partition("\n")[0]
    if 'extension "postgis"' in cause:
        return (
            f"PostGIS cannot be turned on: {cause}. Install it on the database server, and run "
            "`CREATE EXTENSION postgis` in this database as a superuser."
        )
    if cause.startswith(MISSING_TABLE_OR_COLUMN):
        return f"The database is not up to date ({cause}). Run `wideberth migrate`."
    return f"The database cannot be used: {cause}"


if __name__ == "__main__":
    main()
