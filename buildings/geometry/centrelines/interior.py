"""Walk between points of one place without touching its walls."""

import heapq
import math
from collections.abc import Iterable, Sequence
from functools import cached_property

import numpy as np
import shapely
from shapely import LineString, Point, Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from buildings.geometry.primitives.shapes import (
    TOUCH,
    XY,
    grow,
    nearest_on,
    polygons,
    straights,
    xy,
)

#: Metres kept from the walls: first at ease, then squeezing past.
MARGINS = (0.25, 0.01)
#: Metres. Doors that would meet a centreline this near each other, or a corner, share one node.
SHARED_FOOT = 0.25
#: Metres of detour within which corners are tried first, since a large hall has thousands.
NEARBY = 12.0
#: How many of the nearest lines are tried for one in plain sight.
MOST_TRIED = 8


class Interior:
    def __init__(self, shape: Polygon) -> None:
        self.shape = shape
        self._whole = _Ground(shape)
        self._cores: dict[float, list[_Ground]] = {}

    def walk(self, start: XY, end: XY) -> list[XY]:
        """Find the shortest way, if any, between two points that are inside or in a doorway."""
        first, last = self._whole.nearest(start), self._whole.nearest(end)
        if math.dist(first, last) <= 2 * MARGINS[0] and self._whole.sees(first, last):
            return [start, first, last, end]
        for margin in MARGINS:
            for core in self._core(margin):
                a, b = core.nearest(first), core.nearest(last)
                steps_in = self._whole.sees(first, a) and self._whole.sees(b, last)
                if steps_in and (way := core.shortest(a, b)):
                    return [start, first, *way, last, end]
        return []

    def join(self, points: Iterable[XY], lines: Sequence[tuple[XY, XY]]) -> list[list[XY]]:
        """Find a way from each point to the nearest of the lines."""
        tree = STRtree(straights(lines))
        feet: list[set[XY]] = [set(line) for line in lines]
        ways = []
        for point in points:
            index, foot = self._foot(self._whole.nearest(point), tree)
            shared = min(feet[index], key=lambda other: (math.dist(other, foot), other))
            if math.dist(shared, foot) <= SHARED_FOOT:
                foot = shared
            feet[index].add(foot)
            ways.append(self.walk(point, foot))
        return ways

    def _core(self, margin: float) -> list["_Ground"]:
        if margin not in self._cores:
            core = grow(self.shape, -margin).simplify(margin / 4)
            self._cores[margin] = [_Ground(part) for part in polygons(core)]
        return self._cores[margin]

    def _foot(self, point: XY, tree: STRtree) -> tuple[int, XY]:
        nearest = int(tree.query_nearest(Point(point)).min())
        foot = nearest_on(tree.geometries[nearest], point)
        if self._whole.sees(point, foot):
            return nearest, foot
        distances = shapely.distance(tree.geometries, Point(point))
        best = math.inf, nearest, foot
        for index in np.argsort(distances, kind="stable")[:MOST_TRIED].tolist():
            if distances[index] >= best[0]:
                break
            foot = nearest_on(tree.geometries[index], point)
            if way := self.walk(point, foot):
                best = min(best, (LineString(way).length, index, foot))
        return best[1:]


class _Ground:
    """A polygon in which lines may run right up to the edge."""

    def __init__(self, shape: Polygon) -> None:
        self._shape = shape
        self._padded: BaseGeometry = grow(shape, TOUCH)
        shapely.prepare([self._shape, self._padded])

    def sees(self, start: XY, end: XY) -> bool:
        return self._padded.covers(LineString([start, end]) if start != end else Point(start))

    def nearest(self, point: XY) -> XY:
        return point if self.sees(point, point) else nearest_on(self._shape, point)

    def shortest(self, start: XY, end: XY) -> list[XY]:
        if self.sees(start, end):
            return [start, end]
        spare = math.dist(start, end) + NEARBY
        near = [at for at in self._corners if math.dist(start, at) + math.dist(at, end) <= spare]
        return self._search(start, end, near) or self._search(start, end, self._corners)

    def _search(self, start: XY, end: XY, corners: list[XY]) -> list[XY]:
        """Search by A* over the corners, looking along a line only when it is the next best."""
        waiting = {end, *corners} - {start}
        queue = [(0.0, 0.0, [start])]
        while queue:
            _, walked, way = heapq.heappop(queue)
            if len(way) > 1 and (way[-1] not in waiting or not self.sees(*way[-2:])):
                continue
            if way[-1] == end:
                return way
            waiting.discard(way[-1])
            for corner in waiting:
                further = walked + math.dist(way[-1], corner)
                heapq.heappush(queue, (further + math.dist(corner, end), further, [*way, corner]))
        return []

    @cached_property
    def _corners(self) -> list[XY]:
        """The corners that jut in: the only places where a shortest way bends."""
        found: list[XY] = []
        for ring in shapely.get_rings(shapely.orient_polygons(self._shape)):
            points = shapely.get_coordinates(ring)[:-1]
            into, out = points - np.roll(points, 1, 0), np.roll(points, -1, 0) - points
            turns_right = into[:, 0] * out[:, 1] < into[:, 1] * out[:, 0]
            found += map(xy, points[turns_right].tolist())
        return found
