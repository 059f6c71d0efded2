"""Tell a room's kind from what stands in it and from the doors that open on it. In metres."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon

from buildings.floorplan import Kind
from buildings.importers.features import parts
from buildings.importers.linework.cells import NOWHERE, Cells
from buildings.importers.linework.doors import Doorway
from buildings.importers.linework.gaps import THICKEST, Closure, grow
from buildings.importers.linework.ink import Ink, hulls, sides
from buildings.importers.linework.roles import Roles

#: Square metres: of a lift, and the most of a stairwell and of a restroom.
LIFT, LARGEST_STAIRWELL, LARGEST_RESTROOM = (1.2, 10.0), 70.0, 45.0
#: The share of a stairwell that its flights cover at least, and of a shaft that its cross does.
FLIGHTS_COVER, CROSS_COVERS = 0.03, 0.3
#: Square metres of the smallest flight that leads to another floor. Less is a few steps.
SMALLEST_FLIGHT = 2.2
#: An outline's length squared over its area, from which on it is a corridor's: 5 by 1 has 29.
SLENDER = 28.0
#: Of the widest corridor, on average.
WIDEST_CORRIDOR = 4.0
#: A gap that is wider than this, with no door in it, parts nothing.
WIDE_OPEN = 1.5
#: The width and the length of a lift's car, at least and at most.
CAR = (0.95, 2.8)


@dataclass(frozen=True)
class Marks:
    """The areas of the symbols that make a room stairs or a lift."""

    stairs: list[Polygon]
    lifts: list[Polygon]
    crosses: list[Polygon]
    #: Plain rectangles of the size of a lift's car.
    cars: list[Polygon]

    @property
    def cabins(self) -> list[Polygon]:
        """The crosses of a lift's size and shape. The others mark ducts and voids."""
        width, length = sides(np.array(self.crosses, object))
        fits = (length < 1.85 * width) & (width * length < LIFT[1])
        return [self.crosses[at] for at in np.flatnonzero(fits)]

    @property
    def places(self) -> np.ndarray:
        shapes = [*self.stairs, *self.lifts, *self.cabins]
        return shapely.get_coordinates(shapely.point_on_surface(shapes))


def find_marks(roles: Roles) -> Marks:
    def named(kind: Kind) -> list[Polygon]:
        ink = roles.ink[roles.named(kind) & ~roles.named("note", "wall")]
        group = ink.figures(0.15, np.zeros(len(ink), int))
        shapes = hulls(ink, group)
        return list(shapes[(sides(shapes)[0] > 0.8) & (shapely.area(shapes) < LARGEST_STAIRWELL)])

    flights = [shape for shape, _ in roles.flights] + named(Kind.STAIRS)
    stairs = parts(shapely.union_all(flights), Polygon)
    return Marks(stairs, named(Kind.LIFT), list(roles.crosses), _cars(roles.ink))


def _cars(ink: Ink) -> list[Polygon]:
    chain = np.unique(ink.chain, return_inverse=True)[1]
    at = np.flatnonzero((np.bincount(chain) <= 5)[chain] & (ink.length > CAR[0] / 2))
    chain = np.unique(chain[at], return_inverse=True)[1]
    shapes = hulls(ink[at], chain)
    width, length = sides(shapes)
    is_box = np.abs(np.bincount(chain, ink.length[at]) - 2 * (width + length)) < 0.02
    return list(shapes[is_box & (width >= CAR[0]) & (length <= CAR[1])])


def leads(cells: Cells, doors: Sequence[Doorway]) -> np.ndarray:
    """To how many others each cell leads. Where few doors are drawn, to all that it borders on."""
    pairs = {tuple(sorted(door.sides)) for door in doors if NOWHERE not in door.sides}
    if 2 * len(pairs) < len(cells):
        facing = cells.facing(THICKEST / 2)
        pairs = {
            (a, b)
            for a in facing
            for b, stretch in facing[a].items()
            if a < b and stretch.length > 1
        }
        return np.bincount(np.array(list(pairs), int).ravel(), minlength=len(cells)) // 2
    return np.bincount(np.array(list(pairs), int).ravel(), minlength=len(cells))


def find_kinds(
    cells: Cells, doors: Sequence[Doorway], marks: Marks, desks: np.ndarray, toilets: np.ndarray
) -> list[str]:
    """The kind of each cell, or "". `desks` and `toilets` are places."""
    ways, seats = leads(cells, doors), cells.holding(desks)
    stairs, lifts, crosses = (
        _cover(cells, each) for each in (marks.stairs, marks.lifts, marks.crosses)
    )
    plain = shapely.simplify(shapely.polygons(shapely.get_exterior_ring(cells.shapes)), 0.45)
    holes = cells.perimeter - shapely.length(shapely.get_exterior_ring(cells.shapes))
    perimeter = shapely.length(plain) + np.where(holes > 12, holes, 0)
    is_slender = (perimeter**2 / cells.area >= SLENDER) & (
        2 * cells.area / perimeter <= WIDEST_CORRIDOR
    )
    is_numbered = (cells.numbers > 0).sum() > 0.6 * len(cells)
    is_bare = ((cells.numbers == 0) | ~is_numbered) & (seats < 3)
    is_corridor = (
        (is_slender & (ways >= 3) & (seats < cells.area / 25 + 1))
        | (is_bare & (ways >= 4))
        | ((ways >= 7) & (seats < 3))
        | (is_bare & (ways >= 2) & ~cells.is_named & (is_numbered | (cells.width < 2)))
    )
    # A lobby or a stretch of corridor lies wide open to the next.
    wide = np.array(
        [
            e.sides
            for e in doors
            if e.opening.closure == Closure.NOTHING and e.opening.width > WIDE_OPEN
        ],
        int,
    ).reshape(-1, 2)
    for _ in range(2):
        opens = np.bincount(wide.ravel(), is_corridor[wide[:, ::-1].ravel()], len(cells))
        is_corridor |= (
            ((opens > 1) | (opens > 0) & (cells.width < WIDEST_CORRIDOR))
            & (ways + opens >= 3 + ~is_bare)
            & (seats < 3)
        )
    # So does a vestibule, though it has doors: several of them, and nothing but corridors behind.
    pairs = np.array([e.sides for e in doors if NOWHERE not in e.sides], int).reshape(-1, 2)
    onward = np.bincount(
        pairs.ravel(), (is_corridor | (stairs > 0))[pairs[:, ::-1].ravel()], len(cells)
    )
    is_corridor |= (onward >= 4) & (ways >= 2) & (cells.width < WIDEST_CORRIDOR) & (seats == 0)
    is_small = (cells.area >= LIFT[0]) & (cells.area <= LIFT[1])
    car, shaft = cells.index.query(grow(np.array(marks.cars, object), 0.04), "within")
    has_car = np.isin(
        np.arange(len(cells)), shaft[shapely.area(marks.cars)[car] > 0.42 * cells.area[shaft]]
    )
    has_cabin = (_cover(cells, marks.cabins) >= CROSS_COVERS) & (cells.area < 3 * LIFT[1])
    rules = {
        Kind.STAIRS: (stairs >= FLIGHTS_COVER)
        & ~has_cabin
        & ((cells.area <= LARGEST_STAIRWELL) | (stairs > 0.2))
        & (seats == 0)
        & ((ways < 4) | (stairs > 0.25)),
        Kind.LIFT: (lifts >= CROSS_COVERS)
        | has_cabin
        | (has_car & is_small & (cells.count_openings(Closure.SWING) == 0)),
        Kind.RESTROOM: (cells.holding(toilets) > 0)
        & (cells.area <= LARGEST_RESTROOM)
        & (ways < 4)
        & (seats == 0),
        Kind.CORRIDOR: is_corridor,
        Kind.OTHER: crosses > 2 * CROSS_COVERS,
        Kind.OFFICE: seats > 0,
    }
    return np.select(list(rules.values()), [kind.value for kind in rules], "").tolist()


def _cover(cells: Cells, shapes: Sequence[Polygon]) -> np.ndarray:
    """The share of each cell that these shapes cover."""
    shape, cell = cells.index.query(np.array(shapes, object), "intersects")
    shared = shapely.intersection(
        np.array(shapes, object)[shape], shapely.make_valid(cells.shapes[cell])
    )
    return np.bincount(cell, shapely.area(shared), len(cells)) / cells.area


def open_stairs(cells: Cells, kinds: Sequence[str], marks: Marks) -> list[Polygon]:
    """The flights that stand free in a corridor or a hall."""
    found = []
    for group in parts(shapely.union_all(grow(np.array(marks.stairs, object), 0.4)), Polygon):
        shape = grow(group.convex_hull, -0.4)
        host = int(cells.at(shapely.get_coordinates(shape.centroid))[0])
        if host != NOWHERE and kinds[host] == Kind.CORRIDOR and shape.area >= SMALLEST_FLIGHT:
            inside = parts(shape & shapely.make_valid(cells.shapes[host]), Polygon)
            found += [
                each for each in inside if SMALLEST_FLIGHT <= each.area < cells.area[host] / 2
            ]
    return found
