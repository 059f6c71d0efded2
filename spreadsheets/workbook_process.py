"""The script behind `workbook.py`: a workbook on standard input, its rows as JSON on output."""

import contextlib
import html
import io
import json
import re
import resource
import sys
import zipfile
from itertools import islice

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

_MOST_MEMORY = 2**30
# A formula that no program has worked out: it has no value, or an empty one that is not text.
_UNSAVED = re.compile(
    rb'<c (?![^<>]*\bt="str")[^<>]*?\br="(\w+)"[^<>/]*>'
    rb"<f\b[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>"
)
_XLSX_HIDDEN_ROW = re.compile(rb'<row (?=[^<>]*\bhidden="(?:1|true)")[^<>]*?\br="(\d+)"')
_ODS_TAG = re.compile(r"<table:table(-row)?([ />][^<>]*)")


def _cell(value: object) -> str | float:
    if isinstance(value, bool):
        return str(value).upper()
    return float(value) if isinstance(value, int | float) else str(value)


def _lines(sheet: CalamineSheet, most: int) -> list[tuple[int, list[str | float]]]:
    if sheet.start is None:
        return []
    # Rows come from the top of the sheet, but columns only from the first that is used.
    left = sheet.start[1]
    filled = (line for line in enumerate(sheet.iter_rows()) if line[1].count("") < len(line[1]))
    rows = {index: [_cell(value) for value in row] for index, row in islice(filled, most)}
    # A cell merged down several rows, as a floor or a team often is, belongs to each of them.
    for (top, column), (bottom, _right) in sheet.merged_cell_ranges or []:
        if top in rows and 0 <= column - left < sheet.width:
            for index in range(top + 1, bottom + 1):
                if index in rows:
                    rows[index][column - left] = rows[top][column - left]
    return [(index + 1, row) for index, row in rows.items()]


def _with_errors_as_text(data: bytes) -> io.BytesIO:
    """Calamine gives a formula without a result as an empty cell. In XLSX, let it read as text."""
    if not data.startswith(b"PK"):
        return io.BytesIO(data)
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(output, "w") as copy:
        for name in source.namelist():
            part = source.read(name)
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                part = re.sub(rb'(<c [^<>]*?\bt=)"e"', rb'\1"str"', part)
                part = _UNSAVED.sub(rb'<c r="\1" t="str"><v>#UNSAVED(\1)!</v></c>', part)
            copy.writestr(name, part)
    output.seek(0)
    return output


def _hidden_rows(data: bytes) -> dict[str, list[int]]:
    """By the name of the sheet. Calamine does not report them."""
    if not data.startswith(b"PK"):
        return _hidden_in_xls(data)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "content.xml" in archive.namelist():
            return _hidden_in_ods(archive.read("content.xml").decode())
        return _hidden_in_xlsx(archive) if "xl/workbook.xml" in archive.namelist() else {}


def _hidden_in_xlsx(archive: zipfile.ZipFile) -> dict[str, list[int]]:
    def tags(part: str, name: str) -> list[dict[str, str]]:
        found = re.findall(rf"<(?:\w+:)?{name}\s([^<>]*)", archive.read(part).decode())
        return list(map(_attributes, found))

    parts = {
        link["Id"]: "xl/" + link["Target"].removeprefix("/xl/")
        for link in tags("xl/_rels/workbook.xml.rels", "Relationship")
    }
    return {
        sheet["name"]: list(map(int, _XLSX_HIDDEN_ROW.findall(archive.read(parts[sheet["id"]]))))
        for sheet in tags("xl/workbook.xml", "sheet")
        if parts.get(sheet.get("id", "")) in archive.namelist()
    }


def _hidden_in_ods(content: str) -> dict[str, list[int]]:
    sheets: dict[str, list[int]] = {}
    hidden: list[int] = []
    number = 1
    for is_row, text in _ODS_TAG.findall(content):
        tag = _attributes(text)
        if not is_row:
            hidden, number = sheets.setdefault(tag.get("name", ""), []), 1
            continue
        count = int(tag.get("number-rows-repeated", 1))
        if tag.get("visibility", "visible") != "visible":
            hidden += range(number, number + count)
        number += count
    return sheets


def _hidden_in_xls(data: bytes) -> dict[str, list[int]]:
    import xlrd

    try:
        book = xlrd.open_workbook(file_contents=data, formatting_info=True, logfile=sys.stderr)
    except (xlrd.XLRDError, xlrd.compdoc.CompDocError):
        # It is stricter than calamine, which has read the cells.
        return {}
    return {
        sheet.name: [index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden]
        for sheet in book.sheets()
    }


def _attributes(tag: str) -> dict[str, str]:
    """By name, without any prefix."""
    return {name: html.unescape(value) for name, value in re.findall(r'([\w-]+)="([^"]*)"', tag)}


def _answer(data: bytes, most_lines: int) -> dict[str, object]:
    try:
        workbook = CalamineWorkbook.from_filelike(_with_errors_as_text(data))
        hidden, sheets = _hidden_rows(data), {}
        for about in workbook.sheets_metadata:
            if (about.typ, about.visible) == (SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible):
                sheet = workbook.get_sheet_by_name(about.name)
                sheets[about.name] = {
                    "lines": _lines(sheet, most_lines),
                    "left": sheet.start[1] if sheet.start else 0,
                    "hidden": hidden.get(about.name, []),
                }
        return {"sheets": sheets}
    except PasswordError:
        return {"failure": "password"}
    except MemoryError:
        return {"failure": "large"}
    except BaseException as error:  # A panic in calamine is not an Exception.
        return {"failure": "large" if "limit exceeded" in str(error) else "damaged"}


if __name__ == "__main__":
    with contextlib.suppress(ValueError):  # macOS has no such limit.
        resource.setrlimit(resource.RLIMIT_AS, (_MOST_MEMORY, _MOST_MEMORY))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    sys.stdout.write(json.dumps(_answer(sys.stdin.buffer.read(), int(sys.argv[1]))))
