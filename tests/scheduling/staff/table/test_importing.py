import pytest
from django.contrib.auth.models import User

from buildings.models import Building, Space
from scheduling.models import Person, Team
from scheduling.staff import (
    StaffTableError,
    export_staff,
    import_staff,
    preview_staff,
    staff_rows,
    starter_rows,
)
from scheduling.staff.table.columns import COLUMNS
from spreadsheets import write_csv, write_xlsx


def load(building, *rows, header="name,email,office", **options):
    return import_staff(building, "\n".join([header, *rows]).encode(), **options)


def stored(*fields):
    return list(Person.objects.order_by("pk").values_list(*fields))


def test_one_bad_row_saves_nothing(annex):
    load(annex, "Ann,,101")
    with pytest.raises(StaffTableError, match="Row 4, office: There is no office “999”"):
        load(annex, "Ann,007,Lab", "Bo,101,Lab", "Cy,999,", header="name,office,team")
    assert stored("name", "office__room") == [("Ann", "101")]
    assert (Team.objects.count(), Person.history.count()) == (0, 1)


@pytest.mark.parametrize(
    ("before", "again", "after"),
    [
        ("Ann,a@example.org,101", "Ann Lee,A@EXAMPLE.ORG,007", ("Ann Lee", "a@example.org", "007")),
        ("Ann,a@example.org,101", "Ann,b@example.org,101", ("Ann", "b@example.org", "101")),
        ("Ann,a@example.org,101", "Ann,,007", ("Ann", "a@example.org", "007")),
        ("Ann Lee,,101", '"LEE, Ann",a@example.org,007', ("LEE, Ann", "a@example.org", "007")),
    ],
)
def test_importing_again_updates_the_same_person(annex, before, again, after):
    load(annex, before)
    identity = stored("pk", "uid")
    load(annex, again)
    assert (stored("pk", "uid"), stored("name", "email", "office__room")) == (identity, [after])


def test_namesakes_are_told_apart_by_office_or_email(annex):
    load(annex, "Ann,,101", "Ann,,007")
    load(annex, "Ann,,E016", "Ann,,101")
    assert stored("office__room") == [("101",), ("E016",)]
    with pytest.raises(StaffTableError, match="Row 2: Several people are called Ann"):
        load(annex, "Ann,,1000")


def test_another_email_in_another_office_is_another_person(annex):
    load(annex, "Ann,a@example.org,101")
    changes = load(annex, "Ann,b@example.org,007")
    assert stored("email") == [("a@example.org",), ("b@example.org",)]
    assert changes.warnings == [
        "Row 2: Ann is added as someone other than the Ann with a@example.org."
    ]


def test_a_repeated_row_counts_once(annex):
    changes = load(annex, "Ann,a@example.org,101", "Ann,a@example.org,101")
    assert changes.warnings == ["Row 3: It repeats row 2 and was left out."]
    assert stored("name") == [("Ann",)]


def test_an_absent_column_is_left_alone_and_an_empty_cell_resets(annex):
    load(annex, "Ann,a@example.org,101,3,4,Lab", header="name,email,office,priority,wanted,team")
    load(annex, "a@example.org,,Field", header="email,wanted,team")
    assert stored("name", "office__room", "priority", "wanted", "team__name") == [
        ("Ann", "101", 3, None, "Field")
    ]
    with pytest.raises(StaffTableError, match=r"\(1\) are fewer than the minimum \(2\)"):
        load(annex, "a@example.org,2", header="email,minimum")
        load(annex, "a@example.org,1", header="email,wanted")


def test_missing_people_are_kept_unless_asked_and_others_are_never_touched(annex):
    other = Building.objects.create(name="Other", slug="other")
    other.people.create(name="Ann", email="a@example.org")
    annex.people.create(unnamed=True, office=Space.objects.get(room="101"))
    load(annex, "Ann,a@example.org,101", "Bo,,007")
    load(annex, "Bo,,007")
    assert stored("name") == [("Ann",), ("",), ("Ann",), ("Bo",)]
    load(annex, "Bo,,007", remove_missing=True)
    assert stored("building__slug", "name") == [("other", "Ann"), ("annex", ""), ("annex", "Bo")]
    assert not Person.history.filter(building=annex, name="Ann").exists()
    assert export_staff(annex).splitlines()[1:] == ["Bo,,007,1,1,0,,,,no"]


def test_history_says_who_changed_what_and_passes_over_the_unchanged(annex):
    user = User.objects.create_user("chair")
    for priority in (1, 2, 2):
        load(annex, f"Ann,101,{priority}", header="name,office,priority", user=user)
    history = Person.history.order_by("history_id")
    assert list(history.values_list("history_type", "priority", "history_user")) == [
        ("+", 1, user.pk),
        ("~", 2, user.pk),
    ]


def test_a_preview_that_is_out_of_date_is_not_applied(annex):
    table = b"name,office\nAnn,101"
    fingerprint = preview_staff(annex, table).fingerprint
    load(annex, "Bo,,007")
    with pytest.raises(StaffTableError, match="changed after the preview"):
        import_staff(annex, table, remove_missing=True, fingerprint=fingerprint)
    assert stored("name") == [("Bo",)]


def test_queries_are_by_the_batch_and_not_by_the_row(annex, django_assert_max_num_queries):
    for office in ("101", "007"):
        rows = [f"P{number},{office},T{number}" for number in range(200)]
        with django_assert_max_num_queries(30):
            load(annex, *rows, header="name,office,team")
    assert set(stored("office__room")) == {("007",)}


def test_an_export_imports_without_a_change_and_a_formula_stays_text(annex):
    team = annex.teams.create(name="@lab")
    office = Space.objects.get(room="1.10")
    annex.people.create(name="=SUM(A1)", office=office, team=team, priority=0.1, step_free=True)
    annex.people.create(name="NA", email="na@example.org", wanted=0, unavailable="Mon; Wed pm")
    assert "'=SUM(A1),,1.10,1,0.1,0,,'@lab,,yes" in export_staff(annex).splitlines()
    for table in (export_staff(annex).encode(), write_xlsx(COLUMNS, staff_rows(annex))):
        changes = import_staff(annex, table)
        assert (len(changes.unchanged), changes.added, changes.changed) == (2, [], [])


def test_the_starter_table_has_a_row_for_each_desk_and_may_be_partly_filled(annex):
    Space.objects.filter(room="E016").update(capacity=2)
    rows = starter_rows(annex)
    assert [row[2:] for row in rows[:3]] == [["12", "0"], ["E016", "0"], ["E016", "0"]]
    assert len(rows) == 11
    import_staff(annex, write_csv(COLUMNS, [("Ann", *rows[0][1:]), *rows[1:]]).encode())
    assert stored("name", "office__room", "office__floor__name") == [("Ann", "12", "0")]


def test_a_new_email_parts_a_person_from_the_account_of_the_old_one(annex):
    load(annex, "Ann,typo@example.org,101", "Bo,bo@example.org,007")
    user = User.objects.create_user("someone")
    Person.objects.update(user=user)
    changes = load(annex, "Ann,ann@example.org,101", "Bo,BO@example.org,E016")
    assert stored("user") == [(None,), (user.pk,)]
    assert changes.warnings == ["With a new email, and so in need of a new invitation: Ann."]
