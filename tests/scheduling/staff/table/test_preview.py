import pytest

from scheduling.models import Person, Team
from scheduling.staff import export_staff, import_staff, preview_staff

CLEAN = """\
name,email,office,floor,priority,minimum,wanted,team,unavailable,step_free
José Müller,jose@example.org,12,0,1.5,1,4,Lab,Mon; Wed pm,yes
Zoë Lee,zoe@example.org,0101,1,1,0,,,,no
"""
SEMICOLONS = """\
Staff of the annex;;;

Name;E-Mail;Office;Floor;Priority;Minimum;Wanted;Team;Unavailable;Step-free
José Müller;jose@example.org;12;0;1,5;1;4,0;Lab;"Mon; Wed pm";X
;;;;;;;;;
Zoë  Lee;Zoë Lee <zoe@example.org>;0101;;;;all;-;n/a;
"""
GERMAN = """\
Name;Vorname;E-Mail-Adresse;Tel.;Raum;Etage;Priorität;Mindestens;Gewünscht;Abteilung;Abwesend;Barrierefrei
Müller;José;jose@example.org;1;Raum 12;EG;1,50;1;4;Lab;Mo, Mi nachmittags;ja
Lee;Zoë;zoe@example.org;2;0101;1. OG;1;0;;;;nein
"""
FRENCH = """\
Nom\tPrénom\tCourriel\tBureau\tÉtage\tPriorité\tMinimum\tSouhaité\tÉquipe\tIndisponible\tPMR
Müller\tJosé\tjose@example.org\t12\tRDC\t1,5\t1\t4\tLab\tlundi, mercredi après-midi\tVRAI
Lee\tZoë\tzoe@example.org\t0101\t1er\t1\t0\t\t\t\tFAUX
"""
SPANISH = """\
Nombre,Apellidos,Correo,Despacho,Planta,Prioridad,Mínimo,Deseado,Equipo,No disponible,Sin escalones
José,Müller,jose@example.org,12,baja,"1,5",1,4,Lab,lunes y miércoles tarde,sí
Zoë,Lee,zoe@example.org,0101,1,1,0,,,,no
"""


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (CLEAN, "utf-8"),
        (CLEAN, "utf-8-sig"),
        (SEMICOLONS, "cp1252"),
        (GERMAN, "cp1252"),
        (FRENCH, "utf-16"),
        (SPANISH, "mac_roman"),
    ],
    ids=["clean", "mark", "semicolons", "German", "French", "Spanish"],
)
def test_a_table_as_people_save_it_gives_the_same_staff_as_the_clean_one(annex, text, encoding):
    import_staff(annex, text.encode(encoding))
    assert export_staff(annex).splitlines() == CLEAN.splitlines()


@pytest.mark.parametrize(
    "table",
    [
        "First name,Last name,office\nAnn,Lee,101",
        "Name,First name,office\nAnn Lee,Ann,101",
        "Name,Surname,office\nAnn,Lee,101",
    ],
)
def test_a_name_in_two_columns(annex, table):
    assert preview_staff(annex, table.encode()).added[0].person.name == "Ann Lee"


def test_a_preview_sorts_people_by_what_would_happen_and_saves_nothing(annex):
    import_staff(annex, b"name,office\nAnn,101\nBo,0101\nCy,007")
    table = b"name,office,priority,team\nAnn,E016,2.5,\nBo,0101,1,\nDi,101,,Lab\nEd,101,,LAB"
    changes = preview_staff(annex, table)
    assert [(change.row, change.person.name) for change in changes.added] == [(4, "Di"), (5, "Ed")]
    assert [change.fields for change in changes.changed] == [
        {"office": ("101 (floor 1)", "E016 (floor 0)"), "priority": ("1", "2.5")}
    ]
    assert [change.person.name for change in changes.unchanged] == ["Bo"]
    assert [person.name for person in changes.missing] == ["Cy"]
    assert [team.name for team in changes.new_teams] == ["Lab"]
    assert (Person.objects.count(), Team.objects.count()) == (3, 0)


def test_every_fault_is_reported_with_its_row_and_the_heading_in_the_file(annex):
    table = f"""\
Name,E-Mail,Room,Prio,Min,Wanted,Unavailable,Step-free
A,nope,101,high
B,,101,0,1.5
C,,101,,3,2
#REF!,,101
D,,101,,,-1,Someday,perhaps
,e@example.org,101
F,E@example.org,101,"1,000"
{"G" * 201},,101,nan
"""
    assert [str(error) for error in preview_staff(annex, table.encode()).errors] == [
        "Row 2, E-Mail: “nope”: Enter a valid email address.",
        "Row 2, Prio: “high” is not a number.",
        "Row 3, Prio: “0”: Ensure this value is greater than or equal to 0.01.",
        "Row 3, Min: “1.5” is not a whole number of periods.",
        "Row 4: The wanted periods (2) are fewer than the minimum (3).",
        "Row 5, Name: “#REF!” is a formula that failed. Type the value.",
        "Row 6, Wanted: “-1”: Ensure this value is greater than or equal to 0.",
        "Row 6, Unavailable: “someday” is not a day. Write Mon, Tue, Wed and so on.",
        "Row 6, Step-free: “perhaps” is neither yes nor no.",
        "Row 7, Name: Give this person a name.",
        "Row 8, Prio: “1,000” could mean 1 or 1000. Write one of those.",
        "Row 8, E-Mail: E@example.org is in row 7 too. Give each person one row.",
        f"Row 9, Name: “{'G' * 60}”: Ensure this value has at most 200 characters (it has 201).",
        "Row 9, Prio: “nan” is not a number.",
    ]


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (b"name,office\n,101\n", "The table has headings, but nobody below them."),
        (b"name,phone\nAnn,101\n", "Ann in row 2 is new, so the table needs a column headed"),
        (b"Ann,101\n", "No row has the headings that are needed."),
    ],
)
def test_a_fault_of_the_whole_file_has_no_row(annex, table, message):
    (error,) = preview_staff(annex, table).errors
    assert (error.row, error.message[: len(message)]) == (None, message)
