import dataclasses
import math
import re
from xml.etree import ElementTree

import pytest
from shapely import LineString, Point, affinity, box

from buildings.drawing import ACCENT, Mark, Trace, draw_floor, long_side_angle
from buildings.floorplan import Desk, FloorPlan, Report, Space, Wall
from buildings.revisions.importing import Derived
from buildings.routing import Router
from tests.fixtures.annex import annex_plan

SVG = "{http://www.w3.org/2000/svg}"


def drawn(plan, **options):
    return ElementTree.fromstring(draw_floor(plan, "1", title="Floor 1", **options))


def test_marks_and_strokes_are_drawn_and_their_text_stays_text():
    note = "<script>&"
    svg = drawn(annex_plan(), marks={"1/101": Mark(note)}, strokes=[Trace([(0, 1), (4, 1)])])
    (marked,) = svg.iterfind(f".//{SVG}path[@class='marked']")
    (stroke,) = svg.iterfind(f".//{SVG}path[@class='stroke']")
    assert marked.get("fill") == ACCENT
    assert marked.findtext(f"{SVG}title").endswith(note)
    assert stroke.get("d") == "M0.00 -1.00 4.00 -1.00"


def test_a_building_at_an_angle_is_turned_to_lie_across_the_page():
    plan = annex_plan()
    turned = [
        dataclasses.replace(space, shape=affinity.rotate(space.shape, 70, origin=(0, 0)))
        for space in plan.spaces
    ]
    svg = drawn(dataclasses.replace(plan, spaces=tuple(turned), doors=()))
    assert svg.get("viewBox").split()[2:] == ["30.00", "9.50"]


def test_a_close_up_shows_the_marks_and_their_surroundings():
    svg = drawn(annex_plan(), marks={"1/101": Mark()}, close_up=True)
    left, _top, width, _height = map(float, svg.get("viewBox").split())
    assert left < 0
    assert left + width == pytest.approx(4 + 8, abs=0.01)


@pytest.mark.parametrize("degrees", [0, 20, -44.6, 70])
def test_a_t_shaped_building_is_squared_to_its_walls(degrees):
    wings = [box(0, 0, 60, 4), box(28, 4, 32, 40), affinity.rotate(box(29, 40, 31, 42), 30)]
    spaces = [Space(floor="1", shape=affinity.rotate(w, degrees, origin=(0, 0))) for w in wings]
    plan = FloorPlan(floors=(), spaces=tuple(spaces))
    assert math.degrees(long_side_angle(plan)) == pytest.approx(degrees, abs=1e-6)


def texts(svg):
    return [text.text for text in svg.iterfind(f".//{SVG}text")]


def test_the_map_names_each_place_as_the_directions_do():
    derived = Derived.from_plan(annex_plan(), Report())
    plan, network = derived.plan, derived.network
    router = Router(plan, network, visits=["entrance"])
    for step_free in (False, True):
        entrance, shaft = router.routes("2/201", step_free=step_free)[0].words().split(", ")
        assert {entrance, shaft} <= set(texts(drawn(plan, network=network)))
        assert shaft in draw_floor(plan, "2", title="", network=network)
    # Stairs, lift, restroom and entrance.
    assert len(drawn(plan, network=network).findall(f".//{SVG}g[@class='pictogram']")) == 4


@pytest.mark.parametrize(("units", "words", "metres"), [("m", "5 m", 5), ("ft", "20 ft", 6.096)])
def test_the_scale_bar_is_as_long_as_it_says(units, words, metres):
    svg = drawn(annex_plan(), units=units)
    foot = svg.find(f"{SVG}g/{SVG}path[@class='scale-bar']/..")
    scale = float(re.search(r"scale\((.*?)\)", foot.get("transform"))[1])
    length = float(re.search("h(.*?)v", foot.find(f"{SVG}path").get("d"))[1])
    assert words in texts(svg)
    assert length * scale == pytest.approx(metres, rel=0.01)


def test_north_turns_with_the_building():
    # Its long side points 30 degrees north of east, so the page turns it clockwise by as much.
    wing = Space(floor="1", shape=affinity.rotate(box(0, 0, 40, 8), 30))
    north = drawn(FloorPlan(floors=(), spaces=(wing,))).find(".//*[@class='north']")
    assert north.get("transform").endswith("rotate(30.0)")


def test_walls_and_desks_are_drawn_and_a_desk_can_be_marked():
    desks = tuple(Desk(floor="1", point=Point(x, 4), name=f"D{x}") for x in (1, 3))
    walls = (Wall(floor="1", line=LineString([(0, 2), (1.5, 2)])),)
    plan = dataclasses.replace(annex_plan(), desks=desks, walls=walls)
    svg = drawn(plan, marks={"1#D3": Mark("Ada", focus=True)})
    assert svg.find(".//*[@class='walls']").get("d") == "M0.00 -2.00 1.50 -2.00"
    assert svg.findtext(f".//*[@class='desk']/{SVG}title") == "D1"
    assert svg.findtext(f".//*[@data-focus]/{SVG}title") == "D3: Ada"
