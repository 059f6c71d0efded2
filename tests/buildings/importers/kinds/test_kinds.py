import json

import pytest
from openpyxl import Workbook

from buildings.floorplan import FloorPlanError
from buildings.importers import Category, ImportOptions, Kinds, read_kinds
from tests.buildings.importers.plans import feature, office, read, write_geojson


def table(tmp_path, text, encoding="utf-8"):
    (tmp_path / "kinds.csv").write_bytes(text.encode(encoding))
    return tmp_path / "kinds.csv"


@pytest.fixture
def plan_file(tmp_path):
    rows = [
        (1, "a", "", ""),
        (1, "b", "", ""),
        (1, "c", "", "Director"),
        (1, "d", "", "WC"),
        (2, "a", "", ""),
        (2, "e", "lab", ""),
        (2, "f", "lab", "Kitchen"),
    ]
    features = [
        feature(office(at), level=level, room=room, use=use, name=name)
        for at, (level, room, use, name) in enumerate(rows)
    ]
    return write_geojson(tmp_path / "plan.json", features, units="m")


def kinds_of(plan):
    return [space.kind + "?" * space.guessed for space in plan.spaces]


def test_categories_and_names_give_guesses(plan_file):
    plan, report, choices = read(plan_file)
    assert kinds_of(plan) == ["", "", "office?", "restroom?", "", "other?", "other?"]
    assert '2 spaces got the kind "other" by category: "lab".' in report.guesses
    assert choices.categories == [Category("lab", 2, "other")]


def test_no_offices_are_guessed_on_a_floor_whose_offices_are_listed(plan_file):
    plan, _, _ = read(plan_file, kinds=Kinds(rooms={("Level 1", "A"): "office"}))
    assert kinds_of(plan) == ["office", "other", "other", "restroom?", "", "other?", "other?"]


def test_a_room_overrides_its_category_which_then_has_no_one_kind(plan_file):
    kinds = Kinds(rooms={("", "f"): "printer"}, categories={"LAB": "office"})
    plan, _, choices = read(plan_file, kinds=kinds)
    assert kinds_of(plan)[-2:] == ["office", "printer"]
    assert choices.categories == [Category("lab", 2, "")]


def test_rows_that_match_nothing_are_reported(plan_file):
    _, report, _ = read(
        plan_file, kinds=Kinds(rooms={("3", "a"): "lift"}, categories={"x": "lift"})
    )
    assert report.warnings == [
        "The kinds table lists rooms that are not in the plan: a on floor 3.",
        'The kinds table lists categories that are not in the plan: "x".',
    ]


def test_a_number_cell_finds_its_room_unless_two_would_fit(tmp_path):
    features = [feature(office(at), room=room) for at, room in enumerate(["0101", "1.1", "1.10"])]
    path = write_geojson(tmp_path / "plan.json", features, units="m")

    def kinds(room):
        workbook = Workbook()
        workbook.active.append(["room", "kind"])
        workbook.active.append([room, "lift"])
        workbook.save(tmp_path / "kinds.xlsx")
        return kinds_of(read(path, kinds=read_kinds(tmp_path / "kinds.xlsx"))[0])

    assert kinds(101) == ["lift", "", ""]
    assert kinds("1.1") == ["", "lift", ""]
    with pytest.raises(FloorPlanError, match=r"could be any of 1\.1 and 1\.10"):
        kinds(1.10)


def test_a_table_reads_as_a_spreadsheet_saves_it(tmp_path):
    text = "Kinds\r\nLevel;Room;Category;Kind\r\n2;0101;;Büro\r\n\r\n;;lab;Print Room\r\n2;7;;\r\n"
    assert read_kinds(table(tmp_path, text, "utf-16")) == Kinds(
        rooms={("2", "0101"): "office"}, categories={"lab": "print room"}
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("floor,room,kind\n1,a,office\n1,a,lift\n", 'row 3: a is given as "lift"'),
        ("floor,room,kind\n1,,office\n", 'row 2: "office" needs a room'),
        ("floor,room,kind\n1,a,door\n", 'row 2: "door" is not a kind of room'),
        ("floor,room,kind\n", "gives no kinds"),
        ("floor,room\n1,a\n", "kind"),
    ],
)
def test_a_bad_table_names_the_place(tmp_path, text, message):
    with pytest.raises(FloorPlanError, match=rf"^kinds\.csv.*{message}"):
        read_kinds(table(tmp_path, text))


def test_options_survive_json():
    options = ImportOptions(
        units="ft",
        kinds=Kinds(rooms={("1", "a"): "office"}, categories={"lab": "other"}),
        layers=("Rooms",),
        anchor=(1.5, 2.5),
    )
    for each in (options, ImportOptions()):
        assert ImportOptions.from_json(json.loads(json.dumps(each.to_json()))) == each
