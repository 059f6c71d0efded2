"""From ink that has been thinned to one pixel, to the lines that were drawn. Units are pixels."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations, pairwise

import numpy as np
import shapely
from scipy import ndimage
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from shapely import LineString

#: By which the steps of a straight line leave it, and by which a smoothed one may.
STEPS, SMOOTHED = 1.3, 0.35
#: Radians. A sharper turn is a corner, and a gentler one part of a curve.
CORNER = np.radians(50)
#: Radians. A line that turns by less at a junction goes on through it.
STRAIGHT_ON = np.radians(25)
#: A shorter line is a speck, a burr that thinning left, or the middle of a crossing.
BURR = 4
#: Over which the direction of a line's end is taken, and next to a junction, where it is bent.
HEADING, BENT = 12, 2


def branches(skeleton: np.ndarray) -> list[np.ndarray]:
    """The pixels of each line, as x and y, from one junction or end to the next."""
    padded = np.pad(skeleton, 1)
    rows, columns = np.nonzero(padded)
    points = np.column_stack([columns, rows]) - 1
    steps = []
    for x, y in ((1, 0), (0, 1), (1, 1), (-1, 1)):
        joined = padded[rows + y, columns + x]
        if x and y:
            joined &= ~padded[rows + y, columns] & ~padded[rows, columns + x]
        steps.append(np.stack([points[joined], points[joined] + (x, y)], axis=1))
    lines = _merged(shapely.linestrings(np.concatenate(steps)))
    ends = shapely.get_coordinates([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    which, meeting = np.unique(ends, axis=0, return_inverse=True, return_counts=True)[1:]
    is_free = (meeting[which].reshape(2, -1) == 1).any(axis=0)
    kept = lines[~is_free | (shapely.length(lines) >= BURR)]
    return [shapely.get_coordinates(line) for line in _merged(kept)]


def through_junctions(lines: list[np.ndarray]) -> Iterator[np.ndarray]:
    """Join the branches that run straight on, so that a line is whole however many cross it."""
    if not lines:
        return
    # The ends of line n are 2n and 2n + 1.
    ends = np.unique([line[at] for line in lines for at in (0, -1)], axis=0, return_inverse=True)[1]
    is_short = np.array([len(line) <= BURR for line in lines])
    links = ends.reshape(-1, 2)[is_short].T
    graph = coo_array((np.ones(links.shape[1]), tuple(links)), shape=(ends.max() + 1,) * 2)
    junctions = connected_components(graph, directed=False)[1][ends]
    onward = _continuations(lines, junctions, np.flatnonzero(~np.repeat(is_short, 2)).tolist())
    yield from (line for line, short in zip(lines, is_short, strict=True) if short)
    done = set(np.flatnonzero(is_short).tolist())
    # Free ends first: whatever is left after those is a ring.
    for first in sorted(range(len(ends)), key=onward.__contains__):
        chain, end = [], first
        while end >= 0 and end // 2 not in done:
            done.add(end // 2)
            chain.append(_from(lines, end))
            end = onward.get(end ^ 1, -1)
        if chain:
            last = len(chain) - 1
            yield np.vstack(
                [
                    part[BENT * (at > 0) : len(part) - BENT * (at < last)]
                    for at, part in enumerate(chain)
                ]
            )


def smoothed(points: np.ndarray) -> Iterator[LineString]:
    """Split a line of pixels at its corners, and take the steps out of each part."""
    rough = shapely.get_coordinates(shapely.simplify(LineString(points), STEPS))
    headings = np.arctan2(*np.diff(rough, axis=0).T)
    corners = set(map(tuple, rough[1:-1][np.cos(np.diff(headings)) < np.cos(CORNER)].tolist()))
    cuts = [at for at, point in enumerate(points.tolist()) if tuple(point) in corners]
    for start, end in pairwise(sorted({0, *cuts, len(points) - 1})):
        part = points[start : end + 1]
        if len(part) <= BURR or _is_straight(part):
            yield LineString(part[[0, -1]])
        else:
            smooth = ndimage.gaussian_filter1d(part, 2, axis=0, mode="nearest")
            yield shapely.simplify(LineString([part[0], *smooth[2:-2], part[-1]]), SMOOTHED)


def _is_straight(points: np.ndarray) -> bool:
    """A long line may wander a little more: thinning pulls it aside where others meet it."""
    slack = STEPS * (2 if len(points) > 5 * HEADING else 1)
    return len(shapely.simplify(LineString(points), slack).coords) == 2


def _continuations(
    lines: list[np.ndarray], junctions: np.ndarray, ends: list[int]
) -> dict[int, int]:
    """For each end that has one, the end with which its line goes on."""
    meeting = defaultdict(list)
    for end in ends:
        near = _from(lines, end)[BENT : BENT + HEADING]
        meeting[junctions[end]].append((end, complex(*(near[-1] - near[0])), complex(*near[0])))
    onward: dict[int, int] = {}
    for arms in meeting.values():
        turns = [
            (abs(np.angle(-out * back.conjugate())), one, other)
            for (one, out, start), (other, back, end) in combinations(arms[:8], 2)
            # In line, and not only parallel.
            if abs(((end - start) * out.conjugate()).imag) <= 2 * STEPS * abs(out)
        ]
        for turn, one, other in sorted(turns):
            if turn < STRAIGHT_ON and one not in onward and other not in onward:
                onward[one], onward[other] = other, one
    return onward


def _from(lines: list[np.ndarray], end: int) -> np.ndarray:
    return lines[end // 2][:: -1 if end % 2 else 1]


def _merged(lines: np.ndarray) -> np.ndarray:
    return shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines)))
