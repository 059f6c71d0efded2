"""Estimate a sheet's scale from the things whose real size is known."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
import shapely
from scipy import ndimage
from scipy.spatial import KDTree
from shapely import Polygon, STRtree

from buildings.importers.linework.arcs import Arcs
from buildings.importers.linework.captions import FEWEST_NUMBERS, Caption
from buildings.importers.linework.ink import Ink, cross, dot
from buildings.importers.linework.parallels import PARALLEL, Flight
from translation import gettext as _
from translation import ngettext

#: Metres: of a door's leaf, of the gap that it closes, and from one tread to the next.
LEAF, DOORWAY, GOING = 0.9, 0.92, 0.28
#: Metres across an ordinary room, and between the numbers of two rooms that are neighbours.
ROOM_WIDTH, NUMBER_SPACING = 3.2, 3.3
#: Square metres of an ordinary room.
ROOM_AREA = 17.0
#: Pixels across the picture in which the widths of rooms are measured.
_PIXELS = 700


class Vote(NamedTuple):
    """An estimate of the metres in a unit."""

    scale: float
    #: How far off it may well be, as a natural logarithm.
    spread: float
    weight: float
    reason: str


def commonest(values: np.ndarray, within: float, weights: np.ndarray | None = None) -> np.ndarray:
    """Select the values around the one that has most weight within this share of it."""
    logs = np.log(values)
    order = np.argsort(logs)
    total = np.cumsum(np.append(0, np.ones(len(logs)) if weights is None else weights[order]))
    low, high = (np.searchsorted(logs[order], logs[order] + side * within) for side in (-1, 1))
    return np.abs(logs - logs[order][np.argmax(total[high] - total[low])]) <= within


def from_swings(arcs: Arcs, extent: float) -> Iterator[Vote]:
    radii = arcs.radius[arcs.leaf.any(axis=0) & (arcs.sweep > 55) & (arcs.radius > extent / 500)]
    if len(radii):
        # Cupboards and cubicles have doors too, and smaller ones.
        usual = radii[commonest(radii, 0.13, radii)]
        count = len(usual)
        reason = ngettext("%(count)d door swing", "%(count)d door swings", count) % {"count": count}
        yield Vote(LEAF / float(np.median(usual)), 0.2, 0.6 * min(count, 8), reason)


def from_treads(flights: Sequence[Flight]) -> Iterator[Vote]:
    if goings := [flight.going for flight in flights if len(flight.treads) > 5]:
        usual = np.array(goings)[commonest(np.array(goings), 0.1)]
        weight = 0.4 * min(len(usual), 4) * len(usual) / len(goings)
        yield Vote(GOING / float(np.median(usual)), 0.2, weight, _("the treads of stairs"))


def from_rooms(
    ink: Ink, outlines: Sequence[Polygon], captions: Sequence[Caption]
) -> Iterator[Vote]:
    """Use the best that there is: room outlines, room numbers or the space between lines."""
    reason = _("the size of the rooms")
    numbers = np.array(list({each.centre for each in captions if each.number}))
    shapes = np.array(outlines, object)
    around = STRtree(shapes).query(
        shapely.points([e.centre for e in captions] or np.empty((0, 2))), "within"
    )
    by_size = around[:, np.argsort(-shapely.area(shapes)[around[1]])]
    labelled = shapes[sorted(set(dict(by_size.T.tolist()).values()))]
    is_all_outlines = len(shapes) and shapely.length(shapes).sum() > 0.6 * ink.length.sum()
    if len(labelled) >= max(3, len(numbers) / 2) or (
        len(labelled) and max(len(shapes), len(numbers)) < 3
    ):
        covered = shapely.area(labelled).sum() / shapely.multipolygons(labelled).convex_hull.area
        # Boxes around the numbers cover next to nothing.
        if covered > 0.1:
            yield Vote(np.sqrt(ROOM_AREA / np.median(shapely.area(labelled))), 0.45, 1.5, reason)
            return
    if len(numbers) >= FEWEST_NUMBERS:
        spacing = np.median(KDTree(numbers).query(numbers, 2)[0][:, 1])
        yield Vote(NUMBER_SPACING / spacing, 0.45, 1.5, reason)
    elif is_all_outlines and len(ink) < 12 * len(shapes) < 300 and not _are_walls(shapes):
        areas = shapely.area(shapes)
        yield Vote(
            np.sqrt(ROOM_AREA / np.median(areas[areas > areas.max() / 100])), 0.45, 1.5, reason
        )
    elif width := _usual_clearance(ink):
        yield Vote(ROOM_WIDTH / width, 0.5, 1.0, reason)


def _are_walls(shapes: np.ndarray) -> bool:
    return bool(np.median(shapely.length(shapes) ** 2 / shapely.area(shapes)) > 40)


def _usual_clearance(ink: Ink) -> float:
    """The commonest width of the pockets that the longer lines leave between them."""
    pixel = ink.extent / _PIXELS
    long = ink[ink.length > 8 * pixel]
    if len(long) < 4:
        return 0.0
    points = long.samples(pixel)[0]
    cells = ((points - np.quantile(points, 0.01, axis=0)) / pixel).astype(int) + 2
    cells = cells[((cells >= 0) & (cells < 1.5 * _PIXELS)).all(axis=1)]
    free = np.ones(cells.max(axis=0, initial=0) + 3, bool)
    free[*cells.T] = False
    clear = ndimage.distance_transform_edt(free)
    ridges, count = ndimage.label(
        (clear > ndimage.maximum_filter(clear, 7) - 0.8) & (clear > 3.5), np.ones((3, 3))
    )
    inner = np.setdiff1d(
        np.arange(1, count + 1), np.r_[ridges[[0, -1]].ravel(), ridges[:, [0, -1]].ravel()]
    )
    if not len(inner):
        return 0.0
    widths = 2 * pixel * ndimage.maximum(clear, ridges, inner)
    # The inside of a wall is a pocket too, and so is the margin inside a frame.
    weights = np.minimum(widths, ink.extent / 6) ** 1.3
    return float(np.median(widths[commonest(widths, 0.3, weights)]))


def from_gaps(ink: Ink, rough: float) -> Iterator[Vote]:
    """Measure the gaps at which a line stops and goes on. `rough` says what size to look for."""
    long = ink[(ink.length * rough > 0.5) & ~ink.dashed]
    if not len(long):
        return
    tips, outward = np.vstack([long.end, long.start]), np.vstack([long.direction, -long.direction])
    ahead = tips + outward * DOORWAY / rough
    other = KDTree(np.hstack([tips, outward * 5 / rough])).query(
        np.hstack([ahead, -outward * 5 / rough]), 6
    )[1]
    other = np.minimum(other, len(tips) - 1)
    apart = tips[other] - tips[:, None]
    gap = dot(apart, outward[:, None])
    facing = (
        (dot(outward[other], outward[:, None]) < PARALLEL**2 - 1)
        & (np.abs(cross(apart, outward[:, None])) * rough < 0.03)
        & (gap * rough > DOORWAY / 2.2)
        & (gap * rough < DOORWAY * 2.2)
    )
    gap = np.where(facing, gap, np.inf).min(axis=1)
    at = np.flatnonzero(np.isfinite(gap))
    middles = shapely.points(tips[at] + outward[at] * gap[at, None] / 2)
    # A window fills its gap, and a wall that joins from the side.
    gaps = np.delete(gap[at], ink.index.query(middles, "dwithin", 0.3 / rough)[0])
    if len(gaps) >= 8:
        usual = gaps[commonest(gaps, 0.08)]
        weight = min(len(usual) / 8, 3) * len(usual) / len(gaps)
        yield Vote(DOORWAY / float(np.median(usual)), 0.22, weight, _("the gaps in the walls"))
