"""Put a door in each opening that leads from one room to another. Lengths are metres."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import shapely
from networkx.utils import UnionFind
from shapely import LineString, Point, Polygon, STRtree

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
    norm,
    sides,
)
from buildings.importers.linework.roles import LARGEST_SYMBOL, Roles

#: The strokes of one symbol touch to within this.
TOUCHING = 0.04
#: Lines that span no more than this are one line, a pane or a door's leaf, and no wall.
PANE = 0.065
#: Between the points at which a wall is probed for a way through.
PROBE = 0.1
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


def drawn_doors(cells: Cells, roles: Roles, *, has_walls: bool) -> list[Doorway]:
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
    doors += [
        Doorway(gap, (one, other))
        for gap, (one, other) in zip(cells.openings, cells.sides.tolist(), strict=True)
        if gap.closure == Closure.NOTHING and one != other and NOWHERE not in (one, other)
        if gap.width >= NARROWEST
    ]
    symbols = list(_symbols(roles))
    doors += [
        Doorway(symbol, (one, other), entrance)
        for (symbol, entrance), (one, other) in zip(
            symbols, cells.beside([s for s, _ in symbols]).tolist(), strict=True
        )
        if (entrance and max(one, other) != NOWHERE)
        or not has_walls
        or (one != other and NOWHERE not in (one, other))
    ]
    return _once(doors)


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
    faces: Faces, doors: Sequence[Doorway], walls: Ink, halls: set[int]
) -> list[Doorway]:
    """Join the parts that no door joins, wherever less than a wall lies between them."""
    cells = faces.cells
    joined = UnionFind(range(len(cells)))
    for door in doors:
        if NOWHERE not in door.sides:
            joined.union(*door.sides)
    found = []
    for own, others in cells.facing(THICKEST).items():
        for other, stretch in others.items():
            if joined[own] != joined[other] and cells.area[own] <= cells.area[other]:
                found += [
                    (
                        -len({own, other} & halls),
                        lines,
                        abs(gap.width - 1),
                        Doorway(gap, (own, other), guessed=True),
                    )
                    for line in parts(shapely.line_merge(stretch), LineString)
                    for gap, lines in _weak_spots(
                        line, cells.shapes[other], walls, faces.has_thick_walls
                    )
                ]
    added = []
    for *_, door in sorted(found, key=lambda each: each[:3]):
        if joined[door.sides[0]] != joined[door.sides[1]]:
            joined.union(*door.sides)
            added.append(door)
    return added


def _weak_spots(
    face: LineString, beyond: Polygon, walls: Ink, has_thick_walls: bool
) -> Iterator[tuple[Opening, int]]:
    """The stretches of a room's face with no wall behind them, and how many lines there are."""
    corners = shapely.get_coordinates(face.simplify(0.02))
    for start, end in pairwise(corners):
        if (length := float(norm(end - start))) < NARROWEST:
            continue
        along = (end - start) / length
        points = start + along * np.arange(PROBE / 2, length, PROBE)[:, None]
        far = shapely.get_coordinates(shapely.shortest_line(shapely.points(points), beyond))[1::2]
        depth = cross(along, far - points)
        is_square = np.abs(cross(left_of(along), far - points)) < PROBE / 2
        reach = left_of(along) * np.where(depth < 0, -PANE, PANE)[:, None]
        probe, wall = walls.index.query(lines_between(points - reach, far + reach), "intersects")
        offset = cross(walls.direction[wall], points[probe] - walls.start[wall])
        offset *= np.sign(walls.direction[wall] @ along)
        low, high = np.full(len(points), np.inf), np.full(len(points), -np.inf)
        np.minimum.at(low, probe, offset)
        np.maximum.at(high, probe, offset)
        for lines, is_weak in enumerate((np.isinf(low), has_thick_walls & (high - low < PANE))):
            edges = np.flatnonzero(np.diff(is_weak & is_square, prepend=False, append=False))
            for first, last in edges.reshape(-1, 2):
                if (last - first) * PROBE >= NARROWEST:
                    middle = (first + last - 1) // 2
                    centre = (points[middle] + far[middle]) / 2
                    half = along * min((last - first) * PROBE, 1.0) / 2
                    yield Opening(centre - half, centre + half, abs(depth[middle])), lines
