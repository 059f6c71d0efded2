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

    cells = {
        "A2": "Ada",
        "A4": "<b>Zoë</b>",
        "E4": "Professor",
        "F4": "some",
        "K1": "Lift",
        "K2": "x",
    }
    for cell, text in (cells | {"A5": "Cy", "C5": "999"}).items():
        workbook.active[cell] = text
    workbook.save(path)
    page.get_by_label("Staff table").set_input_files(path)
    page.get_by_role("button", name="Preview").click()
    expect(page.locator("#errors li").first).to_contain_text("Row 4, minimum: “some” is not a")
    expect(page.get_by_role("button", name="Import")).to_have_count(0)

    page.get_by_label("Professor").fill("2")
    page.get_by_label("Row 4, minimum").fill("1")
    page.get_by_label("Leave out row 5").check()
    page.get_by_text("Columns", exact=True).click()
    page.get_by_label("Lift").select_option("step_free")
    page.get_by_role("button", name="Check again").click()
    expect(page.locator("#passed-over li")).to_have_text(["Row 5: It was left out."])
    expect(page.locator("#added tbody th")).to_have_text(["Ada", "<b>Zoë</b>"])
    assert not building.people.exists()

    page.get_by_role("button", name="Import").click()
    expect(page.locator(".messagelist")).to_contain_text("2 added, 0 changed")
    assert set(building.people.values_list("name", "office__room", "priority", "step_free")) == {
        ("Ada", "101", 1, True),
        ("<b>Zoë</b>", "103", 2, False),
    }


def test_confirming_records_the_user_and_moves_the_published_slots(
    chair_client, chair, url, building, staff, published
):
    preview = upload(chair_client, url, b"name,office,Status\nAda,203,Active\nEve,,Terminated")
    assert "1 published slot is cancelled." in preview.text
    assert "Office: 101 (floor 1) → <strong>203 (floor 2)</strong>" in preview.text
    done = confirm(chair_client, url, preview)
    assert "1 published slot is cancelled." in done.text
    assert not staff["Eve"].slots.confirmed().exists()
    assert [slot.placement.room for slot in staff["Ada"].slots.confirmed()] == ["203", "203"]
    assert (staff["Ada"].history.first().history_user, building.people.count()) == (chair, 6)


def test_nobody_is_erased_whom_the_preview_did_not_name(chair_client, url, building, staff):
    preview = upload(chair_client, url, b"name,office\nAda,101")
    building.people.create(name="Newcomer")
    again = confirm(chair_client, url, preview, remove_missing="on")
    assert "Nothing was imported" in again.text
    assert building.people.count() == 7
    confirm(chair_client, url, again, remove_missing="on")
    assert building.people.get().name == "Ada"


def test_a_list_of_names_is_imported_after_one_question(chair_client, url, building):
    asked = upload(chair_client, url, b"Name\nAda\nBen")
    assert "2 people have no office. Do they share" in asked.text
    answered = confirm(chair_client, url, asked, answer="share")
    assert not building.people.exists()
    assert "Shares: any" in confirm(chair_client, url, answered).text


def test_a_change_that_was_not_previewed_is_shown_before_it_is_imported(
    chair_client, url, building
):
    preview = upload(chair_client, url, b"name,office,Grade\nAda,101,3")
    again = confirm(chair_client, url, preview, **{"choice-2": "priority"})
    assert not building.people.exists()
    confirm(chair_client, url, again)
    assert building.people.get().priority == 3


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
