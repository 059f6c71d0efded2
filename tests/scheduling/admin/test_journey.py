"""From nothing to a published rota in the browser alone, with a real worker."""

import pytest
from playwright.sync_api import expect

from scheduling.models import Rota, Slot
from tests.fixtures.plan_files import annex_file

STAFF = (
    b"Name;E-Mail;Office\nAda;ada@example.org;101\nBen;ben@example.org;102\nDi;di@example.org;201\n"
)


@pytest.mark.database
@pytest.mark.django_db(transaction=True)
def test_from_upload_to_publish(new_page, sign_in, admin_user, worker):
    page = new_page(timezone_id="Europe/Berlin")
    sign_in(page, admin_user)

    def follow(name):
        page.locator("#content").get_by_role("link", name=name).first.click()

    def press(name):
        page.get_by_role("button", name=name).first.click()

    def choose(name, content):
        file = {"name": name, "mimeType": "text/plain", "buffer": content}
        page.locator("[type=file]").first.set_input_files(file)

    page.goto("/admin/")
    with page.expect_navigation():
        follow("Add a building")
    page.get_by_label("Name").fill("Annex")
    press("Save")
    choose("annex.geojson", annex_file())
    press("Upload")
    press("Use this plan")
    follow("Doubts")
    press("Finish the check")

    follow("Add the staff")
    choose("staff.csv", STAFF)
    page.locator("#content button.primary").first.click()
    expect(page.locator("#content")).to_contain_text("Ada")
    page.locator("#content button.primary").first.click()

    follow("Next: set the rules")
    page.get_by_label("Keep occupied offices further apart than").fill("7 m")
    page.get_by_label("Most people on a floor").fill("50%")
    expect(page.locator("output").first).to_contain_text("2 of 4 desks (floor 1)")
    press("Save and plan")
    expect(page.locator("#content")).to_contain_text("Proven best")

    follow("People")
    page.get_by_role("row", name="Di").get_by_role("link", name="Adjust").click()
    press("Remove")
    expect(page.locator("#content")).to_contain_text("Adjusted by hand")
    follow("Publish…")
    press("Publish for")
    expect(page.locator("#content")).to_contain_text("In force today")

    rota = Rota.objects.get()
    assert (rota.version, rota.building.timezone) == (1, "Europe/Berlin")
    assert {a.person.name: len(a.periods) for a in rota.allocations.all()} == {
        "Ada": 5,
        "Ben": 5,
        "Di": 9,
    }
    assert set(Slot.objects.values_list("person__name", flat=True)) == {"Ada", "Ben", "Di"}
