import pytest

from scheduling.staff import preview_staff
from spreadsheets import write_csv, write_xlsx


def preview(building, office, floor=""):
    text = write_csv(["name", "office", "floor"], [["Ann", office, floor]])
    return preview_staff(building, text.encode())


def test_offices_match_exactly_as_typed_and_a_person_may_be_called_na(annex):
    rooms = ["101", "0101", "1.10", "1.1", "1E3", "1000"]
    rows = [["NA", f"{place}@example.org", room] for place, room in enumerate(rooms)]
    header = ["name", "email", "office"]
    for table in (write_csv(header, rows).encode(), write_xlsx(header, rows)):
        people = [change.person for change in preview_staff(annex, table).added]
        assert [(p.name, p.office.room) for p in people] == [("NA", room) for room in rooms]


def test_a_number_cell_matches_its_room_and_says_when_it_may_have_lost_a_zero(annex):
    rows = [["Ann", 101, 1], ["Bo", 7, 1], ["Cy", 12, 0]]
    changes = preview_staff(annex, write_xlsx(["name", "office", "floor"], rows))
    assert [change.person.office.key for change in changes.added] == ["1/101", "1/007", "0/12"]
    assert [warning[:5] for warning in changes.warnings if "number" in warning] == [
        "Row 2",
        "Row 3",
    ]


@pytest.mark.parametrize(
    ("office", "floor", "key"),
    [
        ("Room 0101", "", "1/0101"),
        ("Raum Nr. 101", "1. OG", "1/101"),
        ("#101", "1st floor", "1/101"),
        ("101.0", "1.0", "1/101"),
        ("1,10", "01", "1/1.10"),
        ("e-016", "Ground floor", "0/E016"),
        ("ANNEX E016", "EG", "0/E016"),
        ("12", "Level 1", "1/12"),
        ("0/12", "", "0/12"),
        ("12 (floor 1)", "", "1/12"),
        ("1.10 (shared)", "", "1/1.10"),
        ("Annex > Floor 0 > 12", "", "0/12"),
        ("Main building, room 101", "", "1/101"),
    ],
)
def test_offices_and_floors_as_people_write_them(annex, office, floor, key):
    assert preview(annex, office, floor).added[0].person.office.key == key


@pytest.mark.parametrize(
    ("office", "floor", "message"),
    [
        ("E061", "", "There is no office “E061”. The nearest are E016 (floor 0) and"),
        ("7", "", "There is no office “7”. The nearest are 007 (floor 1)."),
        ("12", "", "“12” could be any of 12 (floor 0) and 12 (floor 1)."),
        ("101", "0", "There is no room “101” on floor 0, but there is 101 (floor 1)."),
        ("101", "-1", "There is no floor “-1”. The floors are 0, 1."),
        ("101/007", "", "There is no office “101/007”."),
        ("Hall", "", "Hall (floor 0) is marked as “corridor”"),
        ("2027-01-10", "", "There is no office “2027-01-10”. The spreadsheet made it a date"),
    ],
)
def test_an_office_in_doubt_is_an_error_with_the_way_out(annex, office, floor, message):
    (error,) = preview(annex, office, floor).errors
    assert str(error).startswith(f"Row 2, office: {message}")


@pytest.mark.parametrize(
    ("office", "warning"),
    [
        ("", "Without an office, and so left out of rotas: Ann."),
        ("Remote", "Without an office, and so left out of rotas: Ann."),
        ("Store", "In a room that the floor plan does not mark as an office: Ann."),
    ],
)
def test_someone_without_a_proper_office_is_added_with_a_warning(annex, office, warning):
    changes = preview(annex, office)
    assert (len(changes.added), changes.warnings[0]) == (1, warning)
