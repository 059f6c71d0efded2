"""A table as its file has it: every column, before any is given a meaning."""

import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from xlsxwriter.utility import xl_col_to_name

from spreadsheets.header import Header
from spreadsheets.table import MOST_ROWS, Cell, Line, TableError
from translation import gettext as _

_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\u200b\ufeff]")
_PLAIN_DIGITS = str.maketrans("０１２３４５６７８９．−", "0123456789.-")
_TOTAL = re.compile(
    r"(?:grand |sub)?totals?(?: général)?(?::.*| \d.*)?|summe:?|gesamt:?", re.IGNORECASE
)
# A comment, a ruled line, or words with a figure, such as "Printed on 3 May".
_REMARK = re.compile(r"#.*|\W+|(?=.*\d)[^@]* [^@]*")
_FAILED_FORMULA = re.compile(r"#[A-Z/0]+[!?]")
# `workbook_process` writes this in place of the result that the file lacks.
_UNSAVED_FORMULA = re.compile(r"#UNSAVED\((\w*)\)!")


@dataclass(frozen=True, eq=False)
class Column:
    #: As a spreadsheet program shows it: A, B, ...
    letter: str
    heading: str
    #: What names it to a user: its heading, or its letter where that is empty or used twice.
    key: str
    #: One for each of the grid's rows.
    cells: list[Cell]

    @cached_property
    def texts(self) -> list[str]:
        return list(map(cell_text, self.cells))

    @cached_property
    def values(self) -> list[str]:
        """Its different texts, in the order of the rows."""
        return list(filter(None, dict.fromkeys(self.texts)))


@dataclass(frozen=True)
class Grid:
    header: Header
    #: From the left, one for each of the header's headings.
    columns: list[Column]
    #: Of the rows below the header, as a spreadsheet program shows them.
    numbers: list[int]
    #: The numbers of those that are hidden, by hand or by a filter.
    hidden: frozenset[int]
    warnings: list[str]
    #: A workbook's sheets that have the wanted columns. The first is the one that was read.
    sheets: list[str]


def make_grid(
    header: Header, lines: list[Line], *, left: int = 0, hidden: frozenset[int] = frozenset()
) -> Grid:
    """`left` is the number of columns that stand before the lines' first."""
    lines = [line for line in lines if line[0] > header.number]
    if len(lines) > MOST_ROWS:
        raise TableError(
            _("The table has more than the limit of %(most)s rows.") % {"most": f"{MOST_ROWS:,}"}
        )
    footer = _footer(lines) if len(header.places) > 1 else []
    warnings = [
        _("Row %(row)d (“%(text)s”) was taken for a footer and left out.")
        % {"row": number, "text": _first_text(cells)[:60]}
        for number, cells in footer
    ]
    lines = [line for line in lines[: len(lines) - len(footer)] if not _repeats(header, line[1])]
    uses = Counter(header.headings)
    columns = []
    for place, heading in enumerate(header.headings):
        letter = xl_col_to_name(left + place)
        key = heading if heading and uses[heading] == 1 else letter
        columns.append(Column(letter, heading, key, [_at(cells, place) for _n, cells in lines]))
    numbers = [number for number, _cells in lines]
    return Grid(header, columns, numbers, hidden.intersection(numbers), warnings, [])


def cell_text(cell: Cell) -> str:
    if isinstance(cell, float):
        # Spreadsheet programs show fifteen digits, which hides the noise of binary fractions.
        return f"{cell:.15g}"
    text = _INVISIBLE.sub("", cell)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_PLAIN_DIGITS)
    return text.strip()


def formula_fault(text: str) -> str:
    """A sentence if a cell's text stands for a formula without a result. Otherwise empty."""
    if unsaved := _UNSAVED_FORMULA.fullmatch(text):
        return _(
            "Cell %(cell)s has a formula with no saved result. "
            "Open the workbook in a spreadsheet program and save it again, or type the value."
        ) % {"cell": unsaved[1]}
    if _FAILED_FORMULA.fullmatch(text):
        return _("“%(text)s” is a formula that failed. Type the value.") % {"text": text}
    return ""


def headless_warning(column: Column) -> str:
    return _("Column %(letter)s has no heading and was not read. It starts with “%(text)s”.") % {
        "letter": column.letter,
        "text": column.values[0][:40],
    }


def _repeats(header: Header, cells: list[Cell]) -> bool:
    """A table that was printed, or joined from several, has its header again further down."""
    places = (found[0] for found in header.places.values())
    return bool(header.places) and all(
        cell_text(_at(cells, place)) == header.headings[place] for place in places
    )


def _footer(lines: list[Line]) -> list[Line]:
    """The last rows, where they are totals or lone remarks set apart from the table."""
    start = len(lines)
    for index in range(len(lines) - 1, 0, -1):
        number, cells = lines[index]
        if _TOTAL.fullmatch(_first_text(cells)):
            start = index
        elif sum(bool(cell_text(cell)) for cell in cells) > 1:
            break
        elif number > lines[index - 1][0] + 1 or _REMARK.fullmatch(_first_text(cells)[:200]):
            start = index
    return lines[start:]


def _at(cells: list[Cell], place: int) -> Cell:
    return cells[place] if place < len(cells) else ""


def _first_text(cells: list[Cell]) -> str:
    return next(filter(None, map(cell_text, cells)), "")
