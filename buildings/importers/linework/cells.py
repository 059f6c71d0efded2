"""The areas that walls and shut openings enclose, and what parts them. Lengths are metres."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from buildings.importers.features import parts
from buildings.importers.linework.gaps import GROWN, THICKEST, Closure, Opening, grow
from buildings.importers.linework.ink import cross, left_of, norm

#: Where no cell is: outdoors, or inside a wall.
NOWHERE = -1
#: Two cells that are closer than this have only a single line between them.
HAIRLINE = 0.025
#: The depth of a reveal that is not counted as part of its room.
RECESS = 0.13
#: From the face of an opening, the depths at which to look for the cell that it leads to.
_DEPTHS = (0.12, 0.3, 0.5, 0.75)


@dataclass(frozen=True)
class Clues:
    """The places on a sheet that say that a room is there, as rows of x and y."""

    numbers: np.ndarray
    #: Of names and areas.
    words: np.ndarray
    #: Of stairs and lifts.
    marks: np.ndarray
    #: Of openings in the floor.
    voids: np.ndarray


@dataclass(eq=False)
class Cells:
    shapes: np.ndarray
    openings: Sequence[Opening]
    clues: Clues
    #: Positions in `shapes` of the rooms that the drawing outlines.
    outlined: frozenset[int] = field(default_factory=frozenset)

    def __len__(self) -> int:
        return len(self.shapes)

    @cached_property
    def index(self) -> STRtree:
        return STRtree(self.shapes)

    @cached_property
    def area(self) -> np.ndarray:
        return shapely.area(self.shapes)

    @cached_property
    def perimeter(self) -> np.ndarray:
        return shapely.length(self.shapes)

    @cached_property
    def width(self) -> np.ndarray:
        """Across the largest circle that fits."""
        return 2 * shapely.length(shapely.maximum_inscribed_circle(self.shapes, 0.05))

    @cached_property
    def is_thin(self) -> np.ndarray:
        """Select what may be the inside of a thick wall."""
        return (
            (
                (self.width < THICKEST + 0.1)
                | (2 * self.area < 0.75 * self.perimeter) & (self.area > 3)
            )
            & (self.doors == 0)
            & (self.numbers == 0)
        )

    def at(self, points: np.ndarray) -> np.ndarray:
        """The smallest cell around each point."""
        point, cell = self.index.query(shapely.points(points.reshape(-1, 2)), "within")
        order = np.argsort(-self.area[cell])
        found = np.full(points.size // 2, NOWHERE)
        found[point[order]] = cell[order]
        return found.reshape(points.shape[:-1])

    def holding(self, points: np.ndarray) -> np.ndarray:
        """How many of the points each cell holds."""
        return np.bincount(self.at(points) + 1, minlength=len(self) + 1)[1:]

    @cached_property
    def numbers(self) -> np.ndarray:
        return self.holding(self.clues.numbers)

    @cached_property
    def is_named(self) -> np.ndarray:
        named = (self.numbers + self.holding(self.clues.words)) > 0
        named[list(self.outlined)] = True
        return named

    @cached_property
    def is_marked(self) -> np.ndarray:
        return self.holding(self.clues.marks) > 0

    def beside(self, openings: Sequence[Opening]) -> np.ndarray:
        """The cells on the two sides of each opening."""
        if not openings:
            return np.empty((0, 2), int)
        middle = np.array([(each.start + each.end) / 2 for each in openings])
        across = left_of(np.array([(each.end - each.start) / each.width for each in openings]))
        depth = np.array([each.thickness / 2 for each in openings])[:, None] + _DEPTHS
        steps = across[:, None, None] * np.stack([depth, -depth], axis=1)[..., None]
        found = self.at(middle[:, None, None] + steps)
        first = (found != NOWHERE).argmax(axis=2)
        return np.take_along_axis(found, first[..., None], axis=2)[..., 0]

    @cached_property
    def sides(self) -> np.ndarray:
        return self.beside(self.openings)

    def count_openings(self, *closures: Closure) -> np.ndarray:
        """How many openings of these kinds lead from each cell to somewhere else."""
        wanted = np.array([each.closure in closures for each in self.openings], bool)
        sides = self.sides[wanted & (self.sides[:, 0] != self.sides[:, 1])]
        return np.bincount(sides.ravel() + 1, minlength=len(self) + 1)[1:]

    @cached_property
    def doors(self) -> np.ndarray:
        return self.count_openings(Closure.SWING, Closure.NOTHING)

    def facing(self, reach: float) -> dict[int, dict[int, BaseGeometry]]:
        """For each cell, the stretches of its outline that others come this close to."""
        own, other = self.index.query(self.shapes, "dwithin", reach)
        own, other = own[own != other], other[own != other]
        near = grow(self.shapes, reach)
        stretches = shapely.intersection(shapely.boundary(self.shapes)[own], near[other])
        found: dict[int, dict[int, BaseGeometry]] = defaultdict(dict)
        for first, second, stretch in zip(own.tolist(), other.tolist(), stretches, strict=True):
            found[first][second] = stretch
        return found

    @cached_property
    def touching(self) -> dict[int, dict[int, float]]:
        """For each cell, the metres along which only a single line parts it from another."""
        lengths: dict[int, dict[int, float]] = defaultdict(dict)
        for own, others in self.facing(HAIRLINE).items():
            lengths[own] = {other: stretch.length for other, stretch in others.items()}
        return lengths

    @cached_property
    def has_thick_walls(self) -> bool:
        """Whether most walls have two faces, so that a single line is something less."""
        rooms = np.flatnonzero((self.area > 6) & ((self.doors > 0) | self.is_named))
        rooms = rooms if len(rooms) > 2 else np.flatnonzero(self.area > 6)
        shares = [
            sum(m for other, m in self.touching[at].items() if not self.is_thin[other])
            / self.perimeter[at]
            for at in rooms.tolist()
        ]
        return bool(shares) and float(np.median(shares)) < 0.45


def cores_in(area: BaseGeometry, solid: BaseGeometry, openings: Sequence[Opening]) -> list[Polygon]:
    """What is left of an area between thickened walls when these openings are shut."""
    free = area - solid - shapely.union_all([each.grown for each in openings])
    return [core for core in parts(free, Polygon) if core.area > 0.02]


def grown_back(cores: Sequence[Polygon]) -> np.ndarray:
    """The cells that reach the walls' own faces."""
    shapes = shapely.simplify(grow(shapely.simplify(np.array(cores, object), 0.003), GROWN), 0.003)
    return np.array([max(parts(e, Polygon), key=lambda part: part.area) for e in shapes], object)


def without_recesses(shape: Polygon) -> Polygon:
    """Straighten a room's outline where it steps into a wall a little way, as at a window."""
    corners = shapely.get_coordinates(shapely.orient_polygons(shape).exterior)[:-1]
    edge = np.roll(corners, -1, axis=0) - corners
    before, out, along, back, after = (np.roll(edge, 1 - step, axis=0) for step in range(5))
    is_recess = (norm(out) < RECESS) & (norm(out + back) < HAIRLINE / 2) & (norm(along) > norm(out))
    is_recess &= (cross(before, out) < 0) & (cross(out, along) > 0) & (cross(back, after) < 0)
    steps = (np.flatnonzero(is_recess)[:, None] + (1, 2)) % len(corners)
    if not len(steps):
        return shape
    plain = Polygon(np.delete(corners, steps, axis=0), shape.interiors).simplify(0.003)
    return plain if plain.is_valid else shape
