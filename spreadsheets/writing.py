"""Tables out. Text stays text: no spreadsheet program runs a name that starts with “=”."""

import csv
import io
import re
from collections.abc import Iterable, Sequence

import xlsxwriter

from spreadsheets.delimited import FORMULA

Rows = Iterable[Sequence[object]]

_WIDEST_COLUMN = 50
_LONGEST_SHEET_NAME = 31


def write_csv(header: Sequence[str], rows: Rows) -> str:
    """Text like a formula gets an apostrophe in front, which `read_table` takes off again.

    Encode a download as utf-8-sig: Excel needs the byte-order mark.
    """
    output = io.StringIO()
    writer = csv.writer(output)
    for row in (header, *rows):
        writer.writerow(
            f"'{cell}" if isinstance(cell, str) and FORMULA.match(cell) else cell for cell in row
        )
    return output.getvalue()


def write_xlsx(header: Sequence[str], rows: Rows, *, sheet: str = "Table") -> bytes:
    """Numbers become number cells, None an empty one, and everything else text."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        name = re.sub(r"[\[\]:*?/\\']", " ", sheet)[:_LONGEST_SHEET_NAME].strip()
        worksheet = workbook.add_worksheet(name or None)
        worksheet.freeze_panes(1, 0)
        worksheet.set_row(0, None, workbook.add_format({"bold": True}))
        widths = [0] * len(header)
        numeric = set()
        for number, row in enumerate((header, *rows)):
            for place, cell in enumerate(row):
                if isinstance(cell, int | float):
                    worksheet.write_number(number, place, cell)
                    numeric.add(place)
                elif cell not in (None, ""):
                    worksheet.write_string(number, place, str(cell))
                    widths[place] = max(widths[place], len(str(cell)))
        # In a column formatted as text, a room that is typed later as 0101 keeps its zero.
        text = workbook.add_format({"num_format": "@"})
        for place, width in enumerate(widths):
            style = None if place in numeric else text
            worksheet.set_column(place, place, min(max(width + 2, 12), _WIDEST_COLUMN), style)
    return output.getvalue()
