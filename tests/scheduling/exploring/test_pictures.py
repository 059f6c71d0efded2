import pytest

from buildings.drawing import SHADES, shade_key
from scheduling.charts import Axis
from scheduling.exploring.pictures import walkers
from scheduling.exploring.study import Study
from scheduling.exploring.wording import just_below, rounded_up


@pytest.mark.parametrize(
    ("axis", "ticks"),
    [
        (Axis("", 37), [0, 10, 20, 30, 40]),
        (Axis("", 0.3), [0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3]),
        (Axis("", 2, whole=True), [0, 1, 2]),
        (Axis("", 0, whole=True), [0, 1]),
    ],
)
def test_an_axis_ends_at_a_round_number(axis, ticks):
    assert axis.ticks == ticks


def test_the_key_accounts_for_every_number_of_walkers():
    assert shade_key(20) == list(zip(SHADES, ["1", "2", "3-4", "5-9", "10-20"], strict=True))
    assert shade_key(1) == [(SHADES[0], "1")]


def test_a_length_is_rounded_to_the_side_on_which_its_claim_holds():
    assert rounded_up(6.001, 1) == 6.01
    assert rounded_up(6.096, 0.3048) == pytest.approx(6.096)
    assert just_below(6, 1) == 5.99


def test_the_shaded_corridors_add_up_to_the_point_s_overlap(policy, staff):
    study = Study(policy)
    point = study.frontier().points[-1]

    lengths = study.posed.problem.segments
    shaded = sum(lengths[f"s{s}"] * n * (n - 1) / 2 for s, n in walkers(study, point).items())

    assert shaded == pytest.approx(point.overlap)
    assert len(point.people) == 4
