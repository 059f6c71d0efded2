"""A small floor to draw in many ways: three offices on either side of a corridor."""

from dataclasses import replace

import numpy as np
import shapely
from shapely import LineString, affinity, box

from buildings.floorplan import Report
from buildings.importers import ImportOptions
from buildings.importers.kinds.classify import classify
from buildings.importers.linework.reader import read_linework
from buildings.importers.linework.sheet import Sheet, Stroke, Text
from buildings.importers.survey import Survey
from tests.buildings.importers.plans import bounds

CORRIDOR = box(0, 4.7, 11.2, 6.5)
OFFICES = {
    f"2{side}{place + 1}": box(3.8 * place, y, 3.8 * place + 3.6, y + 4.5)
    for side, y in enumerate((0, 6.7))
    for place in range(3)
}
#: Of each office's door: the hinge, and which way along y it opens.
HINGES = [(3.8 * place + 0.4, y, way) for y, way in ((4.5, -1), (6.7, 1)) for place in range(3)]
RIGHT = sorted((number, bounds(shape)) for number, shape in OFFICES.items())


def line(pen, *points, **more):
    return Stroke(pen, LineString(points), **more)


def ring(pen, shape, **more):
    return Stroke(pen, LineString(shape.exterior.coords), **more)


def text(words, x, y, pen="text", height=0.25):
    return Text(pen, words, (x, y), height)


def masonry(*gaps, corridor=CORRIDOR):
    doorways = [box(x, y, x + 0.9, y - 0.2 * way) for x, y, way in HINGES]
    hollow = shapely.union_all([corridor, *OFFICES.values(), *doorways, *gaps])
    return shapely.get_parts(box(-0.3, -0.3, 11.5, 11.5) - hollow.buffer(1e-9, join_style="mitre"))


def walls(*gaps, pen="A", **more):
    rings = shapely.get_rings(masonry(*gaps, **more))
    return [Stroke(pen, LineString(each.simplify(1e-6).coords)) for each in rings]


def swings(pen="B", leaf_pen=None):
    quarter = np.linspace(0, np.pi / 2, 9)
    return [
        stroke
        for x, y, way in HINGES
        for stroke in (
            line(leaf_pen or pen, (x, y), (x, y + 0.9 * way)),
            line(
                pen, *zip(x + 0.9 * np.cos(quarter), y + 0.9 * way * np.sin(quarter), strict=True)
            ),
        )
    ]


def numbers(floor="2"):
    return [text(floor + n[1:], *shape.centroid.coords[0]) for n, shape in OFFICES.items()]


def sheet(*more, drawn=None, texts=None, **fields):
    """The plain floor, or `drawn` in its place, with more strokes."""
    return Sheet(
        **{"source": "plan.dxf", "stated_scale": 1.0, "full_size": True} | fields,
        strokes=[*(walls() + swings() if drawn is None else drawn), *more],
        texts=numbers() if texts is None else texts,
    )


def moved(drawing, *, by=(0, 0), times=1, degrees=0):
    def move(shape):
        turned = affinity.rotate(shape, degrees, origin=(0, 0))
        return affinity.translate(affinity.scale(turned, times, times, origin=(0, 0)), *by)

    return replace(
        drawing,
        strokes=[replace(each, line=move(each.line)) for each in drawing.strokes],
        texts=[
            replace(e, centre=move(shapely.Point(e.centre)).coords[0], height=e.height * times)
            for e in drawing.texts
        ],
    )


def read(*sheets, **options):
    survey = Survey(ImportOptions(**options), Report())
    plan = classify(read_linework(sheets, survey), survey)
    survey.report_left_out()
    return plan, survey.report, survey.choices


def rooms(plan):
    return sorted(
        (each.room, bounds(each.shape)) for each in plan.spaces if each.kind != "corridor"
    )


def kinds(plan):
    return {space.room: space.kind for space in plan.spaces if space.room and space.kind}
