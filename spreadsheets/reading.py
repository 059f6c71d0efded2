"""From a file to rows of text under known headings."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

from spreadsheets import delimited
from spreadsheets.header import SEARCHED_ROWS, Header, Headings
from spreadsheets.table import MOST_ROWS, Cell, Line, Row, Table, TableError
from spreadsheets.text import decode_text, fold, read_bytes
from spreadsheets.workbook import is_workbook, read_sheets

_MOST_LINES = MOST_ROWS + SEARCHED_ROWS + 1
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\u200b\ufeff]")
_PLAIN_DIGITS = str.maketrans("０１２３４５６７８９．−", "0123456789.-")
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|table)", re.IGNORECASE)
_TOTAL = re.compile(
    r"(?:grand |sub)?totals?(?: général)?(?::.*| \d.*)?|summe:?|gesamt:?", re.IGNORECASE
)
# A comment, a ruled line, or words with a figure, such as "Printed on 3 May".
_REMARK = re.compile(r"#.*|\W+|(?=.*\d)[^@]* [^@]*")


def read_table(
    source: Path | bytes,
    columns: Mapping[str, Iterable[str]],
    *,
    required: Sequence[Collection[str]] = ((),),
    sheet: str = "",
    encoding: str = "",
) -> Table:
    """Read CSV, TSV, XLSX, XLS or ODS, told apart by content. Raises TableError.

    `columns` maps each wanted column to its other headings, the likeliest first. Case, accents,
    punctuation and a remark in brackets do not count. The header must have every column of one of
    the sets in `required`, such as `[("room", "kind"), ("category", "kind")]`.
    """
    data = read_bytes(source)
    headings = Headings(columns, required)
    if is_workbook(data):
        return _from_workbook(data, headings, sheet)
    return _from_text(data, headings, encoding)


def _from_workbook(data: bytes, headings: Headings, wanted: str) -> Table:
    sheets = read_sheets(data, most_lines=_MOST_LINES)
    if wanted and wanted not in sheets:
        raise TableError(f"There is no sheet “{wanted}”. The workbook has {_listed(sheets)}.")
    headers = {name: header for name, lines in sheets.items() if (header := headings.find(lines))}
    names = sorted(headers, key=lambda name: headers[name].merit, reverse=True)
    name = wanted or next(iter(names), "")
    header = headers.get(name)
    if header is None or not header.complete:
        raise headings.refusal(header)
    table = _table(header, sheets[name])
    others = [other for other in names if other != name and headers[other].complete]
    if others and not wanted:
        table.warnings.append(f"Only the sheet “{name}” was read, and not {_listed(others)}.")
    return replace(table, sheets=[name, *others])


def _from_text(data: bytes, headings: Headings, encoding: str) -> Table:
    decoded = decode_text(data, encoding)
    if _MARKUP.match(decoded.text):
        raise TableError(
            "This is a web page or XML, whatever its name says. "
            "Open it in a spreadsheet program and save it as XLSX or CSV."
        )
    separators, text = delimited.declared_separator(decoded.text)
    headers = {
        separator: header
        for separator in separators
        if (header := headings.find(delimited.split_lines(text, separator)))
    }
    if not headers:
        raise headings.refusal(None)
    separator = max(headers, key=lambda s: (headers[s].merit, len(headers[s].headings)))
    header = headers[separator]
    if not header.complete:
        raise headings.refusal(header)
    lines = list(islice(delimited.split_lines(text, separator), _MOST_LINES))
    _check_shape(header, lines, separator, delimited.has_sound_quotes(text, separator))
    table = _table(header, lines)
    if decoded.warning:
        table.warnings.append(decoded.warning)
    return table


def _check_shape(header: Header, lines: list[Line], separator: str, sound_quotes: bool) -> None:
    """A stray separator shifts cells under the wrong headings; a stray quote swallows rows."""
    for number, cells in lines:
        if not sound_quotes and any("\n" in str(cell) for cell in cells):
            raise delimited.open_quote(number)
        if number > header.number and any(map(_text, cells[len(header.headings) :])):
            raise TableError(
                f"Row {number} has {len(cells)} cells, but the header has {len(header.headings)}. "
                f"Put quotation marks around a cell that contains “{separator}”."
            )


def _table(header: Header, lines: list[Line]) -> Table:
    lines = [line for line in lines if line[0] > header.number]
    if len(lines) > MOST_ROWS:
        raise TableError(f"The table has more than the limit of {MOST_ROWS:,} rows.")
    warnings = _doubled_columns(header, lines)
    places = {column: found[0] for column, found in header.places.items()}
    columns = {column: header.headings[place] for column, place in places.items()}
    footer = _footer(lines) if len(columns) > 1 else []
    warnings += [
        f"Row {number} (“{_first_text(cells)[:60]}”) was taken for a footer and left out."
        for number, cells in footer
    ]
    rows = [_row(line, places) for line in lines[: len(lines) - len(footer)]]
    return Table(
        columns=columns,
        # A table that was printed, or joined from several, has its header again further down.
        rows=[row for row in rows if any(row.cells.values()) and row.cells != columns],
        ignored=[text for text in header.headings if text and text not in columns.values()],
        warnings=warnings,
        sheets=[],
    )


def _doubled_columns(header: Header, lines: list[Line]) -> list[str]:
    warnings = []
    for column, (place, *others) in header.places.items():
        for other in others:
            if all(
                _text(_at(cells, other)) in ("", _text(_at(cells, place))) for _, cells in lines
            ):
                continue
            used, unused = header.headings[place], header.headings[other]
            if fold(used) == fold(unused):
                raise TableError(
                    f"Row {header.number} has the heading “{used}” twice, above different cells. "
                    "Rename or remove one."
                )
            warnings.append(f"“{used}” was read as the column “{column}”, and “{unused}” was not.")
    return warnings


def _footer(lines: list[Line]) -> list[Line]:
    """The last rows, where they are totals or lone remarks set apart from the table."""
    start = len(lines)
    for index in range(len(lines) - 1, 0, -1):
        number, cells = lines[index]
        if _TOTAL.fullmatch(_first_text(cells)):
            start = index
        elif sum(bool(_text(cell)) for cell in cells) > 1:
            break
        elif number > lines[index - 1][0] + 1 or _REMARK.fullmatch(_first_text(cells)[:200]):
            start = index
    return lines[start:]


def _row(line: Line, places: dict[str, int]) -> Row:
    number, cells = line
    found = {column: _at(cells, place) for column, place in places.items()}
    numeric = frozenset(column for column, cell in found.items() if isinstance(cell, float))
    return Row(number, {column: _text(cell) for column, cell in found.items()}, numeric)


def _at(cells: list[Cell], place: int) -> Cell:
    return cells[place] if place < len(cells) else ""


def _text(cell: Cell) -> str:
    if isinstance(cell, float):
        # Spreadsheet programs show fifteen digits, which hides the noise of binary fractions.
        return f"{cell:.15g}"
    text = _INVISIBLE.sub("", cell)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_PLAIN_DIGITS)
    return text.strip()


def _first_text(cells: list[Cell]) -> str:
    return next(filter(None, map(_text, cells)), "")


def _listed(names: Iterable[str]) -> str:
    return ", ".join(f"“{name}”" for name in names)
