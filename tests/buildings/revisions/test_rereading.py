"""Pens and the scale are set by edits, for which the drawing is read again."""

import pytest

from buildings import store
from buildings.floorplan import FloorPlanError, Report
from buildings.importers import ImportOptions
from buildings.models import Building, Space
from buildings.revisions.refit import commit_edits, commit_import, prepare_edits, prepare_import
from tests.fixtures.plan_files import drafted_file

pytestmark = [pytest.mark.django_db, pytest.mark.slow]


def bring(building, path, **options):
    refit, _ = prepare_import(building, [path], ImportOptions(**options), Report())
    commit_import(refit)
    return refit.derived.report


def edit(building, *edits):
    edits = [{"floor": building.floors.get().name} | each for each in edits]
    commit_edits(prepare_edits(building, edits), edits, None)


def rooms(building):
    return {space.room: space.shape for space in store.load(building)[0].spaces}


def middles(building, *numbers):
    return [list(rooms(building)[number].centroid.coords[0]) for number in numbers]


@pytest.fixture
def drawn(tmp_path):
    building = Building.objects.create(slug="drawn", name="Drawn")
    drafted_file(tmp_path / "plan.pdf")
    bring(building, tmp_path)
    return building


def test_mends_follow_the_drawing_to_a_new_scale_and_a_later_import(drawn, tmp_path):
    ends = middles(drawn, "102", "105")
    edit(drawn, {"op": "merge_spaces", "points": middles(drawn, "103", "104")})
    edit(drawn, {"op": "set_scale", "points": ends, "values": {"metres": 15}})
    for again in (False, True):
        if again:
            assert not [w for w in bring(drawn, tmp_path).warnings if "by hand" in w]
        after = rooms(drawn)
        assert after["102"].centroid.distance(after["105"].centroid) == pytest.approx(15, abs=0.1)
        assert after["103"].area == pytest.approx(2 * after["102"].area, rel=0.05)

    report = bring(drawn, drafted_file(tmp_path / "plan.pdf", scale=75))
    assert "The scale that was set by hand was for another drawing." in report.warnings
    assert rooms(drawn)["102"].area == pytest.approx(15, rel=0.15)


def test_a_pen_keeps_its_role_until_it_is_given_back(drawn, tmp_path):
    def call_it(role):
        edit(drawn, {"op": "set_pen", "values": {"pen": "#999999 0.25", "role": role}})

    def share():
        return rooms(drawn)["101"].area / rooms(drawn)["102"].area

    call_it("wall")
    bring(drawn, tmp_path)
    assert share() == pytest.approx(0.55, abs=0.05)
    call_it("nothing")
    assert share() == pytest.approx(1, abs=0.05)


def test_a_room_that_is_named_by_position_stays_itself_at_a_new_scale(tmp_path):
    building = Building.objects.create(slug="bare", name="Bare")
    bring(building, drafted_file(tmp_path / "plan.pdf", numbers=False))
    office = Space.objects.filter(kind="office").last()
    edit(building, {"op": "set_space", "room": office.room, "values": {"zone": "east"}})
    edit(building, {"op": "set_scale", "points": [[0, 0], [10, 0]], "values": {"metres": 13}})
    after = Space.objects.get(zone="east")
    assert (after.pk, after.room != office.room) == (office.pk, True)


def test_a_plan_that_was_never_drawn_has_no_pens(building):
    with pytest.raises(FloorPlanError, match="read from a drawing"):
        prepare_edits(
            building, [{"op": "set_pen", "floor": "1", "values": {"pen": "A", "role": ""}}]
        )
