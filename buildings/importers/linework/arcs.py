"""Find the arcs among flattened lines, at whatever scale, and the door leaves that go with them."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from buildings.importers.linework.ink import Ink, cross, dot, left_of, norm, spread

#: Degrees by which one chord of an arc turns from the last.
TURN = (1.2, 42.0)
#: Degrees that a door is drawn open.
SWEEP = (27.0, 118.0)
#: The share of its radius by which an arc may stray from a circle. Designers draw them by eye.
ROUND = 0.06
#: The share of the radius by which a leaf may miss the hinge and the end of its arc.
LEAF_SLACK = 0.22


@dataclass(frozen=True)
class Arcs:
    centre: np.ndarray
    #: Both ends of each, in an array of shape (2, arcs, 2).
    ends: np.ndarray
    #: For either end, whether a line runs to it from the centre.
    leaf: np.ndarray
    #: A segment of each, by its position in the ink.
    segment: np.ndarray

    @property
    def radius(self) -> np.ndarray:
        return norm(self.ends - self.centre).mean(axis=0)

    @property
    def sweep(self) -> np.ndarray:
        first, last = self.ends - self.centre
        return np.degrees(np.abs(np.arctan2(cross(first, last), dot(first, last))))


def find_arcs(ink: Ink, precision: float) -> Arcs:
    """Find each arc of about a quarter circle once."""
    first = np.flatnonzero(np.diff(ink.chain, prepend=-1))
    counts = np.diff(first, append=len(ink))
    first, counts = first[counts > 2], counts[counts > 2]
    chain, rank = spread(counts + 1)
    at = first[chain] + np.minimum(rank, counts[chain] - 1)
    points = np.where((rank == counts[chain])[:, None], ink.end[at], ink.start[at])
    found = [_runs(points, chain)]
    if len(points):
        # Rounded coordinates make a finely divided arc wobble, which a coarser copy does not.
        lines = shapely.linestrings(points, indices=chain)
        slack = np.maximum(shapely.length(lines) * 0.004, precision * 0.8)
        coarse = shapely.simplify(lines, slack, preserve_topology=False)
        even = shapely.remove_repeated_points(lines, np.maximum(6 * slack, 4 * precision))
        found += [_runs(*shapely.get_coordinates(e, return_index=True)) for e in (coarse, even)]
    centre, start, end, chain = (np.concatenate(column) for column in zip(*found, strict=True))
    radius = norm(start - centre)
    keep = _distinct((start + end) / 2, norm(start - end), radius > ink.extent / 1500)
    centre, ends = centre[keep], np.stack([start[keep], end[keep]])
    centre, leaf = _leaves(ink, centre, ends)
    return Arcs(centre, ends, leaf, first[chain[keep]])


def _runs(points: np.ndarray, chain: np.ndarray) -> tuple[np.ndarray, ...]:
    """The centre, the ends and the chain of each run of chords that turn steadily one way."""
    chord = np.diff(points, axis=0)
    length = norm(chord)
    turn = np.degrees(np.arctan2(cross(chord[:-1], chord[1:]), dot(chord[:-1], chord[1:])))
    bends = (
        (chain[:-2] == chain[2:])
        & (np.abs(turn) > TURN[0])
        & (np.abs(turn) < TURN[1])
        & (np.maximum(length[:-1], length[1:]) < 3.2 * np.minimum(length[:-1], length[1:]))
    )
    side = np.sign(turn) * bends
    changes = np.flatnonzero(np.diff(side, prepend=0, append=0))
    begin, stop = changes[:-1], changes[1:] + 1
    total = np.concatenate([[0], np.cumsum(turn * bends)])
    turned = np.abs(total[stop - 1] - total[begin])
    likely = (stop - begin > 2) & (turned > SWEEP[0] / 2) & (turned < SWEEP[1])
    begin, stop = begin[likely], stop[likely]
    start, end = points[begin], points[stop]
    middle, chord = points[(begin + stop) // 2] - start, end - start
    centre = start + (
        left_of(middle) * dot(chord, chord)[:, None] - left_of(chord) * dot(middle, middle)[:, None]
    ) / (2 * cross(middle, chord)[:, None])
    radius = norm(start - centre)
    arc, rank = spread(stop - begin)
    strays = np.abs(norm(points[begin[arc] + rank] - centre[arc]) / radius[arc] - 1) > ROUND
    sweep = 2 * np.degrees(np.arcsin(np.minimum(norm(chord) / (2 * radius), 1)))
    good = (np.bincount(arc, strays, len(begin)) == 0) & (sweep > SWEEP[0]) & (sweep < SWEEP[1])
    return centre[good], start[good], end[good], chain[begin[good]]


def _distinct(place: np.ndarray, size: np.ndarray, wanted: np.ndarray) -> np.ndarray:
    """Of arcs that lie on each other, the longest."""
    keep = wanted.copy()
    order = np.flatnonzero(wanted)[np.argsort(-size[wanted].round(9), kind="stable")]
    near = KDTree(place).query_ball_point(place[order], 0.38 * size[order])
    for at, others in zip(order, near, strict=True):
        if keep[at]:
            keep[[e for e in others if e != at and size[e] > 0.3 * size[at]]] = False
    return keep


def _leaves(ink: Ink, centre: np.ndarray, ends: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Look for a line along either radius. It also shows the hinge better than a rough arc."""
    centre, leaf = centre.copy(), np.zeros((2, len(centre)), bool)
    if not len(centre):
        return centre, leaf
    radius = norm(ends[0] - centre)
    both = np.vstack([np.hstack([ink.start, ink.end]), np.hstack([ink.end, ink.start])])
    tree = KDTree(both[np.tile(ink.length > radius.min() / 2, 2)])
    asked = [tree.query(np.hstack([centre, tip])) for tip in ends]
    for side, (miss, at) in enumerate(asked):
        leaf[side] = miss < 1.3 * LEAF_SLACK * radius
        rough = leaf[side] & (miss <= asked[1 - side][0]) & (miss > 0.1 * radius)
        hinge = tree.data[at[rough], :2]
        spans = norm(ends[:, rough] - hinge)
        better = np.abs(spans[0] / spans[1] - 1) < LEAF_SLACK
        centre[np.flatnonzero(rough)[better]] = hinge[better]
    return centre, leaf
