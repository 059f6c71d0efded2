"""Programs written against a release keep working."""

import lzma
import re

import pytest

from tests.installation import ROOT
from tests.promises.interface import breaks, interface

RELEASES = sorted(ROOT.glob("tests/promises/releases/*"))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_all_that_was_released_is_still_there(release):
    recorded = lzma.decompress((release / "interface.txt.xz").read_bytes()).decode()
    names = re.findall(r"^python ([\w.]+:\w+)$", recorded, re.MULTILINE)

    assert "optimization:solve" in names
    assert breaks(set(recorded.splitlines()), set(interface(ROOT, names))) == []


def test_a_loss_or_a_new_demand_is_a_break_and_an_addition_is_none():
    released = {"command plan", "command plan --week", "command plan requires policy"}
    today = {"command plan", "command plan requires floor", "command new", "command new requires x"}

    assert breaks(released, today) == [
        "gone: command plan --week",
        "new: command plan requires floor",
    ]
