import re
from dataclasses import replace
from itertools import pairwise
from xml.etree import ElementTree

import numpy as np
import pytest
from shapely import Point, box

from buildings.drawing import Mark, Trace, draw_stack
from buildings.floorplan import Desk, Floor, FloorPlan, Report, Space
from buildings.network import Network
from buildings.revisions.importing import Derived
from tests.fixtures.annex import annex_plan


def points(storey):
    """The corners of a floor's slab, in the picture."""
    offset = np.array(re.findall(r"-?[\d.]+", storey.get("transform")), float)
    return np.array(re.findall(r"-?[\d.]+", storey[1].get("d")), float).reshape(-1, 2) + offset


@pytest.mark.parametrize("count", [1, 2, 6, 20, 60])
@pytest.mark.parametrize("depth", [8, 40])
def test_every_floor_is_in_the_picture_and_hides_no_other(count, depth):
    floors = tuple(Floor(name=str(level), level=level) for level in range(count))
    spaces = tuple(Space(floor=floor.name, shape=box(0, 0, 40, depth)) for floor in floors)
    plan = FloorPlan(floors=floors[::-1], spaces=spaces)
    towers = draw_stack(plan, Network(segments=(), access={}, entrances=()), title="")
    assert [name for tower in towers for name in tower.floors[::-1]] == [f.name for f in floors]
    assert len(towers) == {20: 2, 60: 3}.get(count, 1)
    for tower in towers:
        svg = ElementTree.fromstring(tower.picture)
        size, slabs = np.array(svg.get("viewBox").split()[2:], float), list(map(points, svg))
        assert all((slab >= 0).all() and (slab <= size).all() for slab in slabs)
        assert all(upper[:, 1].max() < lower[:, 1].min() for lower, upper in pairwise(slabs))
        assert np.ptp(slabs[0][:, 0]) > 140


def test_offices_and_routes_lie_on_their_own_floors_which_stairs_and_lifts_join():
    derived = Derived.from_plan(annex_plan(), Report())
    (tower,) = draw_stack(
        derived.plan,
        derived.network,
        title="",
        marks={"2/201": Mark("<Di>")},
        strokes={"1": [Trace([(0, 1), (9, 1)])]},
    )
    lower, upper = ElementTree.fromstring(tower.picture)
    assert [part.get("class") for part in lower if part.get("class")] == [
        "stroke",
        "flight",
        "flight",
    ]
    assert [part[0].text for part in upper if part.get("class")] == ["201: <Di>"]


@pytest.mark.parametrize(("desks", "raised"), [(2, ["101: Ada, Ben"]), (4, ["D0: Ada", "D1: Ben"])])
def test_a_small_office_is_raised_whole_and_an_open_room_by_its_desks(desks, raised):
    row = (Desk(floor="1", room="101", name=f"D{x}", point=Point(x, 4)) for x in range(desks))
    plan, marks = (
        replace(annex_plan(), desks=tuple(row)),
        {"1#D0": Mark("Ada"), "1#D1": Mark("Ben")},
    )
    (tower,) = draw_stack(
        plan, Network(segments=(), access={}, entrances=()), title="", marks=marks
    )
    assert re.findall("<title>(.*?)<", tower.picture) == raised
