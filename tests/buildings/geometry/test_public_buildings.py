from functools import cache

import numpy as np
import pytest

from benchmarks import fidelity
from benchmarks.fidelity_ellison import PAPER, least_overlaps
from benchmarks.fidelity_spbstu import distance_pairs
from buildings.geometry import unreachable, wall_crossings

load = cache(fidelity.load)


@pytest.mark.parametrize("name", [name for name in fidelity.SOURCES if name != "ellison"])
def test_rooms_are_reached_without_crossing_a_wall(shared, name):
    plan, network = load(shared / "buildings", name)
    rooms = sum(space.kind != "corridor" for space in plan.spaces)
    assert len(unreachable(plan, network)) <= 0.03 * rooms
    assert wall_crossings(plan, network) == []


def test_ellison_has_three_stairwells_and_no_hall_on_its_roof(shared):
    plan, network = load(shared / "buildings", "ellison")
    offices = {space.key for space in plan.spaces if space.kind == "office" and space.floor == "4"}
    lost = {key for key in unreachable(plan, network) if key.startswith("4/")}
    flights = sorted(
        (s.floor, s.to_floor) for s in network.segments if s.to_floor and not s.assumed
    )
    assert (len(offices), len(lost), offices & lost) == (46, 8, set())
    assert flights == [("2", "3")] * 3 + [("3", "4")] * 3
    assert sum(space.derived and space.floor == "4" for space in plan.spaces) == 1
    assert wall_crossings(plan, network) == []


@pytest.mark.parametrize("feet", PAPER)
def test_ellison_overlaps_are_near_the_papers(shared, feet):
    ours, published = least_overlaps(*load(shared / "buildings", "ellison"), feet), PAPER[feet]
    both = sorted(ours.keys() & published.keys())
    assert len(both) >= 6
    assert [ours[n] for n in both] == pytest.approx([published[n] for n in both], rel=0.06)


def test_spbstu_distances_are_near_the_authors(shared):
    folder = shared / "buildings"
    differences = [
        pair.difference
        for name in ("spbstu main", "spbstu no. 3")
        for pair in distance_pairs(folder / fidelity.SPBSTU, *load(folder, name))
    ]
    median, worst = np.percentile(differences, [50, 95])
    assert median <= 0.10
    assert worst <= 0.25
