"""Find where a wall ends, and the gap from there to the next. Lengths are metres.

Walls are handled thickened by `GROWN` on all sides, which joins their two faces and closes slips.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from math import dist
from typing import Any

import numpy as np
import shapely
from shapely import LineString, Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from buildings.importers.linework.ink import Ink, cross, dot, left_of, lines_between, norm

GROWN = 0.2
#: Of a wall that has doors in it.
THICKEST = 0.95
#: A thicker end that faces no other is a column or a pier, with no doorway in front of it.
PIER = 0.42
#: A gap is a doorway up to these widths: anywhere, between two ends in line, and under a swing.
DOORWAY, DOUBLE_DOORWAY, SWUNG_DOORWAY = 1.35, 2.1, 3.2
#: Of a gap that a window fills, or that is left open in the outer wall.
WIDEST_GAP = 9.0
#: Of the narrowest door.
NARROWEST = 0.55


class Closure(Enum):
    """What stands in an opening."""

    NOTHING = auto()
    SWING = auto()
    #: Lines along it: a window, a sliding door or a threshold.
    PANEL = auto()


@dataclass(frozen=True, eq=False)
class Opening:
    """A gap in a wall, from jamb to jamb along the wall's middle."""

    start: np.ndarray
    end: np.ndarray
    thickness: float = 0.0
    closure: Closure = Closure.NOTHING

    @cached_property
    def line(self) -> LineString:
        return LineString([self.start, self.end])

    @property
    def width(self) -> float:
        return dist(self.start, self.end)

    @cached_property
    def grown(self) -> Polygon:
        along = (self.end - self.start) / self.width * GROWN / 2
        longer = LineString([self.start - along, self.end + along])
        return longer.buffer(self.thickness / 2 + GROWN, cap_style="flat")


def grow(shapes: BaseGeometry | np.ndarray, by: float) -> Any:
    """Offset shapes and keep their corners square."""
    # GEOS divides by zero, and recovers, where a line doubles back on itself.
    with np.errstate(divide="ignore", invalid="ignore"):
        return shapely.buffer(shapes, by, cap_style="square", join_style="mitre", mitre_limit=2)


def thicken(walls: Ink) -> BaseGeometry:
    is_long = walls.length > 2 * GROWN
    # Most short lines are jambs, frames and hatching, which the long ones cover anyway.
    short = np.flatnonzero(~is_long)
    near = walls[is_long].index
    covered = np.intersect1d(
        *(
            near.query(shapely.points(e[short]), "dwithin", GROWN / 2)[0]
            for e in (walls.start, walls.end)
        )
    )
    lines = walls[np.delete(np.arange(len(walls)), short[covered])].joined()
    return shapely.union_all(grow(shapely.simplify(lines, 0.004, preserve_topology=False), GROWN))


def find_gaps(
    solid: BaseGeometry, shut: np.ndarray, other: Ink
) -> tuple[list[Opening], list[Opening]]:
    """The openings in thickened walls, and the gaps that are too wide to be sure of.

    `shut` holds the shut leaves of swings, and `other` the lines that may fill a gap.
    """
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(solid.simplify(0.02))))
    ends = [end for ring in rings for end in _ends(shapely.get_coordinates(ring)[:-1])]
    if not ends:
        return [], []
    tip, heading, width = (np.array(column) for column in zip(*ends, strict=True))
    thickness = np.maximum(width - 2 * GROWN, 0)
    reach = _reach(tip, heading, rings)
    start = tip - heading * GROWN
    end = tip + heading * (reach + GROWN)[:, None]
    gaps, span = lines_between(start, end), reach + 2 * GROWN
    own, met = STRtree(shapely.points(tip)).query(
        shapely.points(end - heading * GROWN), "dwithin", 0.3
    )
    facing = np.isin(np.arange(len(tip)), own[dot(heading[own], heading[met]) < -0.95])
    swung = _covered(start, end, thickness / 2 + GROWN, shut) > 0.55
    filled = _covered(start, end, thickness / 2 + 0.1, other.lines[other.length > 0.25]) > 0.75
    widest = np.select(
        [swung, filled, facing, thickness < PIER],
        [SWUNG_DOORWAY, WIDEST_GAP, DOUBLE_DOORWAY, DOORWAY],
    )
    sure: list[Opening] = []
    wide: list[Opening] = []
    taken = np.zeros(len(tip), bool)
    crossing = STRtree(grow(gaps, 0.05))
    for at in np.lexsort((span - 2 * thickness, ~facing, ~(swung | filled), span > widest)):
        is_sure = span[at] <= widest[at]
        if span[at] > WIDEST_GAP or not (is_sure or facing[at]):
            continue
        if taken[
            crossing.query(LineString([tip[at], end[at] - heading[at] * GROWN]), "intersects")
        ].any():
            continue
        taken[at] = is_sure
        closure = Closure.SWING if swung[at] else Closure.PANEL if filled[at] else Closure.NOTHING
        (sure if is_sure else wide).append(Opening(start[at], end[at], thickness[at], closure))
    return sure, wide


def _ends(corners: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray, float]]:
    """Where a ring turns back on itself: the middle of the cap, the wall's heading, its width."""
    edge = np.roll(corners, -1, axis=0) - corners
    length = norm(edge)
    along = edge / np.maximum(length, 1e-9)[:, None]
    count = len(corners)
    free = np.ones(count, bool)
    for skip in range(2, min(7, count - 1)):
        back = (np.arange(count) + skip) % count
        chord = corners[back] - np.roll(corners, -1, axis=0)
        width = cross(along, chord)
        fits = (
            (dot(along, along[back]) < -0.97)
            & (width > 1.8 * GROWN)
            & (width < THICKEST + 2 * GROWN)
            & (np.abs(dot(along, chord)) < 0.3)
            & (np.minimum(length, length[back]) > 0.04)
        )
        for at in np.flatnonzero(fits):
            cap = (at + 1 + np.arange(skip)) % count
            heading = along[at] if length[at] > length[back[at]] else -along[back[at]]
            ahead = dot(corners[cap] - corners[cap[0]], heading)
            if free[cap[:-1]].all() and np.ptp(ahead) < 0.35:
                free[cap[:-1]] = False
                yield (
                    corners[cap[0]] + left_of(heading) * width[at] / 2 + heading * ahead.max(),
                    heading,
                    width[at],
                )


def _reach(tip: np.ndarray, heading: np.ndarray, rings: np.ndarray) -> np.ndarray:
    """How far it is from each tip, straight on, to the next ring."""
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    at = np.flatnonzero(ring[1:] == ring[:-1])
    start, edge = corners[at], corners[at + 1] - corners[at]
    rays = lines_between(tip + heading * 0.025, tip + heading * WIDEST_GAP)
    ray, met = STRtree(lines_between(start, start + edge)).query(rays, "intersects")
    sine = cross(heading[ray], edge[met])
    ray, met, sine = ray[sine != 0], met[sine != 0], sine[sine != 0]
    reach = np.full(len(tip), WIDEST_GAP)
    np.minimum.at(reach, ray, cross(start[met] - tip[ray], edge[met]) / sine)
    return reach


def _covered(
    start: np.ndarray, end: np.ndarray, within: np.ndarray, lines: np.ndarray
) -> np.ndarray:
    """The share of each gap along which one of these lines runs."""
    shares = np.linspace(0.08, 0.92, 12)
    gap = np.repeat(np.arange(len(start)), len(shares))
    points = start[gap] + (end - start)[gap] * np.tile(shares, len(start))[:, None]
    point, line = STRtree(lines).query(shapely.points(points), "dwithin", within[gap])
    first, last = shapely.get_coordinates(lines[line]).reshape(-1, 2, 2).transpose(1, 0, 2)
    own, theirs = (end - start)[gap[point]], last - first
    is_along = np.abs(cross(own, theirs)) < 0.3 * norm(own) * norm(theirs)
    is_along &= dot(points[point] - first, theirs) * dot(points[point] - last, theirs) <= 0.01
    return np.bincount(gap[np.unique(point[is_along])], minlength=len(start)) / len(shares)
