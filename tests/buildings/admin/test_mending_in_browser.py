"""Mending a drawing that was read, with real mouse events and a real worker."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from buildings import store
from buildings.floorplan import Report
from buildings.importers import ImportOptions
from buildings.models import Building
from buildings.revisions.refit import commit_import, prepare_import
from tests.buildings.admin.test_editor_in_browser import Editor
from tests.fixtures.plan_files import drafted_file

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture
def editor(new_page, sign_in, admin_user, tmp_path):
    """On the drafted annex, in feet. Points are those of the annex's own plan."""
    building = Building.objects.create(slug="drawn", name="Drawn", units="ft")
    files = [drafted_file(tmp_path / "plan.pdf")]
    commit_import(prepare_import(building, files, ImportOptions(), Report())[0])
    page = new_page(viewport={"width": 1400, "height": 900})
    sign_in(page, admin_user)
    editor = Editor(page, building)
    expect(page.locator(".underlay")).to_contain_text("103")
    west, east = (page.locator(f"[data-room='{room}']").bounding_box() for room in ("102", "105"))
    metre = (east["x"] - west["x"]) / 12
    x0, y0 = west["x"] + west["width"] / 2, west["y"] + west["height"] / 2
    editor.at = lambda x, y: (x0 + (x - 6) * metre, y0 - (y - 4) * metre)
    return editor


def areas():
    return {space.room: space.shape.area for space in store.load(Building.objects.get())[0].spaces}


def test_rooms_are_mended_and_the_drawing_is_read_again(editor, worker):
    page = editor.page

    def use(tool, *points):
        editor.press(tool)
        editor.click(*points)
        editor.wait()

    use("Merge", (7, 5), (11, 5))
    expect(page.locator("[data-room='103']")).to_have_count(0)
    use("Wall", (8, 2.1), (8, 5.9))
    expect(page.locator("[data-room='103']")).to_have_count(1)
    use("Select", (15, 5))
    page.keyboard.press("Delete")
    use("Fill a room", (15, 5))
    expect(page.locator("#spaces h2")).to_have_text("104")
    editor.press("Number a row")
    page.get_by_label("First number").fill("7")
    page.get_by_label("Count in steps of").fill("2")
    editor.click((15, 5), (7, 5))
    expect(page.get_by_label("First number")).to_have_value("13")
    editor.wait()
    doubts = page.locator("#doubts li").count()
    page.locator("#doubts button").first.click()
    editor.press("It is right now")
    editor.save()
    assert [areas()[room] for room in ("7", "9", "11")] == pytest.approx([15] * 3, rel=0.1)
    assert len(Building.objects.get().doubts) == doubts - 1

    use("Lines", (3, 4.2))
    expect(page.get_by_label("Layer or pen")).to_have_value("#999999 0.25")
    page.get_by_label("These lines are").select_option("wall")
    faults = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
    assert [each["id"] for each in faults if each["impact"] in ("serious", "critical")] == []
    editor.press("Read the drawing again")
    expect(page.locator("#message")).to_contain_text("Saved.")
    assert areas()["101"] == pytest.approx(0.55 * 15, rel=0.1)
    editor.wait()

    use("Set scale", (4, 3), (20, 3))
    expect(page.locator("#measured")).to_contain_text(" ft")
    page.get_by_label("These points are apart by").fill("63")
    editor.press("Set the scale")
    expect(page.locator("#scale")).to_be_hidden()
    assert areas()["9"] == pytest.approx(15 * 1.2**2, rel=0.1)
    editor.wait()

    page.get_by_label("Find a room").select_option(index=1)
    editor.type("Name", "Annex")
    expect(page.locator("#message")).to_be_hidden()


def test_a_fault_of_the_script_is_not_blamed_on_the_server(page, sign_in, chair, browser_problems):
    sign_in(page, chair)
    page.route("**/floors/data/", lambda route: route.fulfill(json={}))
    Editor(page, Building.objects.get())
    expect(page.locator("#message")).to_contain_text("a fault of its own")
    page.route("**/floors/data/", lambda route: route.abort())
    Editor(page, Building.objects.get())
    expect(page.locator("#message")).to_contain_text("cannot be reached")
    assert {problem.split(":")[0] for problem in browser_problems} == {"script", "console"}
    browser_problems.clear()
