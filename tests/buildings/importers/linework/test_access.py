"""Walks keep out of masonry, what nobody can enter is no room, and unsure doors are doubted."""

import numpy as np
from shapely import Point, box

from buildings.floorplan import Report
from buildings.geometry import derive, unreachable
from buildings.importers.linework.access import scraps
from buildings.importers.linework.cells import Cells, Clues
from buildings.importers.linework.doors import Doorway
from buildings.importers.linework.gaps import Opening
from tests.buildings.importers.linework.sketch import (
    OFFICES,
    RIGHT,
    line,
    numbers,
    read,
    ring,
    rooms,
    sheet,
    swings,
    text,
    walls,
)


def test_a_pier_that_partitions_of_another_pen_run_into_is_wall():
    pier = box(3, 2, 4.4, 2.6)
    partitions = [ring("Walls", box(3.6, y, 3.8, top)) for y, top in ((0, 2), (2.6, 4.5))]
    drawn = [*walls(box(3.5, 0, 3.9, 4.5)), ring("A", pier), *partitions, *swings()]
    plan, _, _ = read(sheet(drawn=drawn))
    assert [number for number, _ in rooms(plan)] == sorted(OFFICES)
    assert not any(space.shape.intersects(pier.buffer(-0.05)) for space in plan.spaces)
    assert len(plan.doors) == 6


def test_a_numbered_duct_too_narrow_to_stand_in_is_left_out():
    duct = box(11.5, 1, 11.9, 4)
    drawn = [*walls(pen="Walls"), ring("Walls", duct), ring("Walls", box(11.5, 0.8, 12.1, 4.2))]
    outlines = [ring("Rooms", each) for each in (duct, *OFFICES.values())]
    texts = [*numbers(), text("209", 11.7, 2)]
    plan, report, _ = read(sheet(*outlines, *swings(), drawn=drawn, texts=texts))
    assert rooms(plan) == RIGHT
    assert any("209" in each and "no room to stand in" in each for each in report.warnings)


def test_a_door_through_a_single_line_is_doubted():
    sill = line("A", (4.2, 4.5), (5.1, 4.5))
    plan, report, _ = read(sheet(drawn=[*walls(), sill, *swings()[:2], *swings()[4:]]))
    [doubt] = report.doubts
    assert (doubt.topic, doubt.lasting) == ("doors", True)
    assert Point(doubt.point).dwithin(sill.line, 0.2)
    assert unreachable(*derive(plan, Report())) == {}


def test_round_columns_are_no_chairs_though_some_stand_by_a_line():
    columns = [ring("C", room.centroid.buffer(0.25)) for room in OFFICES.values()]
    ducts = [ring("C", box(x, 1, x + 1.6, 1.7)) for x in (1, 4.8, 8.6)]
    assert read(sheet(*columns, *ducts))[0].desks == ()


def test_small_areas_that_lead_only_to_each_other_are_no_rooms():
    shapes = np.array([box(0, 0, 1, 1), box(1, 0, 2, 1), box(0, 2, 1, 3), box(1, 2, 6, 6)])
    cells = Cells(shapes, [], Clues(*np.empty((4, 0, 2))))
    doors = [Doorway(Opening(np.array([1, y]), np.array([1, y + 1])), (y, y + 1)) for y in (0, 2)]
    assert scraps(cells, doors, [""] * 4).tolist() == [True, True, False, False]
