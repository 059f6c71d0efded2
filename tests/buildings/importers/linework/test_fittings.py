"""Stairs, lifts, restrooms, desks and numbers that are drawn, not written."""

import numpy as np
import pytest
import shapely
from PIL import Image, ImageDraw, ImageFont
from shapely import Point, affinity, box

from buildings.importers.linework.sheet import Fill, Symbol
from tests.buildings.importers.linework.sketch import (
    OFFICES,
    RIGHT,
    kinds,
    line,
    moved,
    read,
    ring,
    rooms,
    sheet,
)
from tests.buildings.importers.plans import spots

BOWL = affinity.scale(Point(5, 0.4).buffer(1), 0.2, 0.33)
SYMBOLS = {
    "stairs": [line("A", (3.8, y), (5.2, y)) for y in np.arange(0.9, 3.2, 0.28)],
    "restroom": [ring("C", BOWL)],
}


@pytest.mark.parametrize("kind", SYMBOLS)
def test_a_symbol_gives_its_room_a_kind_at_any_angle(kind):
    plan, _, _ = read(moved(sheet(*SYMBOLS[kind]), degrees=31))
    assert kinds(plan) == {"202": kind}
    assert len(plan.spaces) == 7


def test_crossed_cars_make_a_lift():
    cars = [box(x, 0.2, x + 1.5, 2.2) for x in (4, 5.7)]
    crosses = [line("C", *car.exterior.coords[at : at + 3 : 2]) for car in cars for at in (0, 1)]
    plan, _, _ = read(sheet(*crosses, *(ring("C", car) for car in cars)))
    assert kinds(plan) == {"202": "lift"}


def test_a_flight_in_a_corridor_is_a_space_of_its_own():
    plan, _, _ = read(sheet(*(line("C", (x, 4.8), (x, 5.8)) for x in np.arange(5.2, 7.9, 0.28))))
    assert sorted(space.kind for space in plan.spaces if space.kind) == ["corridor", "stairs"]


def test_chairs_at_desks_are_desks_and_those_at_a_table_are_not():
    seats = [(x, 1.5) for x in (1.5, 5.3, 9.1)]
    desks = [ring("C", box(x - 0.8, 0.3, x + 0.8, 1.1)) for x, _ in seats]
    table = [ring("C", box(0.6, 9, 3, 9.9))]
    chairs = [ring("C", Point(seat).buffer(0.3)) for seat in seats]
    chairs += [ring("C", Point(x, y).buffer(0.24)) for x in (1, 1.7, 2.4) for y in (8.7, 10.2)]
    plan, _, _ = read(sheet(*desks, *table, *chairs))
    assert (spots(plan.desks), rooms(plan)) == (seats, RIGHT)
    assert kinds(plan) == dict.fromkeys(["201", "202", "203"], "office")


def test_symbols_named_for_desks_are_desks_without_chairs():
    desks = [ring("C", box(x, 1, x + 1.6, 1.8), symbol=at) for at, x in enumerate((1, 5))]
    plan, _, _ = read(sheet(*desks, symbols=[Symbol("Desk 160", "C")] * 2))
    assert spots(plan.desks) == [(1.8, 1.4), (5.8, 1.4)]


def outlined(words, centre):
    """Lettering as a designer's program saves it, in a font that the reader does not know."""
    image = Image.new("1", (260, 110))
    ImageDraw.Draw(image).text((130, 55), words, 1, ImageFont.load_default(100), anchor="mm")
    y, x = np.nonzero(np.array(image))
    ink = shapely.union_all(shapely.box(x, -y, x + 1, 1 - y)).simplify(1.2)
    return shapely.transform(ink, lambda xy: (xy - (130, -55)) * 0.005 + centre).geoms


@pytest.mark.slow
def test_numbers_that_are_only_shapes_are_read_and_doubted():
    written = dict(zip(["210", "234", "256", "278", "290", "217A"], OFFICES.values(), strict=True))
    fills = [
        Fill("ink", glyph)
        for number, room in written.items()
        for glyph in outlined(number, room.centroid.coords[0])
    ]
    plan, report, _ = read(sheet(texts=[], fills=fills))
    found = {space.room: round(space.shape.area, 1) for space in plan.spaces if space.room}
    assert found == dict.fromkeys(written, 16.2)
    assert "read from their shapes" in report.doubts[0].text
