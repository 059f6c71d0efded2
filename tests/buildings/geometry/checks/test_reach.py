from dataclasses import replace

import pytest
from shapely import LineString, box

from buildings.geometry import unreachable, wall_crossings
from tests.buildings.geometry.plans import derived, door, path, row, straight

WING = [*straight(), door(0, 0, entrance=True)]


def locked_rooms(floor):
    """Three rooms whose only doors are between them, numbered as a suite."""
    rooms = row("A", 50, 1, 3, floor=floor)
    rooms = [replace(r, room=n) for r, n in zip(rooms, ["A1", "A1b", "A1bc"], strict=True)]
    return [*rooms, door(54, 3, floor), door(58, 3, floor)]


@pytest.mark.parametrize(
    ("extra", "key", "why"),
    [
        (
            [path((15, 0), (17, 0), derived=True, closed=True)],
            "1/N5",
            "Every way to it from an entrance is closed.",
        ),
        (
            [path((15, 0), (17, 0), derived=True, one_way=True)],
            "1/N5",
            "One-way rules leave no way back from it to an entrance.",
        ),
        (
            [path((17, 0), (15, 0), derived=True, one_way=True)],
            "1/N5",
            "One-way rules leave no way to it from an entrance.",
        ),
        (locked_rooms("2"), "2/A1", "No stairs or lift lead from an entrance to floor 2."),
        (
            locked_rooms("1"),
            "1/A1",
            "It is in a part of floor 1 that is cut off from every entrance.",
        ),
        (row("A", 50, 1, 1), "1/A1", "No door leads from it to a corridor."),
        (row("A", 0, 6, 1, closed=True), "1/A1", "It is closed."),
    ],
)
def test_the_reason_is_given(extra, key, why):
    plan, network, _ = derived(*WING, *extra)
    reasons = unreachable(plan, network)
    assert reasons[key] == why
    assert "1/N4" not in reasons


@pytest.mark.parametrize(
    ("points", "crossed"),
    [
        ([(2, 0), (2, 3)], False),
        ([(3.5, 0), (3.5, 3)], True),
        ([(2, 3), (6, 3)], True),
        ([(18, 0), (25, 0)], True),
    ],
    ids=["by the door", "beside the door", "room to room", "out of the building"],
)
def test_the_wall_check_finds_a_line_through_a_wall(points, crossed):
    plan, network, _ = derived(*WING)
    segment = replace(network.segments[0], line=LineString(points))
    crossings = wall_crossings(plan, replace(network, segments=(segment,)))
    assert [crossing.segment for crossing in crossings] == [segment] * crossed


def test_the_wall_check_sees_a_hairline_wall_in_a_corridor():
    plan, network, _ = derived(*WING)
    walled = replace(plan.spaces[-1], shape=box(0, -1, 20, 1) - box(8, -0.5, 8.001, 1))
    (crossing,) = wall_crossings(replace(plan, spaces=(*plan.spaces[:-1], walled)), network)
    assert crossing.point.coords[0] == pytest.approx((8, 0), abs=0.01)
