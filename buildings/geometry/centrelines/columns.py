"""Draw centrelines as if columns and short screens were not there, then step round them.

The medial axis would make a loop round each one, and part people who share a corridor.
"""

from itertools import pairwise

import shapely
from shapely import LineString, Point, Polygon

from buildings.geometry.centrelines.interior import MARGINS, Interior
from buildings.geometry.centrelines.straightening import centrelines
from buildings.geometry.primitives.shapes import XY, grow, nearest_on

#: Square metres, and metres round. A larger island, such as a desk, has a way of its own each side.
COLUMN_AREA, COLUMN_GIRTH = 1.1, 6.0


def centrelines_round_columns(interior: Interior) -> list[tuple[XY, XY]]:
    shape = interior.shape
    holes = [Polygon(ring) for ring in shape.interiors]
    columns = [hole for hole in holes if hole.area <= COLUMN_AREA and hole.length <= COLUMN_GIRTH]
    if not columns:
        return centrelines(shape)
    taken = grow(shapely.union_all(columns), MARGINS[0])
    free = grow(shape, -MARGINS[0]) or shape
    shapely.prepare(taken)

    def beside(point: XY) -> XY:
        return nearest_on(free, point) if taken.contains(Point(point)) else point

    lines: list[tuple[XY, XY]] = []
    islands = [hole.exterior for hole in holes if hole not in columns]
    for start, end in centrelines(Polygon(shape.exterior, islands)):
        if start == end:
            lines.append((beside(start), beside(end)))
        elif taken.intersects(LineString([start, end])):
            lines += pairwise(dict.fromkeys(interior.walk(beside(start), beside(end))))
        else:
            lines.append((start, end))
    return lines or centrelines(shape)
