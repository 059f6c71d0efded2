import pytest

from buildings.floorplan import Report
from buildings.geometry import derive, unreachable
from tests.buildings.geometry.plans import (
    corridor,
    courtyard,
    derived,
    door,
    path,
    plan_of,
    row,
    space,
    straight,
    tower,
    walk,
)


def total(network, **wanted):
    chosen = [s for s in network.segments if all(getattr(s, k) == v for k, v in wanted.items())]
    return round(sum(segment.length for segment in chosen), 2)


def test_a_drawn_centreline_replaces_the_derived_one():
    _, network, _ = derived(*straight(), path((0.5, 0.4), (19.5, 0.4)))
    assert total(network, derived=False, space="1/C") == 19
    assert total(network, derived=True) == 10
    assert walk(network, "1/N1", "1/N5") == 17.2


def test_a_one_way_line_along_part_of_a_corridor_cannot_be_bypassed():
    _, network, _ = derived(*straight(), path((4, 0.3), (12, 0.3), one_way=True))
    assert walk(network, "1/N1", "1/N5") == pytest.approx(18, abs=1)
    assert walk(network, "1/N5", "1/N1") is None


def test_a_short_connection_adds_to_the_derived_lines():
    annex = *row("A", 30, 1, 2), corridor("D", 30, -1, 38, 1)
    plan, network, _ = derived(*straight(), *annex, path((19, 0), (29.7, 0)))
    assert unreachable(plan, network) == {}
    assert walk(network, "1/N1", "1/A2") == 36


def test_a_line_through_a_wall_puts_a_door_there():
    plan, network, _ = derived(*straight(), path((1, 0), (1, 3)))
    assert [d.point.coords[0] for d in plan.doors if d.point.x < 4 and d.point.y > 0] == [(1, 1)]
    assert walk(network, "1/N1", "1/N2") == 7


def test_lines_are_joined_where_they_cross_or_nearly_touch():
    rooms = space("A", -4, -2, 0, 2), space("B", 8, 10, 12, 14), space("D", 20, -2, 24, 2)
    lines = path((0, 0), (14, 0)), path((10, -3), (10, 10)), path((14.3, 0), (20, 0))
    _, network, report = derived(*rooms, *lines)
    assert (walk(network, "1/A", "1/B"), walk(network, "1/A", "1/D")) == (20, 20)
    assert "Floor 1: closed 1 gap in the drawn paths, of up to 0.30 m." in report.guesses


def test_rooms_beside_a_drawn_line_get_doors_to_it():
    _, network, _ = derived(*row("N", 0, 1, 3), path((-5, 0), (30, 0)))
    assert walk(network, "1/N1", "1/N3") == 10


def test_a_piece_too_far_away_to_mend_is_reported():
    lines = path((0, 0), (20, 0)), path((25, 0), (32, 0))
    *_, report = derived(*lines, door(-1, 0, entrance=True))
    assert report.warnings == [
        "Floor 1: a part with 7.0 m of drawn path does not lead to an entrance. It comes within "
        "5.0 m of the rest at (25.0, 0.0); add a door or a path if there is a way through."
    ]


@pytest.mark.parametrize("y", [0, 0.4], ids=["exactly", "roughly"])
def test_a_rule_covers_only_the_stretch_that_it_marks(y):
    _, network, _ = derived(
        *straight(), path((12, y), (5, y), derived=True, one_way=True, capacity=4)
    )
    assert total(network) == 26
    assert total(network, one_way=True, capacity=4) == 7
    assert walk(network, "1/N5", "1/N1") == 18
    assert walk(network, "1/N1", "1/N5") is None


def test_a_whole_ring_can_be_one_way():
    ring = path((6, 6), (34, 6), (34, 26), (6, 26), (6, 6), derived=True, one_way=True)
    _, network, _ = derived(*courtyard(), ring)
    assert walk(network, "1/S4", "1/S5") == pytest.approx(6, abs=0.1)
    assert walk(network, "1/S5", "1/S4") == pytest.approx(96 - 4 + 2, abs=0.1)


def test_a_rule_between_floors_goes_to_the_stairs_there():
    _, network, _ = derived(
        *tower(), path((22, 0), (22, 0), floor="2", to_floor="1", derived=True, one_way=True)
    )
    assert [(s.way, s.floor) for s in network.segments if s.one_way] == [("stairs", "2")]


def test_a_rule_that_no_longer_fits_is_reported():
    *_, report = derived(*straight(), path((0, 30), (9, 30), derived=True, closed=True))
    assert "along 1 line marked one-way, closed or limited: (0.0, 30.0)" in report.warnings[0]


def test_segments_given_back_as_derived_paths_change_nothing():
    rule = path((5, 0), (12, 0), derived=True, closed=True)
    plan, network, _ = derived(*tower(one_way="down"), rule)
    fields = ("floor", "to_floor", "way", "one_way", "closed", "capacity", "derived")
    paths = [path(*s.line.coords, **{f: getattr(s, f) for f in fields}) for s in network.segments]
    assert derive(plan_of(*plan.spaces, *plan.doors, *paths), Report())[1] == network
