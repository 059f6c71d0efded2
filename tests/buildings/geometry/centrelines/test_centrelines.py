import pytest
import shapely
from shapely import LineString, Point, affinity, box

from buildings.geometry import wall_crossings
from buildings.geometry.centrelines.straightening import centrelines
from tests.buildings.geometry.plans import (
    corridor,
    derived,
    door,
    lobby,
    row,
    space,
    straight,
    walk,
)


def drawn(shape):
    return shapely.multilinestrings([LineString(line) for line in centrelines(shape)])


@pytest.mark.parametrize("degrees", [0, 17, 45, 90])
def test_a_straight_corridor_has_one_line_along_its_middle(degrees):
    shape = affinity.rotate(box(0, -1, 30, 1), degrees, origin=(0, 0))
    (line,) = affinity.rotate(drawn(shape), -degrees, origin=(0, 0)).geoms
    assert line.bounds == pytest.approx((0.3, 0, 29.7, 0), abs=0.05)


def test_door_recesses_and_a_bay_do_not_bend_the_line():
    recesses = [box(x, 1, x + 1.1, 1.5) for x in range(2, 38, 4)]
    (line,) = drawn(shapely.union_all([box(0, -1, 40, 1), box(14, -3.5, 26, 0), *recesses])).geoms
    assert line.bounds[1::2] == pytest.approx((0, 0), abs=0.05)


@pytest.mark.parametrize(
    ("arms", "count"),
    [
        ([box(-1, -1, 20, 1), box(-1, -1, 1, 20)], 2),
        ([box(-20, -1, 20, 1), box(-1, -1, 1, 20)], 3),
        ([box(-20, -1, 20, 1), box(-1, -20, 1, 20)], 4),
    ],
    ids=["L", "T", "X"],
)
def test_corridors_meet_squarely_in_one_point(arms, count):
    lines = drawn(shapely.union_all(arms)).geoms
    assert [line.boundary.distance(Point(0, 0)) < 0.05 for line in lines] == [True] * count


def test_a_ring_has_four_straight_sides():
    lines = drawn(box(0, 0, 30, 20) - box(2, 2, 28, 18))
    assert sorted(line.length for line in lines.geoms) == pytest.approx([18, 18, 28, 28], abs=0.1)


def test_a_square_has_only_its_centre():
    assert centrelines(box(0, 0, 4, 4)) == [((2, 2), (2, 2))]


def test_nobody_squeezes_between_a_column_and_the_wall():
    lines = drawn(box(0, 0, 20, 3) - box(10, 0.3, 10.5, 0.8))
    assert lines.bounds[1] > 1


def test_everyone_on_a_corridor_shares_its_segments_and_nothing_is_spare():
    _, network, _ = derived(*straight())
    assert walk(network, "1/N1", "1/S5") == 18
    assert walk(network, "1/N2", "1/S2") == 2
    assert sum(segment.length for segment in network.segments) == 16 + 10
    assert {segment.space for segment in network.segments} == {"1/C"}


def test_a_lobby_with_columns_is_crossed_in_a_straight_line():
    plan, network, _ = derived(*lobby())
    assert walk(network, "1/N4", "1/n2") == pytest.approx(24 + 2, abs=0.3)
    assert wall_crossings(plan, network) == []


def test_neighbours_on_a_large_hall_do_not_go_by_way_of_its_middle():
    _, network, _ = derived(*row("N", 0, 20, 6), corridor("C", 0, 0, 24, 20))
    assert walk(network, "1/N3", "1/N4") == pytest.approx(4 + 2 * 0.8, abs=0.2)


def test_a_hall_with_very_many_doors_keeps_a_small_network():
    _, network, _ = derived(
        *row("N", 0, 30, 30), *row("S", 0, -5, 30), corridor("C", 0, 0, 120, 30)
    )
    assert len(network.segments) < 20 * 60
    assert walk(network, "1/N10", "1/N11") < 6


def test_a_walk_through_an_l_shaped_room_goes_round_its_corner():
    outer = space("A", box(0, 1, 10, 3) | box(8, 1, 10, 10))
    items = [corridor("C", 0, -1, 10, 1), outer, space("B", 8, 10, 12, 14), door(1, 1), door(9, 10)]
    plan, network, _ = derived(*items, door(0, 0, entrance=True))
    (inside,) = [segment for segment in network.segments if segment.through_room]
    assert inside.space == "1/A"
    assert outer.shape.covers(inside.line)
    assert inside.length == pytest.approx(14.9, abs=0.2)
    assert wall_crossings(plan, network) == []


def test_a_wall_drawn_as_a_hairline_is_not_walked_through():
    hall = box(0, 0, 20, 4) - box(0, 2, 17, 2.0004)
    _, network, _ = derived(corridor("C", hall), space("N", 0, 4, 4, 9), space("S", 0, -5, 4, 0))
    assert walk(network, "1/N", "1/S") > 30


def test_each_segment_names_the_corridor_that_it_runs_in():
    halves = corridor("west", 0, -1, 8, 1), corridor("east", 8, -1, 20, 1)
    _, network, _ = derived(*straight()[:-1], *halves)
    lengths = {"1/west": 0, "1/east": 0}
    for segment in network.segments:
        lengths[segment.space] += segment.length
    assert lengths == {"1/west": 6 + 4, "1/east": 10 + 6}


def test_a_row_of_columns_does_not_part_the_people_on_a_corridor():
    columns = shapely.union_all([box(x, -0.2, x + 0.4, 0.2) for x in (4, 8, 12, 16)])
    rooms = row("N", 0, 2, 5) + row("S", 0, -7, 5)
    plan, network, _ = derived(*rooms, corridor("C", box(0, -2, 20, 2) - columns))
    nodes = {node for segment in network.segments for node in (segment.start, segment.end)}
    assert len(network.segments) == len(nodes) - 1
    assert walk(network, "1/N1", "1/S5") == pytest.approx(20, abs=0.3)
    assert wall_crossings(plan, network) == []
