from functools import cache

import numpy as np
import pytest

from benchmarks import fidelity
from benchmarks.fidelity.campus import usable
from benchmarks.fidelity.doors import close_pairs
from benchmarks.fidelity.ellison import PAPER, least_overlaps
from benchmarks.fidelity.faults import RIGHT, result_of
from benchmarks.fidelity.spbstu import distance_pairs
from buildings.geometry import behind_offices, unreachable, wall_crossings

load = cache(fidelity.load)


@pytest.mark.parametrize("name", [name for name in fidelity.SOURCES if name != "westport"])
def test_rooms_are_reached_without_crossing_a_wall(shared, name):
    plan, network = load(shared / "buildings", name)
    rooms = sum(space.kind != "corridor" for space in plan.spaces)
    assert len(unreachable(plan, network)) <= 0.03 * rooms
    assert wall_crossings(plan, network) == []


def test_ellison_has_three_stairwells_and_no_hall_on_its_roof(shared):
    plan, network = load(shared / "buildings", "ellison")
    offices = {space.key for space in plan.spaces if space.kind == "office" and space.floor == "4"}
    lost = {key for key in unreachable(plan, network) if key.startswith("4/")}
    stairs = [s for s in network.segments if s.way == "stairs" and not s.assumed]
    flights = sorted((s.floor, s.to_floor) for s in stairs)
    (hall,) = [space.shape for space in plan.spaces if space.derived and space.floor == "4"]
    on_the_roof = {s.key for s in plan.spaces if s.floor == "4" and s.shape.distance(hall) > 2}
    # The paper has 46 offices on this floor.
    assert (len(offices), offices & lost) == (46, set())
    assert lost <= on_the_roof
    assert flights == [("2", "3")] * 3 + [("3", "4")] * 3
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


@pytest.mark.parametrize("name", RIGHT)
def test_each_small_map_gives_its_right_result(shared, name):
    assert RIGHT[name](result_of(shared / "faults" / "maps", name))


def test_ellison_is_usable_as_it_is_imported(shared):
    rooms, reached, offices, _, behind = usable(*load(shared / "buildings", "ellison"))
    assert reached >= 0.92 * rooms
    assert behind < 0.03 * offices


def test_hpi_keeps_its_doors_and_caution_makes_up_for_losing_them(shared):
    plan, network = load(shared / "buildings", "hpi")
    assert (len(plan.floors), sum(not door.derived for door in plan.doors)) == (3, 216)
    assert behind_offices(plan, network) == {}
    pairs = close_pairs(plan, network)
    assert pairs.true - pairs.guessed
    assert pairs.true <= pairs.cautious


def test_the_benchmark_says_what_data_it_lacks(tmp_path, capsys):
    fidelity.main(tmp_path)
    assert str(tmp_path / "hpi") in capsys.readouterr().err
