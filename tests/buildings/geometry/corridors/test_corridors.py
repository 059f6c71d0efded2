import pytest
import shapely
from shapely import Point, box

from buildings.geometry import unreachable
from tests.buildings.geometry.plans import (
    column,
    corridor,
    courtyard,
    derived,
    door,
    l_shaped,
    lobby,
    rooms_only,
    row,
    space,
    straight,
    thick_walled,
    walk,
)


def ground(plan):
    return shapely.union_all([space.shape for space in plan.spaces if space.derived])


def test_the_gap_between_two_rows_of_rooms_is_a_corridor():
    plan, network, report = derived(*rooms_only(straight()))
    made = plan.spaces[-1]
    assert (made.room, made.kind, made.derived) == ("C1", "corridor", True)
    assert made.shape.equals(box(0, -1, 20, 1))
    assert walk(network, "1/N1", "1/S5") == 18
    assert report.guesses[0] == "Floor 1: made 1 corridor of the space between rooms, 40 m² in all."


def test_thick_walls_are_not_corridors():
    plan, *_ = derived(*thick_walled(rooms_only(straight()), wall=0.6))
    assert ground(plan).bounds == pytest.approx((0.3, -1.3, 19.7, 1.3), abs=0.01)


@pytest.mark.parametrize("outline", [None, box(-0.3, -0.3, 40.3, 32.3)], ids=["bare", "outlined"])
def test_a_courtyard_gets_no_hall(outline):
    plan, *_ = derived(*rooms_only(courtyard()), outline=outline)
    assert ground(plan).equals(courtyard()[-1].shape)


def test_the_inside_corner_of_an_l_gets_no_hall():
    plan, *_ = derived(*rooms_only(l_shaped()))
    assert l_shaped()[-1].shape.covers(ground(plan))


def test_a_light_well_as_narrow_as_a_corridor_is_left_alone():
    north = row("n", 0, 9, 5) + row("o", 0, 16, 5)
    plan, *_ = derived(*rooms_only(straight()), *north)
    assert ground(plan).equals(box(0, -1, 20, 1) | box(0, 14, 20, 16))


def test_plant_rooms_on_a_roof_are_not_joined_up():
    roof = space("P1", 30, 0, 34, 3, kind="other"), space("P2", 30, 6, 34, 9, kind="other")
    plan, network, _ = derived(*rooms_only(straight()), *roof)
    assert ground(plan).equals(box(0, -1, 20, 1))
    assert set(unreachable(plan, network)) == {"1/P1", "1/P2"}


def test_a_drawn_corridor_is_not_carried_on_out_of_doors():
    plan, network, _ = derived(*straight(), space("shed", 23, -2, 27, 2))
    assert ground(plan).is_empty
    assert set(unreachable(plan, network)) == {"1/shed"}


def test_a_corridor_runs_on_along_the_longer_row():
    plan, network, _ = derived(*row("N", 0, 1, 8), *row("S", 0, -6, 5))
    assert ground(plan).equals(box(0, -1, 32, 1))
    assert walk(network, "1/S1", "1/N8") == 30


def test_a_lobby_joins_two_wings():
    plan, network, _ = derived(*rooms_only(lobby()))
    assert ground(plan).contains(Point(26, 0))
    assert unreachable(plan, network) == {}


def test_of_the_ground_between_two_wings_only_the_way_across_is_taken():
    south = row("a", 0, 0, 12) + row("b", 0, 7, 12)
    north = row("c", 0, 24, 12) + row("d", 0, 31, 12)
    plan, network, _ = derived(*south, *north, *column("w", -8, 0, 9))
    assert unreachable(plan, network) == {}
    assert not ground(plan).intersects(box(10, 12.1, 48, 23.9))


def test_an_outline_gives_a_single_row_its_corridor():
    plan, network, _ = derived(*row("N", 0, 1, 5), outline=box(-0.35, -1.35, 20.35, 6.8))
    assert ground(plan).equals(box(0, -1, 20, 1))
    assert walk(network, "1/N1", "1/N5") == 18


def test_drawn_doors_say_which_side_the_corridor_is_on():
    rooms = row("A", 0, 0, 4) + row("B", 0, 7, 4) + row("D", 0, 14, 4)
    doors = [door(x, y) for x in (2, 6, 10, 14) for y in (12, 14)]
    plan, *_ = derived(*rooms, *doors)
    assert ground(plan).equals(box(0, 12, 16, 14))


def test_an_undrawn_part_of_a_corridor_is_filled_in():
    drawn = corridor("C", 0, -1, 4, 1)
    plan, network, _ = derived(*rooms_only(straight()), drawn)
    assert ground(plan).equals(box(4, -1, 20, 1))
    assert walk(network, "1/N1", "1/S5") == 18


def test_the_doors_of_a_single_row_show_where_its_corridor_is():
    plan, network, _ = derived(*row("N", 0, 1, 5), *(door(x, 1) for x in range(2, 20, 4)))
    assert ground(plan).covers(box(0, -1, 20, 1))
    assert walk(network, "1/N1", "1/N5") == pytest.approx(18, abs=0.1)
