"""Find the doors that are drawn open, and how each stands when shut. Lengths are metres."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import STRtree

from buildings.importers.linework.arcs import Arcs
from buildings.importers.linework.ink import Ink, cross, dot, lines_between, norm

#: Of a door's leaf.
LEAF = (0.5, 1.45)
#: A hinge lies within this of its wall.
HINGED = 0.35
#: From the leaf's middle line to its faces and handles, and from an arc to its chords.
BAND = 0.075


@dataclass(frozen=True)
class Swings:
    hinge: np.ndarray
    #: The end of the leaf when it is shut.
    latch: np.ndarray
    #: A segment of each, by its position in the ink.
    segment: np.ndarray
    #: Selects the segments that draw them.
    drawn: np.ndarray

    @property
    def shut(self) -> np.ndarray:
        return lines_between(self.hinge, self.latch)


def find_swings(
    ink: Ink,
    arcs: Arcs,
    scale: float,
    is_door: np.ndarray,
    may_be_door: np.ndarray,
    is_built: np.ndarray,
) -> Swings:
    """Find the swings among the arcs and the slanted lines.

    The selections go by what pens and symbols are called. `is_built` is what a door may hang on.
    """
    hinge, ends, radius = arcs.centre * scale, arcs.ends * scale, arcs.radius * scale
    likely = (radius >= LEAF[0]) & (radius <= LEAF[1]) & may_be_door[arcs.segment]
    likely &= arcs.leaf.any(axis=0) | (arcs.sweep > 70) | is_door[arcs.segment]
    found = (hinge[likely], ends[:, likely], arcs.leaf[:, likely], arcs.segment[likely])
    own = _drawing(ink, *found[:2])
    slanted = _triangles(ink, may_be_door & ~own.any_of(np.ones(likely.sum(), bool)))
    hinge, ends, leaf, segment = (
        np.concatenate(pair, axis=axis)
        for pair, axis in zip(zip(found, slanted, strict=True), (0, 1, 1, 0), strict=True)
    )
    own = _drawing(ink, hinge, ends)
    others = ink[~own.any_of(np.ones(len(hinge), bool)) & is_built]
    rest = others.index
    at_hinge = _distance(hinge, rest)
    tips = KDTree(ends.reshape(-1, 2))
    # The leaves of a double door latch on each other.
    twin = (tips.query(ends, 2)[0][..., 1] < 0.12) if len(hinge) else np.zeros((2, 0), bool)
    at_latch = np.where(twin, 0.1, np.stack([_distance(end, rest) for end in ends]))
    alongside = np.stack([_distance((hinge + end) / 2, rest) for end in ends])
    cost = np.maximum(at_latch, 0.12) + 0.17 * leaf + 0.1 * (alongside < HINGED / 2)
    # A wall ends at the latch, where it only passes the tip of an open leaf.
    cost += 0.1 * (KDTree(np.vstack([others.start, others.end])).query(ends)[0] > 2 * BAND) * ~twin
    shut, each = cost.argmin(axis=0), np.arange(len(hinge))
    is_hung = (at_hinge < HINGED) & (at_latch[shut, each] < HINGED)
    is_square = np.abs(dot(*(ends - hinge))) < 0.35 * norm(ends - hinge).prod(axis=0)
    keep = is_hung | (is_door[segment] & is_square)
    return Swings(hinge[keep], ends[shut, each][keep], segment[keep], own.any_of(keep))


def _distance(points: np.ndarray, lines: STRtree) -> np.ndarray:
    far = np.full(len(points), 1.2 * HINGED)
    (at, _), gap = lines.query_nearest(
        shapely.points(points), max_distance=HINGED, return_distance=True, all_matches=False
    )
    far[at] = gap
    return far


@dataclass(frozen=True)
class _Members:
    """Which segments belong to which swing."""

    swing: np.ndarray
    segment: np.ndarray
    count: int

    def any_of(self, swings: np.ndarray) -> np.ndarray:
        return np.bincount(self.segment[swings[self.swing]], minlength=self.count) > 0


def _drawing(ink: Ink, hinge: np.ndarray, ends: np.ndarray) -> _Members:
    """The segments that lie along a swing's arc, its chord, or either of its radii."""
    arms = ends - hinge
    radius = norm(arms).max(axis=0, initial=0)
    reach = (radius + 2 * BAND)[:, None]
    swing, segment = ink.index.query(shapely.box(*(hinge - reach).T, *(hinge + reach).T))
    first, last = arms[:, swing]
    points = np.stack([ink.start[segment], ink.middle[segment], ink.end[segment]]) - hinge[swing]

    def along(start: np.ndarray, arm: np.ndarray) -> np.ndarray:
        share = np.clip(dot(points - start, arm) / dot(arm, arm), 0, 1)
        is_near = (norm(points - start - share[..., None] * arm) < BAND).all(axis=0)
        # The short lines across a leaf's ends are the jambs of its walls as often as not.
        across = np.abs(cross(ink.direction[segment], arm)) > 0.5 * norm(arm)
        return is_near & ~(across & (ink.length[segment] > BAND))

    turn = np.sign(cross(first, last))
    between = (turn * cross(first, points) > -BAND / 2) & (turn * cross(points, last) > -BAND / 2)
    on_arc = (between & (np.abs(norm(points) - norm(arms).mean(axis=0)[swing]) < 1.5 * BAND)).all(0)
    on_arc &= np.abs(dot(ink.direction[segment], points[1])) < 0.6 * norm(points[1])
    zero = np.zeros(2)
    own = on_arc | along(zero, first) | along(zero, last) | along(first, last - first)
    return _Members(swing[own], segment[own], len(ink))


def _triangles(ink: Ink, wanted: np.ndarray) -> tuple[np.ndarray, ...]:
    """Doors drawn as a leaf and a straight line from its tip back to the latch."""
    at = np.flatnonzero(wanted & (ink.length > LEAF[0] * 1.2) & (ink.length < LEAF[1] * 1.3))
    tips = np.vstack([ink.start[at], ink.end[at]])
    feet = np.vstack([ink.end[at], ink.start[at]])
    pairs = KDTree(tips).query_pairs(BAND, output_type="ndarray")
    leaf, chord = np.vstack([pairs, pairs[:, ::-1]]).T
    hinge, tip, latch = feet[leaf], tips[leaf], feet[chord]
    opened, shut = norm(tip - hinge), norm(latch - hinge)
    cosine = dot(tip - hinge, latch - hinge) / np.maximum(opened * shut, 1e-9)
    fits = (np.abs(opened - shut) < 0.13 * opened) & (cosine > -0.15) & (cosine < 0.75)
    fits = np.flatnonzero(fits & (shut < LEAF[1] * 0.9))
    # Nothing else is near the tip or inside the triangle.
    inside = shapely.points((hinge + tip + latch)[fits] / 3)
    crowd = ink.index.query(shapely.points(tip[fits]), "dwithin", 3 * BAND)
    is_long = ink.length[crowd[1]] > 2 * BAND
    astray = np.minimum(
        *(
            np.abs(cross(ink.direction[crowd[1]], (foot - tip)[fits][crowd[0]]))
            for foot in (hinge, latch)
        )
    )
    spoilt = crowd[0][is_long & ((astray > 0.15) | (ink.length[crowd[1]] > LEAF[1] * 1.3))]
    fits = np.delete(fits, np.r_[spoilt, ink.index.query(inside, "dwithin", BAND)[0]])
    middles = (hinge + latch)[fits] / 2
    fits = np.delete(fits, KDTree(middles).query_pairs(0.25, output_type="ndarray")[:, 1])
    drawn = np.array([[True], [False]]).repeat(len(fits), axis=1)
    return hinge[fits], np.stack([tip[fits], latch[fits]]), drawn, np.tile(at, 2)[leaf[fits]]
