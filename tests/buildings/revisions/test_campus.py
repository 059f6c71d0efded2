import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from buildings.importers import ImportOptions
from buildings.models import Building
from buildings.revisions.kept_files import keep_files
from buildings.tasks import start_preview
from jobs.models import Job
from jobs.runner import run_now
from tests.buildings.importers.maps import collection, two_rows

CAMPUS = json.dumps(collection(*two_rows(bld="North"), *two_rows(x=200, count=3, bld="South")))


def import_building(tmp_path, *arguments):
    (path := tmp_path / "campus.geojson").write_text(CAMPUS)
    call_command("import_building", path, "--slug", "uni", *arguments, stdout=(out := StringIO()))
    return out.getvalue()


def offices():
    return {
        b.name: b.floors.get().spaces.filter(kind="office").count() for b in Building.objects.all()
    }


def test_the_command_asks_which_building(db, tmp_path):
    with pytest.raises(CommandError, match=r'"North" and "South".*--building or --all-buildings'):
        import_building(tmp_path)
    assert not Building.objects.exists()


def test_the_command_adds_them_all_and_again_in_place(db, tmp_path):
    import_building(tmp_path, "--all-buildings")
    report = json.loads(import_building(tmp_path, "--all-buildings", "--json"))
    assert [each["building"] for each in report["buildings"]] == ["uni-north", "uni-south"]
    assert offices() == {"North": 8, "South": 6}


@pytest.mark.parametrize("through", ["admin", "api"])
def test_an_upload_adds_them_all_for_its_committee(client, admin_user, through):
    first = Building.objects.create(name="Campus", slug="campus", timezone="Asia/Tokyo")
    first.committee.add(admin_user)
    upload = keep_files(first, [("campus.geojson", CAMPUS.encode())], ImportOptions())
    run_now(start_preview(upload, admin_user))
    client.force_login(admin_user)
    if through == "admin":
        page = reverse("admin:floor_plan_preview", args=[first.pk, upload.pk])
        assert "Add them all" in client.get(page).text
        client.post(page, {"add_all": ""})
    else:
        address = f"/api/v1/uploads/{upload.pk}/add-all/"
        assert client.post(address, content_type="application/json").status_code == 202
    run_now(Job.objects.latest("pk"))
    assert offices() == {"North": 8, "South": 6}
    assert [b.timezone for b in admin_user.managed_buildings.all()] == ["Asia/Tokyo"] * 2
