"""Find lines that run side by side: the two faces of a wall, hatching, and the treads of stairs."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import Polygon

from buildings.importers.linework.ink import Ink, components, cross, dot, hulls, left_of

#: The sine of the widest angle between two lines that count as parallel.
PARALLEL = 0.06
#: Metres between the two faces of a wall.
WALL_THICKNESS = (0.035, 0.65)
#: Metres. Lines are compared in pieces of this length, and shorter ones than `SHORTEST` not at all.
PIECE, SHORTEST = 0.8, 0.22
#: The share by which the gaps between treads, or between the lines of hatching, may differ.
EVEN = 0.15
#: Metres between the lines of hatching or tiling. Closer ones are the panes and sills of a window.
RULING = (0.11, 0.85)
#: A tread is between so many times as long as it is deep.
TREAD_SHAPE = (2.2, 14.0)
#: Lines in a flight of stairs. More are hatching.
TREADS = (4, 32)
_NEIGHBOURS = 10


@dataclass(frozen=True)
class Flight:
    """A run of evenly spaced lines of one length."""

    shape: Polygon
    #: The gap between two treads.
    going: float
    #: Positions in the ink.
    treads: np.ndarray


def beside(
    ink: Ink, least: np.ndarray, most: np.ndarray, alike: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """For each segment, the nearest parallel one on either side, or -1, and the gap to it.

    Only gaps from `least` to `most` count, and segments that are close in the columns of `alike`.
    """
    x, y = ink.direction.T
    reach = float(np.median(most)) if len(ink) else 1.0
    place = np.column_stack([ink.middle / reach, 4 * (x * x - y * y), 8 * x * y, alike])
    found = KDTree(place).query(place, _NEIGHBOURS)[1].reshape(-1, _NEIGHBOURS)
    own = np.arange(len(ink))[:, None]
    other = np.where(found < len(ink), found, own)
    # Any fixed heading that drawings seldom follow makes "left" the same for opposite directions.
    heading = (
        ink.direction * np.where(dot(ink.direction, np.array([0.96, 0.28])) < 0, -1, 1)[:, None]
    )
    apart = ink.middle[other] - ink.middle[:, None]
    offset = dot(apart, left_of(heading)[:, None])
    fits = (
        (np.abs(cross(heading[:, None], heading[other])) < PARALLEL)
        & (
            np.abs(dot(apart, heading[:, None]))
            < 0.55 * np.maximum(ink.length[other], ink.length[own])
        )
        & (np.abs(alike[other] - alike[own]) < 1).all(axis=2)
        & (np.abs(offset) >= least[:, None])
        & (np.abs(offset) <= most[:, None])
    )
    gaps = np.stack(
        [np.where(fits & (side * offset > 0), side * offset, np.inf) for side in (1, -1)]
    )
    gap = gaps.min(axis=2)
    return np.where(np.isfinite(gap), other[own[:, 0], gaps.argmin(axis=2)], -1), gap


@dataclass(frozen=True)
class Pairing:
    """How the lines of a sheet run beside others of their pen. Lengths are metres."""

    #: The longer segments, chopped, with the position of each piece's segment.
    pieces: Ink
    owner: np.ndarray
    #: For each piece, the gap to the nearest line beside it.
    gap: np.ndarray
    #: For each segment, the share of it that has a second face, and that is part of a ruling.
    paired: np.ndarray
    ruled: np.ndarray


def pair_up(ink: Ink) -> Pairing:
    long = np.flatnonzero(ink.length >= SHORTEST)
    pieces, owner = ink[long].chopped(PIECE)
    owner = long[owner]
    least, most = (np.full(len(pieces), each) for each in (WALL_THICKNESS[0], RULING[1]))
    other, gap = beside(pieces, least, most, 100.0 * pieces.pen[:, None])
    nearest = gap.min(axis=0)
    with np.errstate(invalid="ignore"):
        even = (np.abs(gap[0] - gap[1]) < EVEN * nearest) & (nearest > RULING[0])
    inner = even & even[other].all(axis=0)
    ruled = inner.copy()
    for _ in range(2):
        ruled[other[:, ruled & even].ravel()] = True
    count = np.maximum(np.bincount(owner, minlength=len(ink)), 1)
    return Pairing(
        pieces,
        owner,
        nearest,
        np.bincount(owner, nearest <= WALL_THICKNESS[1], len(ink)) / count,
        np.bincount(owner, ruled, len(ink)) / count,
    )


def find_flights(ink: Ink) -> list[Flight]:
    """Find the runs that have the proportions of stairs, at whatever scale."""
    long = np.flatnonzero(ink.length > ink.extent / 400)
    lines = ink[long]
    if len(lines) < TREADS[0]:
        return []
    other, gap = beside(
        lines,
        lines.length / TREAD_SHAPE[1],
        lines.length / TREAD_SHAPE[0],
        np.log(lines.length)[:, None] / 0.3,
    )
    with np.errstate(invalid="ignore"):
        even = np.flatnonzero(np.abs(gap[0] - gap[1]) < EVEN * gap.min(axis=0))
    run = components(len(lines), np.tile(even, 2), other[:, even].ravel())
    flights = []
    for number in np.flatnonzero(np.bincount(run[even], minlength=1) >= TREADS[0] - 2):
        members = np.flatnonzero(run == number)
        going = float(np.median(gap[0, even[run[even] == number]]))
        shape = hulls(lines[members], np.zeros(len(members), int))[0]
        across = np.median(lines.length[members])
        count = shape.area / (going * across) + 1
        # Hatching in a wall runs aslant, so its hull is no rectangle on its lines.
        drift = np.ptp(dot(lines.middle[members], lines.direction[members[0]]))
        if TREADS[0] - 0.5 <= count <= TREADS[1] and drift < across / 2:
            flights.append(Flight(shape, going, long[members]))
    return flights


def find_crosses(ink: Ink, shortest: float) -> tuple[np.ndarray, np.ndarray]:
    """The boxes that two diagonals mark, as in a lift or a void, and those diagonals."""
    long = np.flatnonzero(ink.length >= shortest)
    first, second = long[
        KDTree(ink.middle[long]).query_pairs(shortest / 12, output_type="ndarray").T
    ]
    crossing = (np.abs(ink.length[first] / ink.length[second] - 1) < 0.08) & (
        np.abs(cross(ink.direction[first], ink.direction[second])) > 0.35
    )
    first, second = first[crossing], second[crossing]
    corners = [ink.start[first], ink.start[second], ink.end[first], ink.end[second]]
    boxes = shapely.polygons(np.stack(corners, axis=1))
    # Two walls that cross in the middle end on other walls, not in their corners.
    box, side = ink.index.query(shapely.points(corners[0]), "dwithin", shortest / 6)
    edge = corners[1] - corners[0], corners[3] - corners[0]
    along = [
        np.abs(cross(e[box] / np.hypot(*e[box].T)[:, None], ink.direction[side])) for e in edge
    ]
    framed = np.unique(box[np.minimum(*along) < 2 * PARALLEL])
    return boxes[framed], np.concatenate([first[framed], second[framed]])
