"""Find the stretches of wall that have a place on both sides, however thick the wall is."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import LineString, Polygon, STRtree

from buildings.geometry.primitives.shapes import WALL, XY, xy

#: The cosine of the widest angle, 25 degrees, between two faces of one wall.
PARALLEL = math.cos(math.radians(25))
#: Metres by which two outlines may overlap and still face each other.
OVERLAP = 0.05
#: Metres. A shorter break, such as the end of a wall on the far side, does not end a stretch.
BREAK = 0.05


@dataclass(frozen=True)
class Partition:
    """One stretch of wall, as seen from the shape numbered `near` towards `far`."""

    near: int
    far: int
    #: Runs along the outline of `near`.
    line: LineString

    @property
    def middle(self) -> XY:
        return xy(self.line.interpolate(0.5, normalized=True))


def find_partitions(shapes: Sequence[Polygon]) -> list[Partition]:
    """List each stretch twice, once from either side."""
    if not shapes:
        return []
    rings, owners = shapely.get_rings(shapely.orient_polygons(shapes), return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    is_edge = (ring[:-1] == ring[1:]) & (points[:-1] != points[1:]).any(axis=1)
    starts, ends = points[:-1][is_edge], points[1:][is_edge]
    owner = owners[ring[:-1][is_edge]].tolist()
    pieces = defaultdict(list)
    for near, far, start, end in _facing_edges(starts, ends):
        pieces[owner[near], owner[far]].append((start, end))
    return [
        Partition(near, far, LineString(stretch))
        for (near, far), found in sorted(pieces.items())
        for stretch in _stretches(found)
    ]


def _facing_edges(starts: np.ndarray, ends: np.ndarray) -> Iterator[tuple[int, int, XY, XY]]:
    """Yield the part of each edge that has another edge opposite, in order along the outlines."""
    edges = np.asarray(shapely.linestrings(np.stack([starts, ends], axis=1)))
    lengths = np.hypot(*(ends - starts).T)
    along = (ends - starts) / lengths[:, None]
    near, far = STRtree(edges).query(edges, "dwithin", WALL)
    opposed = (along[near] * along[far]).sum(axis=1) < -PARALLEL
    near, far = near[opposed], far[opposed]

    # In the frame of the near edge: distance along it, and distance out from its place.
    outward = along[near] @ np.array([[0, -1], [1, 0]])
    first, last = ends[far] - starts[near], starts[far] - starts[near]
    begin, finish = (first * along[near]).sum(axis=1), (last * along[near]).sum(axis=1)
    low, high = np.maximum(begin, 0), np.minimum(finish, lengths[near])
    share = ((low + high) / 2 - begin) / (finish - begin)
    gap = ((first + share[:, None] * (last - first)) * outward).sum(axis=1)
    facing = np.flatnonzero((high - low > 0.01) & (gap > -OVERLAP) & (gap <= WALL))
    for i in facing[np.lexsort((low[facing], near[facing]))]:
        origin, direction = starts[near[i]], along[near[i]]
        yield near[i], far[i], xy(origin + low[i] * direction), xy(origin + high[i] * direction)


def _stretches(pieces: list[tuple[XY, XY]]) -> list[list[XY]]:
    """Join pieces that follow on from each other without turning a corner."""
    stretches: list[list[XY]] = []
    for start, end in pieces:
        if stretches and _continues(stretches[-1], start, end):
            stretches[-1].append(end)
        else:
            stretches.append([start, end])
    # An outline may begin in the middle of a wall.
    if len(stretches) > 1 and _continues(stretches[-1], *stretches[0][:2]):
        stretches[0] = stretches.pop() + stretches[0][1:]
    return stretches


def _continues(stretch: list[XY], start: XY, end: XY) -> bool:
    (ax, ay), (bx, by) = stretch[-2:]
    ahead = (bx - ax) * (end[0] - start[0]) + (by - ay) * (end[1] - start[1])
    straight_on = ahead >= PARALLEL * math.dist(*stretch[-2:]) * math.dist(start, end)
    return straight_on and math.dist(stretch[-1], start) <= BREAK
