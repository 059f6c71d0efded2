"""Join again the straight lines that tracing a picture has broken at every junction."""

import numpy as np
from scipy.spatial import KDTree

from buildings.importers.linework.ink import Ink, components, cross, dot, norm

#: Pixels: of the shortest piece that has a direction, of the widest break at a junction, and by
#: which a piece may lie beside the line.
SHORTEST, BREAK, ASIDE = 6, 5, 1.3


def straightened(ink: Ink, pixel: float) -> Ink:
    """The same ink, with each run of pieces in one line as one segment."""
    long = np.flatnonzero(ink.length > SHORTEST * pixel)
    if not pixel or not len(long):
        return ink
    tips, feet = (
        np.vstack([ink.start[long], ink.end[long]]),
        np.vstack([ink.end[long], ink.start[long]]),
    )
    one, other = KDTree(tips).query_pairs(BREAK * pixel, output_type="ndarray").T
    span = feet[other] - feet[one]
    aside = np.maximum(*(np.abs(cross(span, tips[e] - feet[one])) for e in (one, other)))
    fits = (aside < ASIDE * pixel * norm(span)) & (
        dot(tips[one] - feet[one], tips[other] - feet[other]) < 0
    )
    one, other = np.tile(long, 2)[one[fits]], np.tile(long, 2)[other[fits]]
    alike = (ink.pen[one] == ink.pen[other]) & (ink.chain[one] != ink.chain[other])
    run = components(len(ink), one[alike], other[alike])
    start, end, keep = ink.start.copy(), ink.end.copy(), np.ones(len(ink), bool)
    joined = np.flatnonzero(np.bincount(run)[run] > 1)
    joined = joined[np.argsort(run[joined], kind="stable")]
    for members in (
        np.split(joined, np.flatnonzero(np.diff(run[joined])) + 1) if len(joined) else ()
    ):
        points = np.vstack([ink.start[members], ink.end[members]])
        along = points @ ink.direction[members[ink.length[members].argmax()]]
        first, last = points[along.argmin()], points[along.argmax()]
        if np.abs(cross(last - first, points - first)).max() < 2 * ASIDE * pixel * norm(
            last - first
        ):
            start[members[0]], end[members[0]], keep[members[1:]] = first, last, False
    rest = Ink(start, end, ink.chain, ink.pen, ink.symbol, ink.dashed, ink.pens)[keep]
    breaks = (rest.start[1:] != rest.end[:-1]).any(axis=1) | (np.diff(rest.chain) != 0)
    return Ink(
        rest.start,
        rest.end,
        np.cumsum(np.r_[0, breaks]),
        rest.pen,
        rest.symbol,
        rest.dashed,
        ink.pens,
    )
