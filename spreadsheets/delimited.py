"""Rows of a CSV or TSV file."""

import csv
import io
import re
from collections.abc import Iterator

from spreadsheets.table import Cell, Line, TableError
from translation import gettext as _

SEPARATORS = ",;\t|"
#: What a spreadsheet program would run as a formula, with any apostrophes that already guard it.
FORMULA = re.compile(r"(?!-\d+(?:\.\d+)?\Z)'*\s*[=+\-@]")

_DECLARED = re.compile(r'"?sep=([^\w"\n])"?[,;\t]*\n', re.IGNORECASE)
# How other programs keep the zeros of a room number from a spreadsheet program.
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')


def declared_separator(text: str) -> tuple[str, str]:
    """The separators worth trying, and the text without Excel's “sep=;” line, which it hides."""
    match = _DECLARED.match(text)
    return (match[1], text[match.end() :]) if match else (SEPARATORS, text)


def split_lines(text: str, separator: str) -> Iterator[Line]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            if any(map(str.strip, cells)):
                yield number, [_unguarded(cell) for cell in cells]
    except csv.Error:
        raise open_quote(number + 1) from None


def has_sound_quotes(text: str, separator: str) -> bool:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    try:
        for _cells in reader:
            pass
    except csv.Error:
        return False
    return True


def open_quote(number: int) -> TableError:
    return TableError(
        _(
            'Row %(row)d has a quotation mark (") that is never closed, or a cell that is far '
            "too long. Remove the mark, or add the closing one."
        )
        % {"row": number}
    )


def _unguarded(cell: str) -> Cell:
    if cell.startswith("'") and FORMULA.match(cell, 1):
        return cell[1:]
    if cell.startswith("=") and (match := _KEPT_AS_TEXT.fullmatch(cell)):
        return match[1]
    return cell
