"""Put a door in each opening that leads from one room to another. Lengths are metres."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from math import dist

import numpy as np
import shapely
from networkx.utils import UnionFind
from shapely import LineString, Point, Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from buildings.importers.features import parts
from buildings.importers.linework.cells import NOWHERE, Cells
from buildings.importers.linework.faces import Faces
from buildings.importers.linework.gaps import NARROWEST, THICKEST, Closure, Opening
from buildings.importers.linework.ink import (
    Ink,
    cross,
    hulls,
    left_of,
    lines_between,
    named_for,
    sides,
)
from buildings.importers.linework.roles import LARGEST_SYMBOL, Roles

#: The strokes of one symbol touch to within this.
TOUCHING = 0.04
#: Lines that span no more than this are one line, a pane or a door's leaf, and no wall.
PANE = 0.065
#: Between the points at which a wall is probed for a way through.
STEP = 0.1
#: From jamb to jamb of a door that is drawn shut.
FRAME = (0.68, 1.45)
#: From a door's middle line to the far face of its wall, at most.
DEPTH = 0.5


@dataclass(frozen=True)
class Doorway:
    opening: Opening
    #: The cells that it joins.
    sides: tuple[int, int]
    entrance: bool = False
    #: No door is drawn here, but there is no wall either, or only a single line.
    guessed: bool = False

    @property
    def point(self) -> Point:
        return self.opening.line.centroid

    @property
    def passage(self) -> Polygon:
        """Where no wall stands."""
        ends = self.opening.line.interpolate([0.04, 0.96], normalized=True)
        return LineString(ends).buffer(
            max(DEPTH, self.opening.thickness / 2 + PANE), cap_style="flat"
        )


def drawn_doors(cells: Cells, roles: Roles, walls: Ink) -> list[Doorway]:
    """From swings, from gaps between two rooms, and from other symbols that are named for doors."""
    swings, is_entrance = roles.swings, roles.named("entrance")
    leaves = [
        Opening(*ends, 0, Closure.SWING) for ends in zip(swings.hinge, swings.latch, strict=True)
    ]
    deep = [gap for gap in cells.openings if gap.closure == Closure.SWING and gap.thickness > 0.3]
    for leaf, gap in (
        STRtree([e.grown for e in deep]).query(shapely.centroid(swings.shut), "within").T
    ):
        leaves[leaf] = deep[gap]
    doors = [
        Doorway(leaf, (one, other), bool(is_entrance[segment]))
        for leaf, (one, other), segment in zip(
            leaves, cells.beside(leaves).tolist(), swings.segment, strict=True
        )
        if one != other
    ]
    doors = [door for door in doors if not _faces_a_wall(door, cells, walls)]
    swung = {at for door in doors for at in door.sides}
    lined = roles.ink[
        np.isin(roles.ink.pen, walls.pen) & ~roles.swings.drawn & (roles.ink.length > 0.3)
    ]
    for gap, (one, other) in zip(cells.openings, cells.sides.tolist(), strict=True):
        if gap.closure != Closure.NOTHING or one == other or NOWHERE in (one, other):
            continue
        # Between rooms that have their doors, a narrow gap or one with a line in it is a slip.
        is_slip = {one, other} <= swung and (gap.width < FRAME[0] or _is_barred(gap, lined))
        if gap.width >= NARROWEST and not is_slip and not _is_barred(gap, walls):
            doors.append(Doorway(gap, (one, other)))
    entered = {at for door in doors for at in door.sides} - {NOWHERE}
    symbols = list(_symbols(roles))
    beside = cells.beside([symbol for symbol, _ in symbols]).tolist()
    for (symbol, entrance), (one, other) in zip(symbols, beside, strict=True):
        # Windows and stray lines are drawn on the layers of doors too.
        is_shut_off = (
            len(walls.index.query(symbol.line.centroid, "dwithin", PANE))
            and {one, other} <= entered
        )
        leads_on = one != other and NOWHERE not in (one, other) and not is_shut_off
        if leads_on or not len(walls) or (entrance and max(one, other) != NOWHERE):
            doors.append(Doorway(symbol, (one, other), entrance))
    return _once(doors)


def _is_barred(gap: Opening, lines: Ink) -> bool:
    """Whether someone who walks through the middle of a gap meets one of these lines."""
    along = (gap.end - gap.start) / gap.width
    places = (gap.start + gap.end) / 2 + np.outer([-0.35, 0, 0.35], along * NARROWEST)
    step = left_of(along) * (gap.thickness / 2 + DEPTH / 2)
    return bool(lines.index.query(lines_between(places - step, places + step), "crosses").size)


def _faces_a_wall(door: Doorway, cells: Cells, walls: Ink) -> bool:
    """Whether a door only shuts a recess, with the next room behind a wall further on."""
    for at in set(door.sides) - {NOWHERE}:
        way = shapely.shortest_line(door.point, cells.shapes[at])
        gaps = shapely.distance(door.point, walls.lines[walls.index.query(way, "intersects")])
        if (
            len(gaps)
            and gaps.min() > DEPTH / 2 + door.opening.thickness / 2
            and np.ptp(gaps) > PANE
        ):
            return True
    return False


def _once(doors: list[Doorway]) -> list[Doorway]:
    """Of doors in one place between the same rooms, the first."""
    index = STRtree([door.point for door in doors])
    twice = {
        later
        for first, later in index.query(index.geometries, "dwithin", NARROWEST).T.tolist()
        if later > first and set(doors[first].sides) == set(doors[later].sides)
    }
    return [door for at, door in enumerate(doors) if at not in twice]


def _symbols(roles: Roles) -> Iterator[tuple[Opening, bool]]:
    """The middle line of each door that is no swing, and whether it is named for an entrance."""
    at = np.flatnonzero(roles.is_door & ~roles.named("window"))
    ink, symbol = roles.ink[at], roles.symbol[at]
    group = np.where(symbol >= 0, -1 - symbol, ink.figures(TOUCHING, symbol))
    group = np.unique(group, return_inverse=True)[1]
    shapes = hulls(ink, group)
    length = sides(shapes)[1]
    is_entrance = np.bincount(group, roles.named("entrance")[at]) > 0
    swung = STRtree(roles.swings.shut).query(shapes, "dwithin", 4 * TOUCHING)[0]
    for each in np.setdiff1d(
        np.flatnonzero((length >= NARROWEST) & (length <= LARGEST_SYMBOL)), swung
    ):
        own = ink[group == each]
        middle = shapely.get_coordinates(shapes[each].centroid)[0]
        half = own.direction[own.length.argmax()] * min(length[each], 1.0) / 2
        yield Opening(middle - half, middle + half, 0, Closure.PANEL), bool(is_entrance[each])
    for stroke in roles.sheet.strokes:
        if not stroke.line.length and (named := named_for(stroke.pen) & {"door", "entrance"}):
            middle, half = np.array(stroke.line.coords[0]) * roles.scale, np.full(2, NARROWEST / 2)
            yield Opening(middle - half, middle + half), "entrance" in named


def ways_through(
    faces: Faces, doors: Sequence[Doorway], walls: Ink, is_main: np.ndarray, halls: set[int]
) -> list[Doorway]:
    """Join the parts that no door joins, wherever less than a wall lies between them.

    `is_main` selects the walls that are surely walls, and `halls` holds the corridors.
    """
    cells = faces.cells
    joined = UnionFind(range(len(cells)))
    for door in doors:
        if NOWHERE not in door.sides:
            joined.union(*door.sides)
    # A gap that seemed a slip is likelier than any other way, where it is needed.
    found = [
        (-np.inf, abs(gap.width - 1), gap, (one, other))
        for gap, (one, other) in zip(cells.openings, cells.sides.tolist(), strict=True)
        if gap.closure == Closure.NOTHING and gap.width >= NARROWEST
        if NOWHERE not in (one, other) and not _is_barred(gap, walls)
    ]
    for own, others in cells.facing(THICKEST).items():
        for other, stretch in others.items():
            if joined[own] == joined[other] or cells.area[own] > cells.area[other]:
                continue
            for start, end in _straights(stretch):
                probe = _Probe(start, end, cells.shapes[other], walls)
                for rank, is_weak in enumerate(probe.weaknesses(is_main, faces.has_thick_walls)):
                    found += [
                        (rank - len({own, other} & halls), abs(width - 1), gap, (own, other))
                        for gap, width in probe.stretches(is_weak)
                    ]
    added = []
    for *_, gap, pair in sorted(found, key=lambda each: each[:2]):
        if joined[pair[0]] != joined[pair[1]]:
            joined.union(*pair)
            added.append(Doorway(gap, pair, guessed=True))
    return added


def _straights(stretch: BaseGeometry) -> Iterator[tuple[np.ndarray, np.ndarray]]:
    lines = shapely.multilinestrings(parts(stretch, LineString) or [LineString()])
    for line in parts(shapely.line_merge(lines).simplify(PANE / 2), LineString):
        yield from (e for e in pairwise(shapely.get_coordinates(line)) if dist(*e) >= NARROWEST)


class _Probe:
    """What lies behind a straight face of a room, as far as the next room, at every step."""

    def __init__(self, start: np.ndarray, end: np.ndarray, beyond: Polygon, walls: Ink) -> None:
        self.walls, self.along = walls, (end - start) / dist(start, end)
        self.near = start + self.along * np.arange(STEP / 2, dist(start, end), STEP)[:, None]
        lines = shapely.shortest_line(shapely.points(self.near), beyond)
        self.far = shapely.get_coordinates(lines)[1::2]
        self.depth = cross(self.along, self.far - self.near)
        reach = left_of(self.along) * np.where(self.depth < 0, -PANE, PANE)[:, None]
        probes = lines_between(self.near - reach, self.far + reach)
        self.step, self.wall = walls.index.query(probes, "intersects")
        self.band = shapely.convex_hull(shapely.multilinestrings(probes))

    def weaknesses(self, is_main: np.ndarray, has_thick_walls: bool) -> list[np.ndarray]:
        """Select the steps with no line, no main wall, a single line, and a panel in a frame."""
        walls, count = self.walls, len(self.near)
        heading = walls.direction[self.wall]
        offset = cross(heading, self.near[self.step] - walls.start[self.wall])
        offset *= np.sign(heading @ self.along)
        low, high = np.full(count, np.inf), np.full(count, -np.inf)
        np.minimum.at(low, self.step, offset)
        np.maximum.at(high, self.step, offset)
        return [
            np.isinf(low),
            np.bincount(self.step, is_main[self.wall], count) == 0,
            has_thick_walls & (high - low < PANE),
            self._framed(),
        ]

    def _framed(self) -> np.ndarray:
        """A door that is drawn shut lies between two jambs, a door's width apart, and no others."""
        walls = self.walls
        near = walls.index.query(self.band, "intersects")
        inside = shapely.contains_xy(self.band, *walls.middle[near].T)
        jambs = near[
            inside
            & (np.abs(walls.direction[near] @ self.along) < 0.1)
            & (walls.length[near] > PANE)
        ]
        places = np.unique(((walls.middle[jambs] - self.near[0]) @ self.along).round(2))
        fits = np.flatnonzero((np.diff(places) > FRAME[0]) & (np.diff(places) < FRAME[1]))
        steps = np.arange(len(self.near)) * STEP
        if len(fits) != 1:
            return np.zeros(len(steps), bool)
        return (steps > places[fits[0]]) & (steps < places[fits[0] + 1])

    def stretches(self, is_weak: np.ndarray) -> Iterator[tuple[Opening, float]]:
        """A doorway in the middle of each run of these steps that is wide enough, and its width."""
        is_square = np.abs((self.far - self.near) @ self.along) < STEP / 2
        edges = np.flatnonzero(np.diff(is_weak & is_square, prepend=False, append=False))
        for first, last in edges.reshape(-1, 2):
            if (width := (last - first) * STEP) >= NARROWEST:
                middle = (first + last - 1) // 2
                centre = (self.near[middle] + self.far[middle]) / 2
                half = self.along * min(width, 1.0) / 2
                yield Opening(centre - half, centre + half, abs(self.depth[middle])), width
