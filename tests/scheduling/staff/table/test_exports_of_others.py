"""Tables as HR systems and directories export them, with made-up people."""

# ruff: noqa: E501

import datetime as dt

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from scheduling.staff import MEANINGS, Choices, import_staff, preview_staff
from spreadsheets import write_csv

ENTRA = """\
id,userPrincipalName,displayName,surname,mail,givenName,employeeId,jobTitle,department,accountEnabled,officeLocation
6f1c,al@corp.example.org,Ann Lee,Lee,ann@example.org,Ann,1007,Analyst,Finance,True,101
9a2e,bo@example.org,Bo Ek,Ek,,Bo,1008,Clerk,Finance,False,gone
"""
GOOGLE = """\
First Name [Required],Last Name [Required],Email Address [Required],Org Unit Path [Required],Status [READ ONLY],Recovery Email,Employee ID,Manager Email,Building ID,Floor Name,Floor Section
Ann,Lee,ann@example.org,/Staff/Finance,Active,ann@example.net,1007,cy@example.org,annex,1,101
Bo,Ek,bo@example.org,/,Suspended,,1008,,annex,,
"""
WORKDAY = """\
Worker Roster
Effective as of,2020-01-01

Employee ID,Worker,Email - Primary Home,Email - Primary Work,Supervisory Organization,Work Space,Hire Date,Termination Date
1007,Ann Lee (1007),ann@example.net,ann@example.org,Finance (Cy Oak),Annex > Floor 1 > 101,03/04/2019,
1008,Bo Ek [C],,bo@example.org,Finance (Cy Oak),,01/02/2018,12/31/2019
"""
BAMBOO = """\
Employee #,Last Name,First Name,Preferred Name,Status,Employment Status,Home Email,Work Email,Location,Department,Work Ext.,Room,Termination Date
1007,Lee,Ann,Annie,Active,Full-Time,ann@example.net,ann@example.org,Leeds,Finance,1000,101,0000-00-00
1008,Ek,Bo,,Active,Terminated,,bo@example.org,Leeds,Finance,12,,0000-00-00
"""
PERSONIO = """\
Personalnummer;Vorname (bürgerlich);Nachname (bürgerlich);E-Mail;Status;Office;Abteilung;Raum;Anstelldatum
1007;Ann;Lee;ann@example.org;Aktiv;München;Finance;101;01.04.2019
1008;Bo;Ek;bo@example.org;Inaktiv;München;Finance;;01.02.2018
"""
LAST_NAME_FIRST = """\
Employee,"Name, Vorname",Email,Company email,Zimmer,Abteilung,Gesperrt
1007,"Lee, Ann",ann.lee@gmail.com,ann@example.org,101 (geteilt),Finance,nein
1008,"Ek, Bo",bo@gmx.de,bo@example.org,,,ja
"""


@pytest.mark.parametrize(
    "table",
    [ENTRA, GOOGLE, WORKDAY, BAMBOO, PERSONIO, LAST_NAME_FIRST],
    ids=["Entra ID", "Google", "Workday", "BambooHR", "Personio", "by hand"],
)
def test_each_gives_the_same_person_and_passes_over_the_leaver(annex, table):
    changes = import_staff(annex, table.encode())
    fields = ("employee_id", "name", "email", "office__room", "team__name", "ends_on")
    assert list(annex.people.values_list(*fields)) == [
        ("1007", "Ann Lee", "ann@example.org", "101", "Finance", None)
    ]
    assert [row.message for row in changes.passed_over] == ["Bo Ek is not active, or has left."]


def test_a_leaver_who_is_on_the_staff_becomes_inactive_and_comes_back(annex):
    bo = annex.people.create(name="Bo Ek", email="bo@example.org", pools=["any"])
    changes = import_staff(annex, ENTRA.encode())
    assert [change.fields for change in changes.changed] == [{"active": ("yes", "no")}]
    rehired = ENTRA + "77,bo@example.org,Bo Ek,Ek,,Bo,1099,Clerk,Finance,True,007\n"
    import_staff(annex, rehired.encode())
    bo.refresh_from_db()
    assert (bo.active, bo.employee_id, bo.office.room) == (True, "1099", "007")


def test_the_id_is_matched_first_and_never_makes_one_person_of_two(annex):
    header = "id,name,email,office\n"
    import_staff(annex, f"{header}1,Ann,a@example.org,101\n2,Bo,b@example.org,007".encode())
    married = preview_staff(annex, f"{header}1,Ann Ek,ek@example.org,E016".encode())
    assert [change.fields["name"] for change in married.changed] == [("Ann", "Ann Ek")]
    assert len(preview_staff(annex, f"{header}3,Ann,,101".encode()).added) == 1
    for row in ("1,Bo,b@example.org,007", "3,Cy,b@example.org,007"):
        changes = preview_staff(annex, f"{header}{row}".encode())
        assert changes.errors[0].message.startswith("b@example.org belongs to Bo, but the id")


def only_person(annex, headings, cells, **choices):
    table = f"name,office,{headings}\nAnn,101,{cells}"
    changes = preview_staff(annex, table.encode(), choices=Choices(**choices))
    assert changes.errors == []
    return changes.added[0].person, " ".join(changes.warnings)


@pytest.mark.parametrize(
    ("headings", "cells", "fields", "said"),
    [
        ("Min (days per week),Max (days)", "2,3", {"minimum": 4, "wanted": 6}, "as 2 periods"),
        ("Max (half days)", "3", {"wanted": 3}, ""),
        ("Max (hours)", "12", {"wanted": None}, "“Max (hours)” was not read"),
        ("Priority (1 = highest)", "1\nBo,007,3", {"priority": 3}, "1 comes first"),
        ("Team (old)", "Lab", {}, "“old” was not heeded"),
        ("FTE", "0.6", {"wanted": 6}, "share of 10 periods"),
        ("FTE %,min", "50,6", {"wanted": 6}, ""),
        ("FTE,wanted", "80%,2", {"wanted": 2}, ""),
        ("FTE", "1", {"wanted": None}, ""),
        ("Working days", "3", {"wanted": 6}, "Wanted days a week"),
        (
            "Working days,unavailable",
            "Mon-Thu,Mon am",
            {"unavailable": "Mon am; Fri; Sat; Sun"},
            "",
        ),
        (
            "Availability",
            "Weekday mornings only",
            {"unavailable": "Mon pm; Tue pm; Wed pm; Thu pm; Fri pm; Sat; Sun"},
            "",
        ),
        ("unavailable", "Mornings only", {}, "read as when they cannot attend"),
        ("unavailable", "Mon 2-4", {"unavailable": "Mon 14:00-16:00"}, "“2-4” was read as"),
        ("Office days", "Tue/Thu", {"prefers": "Tue; Thu"}, ""),
        ("Absent Mon,Absent Tue,Absent Wed", "x,,pm", {"unavailable": "Mon; Wed pm"}, ""),
        ("Mon,Tue,Wed", "x,,x", {"unavailable": ""}, "Say whether they mark"),
        ("Start date", "15-Mar-37", {"starts_on": dt.date(2037, 3, 15)}, ""),
        ("Start (mm/dd/yyyy)", "03/04/2037", {"starts_on": dt.date(2037, 3, 4)}, ""),
        ("starts,ends", "03/04/2037,31/12/2037", {"starts_on": dt.date(2037, 4, 3)}, ""),
        ("End date", "2037-03-15T00:00:00Z", {"ends_on": dt.date(2037, 3, 15)}, ""),
        ("End date", "50114", {"ends_on": dt.date(2037, 3, 15)}, ""),
        ("End date", "31.12.9999", {"ends_on": None}, ""),
        ("Hire date,Termination date", "2021-01-01,2015-01-01", {"ends_on": None}, "before the"),
        ("Status", "Professor", {"active": True}, "“Status” was not read"),
        ("Active status", "\nBo,007,Yes", {"active": True}, "empty cell was read as active"),
        ("Kontakt", "ann@example.org", {"email": "ann@example.org"}, "Going by its values"),
        ("Manager's mail", "cy@example.org", {"email": ""}, ""),
        ("Email (private)", "ann@example.net", {"email": "ann@example.net"}, "private addresses"),
        ("Level", "Senior", {}, "“Level” was not read"),
        ("Disabled", "yes", {"active": True, "step_free": False}, "“Disabled” was not read"),
        ("Days", "Tue/Wed", {"unavailable": ""}, "“Days” was not read"),
        ("Mo,Di,Mi,Do,Fr", "8,8,8,8,0", {"unavailable": "Fri; Sat; Sun"}, "hours worked"),
        ("Working pattern", "Part-time", {"unavailable": ""}, "names no days"),
        ("Team", "Lab\nBo Ek / Cy Oak,007,", {}, "Perhaps several people"),
        (",", ",note", {}, "Column D has no heading"),
    ],
)
def test_what_a_column_comes_to_and_what_is_said_of_it(annex, headings, cells, fields, said):
    person, warnings = only_person(annex, headings, cells)
    assert {name: getattr(person, name) for name in fields} == fields
    assert said in warnings


@pytest.mark.parametrize(
    ("heading", "stays", "leaves"),
    [
        ("Assignment Status", "Ann,Active - Payroll Eligible", "Bo,Inactive - Payroll Eligible"),
        ("Anstellung", "Ann,Vollzeit", "Bo,ausgeschieden"),
        ("Separation Date", "Ann,", "Bo,1/15/2020"),
        ("Leaver?", "Ann,N", "Bo,Y"),
        ("team", "Ann,Lab", "Bo (Terminated),Lab"),
        ("email", "Ann,", "Bo,bo_example.net#EXT#@example.org"),
    ],
)
def test_someone_who_is_gone_is_known_however_the_table_shows_it(annex, heading, stays, leaves):
    changes = preview_staff(annex, f"name,{heading},office\n{stays},101\n{leaves},007".encode())
    assert [change.person.name for change in changes.added] == ["Ann"]
    assert [row.row for row in changes.passed_over] == [3]


def test_status_codes_are_asked_about(annex):
    changes = preview_staff(annex, b"name,office,Employee Status\nAnn,101,A\nBo,007,T")
    assert (changes.added, changes.words) == ([], {"active": {"A": "", "T": ""}})


def test_days_are_counted_by_the_periods_of_the_newest_policy(annex):
    annex.policies.create(name="Days", separation=1, periods=["08:00-17:00"])
    assert only_person(annex, "Days per week", "3")[0].wanted == 3


def test_placeholders_take_no_slot_and_people_with_such_names_do(annex):
    vacant = ["Vacant", "N.N.", "n/a", "-", "TBD", "(vacant)", "Vacancy - postdoc", "Guest 2"]
    people = ["NA", "Anna Frei", "Nn Amadi", "Hope Free"]
    rows = "\n".join(f"{name},101" for name in vacant + people)
    changes = preview_staff(annex, f"name,office\n{rows}".encode())
    assert [change.person.name for change in changes.added] == people
    assert [row.row for row in changes.passed_over] == list(range(2, 2 + len(vacant)))


@pytest.mark.parametrize(
    "table",
    [
        "Name,,Email,Office\nAnn,Lee,ann@example.org,101",
        "Name,,Email,Office\nLast,First,,\nLee,Ann,ann@example.org,101",
        "Imię i nazwisko,Poczta,Pokój\nAnn Lee,ann@example.org,101",
        "Ann Lee,ann@example.org,101",
    ],
)
def test_columns_are_found_without_a_known_heading_of_their_own(annex, table):
    person = preview_staff(annex, table.encode()).added[0].person
    assert (person.name, person.email, person.office.room) == ("Ann Lee", "ann@example.org", "101")


@settings(max_examples=60, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck))
@given(st.data())
def test_any_cells_under_any_headings_give_changes_or_a_message(annex, data):
    headings = data.draw(st.lists(st.sampled_from([*MEANINGS, "", "Mon"]), max_size=5, unique=True))
    odd = [
        "",
        "-",
        "0",
        "-1",
        "1e99",
        "9%",
        "x",
        "T",
        "101",
        "Mon 2-4",
        "1/2/03",
        "a > b > 101",
        "A",
    ]
    row = st.lists(
        st.sampled_from(odd) | st.text(max_size=6), min_size=len(headings), max_size=len(headings)
    )
    rows = [
        [f"P{n}", *cells]
        for n, cells in enumerate(data.draw(st.lists(row, min_size=1, max_size=3)))
    ]
    choices = Choices(
        share_desks=True, columns={h: h for h in headings if h in MEANINGS and h != "name"}
    )
    changes = preview_staff(annex, write_csv(["name", *headings], rows).encode(), choices=choices)
    for change in changes.added:
        change.person.clean_fields(exclude=["team", "user"])
    assert changes.errors or changes.added or changes.passed_over
