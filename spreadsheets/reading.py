"""From a file to rows of text under known headings."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import islice
from pathlib import Path

from spreadsheets import delimited
from spreadsheets.grid import Column, Grid, cell_text, formula_fault, headless_warning, make_grid
from spreadsheets.header import SEARCHED_ROWS, Header, Headings
from spreadsheets.table import MOST_ROWS, Line, Row, Table, TableError
from spreadsheets.text import decode_text, fold, read_bytes
from spreadsheets.workbook import is_workbook, read_sheets
from translation import gettext as _
from translation import ngettext

_MOST_LINES = MOST_ROWS + SEARCHED_ROWS + 1
_MARKUP = re.compile(r"\s*<(?:\?xml|!doctype|html|table)", re.IGNORECASE)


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
    headings = Headings(columns, required)
    grid = read_grid(source, headings, sheet=sheet, encoding=encoding)
    if not grid.header.complete:
        raise headings.refusal(grid.header)
    found = {name: [grid.columns[p] for p in places] for name, places in grid.header.places.items()}
    read = {name: candidates[0] for name, candidates in found.items()}
    warnings = [
        *filter(None, (rival_warning(n, c[0], r) for n, c in found.items() for r in c[1:])),
        *(headless_warning(c) for c in grid.columns if not c.heading and c.values),
        *([hidden_warning(grid)] if grid.hidden else []),
        *grid.warnings,
    ]
    for text in (text for column in read.values() for text in column.values):
        if text.startswith("#UNSAVED") and (fault := formula_fault(text)):
            raise TableError(fault)
    rows = (_row(grid, index, read) for index in range(len(grid.numbers)))
    return Table(
        columns={name: column.heading for name, column in read.items()},
        rows=[row for row in rows if any(row.cells.values())],
        ignored=[c.heading for c in grid.columns if c.heading and c not in read.values()],
        warnings=warnings,
        sheets=grid.sheets,
    )


def read_grid(
    source: Path | bytes, headings: Headings, *, sheet: str = "", encoding: str = ""
) -> Grid:
    """Every column below the likeliest header, complete or not. Raises TableError."""
    data = read_bytes(source)
    if is_workbook(data):
        return _from_workbook(data, headings, sheet)
    return _from_text(data, headings, encoding)


def rival_warning(name: str, used: Column, unused: Column) -> str:
    """For two columns with one meaning: empty if the unused adds nothing. Raises TableError."""
    if all(other in ("", text) for text, other in zip(used.texts, unused.texts, strict=True)):
        return ""
    facts = {"used": used.heading, "unused": unused.heading, "column": name}
    if fold(used.heading) == fold(unused.heading):
        raise TableError(
            _(
                "The table has the heading “%(used)s” twice, above different cells. "
                "Rename or remove one."
            )
            % facts
        )
    return _("“%(used)s” was read as the column “%(column)s”, and “%(unused)s” was not.") % facts


def hidden_warning(grid: Grid) -> str:
    return ngettext(
        "Row %(first)d is hidden in the workbook, and was read all the same.",
        "%(count)d rows, from row %(first)d on, are hidden in the workbook, "
        "and were read all the same.",
        len(grid.hidden),
    ) % {"count": len(grid.hidden), "first": min(grid.hidden)}


def _from_workbook(data: bytes, headings: Headings, wanted: str) -> Grid:
    sheets = read_sheets(data, most_lines=_MOST_LINES)
    if wanted and wanted not in sheets:
        raise TableError(
            _("There is no sheet “%(sheet)s”. The workbook has %(sheets)s.")
            % {"sheet": wanted, "sheets": _listed(sheets)}
        )
    headers = {name: header for name, lines in sheets.items() if (header := headings.find(lines))}
    names = sorted(headers, key=lambda name: headers[name].merit, reverse=True)
    name = wanted or next(iter(names), "")
    if name not in headers:
        raise headings.refusal(None)
    lines = sheets[name]
    grid = make_grid(headers[name], lines, left=lines.left, hidden=lines.hidden)
    others = [n for n in names if n != name and headers[n].complete >= headers[name].complete]
    if others and not wanted:
        grid.warnings.append(
            _("Only the sheet “%(sheet)s” was read, and not %(others)s.")
            % {"sheet": name, "others": _listed(others)}
        )
    return replace(grid, sheets=[name, *others])


def _from_text(data: bytes, headings: Headings, encoding: str) -> Grid:
    decoded = decode_text(data, encoding)
    if _MARKUP.match(decoded.text):
        raise TableError(
            _(
                "This is a web page or XML, whatever its name says. "
                "Open it in a spreadsheet program and save it as XLSX or CSV."
            )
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
    lines = list(islice(delimited.split_lines(text, separator), _MOST_LINES))
    try:
        _check_shape(header, lines, separator, delimited.has_sound_quotes(text, separator))
    except TableError:
        if header.complete:
            raise
        raise headings.refusal(header) from None
    grid = make_grid(header, lines)
    if decoded.warning:
        grid.warnings.append(decoded.warning)
    return grid


def _check_shape(header: Header, lines: list[Line], separator: str, sound_quotes: bool) -> None:
    """A stray separator shifts cells under the wrong headings; a stray quote swallows rows."""
    width = len(header.headings)
    for number, cells in lines:
        if not sound_quotes and any("\n" in str(cell) for cell in cells):
            raise delimited.open_quote(number)
        if number > header.number and any(map(cell_text, cells[width:])):
            raise TableError(
                _(
                    "Row %(row)d has %(cells)d cells, but the header has %(width)d. "
                    "Put quotation marks around a cell that contains “%(separator)s”."
                )
                % {"row": number, "cells": len(cells), "width": width, "separator": separator}
            )


def _row(grid: Grid, index: int, read: dict[str, Column]) -> Row:
    texts = {name: column.texts[index] for name, column in read.items()}
    numeric = (name for name, column in read.items() if isinstance(column.cells[index], float))
    return Row(grid.numbers[index], texts, frozenset(numeric))


def _listed(names: Iterable[str]) -> str:
    return ", ".join(f"“{name}”" for name in names)
