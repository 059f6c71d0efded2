"""Find desks and toilets among the symbols that a sheet repeats. Lengths are metres."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.spatial import KDTree

from buildings.floorplan import Kind
from buildings.importers.kinds.vocabulary import is_desk
from buildings.importers.linework.ink import (
    Ink,
    components,
    cross,
    dot,
    hulls,
    layer_of,
    norm,
    sides,
)
from buildings.importers.linework.roles import Roles
from buildings.importers.linework.swings import Swings

#: The width and the length of a chair, of a desk and of a toilet, at least and at most.
CHAIR = ((0.28, 0.8), (0.42, 0.85))
DESK = ((0.55, 1.05), (1.1, 2.3))
TOILET = ((0.3, 0.55), (0.44, 0.85))
#: Chairs closer than this stand at one table or in a row. People at desks sit farther apart.
ELBOW_ROOM = 0.92
#: From the middle of a chair to the edge of its desk.
REACH = 0.75
#: The share of a kind of chair that stands at desks, at least. A bare circle may be a column.
SERVED, SERVED_IF_ROUND = 0.35, 0.7
#: Of a row of desks. A longer figure is a pattern on the floor, or the edge of a gallery.
LONGEST_BENCH = 12.0
#: A symbol is furniture if it is drawn so many times.
REPEATS = 3
#: The widest door of a toilet's cubicle, and from the middle of one to the next.
STALL_DOOR, STALL = 0.74, (0.78, 1.25)


@dataclass(frozen=True)
class Pieces:
    """The loose things on a sheet: symbols, and figures of lines that touch."""

    ink: Ink
    #: For each segment, the number of its piece.
    piece: np.ndarray
    #: For each piece, the names of its symbol and of its pen.
    names: list[str]

    @cached_property
    def shapes(self) -> np.ndarray:
        return hulls(self.ink, self.piece)

    @cached_property
    def size(self) -> tuple[np.ndarray, np.ndarray]:
        return sides(self.shapes)

    @cached_property
    def places(self) -> np.ndarray:
        return shapely.get_coordinates(shapely.centroid(self.shapes))

    @cached_property
    def fullness(self) -> np.ndarray:
        """The share of its rectangle that a piece fills: 1 for a box, and 0.79 for an oval."""
        return shapely.area(self.shapes) / np.maximum(self.size[0] * self.size[1], 1e-9)

    def sized(self, limits: tuple[tuple[float, float], ...]) -> np.ndarray:
        fits = [
            (own >= low) & (own <= high) for own, (low, high) in zip(self.size, limits, strict=True)
        ]
        return np.flatnonzero(fits[0] & fits[1])

    def families(self, at: np.ndarray) -> np.ndarray:
        """Number the sets of these pieces that are copies of each other."""
        total = np.bincount(self.piece, self.ink.length)[at]
        looks = np.log(np.column_stack([self.size[0][at], self.size[1][at], total**0.5]))
        kinds, kind = np.unique(looks.round(2), axis=0, return_inverse=True)
        return components(len(kinds), *KDTree(kinds).query_pairs(0.035, output_type="ndarray").T)[
            kind
        ]


def loose_pieces(roles: Roles, walls: np.ndarray) -> Pieces:
    """Take apart what is neither wall nor door."""
    ink = roles.ink
    at = np.flatnonzero(
        ~walls & ~roles.swings.drawn & ~roles.named("note", "wall", "door", "window", Kind.STAIRS)
    )
    own = ink[at]
    symbol = np.where(roles.symbol[at] >= 0, _chair_sized(own, roles), -1)
    loose = symbol < 0
    group = -1 - symbol
    group[loose] = _figures(own[loose])
    first, piece = np.unique(group, return_index=True, return_inverse=True)[1:]
    symbols = roles.sheet.symbols
    names = [
        f"{symbols[symbol[e]].name if symbol[e] >= 0 else ''} {layer_of(ink.pens[own.pen[e]])}"
        for e in first
    ]
    return Pieces(own, piece, names)


def _chair_sized(ink: Ink, roles: Roles) -> np.ndarray:
    """For each segment, its outermost symbol that is no larger than a chair, or else its own."""
    outer = roles.outermost(1.45 * CHAIR[1][1])[ink.symbol]
    return np.where(outer >= 0, outer, ink.symbol)


def _figures(ink: Ink) -> np.ndarray:
    """Join the lines that touch, but keep a chair apart from the desk that it is pushed under."""
    is_long = (
        np.bincount(ink.chain, ink.length > CHAIR[1][1])[ink.chain] > 0 if len(ink) else ink.pen
    )
    return ink.figures(0.02, ink.pen + len(ink.pens) * np.where(is_long, ink.chain + 1, 0))


def find_desks(pieces: Pieces, walls: Ink) -> np.ndarray:
    """The places where people sit: chairs that stand alone at a desk, or else the desks."""
    seats = _seats(pieces, walls)
    tops = pieces.sized(DESK)
    named = np.array([at for at, name in enumerate(pieces.names) if is_desk(name)], int)
    named = named[
        (pieces.size[1][named] >= DESK[1][0]) & (pieces.size[1][named] < 1.4 * DESK[1][1])
    ]
    if len(named) > 1.5 * len(seats):
        return pieces.places[named]
    tops = tops[pieces.fullness[tops] > 0.95]
    family = pieces.families(tops) if len(tops) else tops
    tops = tops[np.bincount(family)[family] >= 2 * REPEATS]
    if len(seats) < REPEATS and len(pieces.sized(CHAIR)) < len(tops) / 2:
        return pieces.places[tops]
    return seats


def _seats(pieces: Pieces, walls: Ink) -> np.ndarray:
    """A kind of chair is a desk chair if many of its copies stand alone at a desk."""
    chairs = pieces.sized(CHAIR)
    chairs = chairs[pieces.size[1][chairs] < 1.5 * pieces.size[0][chairs]]
    drawn = np.bincount(pieces.piece, pieces.ink.length)[chairs] / shapely.length(
        pieces.shapes[chairs]
    )
    rim = shapely.boundary(pieces.shapes)[pieces.piece]
    own = np.flatnonzero(np.isin(pieces.piece, chairs))
    on_rim = own[shapely.dwithin(shapely.points(pieces.ink.middle[own]), rim[own], 0.06)]
    outlined = np.bincount(pieces.piece[on_rim], pieces.ink.length[on_rim], len(pieces.shapes))[
        chairs
    ]
    chairs = chairs[(drawn > 0.65) & (outlined > 0.3 * shapely.length(pieces.shapes[chairs]))]
    if len(chairs) < REPEATS:
        return np.empty((0, 2))
    family, places = pieces.families(chairs), pieces.places[chairs]
    apart = np.column_stack([places, 100 * family])
    gaps = KDTree(apart).query(apart, 3)[0]
    is_alone = np.where(gaps[:, 1] < 0.1, gaps[:, 2], gaps[:, 1]) > ELBOW_ROOM
    # Cabinets, columns and side tables are plain squares, and stand against walls.
    by_wall = np.isin(
        np.arange(len(chairs)), walls.index.query(pieces.shapes[chairs], "dwithin", 0.12)[0]
    )
    is_furniture = pieces.size[1][pieces.piece] < LONGEST_BENCH
    is_served = _at_desks(places, pieces.ink[is_furniture & (pieces.ink.length > 0.7)])
    count = np.bincount(family)
    share = np.bincount(family, is_alone & is_served & ~by_wall) / count
    is_round = np.abs(pieces.fullness[chairs] - np.pi / 4) < 0.02
    is_round &= pieces.size[1][chairs] < 1.02 * pieces.size[0][chairs]
    enough = np.where(is_round, SERVED_IF_ROUND, SERVED)
    keep = is_alone & (count >= REPEATS)[family] & (share[family] > enough)
    is_plain = pieces.fullness[chairs] > 0.97
    if (keep & ~is_plain).sum() >= keep.sum() / 3:
        keep &= ~is_plain
    places = places[keep][np.argsort(-count[family][keep], kind="stable")]
    twice = KDTree(places).query_pairs(0.8 * ELBOW_ROOM, output_type="ndarray")[:, 1]
    return np.delete(places, twice, axis=0)


def _at_desks(places: np.ndarray, edges: Ink) -> np.ndarray:
    """Select the places that face the long edge of some furniture."""
    place, edge = edges.index.query(shapely.points(places), "dwithin", REACH)
    offset = places[place] - edges.start[edge]
    along = dot(offset, edges.direction[edge])
    faces = (along > -0.1) & (along < edges.length[edge] + 0.1)
    faces &= np.abs(cross(offset, edges.direction[edge])) > 0.02
    return np.isin(np.arange(len(places)), place[faces])


def find_toilets(pieces: Pieces, roles: Roles, walls: Ink) -> np.ndarray:
    """The places of symbols named for restrooms, and of oval bowls that back on to a wall."""
    named = roles.ink[roles.named(Kind.RESTROOM) & (roles.ink.length < 1)]
    bowls = pieces.sized(TOILET)
    width, length = (each[bowls] for each in pieces.size)
    is_oval = (
        (length > 1.22 * width)
        & (pieces.fullness[bowls] < 0.93)
        & (np.bincount(pieces.piece)[bowls] > 10)
    )
    bowls = bowls[is_oval]
    bowl, wall = walls.index.query(pieces.shapes[bowls], "dwithin", 0.25)
    depth = shapely.distance(shapely.points(pieces.places[bowls[bowl]]), walls.lines[wall])
    nearest = np.full(len(bowls), np.inf)
    np.minimum.at(nearest, bowl, depth)
    # A basin lies along its wall, and a toilet stands out from it.
    stands_out = np.isfinite(nearest) & (nearest > 0.43 * pieces.size[1][bowls])
    return np.vstack([pieces.places[bowls[stands_out]], named.middle[::10], _stalls(roles.swings)])


def _stalls(swings: Swings) -> np.ndarray:
    """The narrow doors that stand in a row, a cubicle's width apart."""
    leaves = swings.latch - swings.hinge
    narrow = np.flatnonzero(norm(leaves) < STALL_DOOR)
    middles = (swings.hinge + leaves / 2)[narrow]
    first, second = KDTree(middles).query_pairs(STALL[1], output_type="ndarray").T
    step = middles[second] - middles[first]
    in_row = (norm(step) > STALL[0]) & (np.abs(cross(step, leaves[narrow[first]])) < 0.05)
    return middles[np.r_[first[in_row], second[in_row]]]
