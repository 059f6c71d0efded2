"""Lay a walk along the rooms that have only an outer wall to open on, such as a single row."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

import numpy as np
import shapely
from shapely import LinearRing, LineString, Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from buildings.geometry.adjacency.places import Place
from buildings.geometry.corridors.gaps import DETAIL, WALKWAY
from buildings.geometry.primitives.shapes import (
    NARROWEST_CORRIDOR,
    XY,
    drop_slivers,
    fill_gaps,
    grow,
    polygons,
)

#: Metres between the points at which an outer wall is looked at.
STEP = 0.4
#: Metres of outer wall that a room needs for a door.
LEAST_FRONT = 1.2
#: Metres of a notch in the outer wall that a walk passes without going in.
NOTCH = 1.5
#: Metres of wall with no room to serve that a walk may pass on its way to the next.
LONGEST_DETOUR = 20.0
#: How many times as much a metre counts along the side that faces away from the building.
OUTWARD = 1.5
#: The fewest rooms that a walk is laid for. One alone is more likely an inner room.
FEWEST_ROOMS = 2


@dataclass(frozen=True)
class _Front:
    """A stretch of the outer wall that belongs to one room, or with none to a corridor."""

    room: Place | None
    points: list[XY]
    #: It faces away from the building, and so is more likely a wall of windows.
    outward: bool = False

    @property
    def length(self) -> float:
        return STEP * len(self.points)


def find_galleries(
    rooms: Sequence[Place], halls: Sequence[Polygon], needy: set[Place]
) -> list[Polygon]:
    """Give the ground of the shortest walks that take each needy room to a hall, or to the rest."""
    if len(needy) < FEWEST_ROOMS:
        return []
    shapes = [*(room.shape for room in rooms), *halls]
    built = shapely.union_all(shapes)
    owners, tree = [*rooms, *[None] * len(halls)], STRtree(shapes)
    inland = grow(built.convex_hull, -WALKWAY)
    waiting, strips = set(needy), []
    rings = shapely.get_rings(polygons(fill_gaps(built.simplify(DETAIL), NOTCH)))
    # Courtyards come first: where rooms face one, their doors mostly do.
    for ring in sorted(rings, key=lambda ring: ring.length):
        for run in _runs(_fronts(ring, owners, tree, inland), waiting):
            waiting -= {front.room for front in run}
            line = LineString([point for front in run for point in front.points]).simplify(STEP)
            strips.append(
                line.buffer(WALKWAY, cap_style="square", join_style="mitre", mitre_limit=2)
            )
    if not strips:
        return []
    # A strip lies on both sides of its wall, and may come out behind a shallow room.
    free = shapely.union_all(strips).difference(fill_gaps(built, NARROWEST_CORRIDOR))
    pieces = polygons(drop_slivers(free, NARROWEST_CORRIDOR))
    served = STRtree([room.shape for room in needy - waiting])
    return [piece for piece in pieces if len(served.query(grow(piece, STEP), "intersects")) > 1]


def _fronts(
    ring: LinearRing, owners: Sequence[Place | None], tree: STRtree, inland: BaseGeometry
) -> list[_Front]:
    points = shapely.line_interpolate_point(ring, np.arange(0, ring.length, STEP))
    nearest = tree.query_nearest(points, all_matches=False)[1]
    marks = zip(nearest.tolist(), map(tuple, shapely.get_coordinates(points)), strict=True)
    fronts = [
        _Front(owners[owner], [point for _, point in group])
        for owner, group in groupby(marks, key=lambda mark: mark[0])
    ]
    return [
        replace(part, outward=not shapely.contains_xy(inland, *part.points[len(part.points) // 2]))
        for front in fronts
        for part in _straight_parts(front)
    ]


def _straight_parts(front: _Front) -> Iterator[_Front]:
    """Cut a front at its corners, so that a walk need not wrap round the last room of a row."""
    corners = LineString(front.points * 2 if len(front.points) < 2 else front.points)
    cuts = [front.points.index(corner) for corner in corners.simplify(LEAST_FRONT).coords[:-1]]
    for start, end in zip(cuts, [*cuts[1:], len(front.points)], strict=True):
        yield _Front(front.room, front.points[start:end])


def _runs(fronts: list[_Front], needy: set[Place]) -> Iterator[list[_Front]]:
    """Yield the stretches of one ring to walk along, those that serve the most per metre first."""
    waiting = set(needy)
    anchors = {at for at, f in enumerate(fronts) if not f.room and f.length >= NARROWEST_CORRIDOR}
    while True:
        # A row that is far from every corridor is a wing of its own.
        loose = {at for at, front in enumerate(fronts) if front.room in waiting}
        run = _best_run(fronts, anchors, waiting) or _best_run(fronts, loose, waiting)
        if not run:
            return
        waiting -= {fronts[at].room for at in run}
        anchors |= {run[0], run[-1]}
        yield _trimmed([fronts[at] for at in run], forwards=(run[1] - run[0]) % len(fronts) == 1)


def _best_run(fronts: list[_Front], starts: set[int], waiting: set[Place]) -> list[int]:
    found = (_run(fronts, at, way, waiting) for at in sorted(starts) for way in (1, -1))
    return max(found, key=lambda each: each[0], default=(0, []))[1]


def _run(
    fronts: list[_Front], start: int, way: int, waiting: set[Place]
) -> tuple[float, list[int]]:
    """Go round from one front. Give the best place to stop, with what the walk is worth."""
    served: set[Place] = set()
    walked = idle = 0.0
    run: list[int] = []
    best: tuple[float, list[int]] = 0.0, []
    for at in ((start + way * step) % len(fronts) for step in range(len(fronts))):
        front = fronts[at]
        is_new = front.room in waiting and front.room not in served and front.length >= LEAST_FRONT
        if run or is_new:
            walked += front.length * (OUTWARD if front.outward else 1)
            idle = 0.0 if is_new else idle + front.length
        if idle > LONGEST_DETOUR:
            break
        run.append(at)
        if is_new and front.room:
            served.add(front.room)
            worth = round(len(served) - walked / (2 * LONGEST_DETOUR), 2)
            if len(served) >= FEWEST_ROOMS and worth > best[0]:
                best = worth, list(run)
    return best


def _trimmed(run: list[_Front], *, forwards: bool) -> list[_Front]:
    """Put the points in order. Of a corridor that it starts from, a walk needs only the end."""
    run = [_Front(front.room, front.points if forwards else front.points[::-1]) for front in run]
    if not run[0].room:
        run[0] = _Front(None, run[0].points[-round(WALKWAY / STEP) :])
    return run
