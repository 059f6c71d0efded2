import io
import json

import ezdxf
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from PIL import Image

from buildings.models import Backdrop, Building, Space
from buildings.revisions.refit import prepare_edits
from jobs.models import Job
from jobs.runner import run_now
from tests.fixtures.plan_files import annex_file, picture_file


@pytest.fixture
def empty(chair):
    building = Building.objects.create(slug="new", name="New")
    building.committee.add(chair)
    return building


def upload(client, building, button="upload", **files):
    address = reverse("admin:floor_plan_upload", args=[building.pk])
    files = [SimpleUploadedFile(name.replace("_", "."), data) for name, data in files.items()]
    return client.post(address, {"files": files, button: ""})


def through_job(client, response):
    run_now(Job.objects.first())
    return client.get(response.url, follow=True)


def submit(client, page, **changes):
    values = {field.name: field.value() for field in page.context["form"] if field.value()}
    return client.post(page.request["PATH_INFO"], values | changes)


def rooms_file():
    """Four rooms on a corridor, whose uses are in words that nobody could know."""

    def room(number, use, x, y, width):
        ring = [[x, y], [x + width, y], [x + width, y + 3], [x, y + 3], [x, y]]
        geometry = {"type": "Polygon", "coordinates": [ring]}
        properties = {"floor": 1, "room": number, "category": use}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    features = [room(f"10{n}", "Z9" if n else "<Q7>", 4 * n, 3, 4) for n in range(4)]
    features.append(room("C", "corridor", 0, 0, 16))
    return json.dumps({"type": "FeatureCollection", "units": "m", "features": features}).encode()


def test_nothing_is_stored_until_the_preview_is_confirmed(chair_client, empty):
    page = through_job(chair_client, upload(chair_client, empty, plan_geojson=annex_file()))
    assert "Floor 2: 7 rooms, 4 of them offices" in page.text
    assert not empty.floors.exists()
    editor = through_job(chair_client, submit(chair_client, page, confirm=""))
    assert editor.request["PATH_INFO"] == reverse("admin:floor_plan_check", args=[empty.pk])
    assert empty.floors.count() == 2


def test_a_category_is_mapped_from_a_drop_down(chair_client, empty):
    page = through_job(chair_client, upload(chair_client, empty, plan_geojson=rooms_file()))
    assert "<Q7>" not in page.text
    (field,) = (f for f in page.context["form"].categories() if f.label == "<Q7> (1)")
    # Confirming with a changed choice shows its effect first.
    page = through_job(
        chair_client, submit(chair_client, page, confirm="", **{field.name: "restroom"})
    )
    assert not empty.floors.exists()
    through_job(chair_client, submit(chair_client, page, confirm=""))
    assert Space.objects.get(floor__building=empty, kind="restroom").room == "100"


def test_units_are_chosen_from_a_drop_down(chair_client, empty):
    drawing, text = ezdxf.new(units=0), io.StringIO()
    for x in range(0, 48, 12):
        drawing.modelspace().add_lwpolyline(
            [(x, 0), (x + 12, 0), (x + 12, 10), (x, 10)], close=True
        )
    drawing.write(text)
    page = through_job(chair_client, upload(chair_client, empty, plan_dxf=text.getvalue().encode()))
    page = through_job(chair_client, submit(chair_client, page, units="ft"))
    through_job(chair_client, submit(chair_client, page, confirm=""))
    room = Space.objects.filter(floor__building=empty).exclude(kind="corridor").first()
    assert room.shape.area == pytest.approx(120 * 0.3048**2, rel=1e-3)


def test_a_file_that_cannot_be_read_says_why(chair_client, empty):
    page = through_job(chair_client, upload(chair_client, empty, plan_dwg=b"AC1032" + bytes(100)))
    assert "DXF" in page.context["preview"]["error"]
    assert "Use this plan" not in page.text


def test_a_preview_cannot_be_confirmed_after_the_building_changed(chair_client, building):
    content = annex_file(without=["101"])
    page = through_job(chair_client, upload(chair_client, building, plan_geojson=content))
    assert "Floor 1, removed: 101." in page.text
    prepare_edits(building, []).commit()
    page = chair_client.get(submit(chair_client, page, confirm="").url)
    assert "Someone else has changed the floor plan" in page.text
    assert Space.objects.filter(room="101").exists()


@pytest.mark.parametrize(
    ("files", "floors"),
    [
        ({"plan_pdf": picture_file("PDF", pages=2)}, ["1", "2"]),
        ({"level 3_jpg": picture_file("JPEG"), "level 0_png": picture_file()}, ["0", "3"]),
    ],
    ids=["pages", "files"],
)
def test_pictures_become_floors_to_trace(chair_client, empty, files, floors):
    upload(chair_client, empty, "trace", **files)
    assert [floor.name for floor in empty.floors.all()] == floors
    served = chair_client.get(reverse("admin:backdrop", args=[empty.pk, empty.floors.first().pk]))
    image = Image.open(io.BytesIO(served.content))
    assert (image.format, image.width / image.height) == ("PNG", 2)


@pytest.mark.parametrize("format", ["PNG", "PDF"])
def test_a_damaged_picture_stores_nothing(chair_client, empty, format):
    page = upload(
        chair_client, empty, "trace", good_png=picture_file(), bad_x=picture_file(format)[:60]
    )
    assert "bad.x is damaged" in page.text
    assert not (empty.floors.exists() or Backdrop.objects.exists())


def test_a_picture_that_gives_no_rooms_can_be_traced_instead(chair_client, empty):
    page = through_job(chair_client, upload(chair_client, empty, plan_png=picture_file()))
    assert "Trace it by hand" in page.text
    submit(chair_client, page, trace="")
    assert Backdrop.objects.get().floor.building == empty


def test_two_pictures_of_one_name_are_refused_rather_than_one_dropped(chair_client, empty):
    files = [SimpleUploadedFile("scan.png", picture_file()) for _ in range(2)]
    page = chair_client.post(reverse("admin:floor_plan_upload", args=[empty.pk]), {"files": files})
    assert "Two of the files have the same name" in page.text


def test_a_scan_in_16_bits_keeps_its_greys(chair_client, empty):
    scan = io.BytesIO()
    Image.new("I;16", (8, 8), 0x4000).save(scan, "PNG")
    upload(chair_client, empty, "trace", scan_png=scan.getvalue())
    assert Image.open(io.BytesIO(Backdrop.objects.get().png)).getpixel((0, 0)) == (64, 64, 64)
