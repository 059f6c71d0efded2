"""The floor editor, with real mouse events and a real worker."""

import pytest
import shapely
from playwright.sync_api import expect

from buildings import store
from buildings.models import Backdrop, Building, Path
from tests.fixtures.annex import office
from tests.fixtures.plan_files import picture_file

pytestmark = pytest.mark.django_db(transaction=True)


class Editor:
    def __init__(self, page, building):
        self.page = page
        page.goto(f"/admin/building/{building.pk}/floors/")
        self.wait()

    def wait(self):
        expect(self.page.locator("#editor")).to_have_attribute("aria-busy", "false")

    def at(self, x, y):
        """Where a point of the annex is on the screen, judged by its 24 m corridor."""
        box = self.page.locator("[data-room$=C]").evaluate(
            "path => { const b = path.getBBox(), m = path.getScreenCTM();"
            "return [b.x + m.e, b.y + b.height + m.f, b.width]; }"
        )
        return box[0] + x * box[2] / 24, box[1] - y * box[2] / 24

    def click(self, *points):
        for point in points:
            self.page.mouse.click(*self.at(*point))

    def drag(self, start, end):
        self.page.mouse.move(*self.at(*start))
        self.page.mouse.down()
        self.page.mouse.move(*self.at(*end), steps=4)
        self.page.mouse.up()

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).click()

    def type(self, label, text):
        field = self.page.get_by_label(label).locator("visible=true")
        field.fill(text)
        field.press("Tab")

    def save(self):
        self.press("Save changes")
        expect(self.page.locator("#message")).to_contain_text("Saved.")
        self.wait()


@pytest.fixture
def open_editor(new_page, sign_in, chair, building):
    def open_it():
        page = new_page(viewport={"width": 1280, "height": 900})
        sign_in(page, chair)
        return Editor(page, building)

    return open_it


def test_editing_rooms_doors_and_paths(open_editor, building, worker):
    editor = open_editor()
    page = editor.page
    editor.click((2, 5))
    expect(page.locator("#route")).to_have_text("west entrance; restroom 105")
    editor.type("Desks", "3")

    editor.press("Select many")
    editor.drag((4.5, 6.3), (11.5, 3))
    expect(page.locator("#spaces h2")).to_have_text("2 rooms")
    editor.type("Ventilation zone", "west")
    page.get_by_label("Kind").select_option("lounge")
    editor.press("Undo")

    editor.press("Room")
    editor.click((0.1, -0.1), (4, -3))
    editor.type("Number", "110")
    editor.press("Entrance")
    editor.click((20, 0.2))
    editor.press("Path")
    editor.click((14, 1.1), (14, -2), (18, -2), (18, -2))

    editor.press("Select")
    editor.drag((10, 2), (11, 2.2))
    editor.click((14, 2))
    page.keyboard.press("Delete")
    editor.click((8, 1))
    page.get_by_label("One-way").check()
    editor.press("Link floors")
    editor.click((27, 0.4))
    page.get_by_label("Floor", exact=True).select_option("2")
    editor.click((27, 0.4))
    editor.save()

    plan, network = store.load(Building.objects.get())
    assert office(building, "101").capacity == 3
    assert {(s.room, s.kind) for s in plan.spaces if s.zone == "west"} == {
        ("102", "office"),
        ("103", "office"),
    }
    assert office(building, "110").shape.extent[::3] == (0, 0)
    doors = {
        (round(door.point.x), door.point.y, door.entrance, door.removed)
        for door in plan.doors
        if door.floor == "1"
    }
    assert {(20, 0, True, False), (11, 2, False, False), (14, 2, False, True)} <= doors
    one_way = shapely.union_all([segment.line for segment in network.segments if segment.one_way])
    assert one_way.bounds == pytest.approx((6, 1, 10, 1))
    drawn, link = Path.objects.filter(derived=False)
    assert (len(drawn.line), drawn.line[0][1]) == (3, pytest.approx(1))
    assert (link.to_floor.name, link.way) == ("2", "stairs")


def test_two_editors_never_overwrite_each_other(open_editor, building, worker, browser_problems):
    first, second = open_editor(), open_editor()
    for editor, x, zone in [(first, 2, "a"), (second, 6, "b")]:
        editor.click((x, 5))
        editor.type("Ventilation zone", zone)
    first.save()
    second.press("Save changes")
    expect(second.page.locator("#crossed")).to_be_visible()
    assert office(building, "102").zone == ""
    assert "409" in browser_problems.pop()
    second.save()
    assert [office(building, room).zone for room in ("101", "102")] == ["a", "b"]


def test_tracing_a_picture(page, sign_in, chair, worker):
    building = Building.objects.create(slug="traced", name="Traced")
    building.committee.add(chair)
    sign_in(page, chair)
    page.set_viewport_size({"width": 1280, "height": 900})
    page.goto(f"/admin/building/{building.pk}/plan/")
    picture = {"name": "plan.png", "mimeType": "image/png", "buffer": picture_file()}
    page.get_by_label("Floor plan").set_input_files(picture)
    page.get_by_role("button", name="Trace a picture by hand").click()
    editor = Editor(page, building)

    def on_picture(x, y):
        box = page.locator("img.leaflet-image-layer").bounding_box()
        return box["x"] + x * box["width"] / 600, box["y"] + y * box["height"] / 300

    editor.at = on_picture
    editor.click((100, 50), (500, 50))
    page.get_by_label("These points are apart by").fill("20 m")
    editor.press("Set the scale")
    expect(page.get_by_role("button", name="Room", exact=True)).to_have_attribute(
        "aria-pressed", "true"
    )
    editor.wait()
    assert Backdrop.objects.get().metres_per_pixel == pytest.approx(0.05, rel=0.01)
    for x in range(100, 500, 100):
        editor.click((x, 50), (x + 100, 130), (x, 250), (x + 100, 170))
    editor.save()

    plan = store.load(Building.objects.get(slug="traced"))[0]
    offices = [space for space in plan.spaces if space.kind == "office"]
    assert [space.room for space in offices] == [f"10{n}" for n in range(1, 9)]
    assert [space.shape.area for space in offices] == pytest.approx([20] * 8, rel=0.05)
    assert [space.derived for space in plan.spaces if space.kind == "corridor"] == [True]
    expect(page.locator("#cut-off")).to_be_hidden()
