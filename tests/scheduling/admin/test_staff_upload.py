import io

import openpyxl
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from playwright.sync_api import expect

from scheduling.staff import preview_staff
from spreadsheets import MOST_BYTES


@pytest.fixture
def url(building):
    return reverse("admin:scheduling_person_upload", args=[building.pk])


def upload(client, url, content):
    return client.post(url, {"file": SimpleUploadedFile("staff.csv", content)})


def confirm(client, url, preview, **fields):
    return client.post(url, preview.context["form"].initial | fields, follow=True)


def test_from_the_starter_table_through_a_mistake_to_the_list(
    page, sign_in, chair, building, tmp_path
):
    sign_in(page, chair)
    page.goto("/admin/scheduling/person/")
    page.get_by_role("link", name="Upload a table").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="XLSX").click()
    path = tmp_path / download.value.suggested_filename
    download.value.save_as(path)
    workbook = openpyxl.load_workbook(path)

    def preview(**cells):
        for cell, text in cells.items():
            workbook.active[cell] = text
        workbook.save(path)
        page.get_by_label("Staff table").set_input_files(path)
        page.get_by_role("button", name="Preview").click()

    preview(A2="Ada", A4="<b>Zoë</b>", E4="high")
    expect(page.locator("#errors td")).to_have_text(["4", "priority", "“high” is not a number."])
    expect(page.get_by_role("button", name="Import")).to_have_count(0)
    preview(E4=2)
    expect(page.locator("#added tbody th")).to_have_text(["Ada", "<b>Zoë</b>"])
    assert not building.people.exists()

    page.get_by_role("button", name="Import").click()
    expect(page.locator(".messagelist")).to_contain_text("2 added, 0 changed")
    assert set(building.people.values_list("name", "office__room", "priority")) == {
        ("Ada", "101", 1),
        ("<b>Zoë</b>", "103", 2),
    }


def test_confirming_records_the_user_and_says_when_to_plan_again(
    chair_client, chair, url, building, staff, published
):
    preview = upload(chair_client, url, b"name,office\nAda,103")
    assert "Office: 101 (floor 1) → <strong>103 (floor 1)</strong>" in preview.text
    done = confirm(chair_client, url, preview)
    assert "The published rota still has the old office and route of Ada." in done.text
    assert (staff["Ada"].history.first().history_user, building.people.count()) == (chair, 6)


def test_nobody_is_erased_whom_the_preview_did_not_name(chair_client, url, building, staff):
    preview = upload(chair_client, url, b"name,office\nAda,101")
    building.people.create(name="Newcomer")
    again = confirm(chair_client, url, preview, remove_missing="on")
    assert "Nothing was imported" in again.text
    assert building.people.count() == 7
    confirm(chair_client, url, again, remove_missing="on")
    assert building.people.get().name == "Ada"


def test_another_sheet_can_be_chosen(chair_client, url, building):
    workbook, content = openpyxl.Workbook(), io.BytesIO()
    for title, name in [("North", "Ada"), ("South ", "Ben")]:
        sheet = workbook.create_sheet(title)
        sheet.append(["name", "office"])
        sheet.append([name, 101])
    workbook.save(content)
    first = upload(chair_client, url, content.getvalue())
    confirm(chair_client, url, confirm(chair_client, url, first, show_sheet="South "))
    assert building.people.get().name == "Ben"


@pytest.mark.parametrize(
    ("size", "message"), [(0, "file is empty"), (MOST_BYTES + 1, "larger than the limit of 10 MB")]
)
def test_an_empty_or_oversized_file_is_explained(chair_client, url, size, message):
    assert message in upload(chair_client, url, b"a" * size).text


@pytest.mark.parametrize("format", ["csv", "xlsx"])
def test_a_download_uploads_again_unchanged(chair_client, building, staff, format):
    building.people.create(name="=Zoë")
    response = chair_client.get(
        reverse("admin:scheduling_person_download", args=[building.pk, format])
    )
    assert response["Content-Disposition"] == f'attachment; filename="annex-staff.{format}"'
    assert len(preview_staff(building, response.content).unchanged) == 7
