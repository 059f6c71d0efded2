import numpy as np
import pytest

from benchmarks.meetings.model import STOREY, Tracks, count_meetings
from buildings.floorplan import Report
from buildings.geometry import derive
from buildings.routing import Router
from tests.fixtures.annex import annex_plan

EASTWARDS = np.array([[1.3 * second, 0, 0] for second in range(20)])


@pytest.mark.parametrize(
    ("other", "meetings"),
    [
        pytest.param((1, 0, EASTWARDS[::-1]), 1, id="head on"),
        pytest.param((1, 1, EASTWARDS), 1, id="a step behind all the way"),
        pytest.param((1, 2, EASTWARDS), 0, id="2.6 m behind"),
        pytest.param((1, 60, EASTWARDS[::-1]), 0, id="a minute later"),
        pytest.param((1, 0, EASTWARDS + np.array([0, 0, STOREY])), 0, id="a floor above"),
        pytest.param((0, 0, EASTWARDS[::-1]), 0, id="the same person"),
    ],
)
def test_two_walks_meet_at_most_once(other, meetings):
    assert count_meetings([(0, 0, EASTWARDS), other]) == meetings


def test_a_walker_goes_from_the_entrance_up_to_the_office_without_a_jump():
    plan, network = derive(annex_plan(), Report())
    (route,) = Router(plan, network, visits=["entrance"]).routes("2/201")
    walker = Tracks(plan, network).walker("2/201", route)
    assert walker.way_out[0] == pytest.approx([2, 2, STOREY])
    assert walker.way_in[0] == pytest.approx([0, 1, 0], abs=1.3)
    assert np.linalg.norm(np.diff(walker.way_in, axis=0), axis=1).max() <= 1.3 + 1e-9
