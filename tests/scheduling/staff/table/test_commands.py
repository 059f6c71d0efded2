import json

import pytest
from django.core.management import CommandError, call_command


@pytest.fixture
def table(tmp_path):
    path = tmp_path / "staff.csv"
    path.write_text("name,email,office,phone\nAnn,ann@example.org,101,5\n")
    return path


def test_import_then_export(annex, table, capsys):
    call_command("import_staff", table, building="annex")
    call_command("export_staff", "annex")
    assert capsys.readouterr().out.splitlines() == [
        "Columns not read: phone.",
        "1 added, 0 changed, 0 unchanged.",
        "name,email,office,floor,priority,minimum,wanted,team,unavailable,step_free",
        "Ann,ann@example.org,101,1,1,0,,,,no",
    ]


def test_a_dry_run_gives_one_json_document_and_saves_nothing(annex, table, capsys):
    annex.people.create(name="Bo")
    call_command("import_staff", table, "--dry-run", "--remove-missing", "--json", building="annex")
    report = json.loads(capsys.readouterr().out)
    assert [report[key] for key in ("saved", "added", "missing", "removed")] == [
        False,
        1,
        ["Bo"],
        0,
    ]
    assert [person.name for person in annex.people.all()] == ["Bo"]


@pytest.mark.parametrize("flags", [[], ["--dry-run"], ["--json"]])
def test_bad_input_is_a_command_error_that_names_file_and_row(annex, table, flags):
    table.write_text("name,office\nAnn,999\n")
    with pytest.raises(CommandError, match=r"staff\.csv\.\nRow 2, office: There is no office"):
        call_command("import_staff", table, *flags, building="annex")


def test_a_refusal_names_the_options_that_answer_it(annex, table):
    table.write_text("name,Grade\nAnn,Professor\nBo,0\nCy,0\n")
    flags = ["--column=Grade=priority"]
    with pytest.raises(CommandError, match=r"(?s)--priority WORD.*--share-desks"):
        call_command("import_staff", table, *flags, building="annex")
    flags += ["--priority=Professor=2", "--share-desks", "--cell=3:priority=4", "--leave-out=4"]
    call_command("import_staff", table, *flags, building="annex")
    assert list(annex.people.values_list("priority", "pools")) == [(2, ["any"]), (4, ["any"])]
