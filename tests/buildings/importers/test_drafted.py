"""Made-up buildings, drawn as wall lines in several styles and formats, and read back."""

from functools import partial
from pathlib import Path

import numpy as np
import pytest
import shapely
from scipy.spatial.distance import pdist
from shapely import affinity

from buildings.floorplan import Kind, Report
from buildings.geometry import derive, unreachable
from scripts.drafting.building import sample_court
from scripts.drafting.drafter import Style, draft
from scripts.drafting.writers import MARGIN, write_dxf, write_pdf, write_png, write_svg
from tests.buildings.importers.plans import read

pytestmark = pytest.mark.slow

TRUTH = sample_court(floors=1)
STYLES = {
    "double": Style(),
    "solid-furnished": Style(walls="solid", furniture=True),
    "gaps-turned": Style(swings=False, rotation=27, names=False),
    "one-layer": Style(one_layer=True, furniture=True, grid=True, rotation=-90),
    "single-lines": Style(walls="single", grid=True, rotation=8),
}
WRITERS = {
    "mm.dxf": write_dxf,
    "odd.dxf": partial(write_dxf, unit=0.0372),
    "pdf": lambda path, marks: write_pdf(path, [marks], scale=237),
    "svg": write_svg,
}
CASES = [
    ("double", "mm.dxf"),
    ("double", "svg"),
    ("solid-furnished", "odd.dxf"),
    ("gaps-turned", "mm.dxf"),
    ("one-layer", "odd.dxf"),
    ("single-lines", "pdf"),
]
#: Without a door swing or a note, the scale rests on the usual width of a doorway.
SCALE_ERROR = 0.1


def rooms_of(plan):
    rooms = [space for space in plan.spaces if space.kind != Kind.CORRIDOR]
    return sorted(rooms, key=lambda space: (space.floor, space.room))


def distances(rooms):
    """Between the middles of all pairs, which neither turning nor shifting changes."""
    return pdist(shapely.get_coordinates(shapely.centroid([room.shape for room in rooms])))


def read_back(path):
    plan, network = derive(read(path)[0], Report())
    assert unreachable(plan, network) == {}
    return plan


@pytest.mark.parametrize(("style", "format"), CASES)
def test_a_drafted_floor_reads_back(tmp_path, style, format):
    plan = read_back(WRITERS[format](tmp_path / f"plan.{format}", draft(TRUTH, "1", STYLES[style])))
    found, drawn = rooms_of(plan), rooms_of(TRUTH)
    assert [room.room for room in found] == [room.room for room in drawn]
    apart, truly = distances(found), distances(drawn)
    scale = np.median(apart / truly)
    assert scale == pytest.approx(1, abs=SCALE_ERROR)
    assert np.abs(apart / scale - truly).max() < 0.5
    kinds = [room.kind for room in found]
    assert (kinds.count(Kind.STAIRS), kinds.count(Kind.LIFT)) == (2, 1)
    doors = shapely.multipoints([door.point for door in plan.doors if not door.derived])
    assert all(room.shape.dwithin(doors, 0.2) for room in found)
    assert sum(not door.entrance for door in TRUTH.doors) <= len(doors.geoms) <= len(TRUTH.doors)


@pytest.mark.parametrize("style", ["double", "solid-furnished", "gaps-turned"])
def test_each_office_of_a_picture_is_a_room_of_its_own(tmp_path, style):
    marks, pixels = draft(TRUTH, "1", STYLES[style]), 36
    plan, _, choices = read(write_png(tmp_path / "plan.png", marks, pixels_per_metre=pixels))
    plan, network = derive(plan, Report())
    corner = shapely.total_bounds([mark.shape for mark in marks])[:2] - MARGIN
    assert choices.scale * pixels == pytest.approx(1, abs=SCALE_ERROR)
    for office in (room for room in TRUTH.spaces if room.kind == Kind.OFFICE):
        turned = affinity.rotate(office.shape, STYLES[style].rotation, origin=(0, 0))
        drawn = shapely.transform(turned, lambda xy: (xy - corner) * pixels)
        shape = affinity.affine_transform(drawn, choices.placements[0].matrix)
        [found] = (space for space in plan.spaces if space.shape.contains(shape.centroid))
        assert (found.shape & shape).area > 0.85 * (found.shape | shape).area
        assert found.key not in unreachable(plan, network)


def test_the_example_is_its_building():
    plan, truth = read_back(Path(__file__).parents[3] / "examples" / "plan.pdf"), sample_court()
    found, drawn = rooms_of(plan), rooms_of(truth)
    assert [(room.key, room.kind) for room in found] == [(room.key, room.kind) for room in drawn]
    assert distances(found) == pytest.approx(distances(drawn), abs=0.1)
