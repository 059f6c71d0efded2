"""From an empty open-plan room and a list of names to a published rota, in the browser alone."""

import pytest
from playwright.sync_api import expect
from shapely import Point

from buildings import store
from buildings.models import Building
from scheduling.models import Slot
from tests.buildings.admin.test_editor_in_browser import Editor
from tests.fixtures.open_plan import open_plan_file

NAMES = "Name\n" + "\n".join(f"Person {number}" for number in range(1, 31))


@pytest.mark.django_db(transaction=True)
def test_from_an_open_room_to_shared_desks(new_page, sign_in, admin_user, worker):
    page = new_page(viewport={"width": 1280, "height": 900})
    sign_in(page, admin_user)

    def follow(name):
        page.locator("#content").get_by_role("link", name=name).first.click()

    def press(name):
        page.get_by_role("button", name=name).first.click()

    def choose(name, content):
        file = {"name": name, "mimeType": "text/plain", "buffer": content}
        page.locator("[type=file]").first.set_input_files(file)

    building = Building.objects.create(slug="annex", name="Annex")
    page.goto(f"/admin/building/{building.pk}/floors/")
    choose("annex.geojson", open_plan_file())
    press("Upload")
    press("Use this plan")
    follow("Open the editor")

    editor = Editor(page, building)
    editor.click((21.5, -0.5))
    editor.type("Apart in a row", "2")
    editor.type("Between rows", "2.5")
    editor.press("Fill with desks")
    expect(page.locator("#desk-count")).to_have_text("11")
    editor.type("Most people in the room", "8")
    editor.press("Row of desks")
    editor.click((1, 5), (2.7, 5))
    editor.press("Desk")
    editor.click((6, 5))
    editor.press("Select")
    editor.click((6, 5))
    editor.type("Name", "Corner")
    editor.drag((6, 5), (7, 4))
    editor.press("Paint pool")
    page.locator("#pool [name=name]").fill("Quiet")
    editor.drag((15, -6), (21, -6))
    editor.click((10, 4))
    expect(page.locator(".painted")).to_have_count(4 + 1)
    editor.press("Select many")
    editor.drag((18.2, -5), (21.8, -6.8))
    page.locator("#desks [name=closed]").check()
    editor.save()
    building.refresh_from_db()
    plan = store.load(building)[0]
    assert [d.point.distance(Point(7, 4)) < 0.1 for d in plan.desks if d.name == "Corner"] == [True]
    assert [sum(d.closed for d in plan.desks), sum(d.pools == ("Quiet",) for d in plan.desks)] == [
        2,
        4,
    ]
    assert {s.room: (s.limit, s.pools) for s in plan.spaces if s.limit or s.pools} == {
        "103": (None, ("Quiet",)),
        "110": (8, ()),
    }
    press("The floors look right")

    follow("Add the staff")
    choose("names.csv", NAMES.encode())
    page.locator("#content button.primary").first.click()
    press("Yes, they share any desk")
    press("Import")
    follow("Next: set the rules")
    page.get_by_label("Keep occupied offices further apart than").fill("0")
    page.get_by_label("Keep occupied desks in one room further apart than").fill("2 m")
    press("Mon-Tue / Wed-Fri")
    press("Save and plan")
    follow("Publish…")
    press("Publish for")
    expect(page.locator("#content")).to_contain_text("In force today")

    slots = list(Slot.objects.filter(building=building))
    assert len({slot.person_id for slot in slots}) == 30
    assert {slot.placement.room for slot in slots if slot.placement.desk_name} == {
        "101",
        "102",
        "110",
    }
    early, late = (
        {s.person_id for s in slots if (s.date.weekday() < 2) == half} for half in (True, False)
    )
    assert early.isdisjoint(late)
