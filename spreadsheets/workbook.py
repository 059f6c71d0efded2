"""Rows of an XLSX, XLS or ODS workbook.

Calamine sets memory aside for every cell up to the farthest: gigabytes, for one stray cell in a
small file. So it runs in a process of its own, with limits on memory and time.
"""

import io
import json
import subprocess
import sys
import zipfile
from pathlib import Path
from typing import Any

from spreadsheets.table import MEGABYTE, MOST_ROWS, MOST_UNPACKED_BYTES, Line, TableError
from translation import gettext as _
from translation import gettext_noop

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MOST_SECONDS = 25
_DAMAGED = gettext_noop(
    "The file is damaged, or is not a spreadsheet. Save it again as XLSX or CSV."
)
_TOO_LARGE = gettext_noop(
    "The workbook is too large to read, or has a cell far outside its table. "
    "Copy the table alone into a new workbook."
)
_FAILURES = {
    "damaged": _DAMAGED,
    "password": gettext_noop("The workbook is protected by a password. Save a copy without one."),
    "large": _TOO_LARGE,
}


class Worksheet(list[Line]):
    """A sheet's rows that are not empty."""

    def __init__(self, lines: list[Any], left: int, hidden: list[int]) -> None:
        super().__init__((number, cells) for number, cells in lines)
        #: How many empty columns stand before the first of each line's cells.
        self.left = left
        #: The numbers of the rows that are hidden.
        self.hidden = frozenset(hidden)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND_FILE))


def read_sheets(data: bytes, *, most_lines: int = MOST_ROWS) -> dict[str, Worksheet]:
    """The visible sheets by name, each cut off after `most_lines` rows that are not empty."""
    if data.startswith(_ZIP):
        _check_unpacked_size(data)
    script = Path(__file__).with_name("workbook_process.py")
    command = [sys.executable, "-P", str(script), str(most_lines)]
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=_MOST_SECONDS, check=False
        )
    except subprocess.TimeoutExpired:
        raise TableError(_(_TOO_LARGE)) from None
    if done.returncode < 0:
        raise TableError(_(_TOO_LARGE))
    if done.returncode:
        raise RuntimeError(f"The workbook reader failed: {done.stderr.decode(errors='replace')}")
    answer = json.loads(done.stdout)
    if "failure" in answer:
        raise TableError(_(_FAILURES[answer["failure"]]))
    return {name: Worksheet(**sheet) for name, sheet in answer["sheets"].items()}


def _check_unpacked_size(data: bytes) -> None:
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            size = sum(member.file_size for member in archive.infolist())
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        raise TableError(_(_DAMAGED)) from None
    if size > MOST_UNPACKED_BYTES:
        raise TableError(
            _(
                "The workbook unpacks to more than the limit of %(most)d MB. "
                "Copy the table alone into a new workbook."
            )
            % {"most": MOST_UNPACKED_BYTES // MEGABYTE}
        )
