import datetime as dt
import io

import openpyxl
import pytest
from django.contrib.gis.geos import Point

from buildings.models import Desk, Space
from scheduling.staff import (
    Choices,
    StaffTableError,
    export_staff,
    import_staff,
    preview_staff,
    starter_table,
)
from spreadsheets import write_xlsx


def load(building, table, *, remove_missing=False, **choices):
    options = {"remove_missing": remove_missing, "choices": Choices(**choices)}
    return import_staff(building, table.encode(), **options)


def stored(building, *fields):
    return list(building.people.values_list(*fields))


def test_columns_and_words_are_asked_about_once_and_remembered(annex):
    table = "Who,Where,Grade,team\nAnn,101,Professor,x\nBo,007,Postdoc,x"
    columns = {"who": "name", "B": "office", "Grade": "priority", "team": ""}
    asked = preview_staff(annex, table.encode(), choices=Choices(columns=columns))
    assert (asked.questions, asked.words) == (
        ["words"],
        {"priority": {"Professor": "", "Postdoc": ""}},
    )
    load(annex, table, columns=columns, words={"priority": {"professor": "3", "*": "1.5"}})
    load(annex, "team,Grade,Where,Who\nx,Professor,E016,Cy")
    assert stored(annex, "name", "office__room", "priority", "team") == [
        ("Ann", "101", 3, None),
        ("Bo", "007", 1.5, None),
        ("Cy", "E016", 3, None),
    ]


def test_an_export_of_our_own_ignores_what_was_remembered_for_other_tables(annex):
    load(annex, "name,office,wanted\nAnn,101,2", columns={"wanted": "wanted_days"})
    assert len(load(annex, export_staff(annex)).unchanged) == 1


@pytest.mark.parametrize(
    ("choices", "message"),
    [
        ({"columns": {"Rom": "office"}}, "There is no column “Rom”"),
        ({"columns": {"name": "nom"}}, "“nom” is not one of name,"),
        ({"leave_out": [9]}, "nobody in row 9"),
        ({"site": "Lees"}, "No row is at the site “Lees”"),
    ],
)
def test_a_misspelt_choice_is_refused(annex, choices, message):
    with pytest.raises(StaffTableError, match=message):
        load(annex, "name,office,site\nAnn,101,Leeds", **choices)


def test_bad_rows_are_mended_or_left_out_and_their_people_are_not_erased(annex):
    load(annex, "name,office\nBo,007\nCy,007\nDi,007")
    table = "name,office\nAnn,999\nBo,998\nCy,997"
    choices = {"cells": {2: {"office": "101"}}, "leave_out": [3], "skip_bad_rows": True}
    changes = load(annex, table, remove_missing=True, **choices)
    assert stored(annex, "name", "office__room") == [("Ann", "101"), ("Bo", "007"), ("Cy", "007")]
    assert [row.row for row in changes.passed_over] == [3, 4]
    with pytest.raises(StaffTableError, match="no office “999”"):
        load(annex, table, skip_bad_rows=True)


def test_a_date_that_could_be_either_way_round_is_asked_about(annex):
    table = "name,office,Start date\nAnn,101,03/04/2037\nBo,007,03/04/2007"
    changes = preview_staff(annex, table.encode())
    assert ([error.row for error in changes.errors], changes.questions) == ([2], ["date_order"])
    load(annex, table, date_order="mdy")
    assert stored(annex, "starts_on")[0] == (dt.date(2037, 3, 4),)


def test_hidden_rows_and_other_sites_are_announced_and_can_be_left_out(annex):
    workbook, file = openpyxl.Workbook(), io.BytesIO()
    for row in ("Name Office Site", "Ann 101 Annex", "Bo 101 Annex", "Cy 101 Tower"):
        workbook.active.append(row.split())
    workbook.active.row_dimensions[3].hidden = True
    workbook.save(file)
    asked = preview_staff(annex, file.getvalue())
    assert (len(asked.added), asked.questions) == (3, ["site", "skip_hidden"])
    import_staff(annex, file.getvalue(), choices=Choices(skip_hidden=True, site="annex"))
    assert stored(annex, "name") == [("Ann",)]


def test_a_list_of_names_needs_one_answer_and_those_with_an_office_keep_it(annex):
    load(annex, "name,office\nAnn,101")
    names = "Name\nAnn\nBo"
    assert preview_staff(annex, names.encode()).questions == ["share_desks"]
    load(annex, names, share_desks=True)
    load(annex, "name,office\nCy,\nDi,Remote\nEd,Hot desk")
    assert dict(stored(annex, "name", "pools")) == {
        "Ann": [],
        "Bo": ["any"],
        "Cy": ["any"],
        "Di": [],
        "Ed": ["any"],
    }


@pytest.fixture
def desks(annex):
    for room, name in [("101", "A1"), ("101", "A2"), ("E016", "A1")]:
        space = Space.objects.get(room=room)
        place = {"floor": space.floor, "space": space, "room": room, "point": Point(1, 1)}
        Desk.objects.create(name=name, pools=["Sales"], **place)


def test_every_further_column_is_read_and_exported(annex, desks):
    table = """\
name,id,office,desk,pool,prefers,avoids,pattern,starts,ends,active
Ann,007,,a2,,tuesday,Fri pm,A,2037-01-05,2037-06-30,yes
Bo,,E016,A1,,,,,,,no
Cy,,,,sales; Floor 0,,,,,,
"""
    load(annex, table)
    assert export_staff(annex).splitlines() == [
        "name,email,office,floor,priority,minimum,wanted,team,unavailable,step_free,"
        "id,desk,pool,prefers,avoids,pattern,starts,ends,active",
        "Ann,,101,1,1,0,,,,no,007,A2,,Tue,Fri pm,A,2037-01-05,2037-06-30,",
        "Bo,,E016,0,1,0,,,,no,,A1,,,,,,,no",
        "Cy,,,,1,0,,,,no,,,Sales; 0,,,,,,",
    ]
    assert len(load(annex, export_staff(annex)).unchanged) == 3
    load(annex, "name,office\nAnn,007")
    assert stored(annex, "desk")[0] == (None,)


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (",A1,", "“A1” could be any of A1 (floor 0) and A1 (floor 1)"),
        ("007,A2,", "Desk “A2” is not in room 007"),
        ("101,B9,", "There is no desk “B9”"),
        (",,Sails", "There is no pool or floor “Sails”. Choose from Sales, 0, 1 and any."),
    ],
)
def test_a_desk_or_pool_in_doubt_is_an_error(annex, desks, cells, message):
    table = f"name,office,desk,pool\nBo,,A2,\nAnn,{cells}"
    (error,) = preview_staff(annex, table.encode()).errors
    assert error.message.startswith(message)


def test_the_starter_table_names_each_desk(annex, desks):
    header, rows = starter_table(annex)
    rows[-1][0] = "Ann"
    import_staff(annex, write_xlsx(header, rows))
    assert stored(annex, "office__room", "desk__name") == [("101", "A2")]
