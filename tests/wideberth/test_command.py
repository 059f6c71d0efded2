"""The `wideberth` command in a process of its own, on a new data folder."""

import json
import re
import stat
import subprocess
import sys

import pytest
from django.core.management import get_commands, load_command_class

from tests.installation import ROOT, Installation


@pytest.fixture
def new(tmp_path):
    with Installation(tmp_path / "data") as installation:
        yield installation


@pytest.mark.parametrize(
    ("variables", "message"),
    [
        ({"DATABASE_URL": "mysql://me:secret@db/x"}, "DATABASE_URL must be a URL such as postgres"),
        ({"WIDEBERTH_URL": "rota.example.org"}, "WIDEBERTH_URL must be a URL such as https://"),
        ({"EMAIL_URL": "smtp://me:secret@mail:port"}, "EMAIL_URL must be a URL such as smtp"),
        ({"WIDEBERTH_DEBUG": "maybe"}, "WIDEBERTH_DEBUG must be yes or no"),
        ({"WIDEBERTH_LOST_AFTER": "0"}, "WIDEBERTH_LOST_AFTER must be a whole number, at least 1"),
        ({"WIDEBERTH_DATA_DIR": __file__}, "Set WIDEBERTH_DATA_DIR to a folder"),
        ({"SPATIALITE_LIBRARY_PATH": "/nowhere.so"}, "Install libsqlite3-mod-spatialite"),
        ({}, "Run `wideberth migrate` first"),
    ],
)
def test_a_bad_set_up_gets_one_line_that_says_how_to_mend_it(new, variables, message):
    done = new.run("serve", check=False, **variables)

    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (1, "", 1)
    assert message in done.stderr
    assert "secret" not in done.stderr


def test_any_command_says_when_the_database_has_no_tables(new):
    done = new.run("export_staff", "annex", check=False)

    assert (done.returncode, done.stderr.endswith("Run `wideberth migrate`.\n")) == (1, True)


def test_a_mistyped_option_is_bad_input(new):
    done = new.run("serve", "--port", "eighty", check=False)

    assert done.returncode == 1
    assert done.stderr.endswith("argument --port: invalid int value: 'eighty'\n")


def test_help_lists_the_products_commands_and_not_djangos(new):
    listed = [line.split()[0] for line in new.run().stdout.splitlines() if line.startswith("  ")]

    assert {"migrate", "serve", "import_building", "plan", "backup"} <= set(listed)
    assert "startproject" not in listed


def test_an_https_site_passes_the_deployment_checks_with_a_generated_key(new, tmp_path):
    done = new.run(
        "check", "--deploy", "--fail-level=WARNING", WIDEBERTH_URL="https://rota.example.org"
    )

    assert done.stdout == "System check identified no issues (0 silenced).\n"
    assert stat.S_IMODE((tmp_path / "data/secret_key").stat().st_mode) == 0o600


def test_spatialite_leaves_pyproj_its_own_library(new):
    """Bound to the system's PROJ, it reports that version and crashes as Python exits."""
    report = "import pyproj, pyogrio; print(pyproj.proj_version_str)"
    alone = subprocess.check_output([sys.executable, "-c", report], text=True, cwd=ROOT)
    connect = "from django.db import connection; connection.ensure_connection()"

    assert new.run("shell", "-v0", "-c", f"{connect}; {report}").stdout == alone


def test_help_names_every_command_and_loads_none(new):
    done = new.run("help", PYTHONPROFILEIMPORTTIME="1")
    described = dict(
        line.split(maxsplit=1) for line in done.stdout.splitlines() if line[:2] == "  "
    )
    loaded = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}

    assert set(re.findall(r"\w+", done.stdout)) >= get_commands().keys()
    assert described["backup"].rstrip(".") in load_command_class("wideberth", "backup").help
    assert "django" in loaded
    assert loaded.isdisjoint({"numpy", "scipy", "ortools", "buildings.models.floor_plan"})


def test_solve_loads_no_model(new, tmp_path):
    (tmp_path / "one.json").write_text('{"periods": 1, "people": [{"id": "a", "office": "1"}]}')

    done = new.run("solve", tmp_path / "one.json", PYTHONPROFILEIMPORTTIME="1")

    assert json.loads(done.stdout)["periods"] == [["a"]]
    assert "numpy" in done.stderr
    assert "buildings.models.floor_plan" not in done.stderr
