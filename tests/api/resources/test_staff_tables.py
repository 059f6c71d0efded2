import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from scheduling.models import Person

ADDRESS = "buildings/annex/staff-table/"
TABLE = "Name;E-Mail;Office;Priority\nAda;ada@example.org;101;2,5\nZoë;zoe@example.org;203;1\n"


def upload(api, content, **fields):
    file = SimpleUploadedFile("staff", content)
    return api.post(ADDRESS, {"file": file, **fields}, format="multipart")


def test_a_dry_run_shows_what_the_import_then_does(api, staff, chair):
    preview = upload(api, TABLE.encode("utf-16"), dry_run=True).json()
    assert (preview["saved"], preview["added"], Person.objects.count()) == (False, 1, 6)
    assert preview["changes"] == [
        {"row": 2, "name": "Ada", "field": "priority", "before": "1", "after": "2.5"}
    ]
    done = upload(api, TABLE.encode(), fingerprint=preview["fingerprint"], remove_missing=True)
    assert done.json()["saved"] is True
    assert dict(Person.objects.values_list("name", "priority")) == {"Ada": 2.5, "Zoë": 1}
    assert staff["Ada"].history.first().history_user == chair


@pytest.mark.parametrize("dry_run", [True, False])
def test_a_bad_row_is_named_and_nothing_is_saved(api, building, dry_run):
    response = upload(api, TABLE.replace("203", "999").encode(), dry_run=dry_run)
    [fault] = response.json()["faults"]
    assert (response.status_code, fault["row"], fault["field"]) == (400, 3, "Office")
    assert not Person.objects.exists()


@pytest.mark.parametrize("extension", ["csv", "xlsx"])
def test_an_export_imports_without_a_change(api, staff, extension):
    table = api.get(ADDRESS, {"extension": extension}, headers={"Accept": "text/csv"})
    report = upload(api, table.content).json()
    assert (report["added"], report["changed"], report["unchanged"]) == (0, 0, 6)


def test_an_upload_beyond_the_limit_is_refused_by_its_length(api):
    response = upload(api, bytes(12 * 2**20))
    assert (response.status_code, response.json()["detail"]) == (413, "Send at most 10 MB.")


def test_choices_come_as_json_beside_the_file(api, building):
    table = b"Who,Grade\nAda,Professor\nBen,0\n"
    choices = {"columns": {"Who": "name", "Grade": "priority"}, "cells": {"3": {"priority": 4}}}
    refusal = upload(api, table, choices=json.dumps(choices)).json()
    assert refusal["detail"].endswith("See these choices: words, share_desks.")
    choices |= {"words": {"priority": {"Professor": 2}}, "share_desks": True}
    report = upload(api, table, choices=json.dumps(choices)).json()
    assert report["mapping"][0] == {"column": "Who", "meaning": "name", "examples": ["Ada", "Ben"]}
    assert list(Person.objects.values_list("priority", "pools")) == [(2, ["any"]), (4, ["any"])]
    for bad in ("{", "[]", '{"colums": {}}', '{"cells": {"x": {}}}'):
        assert upload(api, table, choices=bad).status_code == 400
