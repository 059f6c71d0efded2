import io
import zipfile

import odf.opendocument
import odf.table
import openpyxl
import pandas as pd
import pytest
import xlwt

from spreadsheets import Row, TableError, read_table

COLUMNS = {"name": [], "office": [], "team": []}
GRID = [
    [None, None, None],
    [None, "Staff list", None],
    [None, "Name", "Office"],
    [None, "NA", 101],
    [None, None, None],
    [None, "Zoë", "0101"],
    [None, "Bo", 1.1],
]


def saved(workbook):
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def workbook_of(**sheets):
    workbook = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = workbook.create_sheet(name)
        for row in rows:
            sheet.append(row)
    return workbook


def xlsx(grid):
    return saved(workbook_of(Staff=grid))


def xls(grid, hidden=None):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("Staff")
    for number, row in enumerate(grid):
        sheet.row(number).hidden = number == hidden
        for place, cell in enumerate(row):
            sheet.write(number, place, cell)
    return saved(workbook)


def ods(grid):
    output = io.BytesIO()
    pd.DataFrame(grid).to_excel(output, engine="odf", header=False, index=False)
    return output.getvalue()


def read(data, **options):
    return read_table(data, COLUMNS, required=[("name", "office")], **options)


@pytest.mark.parametrize("save", [xlsx, xls, ods])
def test_every_format_gives_text_and_the_row_numbers_on_screen(save):
    assert read(save(GRID)).rows == [
        Row(4, {"name": "NA", "office": "101"}, frozenset({"office"})),
        Row(6, {"name": "Zoë", "office": "0101"}),
        Row(7, {"name": "Bo", "office": "1.1"}, frozenset({"office"})),
    ]


def test_the_first_visible_sheet_with_the_columns_is_read_unless_another_is_named():
    header = ["name", "office"]
    workbook = workbook_of(
        Notes=[["Read me"]],
        Old=[header, ["Al", "0"]],
        North=[header, ["Ann", "1"]],
        South=[header, ["Bo", "2"]],
    )
    workbook["Old"].sheet_state = "hidden"
    table = read(saved(workbook))
    assert (table.rows[0]["name"], table.sheets) == ("Ann", ["North", "South"])
    assert table.warnings == ["Only the sheet “North” was read, and not “South”."]
    assert read(saved(workbook), sheet="South").rows[0]["name"] == "Bo"
    with pytest.raises(TableError, match="There is no sheet “East”"):
        read(saved(workbook), sheet="East")


def test_a_cell_merged_down_belongs_to_each_of_its_rows():
    rows = [["name", "office", "team"], ["Ann", "1", "Lab"], ["Bo", "2"], ["Cy", "3"]]
    workbook = workbook_of(Staff=[[None, *row] for row in rows])
    workbook["Staff"].merge_cells("D2:D3")
    assert [row["team"] for row in read(saved(workbook)).rows] == ["Lab", "Lab", ""]


@pytest.mark.parametrize("cell", ["XFD1048576", "CA1048576"])
def test_a_stray_cell_far_away_is_a_message_and_not_a_crash(cell):
    workbook = workbook_of(Staff=GRID)
    workbook["Staff"][cell] = "x"
    with pytest.raises(TableError, match="a cell far outside its table"):
        read(saved(workbook))


def zipped(content):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("word/document.xml", content)
    return output.getvalue()


def test_a_workbook_that_unpacks_to_too_much_is_refused(monkeypatch):
    monkeypatch.setattr("spreadsheets.workbook.MOST_UNPACKED_BYTES", 2**20)
    with pytest.raises(TableError, match="unpacks to more than the limit of 1 MB"):
        read(zipped(bytes(2**20 + 1)))


def test_a_file_that_is_cut_short_or_is_another_document_is_refused():
    for data in (xlsx(GRID)[:900], xls(GRID)[:900], zipped("<w/>")):
        with pytest.raises(TableError, match="damaged, or is not a spreadsheet"):
            read(data)


def test_a_failed_formula_is_not_taken_for_an_empty_cell():
    assert read(xlsx([["name", "office"], ["Ann", "#REF!"]])).rows[0]["office"] == "#REF!"


def test_a_formula_that_was_never_worked_out_is_refused_by_its_cell():
    with pytest.raises(TableError, match="Cell B2 has a formula with no saved result"):
        read(xlsx([["name", "office"], ["Ann", "=100+1"]]))


def hiding_xlsx(grid):
    workbook = workbook_of(**{"R&D": grid})
    workbook["R&D"].row_dimensions[6].hidden = True
    return saved(workbook)


def hiding_ods(grid):
    document = odf.opendocument.load(io.BytesIO(ods(grid)))
    document.getElementsByType(odf.table.TableRow)[5].setAttribute("visibility", "filter")
    return saved(document)


@pytest.mark.parametrize("save", [hiding_xlsx, hiding_ods, lambda grid: xls(grid, hidden=5)])
def test_a_hidden_row_is_announced(save):
    table = read(save(GRID))
    assert len(table.rows) == 3
    assert table.warnings == ["Row 6 is hidden in the workbook, and was read all the same."]
