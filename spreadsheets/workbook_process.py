"""The script behind `workbook.py`: a workbook on standard input, its rows as JSON on output."""

import contextlib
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
    """Calamine gives a failed formula as an empty cell. In XLSX, let it read as "#REF!"."""
    if not data.startswith(b"PK"):
        return io.BytesIO(data)
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as source, zipfile.ZipFile(output, "w") as copy:
        for name in source.namelist():
            part = source.read(name)
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                part = re.sub(rb'(<c [^<>]*?\bt=)"e"', rb'\1"str"', part)
            copy.writestr(name, part)
    output.seek(0)
    return output


def _answer(data: bytes, most_lines: int) -> dict[str, object]:
    try:
        workbook = CalamineWorkbook.from_filelike(_with_errors_as_text(data))
        return {
            "sheets": {
                sheet.name: _lines(workbook.get_sheet_by_name(sheet.name), most_lines)
                for sheet in workbook.sheets_metadata
                if (sheet.typ, sheet.visible) == (SheetTypeEnum.WorkSheet, SheetVisibleEnum.Visible)
            }
        }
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
