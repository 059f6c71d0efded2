import importlib
import pkgutil
import subprocess
import sys

import pytest

from renames.table import RENAMED
from tests.installation import ROOT


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_every_old_name_leads_to_the_new_one():
    for old, new in RENAMED.items():
        if ":" in old:
            assert pkgutil.resolve_name(old) is pkgutil.resolve_name(new), old
            continue
        before, after = importlib.import_module(old), importlib.import_module(new)
        for name in (name for name in vars(after) if not name.startswith("_")):
            assert getattr(before, name) is getattr(after, name), f"{old}.{name}"


@pytest.mark.parametrize(
    ("statement", "warning"),
    [
        (
            "from buildings.tables.text import fold",
            "buildings.tables.text is now spreadsheets.text",
        ),
        (
            "from buildings.importers.kinds import Kinds",
            "buildings.importers.kinds.Kinds is now buildings.importers.kinds.mapping.Kinds",
        ),
    ],
)
def test_an_old_name_warns_the_program_that_uses_it(statement, warning):
    run = subprocess.run(
        [sys.executable, "-c", statement], cwd=ROOT, capture_output=True, text=True, check=True
    )

    assert f"<string>:1: DeprecationWarning: {warning}" in run.stderr


def test_a_name_that_never_existed_is_still_missing():
    assert not hasattr(importlib.import_module("scheduling.privacy"), "never")
