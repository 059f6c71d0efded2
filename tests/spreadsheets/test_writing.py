import io

import openpyxl
from hypothesis import given
from hypothesis import strategies as st

from spreadsheets import read_table, write_csv, write_xlsx

HEADER = ["name", "office"]
AWKWARD = ["=1+1", "+44", "-x", "@home", "'=kept", "'t Hart", '="0101"', "0101", "1E3", 'a,"b"\nc']


def names(data):
    return [row["name"] for row in read_table(data, dict.fromkeys(HEADER, ())).rows]


def test_csv_guards_formulas_but_not_negative_numbers():
    rows = [["=1+1", "-1"], ["-1+1", None], [" @x", -2.5]]
    assert write_csv(HEADER, rows) == "name,office\r\n'=1+1,-1\r\n'-1+1,\r\n' @x,-2.5\r\n"


def test_xlsx_holds_text_as_text_and_reads_back():
    data = write_xlsx(HEADER, [[name, 1] for name in AWKWARD], sheet="Floor 1/2: [east]")
    rows = openpyxl.load_workbook(io.BytesIO(data)).active.iter_rows(min_row=2)
    assert [(name.value, name.data_type, office.value) for name, office in rows] == [
        (name, "s", 1) for name in AWKWARD
    ]
    assert names(data) == AWKWARD


@given(st.lists(st.text("'\"=+-@,;\t\n 01aé").map(str.strip) | st.sampled_from(AWKWARD)))
def test_csv_reads_back_unchanged(written):
    assert names(write_csv(HEADER, [[name, "1"] for name in written]).encode()) == written
