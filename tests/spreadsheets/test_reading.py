import contextlib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from spreadsheets import MOST_ROWS, Row, TableError, read_table

COLUMNS = {"name": [], "email": [], "office": ["room"]}
CLEAN = [
    {"name": "Zoë Lee", "email": "zoe@example.org", "office": "0101"},
    {"name": "NA", "email": "", "office": "1E3"},
]


def read(text):
    return read_table(text.encode(), COLUMNS, required=[("name", "office")])


@pytest.mark.parametrize(
    "text",
    [
        "name,email,office\nZoë Lee,zoe@example.org,0101\nNA,,1E3",
        "name;email;office\r\nZoë Lee;zoe@example.org;0101\r\nNA;;1E3\r\n\x1a",
        "name\temail\toffice\nZoë Lee\tzoe@example.org\t0101\nNA\t\t1E3\n",
        "sep=~\nname~email~office\nZoë Lee~zoe@example.org~0101\nNA~~1E3\n",
        "name | email | office\nZoe\u0308 Lee\xa0 | \u200bzoe@example.org | 0101\nNA | | 1E3\n",
        '"NAME*", "E-Mail", "Room\n(number)"\n"Zoë Lee", "zoe@example.org", ="0101"\nNA,,1E3\n',
        "Staff, 2027, by name\n\nName;E-Mail;Room\n\nZoë Lee;zoe@example.org;0101\n;;\nNA;;1E3\n",
        "name,email,office\nZoë Lee,zoe@example.org,０１０１\nNA,,1E3\n-----\n(2 rows)\n",
        ",office,phone,name,email,\n,0101,5,Zoë Lee,zoe@example.org,,\n,1E3,6,NA\n",
        "name,email,office\nZoë Lee,zoe@example.org,0101\nname,email,office\nNA,,1E3\n",
        "name,email,office\nZoë Lee,zoe@example.org,0101\nNA,,1E3\nTotal,,2\n\nPrinted today\n",
    ],
)
def test_a_table_as_people_save_it_reads_like_the_clean_one(text):
    assert [row.cells for row in read(text).rows] == CLEAN


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    table = read('Title\n\nname,office\n"Ann\nLee",1\n\nBo,2\n')
    assert [row.number for row in table.rows] == [4, 6]


def test_what_was_passed_over_is_reported():
    table = read("Name,Room,Office,Phone\nAnn,1,Leeds,5\n\nPrinted today\n")
    assert table.columns == {"name": "Name", "office": "Office"}
    assert table.ignored == ["Room", "Phone"]
    assert table.warnings == [
        "“Office” was read as the column “office”, and “Room” was not.",
        "Row 4 (“Printed today”) was taken for a footer and left out.",
    ]


def test_a_column_without_a_heading_is_named_by_its_letter():
    assert read("name,,office,\nAnn,Lee,1,\n").warnings == [
        "Column B has no heading and was not read. It starts with “Lee”."
    ]


@pytest.mark.parametrize(
    ("text", "ignored"),
    [
        ("name,office,Away,\n,,Mon,Tue\nAnn,A1,x,", ["Away › Mon", "Away › Tue"]),
        (",,Away,\nname,office,Mon,Tue\nAnn,A1,x,", ["Away › Mon", "Away › Tue"]),
        ("Staff list,,,\nname,office,Mon,Tue\nAnn,A1,x,", ["Mon", "Tue"]),
    ],
)
def test_a_header_of_two_rows_is_read_as_one(text, ignored):
    table = read(text)
    assert table.rows == [Row(3, {"name": "Ann", "office": "A1"})]
    assert table.ignored == ignored


def test_quotation_marks_inside_a_name_are_kept():
    assert read('name,office\nRobert "Bob" Lee,1\n').rows[0]["name"] == 'Robert "Bob" Lee'


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "The file is empty"),
        ("Staff\nname,desk\nAnn,1\n", "nearest is row 2, with “name”, “desk”. Add “office”"),
        ("name,office\nLee, Ann,1\n", "Row 2 has 3 cells, but the header has 2"),
        ('name,office\nAnn,1\n"Bo,2\nCy,3\n', "Row 3 has a quotation mark"),
        ('name,office\n"Bo,2\n"Cy",3\n', "Row 2 has a quotation mark"),
        ("name,office,Office\nAnn,1,2\n", "the heading “office” twice"),
        ("<html><table><tr><td>name", "This is a web page"),
        ("%PDF-1.7", "not a text file or a spreadsheet"),
        pytest.param("name,office\n" + "a,1\n" * (MOST_ROWS + 1), "50,000 rows", id="rows"),
    ],
)
def test_a_table_that_would_be_misread_is_refused(text, message):
    with pytest.raises(TableError, match=message):
        read(text)


@given(st.binary(max_size=60), st.sampled_from([b"", b"name,office\n", b"\xff\xfe"]))
def test_any_bytes_give_a_table_or_a_message(data, start):
    with contextlib.suppress(TableError):
        assert all(any(row.cells.values()) for row in read_table(start + data, COLUMNS).rows)
