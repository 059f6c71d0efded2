"""Uploading a floor plan, and editing it."""

import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from shapely import box

from buildings.models import Space
from jobs.models import Job
from jobs.runner import run_now
from tests.api.callers import refusal
from tests.api.campus import annex_file
from tests.fixtures.annex import office
from tests.fixtures.plan_files import drafted_file


def finished(api, response):
    assert response.status_code == 202, response.content
    run_now(Job.objects.get(pk=response.json()["id"]))
    return api.read(response["Location"])


def upload(api, slug, **fields):
    job = finished(api, api.post(f"buildings/{slug}/uploads/", fields, format="multipart"))
    return f"uploads/{job['result']['upload']}/"


def test_nothing_is_stored_until_the_preview_is_confirmed(api):
    api.post("buildings/", {"name": "Wing"})
    kinds = SimpleUploadedFile("kinds.csv", b"floor,room,kind\n2,204,lounge\n")
    address = upload(api, "wing", files=[annex_file()], kinds=kinds)
    assert api.read(address)["preview"]["floors"] == [
        {
            "floor": "1",
            "rooms": 7,
            "offices": 4,
            "unreachable": [],
            "desks": 0,
            "behind_offices": [],
        },
        {
            "floor": "2",
            "rooms": 7,
            "offices": 3,
            "unreachable": [],
            "desks": 0,
            "behind_offices": [],
        },
    ]
    assert api.rows("spaces/", building="wing") == []
    assert finished(api, api.post(f"{address}confirm/"))["state"] == "done"
    assert len(api.rows("spaces/", building="wing", kind="office")) == 7
    assert refusal(api.post(f"{address}confirm/")).startswith("Someone else has changed")


def test_a_file_that_cannot_be_read_says_why_and_is_not_confirmed(api):
    address = upload(api, "annex", files=[SimpleUploadedFile("plan.geojson", b"{ not json")])
    error = api.read(address)["preview"]["error"]
    assert "plan.geojson" in error
    assert refusal(api.post(f"{address}confirm/")) == error


def test_a_question_is_answered_by_reading_again_with_that_option(api):
    rooms = [("A", "Zelle", box(0, 0, 4000, 4000)), ("B", "Gang", box(0, 4000, 9000, 6000))]
    features = [
        {
            "type": "Feature",
            "geometry": shape.__geo_interface__,
            "properties": {"floor": "1", "room": room, "category": category},
        }
        for room, category, shape in rooms
    ]
    content = json.dumps({"type": "FeatureCollection", "features": features}).encode()
    address = upload(api, "annex", files=[SimpleUploadedFile("plan.geojson", content)])
    assert api.read(address)["preview"]["question"]["option"] in ("units", "crs")

    answer = {"units": "mm", "categories": {"Zelle": "Elevator"}}
    finished(api, api.post(f"{address}reread/", answer))
    read = api.read(address)
    kinds = {each["name"]: each["kind"] for each in read["preview"]["choices"]["categories"]}
    assert (read["options"]["units"], kinds["Zelle"]) == ("mm", "lift")


def test_an_edit_changes_routes_and_a_second_on_the_same_revision_is_refused(api, building):
    route = f"spaces/{office(building, '201').pk}/route/"
    assert "lift" in api.read(route, step_free=True)["words"]
    edits = [{"op": "set_space", "floor": "2", "room": "206", "values": {"closed": True}}]
    body = {"revision": api.read("buildings/annex/")["revision"], "edits": edits}
    assert finished(api, api.post("buildings/annex/edits/", body))["state"] == "done"
    assert "201" in refusal(api.get(route, {"step_free": True}))
    assert refusal(api.post("buildings/annex/edits/", body)).startswith("Someone else has changed")


def test_a_malformed_edit_is_named_by_its_place(api, building):
    body = {"revision": building.revision, "edits": [{"op": "add_door", "floor": "1"}]}
    response = api.post("buildings/annex/edits/", body)
    assert (response.status_code, response.json()["detail"][:9]) == (400, "Change 1:")


@pytest.mark.slow
def test_a_drawing_is_uploaded_and_then_mended_by_edits(api, tmp_path):
    api.post("buildings/", {"name": "Wing"})
    file = SimpleUploadedFile("plan.pdf", drafted_file(tmp_path / "plan.pdf").read_bytes())
    address = upload(api, "wing", files=[file])
    preview = api.read(address)["preview"]
    floor = preview["floors"][0]["floor"]
    assert {doubt["floor"] for doubt in preview["doubts"]} == {floor}
    finished(api, api.post(f"{address}confirm/"))
    rooms = Space.objects.filter(floor__building__slug="wing")
    area = rooms.get(room="102").shape.area
    middles = [rooms.get(room=room).shape.centroid.coords for room in ("102", "103")]
    edits = [
        {"op": "merge_spaces", "floor": floor, "points": middles},
        {"op": "set_scale", "floor": floor, "points": middles, "values": {"metres": 5}},
    ]
    body = {"revision": api.read("buildings/wing/")["revision"], "edits": edits}
    assert finished(api, api.post("buildings/wing/edits/", body))["state"] == "done"
    assert rooms.get(room="102").shape.area == pytest.approx(2 * area * (5 / 4) ** 2, rel=0.1)
