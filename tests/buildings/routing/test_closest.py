import random

import pytest

from buildings.routing import office_distances
from tests.buildings.geometry.plans import derived, door, straight

MEASURES = ["walking", "straight"]


def distances(items, measure, **options):
    return office_distances(*derived(*items)[:2], measure=measure, **options)


@pytest.mark.parametrize(("measure", "across", "along"), [("walking", 2, 10.6), ("straight", 2, 8)])
def test_a_guessed_door_may_be_anywhere_in_an_inner_wall(measure, across, along):
    least = distances(straight(), measure, cautious=True)
    assert least["1/N1", "1/N2"] == 0
    assert least["1/N1", "1/N3"] == pytest.approx(4)
    assert least["1/N1", "1/S1"] == pytest.approx(across)
    assert least["1/N1", "1/N4"] == pytest.approx(along)


def real_doors(seed):
    chance = random.Random(seed)
    return [door(x + chance.uniform(0.4, 3.6), y) for x in range(0, 20, 4) for y in (-1, 1)]


@pytest.mark.parametrize("measure", MEASURES)
def test_no_real_doors_are_closer_than_the_cautious_distance(measure):
    least = distances(straight(), measure, cautious=True)
    for seed in range(5):
        true = distances([*straight(), *real_doors(seed)], measure)
        # Doors that nearly face each other share a node of the network.
        assert all(metres >= least[pair] - 0.25 for pair, metres in true.items())


@pytest.mark.parametrize("measure", MEASURES)
def test_drawn_doors_need_no_caution(measure):
    items = [*straight(), *real_doors(0)]
    assert distances(items, measure, cautious=True) == distances(items, measure)
