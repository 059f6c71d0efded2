"""Part an area where it narrows between two rooms, though no wall ends there. Lengths are metres.

The area is triangulated, and triangles are joined across their widest edges first, as water
fills basins. Two basins stay apart where they meet at a neck, or each holds a room number.
"""

from collections.abc import Iterator

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree, QhullError
from shapely import Polygon

from buildings.importers.linework.gaps import DOUBLE_DOORWAY, GROWN, Opening
from buildings.importers.linework.ink import cross, norm

#: Between the points along the walls from which the triangles are made.
STEP = 0.2
#: The widest neck: between any two rooms, into a room with a number, and between two numbers.
DOORWAY, BAY, OPEN_SIDE = 1.25, 2.6, 6.0
#: A room is at least so many times as wide as the neck that leads into it.
WIDER = 1.3
#: Square metres between thickened walls that a room without a number has, at least, and one
#: behind a double door.
SMALLEST, SMALLEST_HALL = 1.5, 8.0
#: Points around an area, at most. Longer outlines get longer steps.
MOST_POINTS = 12_000


def find_necks(core: Polygon, numbers: np.ndarray) -> Iterator[Opening]:
    """`core` is an area between thickened walls, and `numbers` the places of those in it."""
    if core.area > 0.93 * core.convex_hull.area:
        return
    outline = shapely.segmentize(core.boundary, max(STEP, core.length / MOST_POINTS))
    points = np.unique(shapely.get_coordinates(outline), axis=0)
    try:
        mesh = Delaunay(points - points[0], qhull_options="QJ")
    except QhullError:
        return
    corners = points[mesh.simplices]
    centres = corners.mean(axis=1)
    areas = np.abs(cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])) / 2
    inside = shapely.contains_xy(core, *centres.T) & (areas > 1e-7)
    near, corner = np.nonzero((mesh.neighbors > np.arange(len(corners))[:, None]) & inside[:, None])
    far = mesh.neighbors[near, corner]
    near, corner, far = near[inside[far]], corner[inside[far]], far[inside[far]]
    start, end = corners[near, (corner + 1) % 3], corners[near, (corner + 2) % 3]
    widths = norm(end - start) + 2 * GROWN
    held = np.zeros(len(corners), int)
    if len(numbers) and inside.any():
        np.add.at(held, np.flatnonzero(inside)[KDTree(centres[inside]).query(numbers)[1]], 1)
    for at in _cuts(near, far, widths, areas, held):
        outward = (end[at] - start[at]) / norm(end[at] - start[at]) * GROWN
        yield Opening(start[at] - outward, end[at] + outward)


def _cuts(
    near: np.ndarray, far: np.ndarray, widths: np.ndarray, areas: np.ndarray, held: np.ndarray
) -> list[int]:
    """The edges that are left between basins."""
    parent, area, numbers = list(range(len(areas))), areas.tolist(), held.tolist()
    widest = [0.0] * len(parent)

    def basin(at: int) -> int:
        while parent[at] != at:
            parent[at] = at = parent[parent[at]]
        return at

    def join(one: int, other: int, width: float) -> None:
        parent[other] = one
        area[one] += area[other]
        numbers[one] += numbers[other]
        widest[one] = max(widest[one], widest[other], width)

    def stay_apart(one: int, other: int, width: float) -> bool:
        narrower = min(widest[one], widest[other])
        if numbers[one] and numbers[other]:
            return width <= OPEN_SIDE and narrower > 0
        if numbers[one] or numbers[other]:
            room, rest = (one, other) if numbers[one] else (other, one)
            return width <= BAY and min(widest[room], 1.25 * widest[rest]) > WIDER * width
        is_portal = width <= DOUBLE_DOORWAY and max(widest[one], widest[other]) > 2.5 * width
        return (width <= DOORWAY or is_portal) and narrower > WIDER * width

    order = np.argsort(-widths, kind="stable")
    edges = zip(
        order.tolist(),
        near[order].tolist(),
        far[order].tolist(),
        widths[order].tolist(),
        strict=True,
    )
    left = []
    for at, first, second, width in edges:
        one, other = basin(first), basin(second)
        if one != other:
            if stay_apart(one, other, width):
                left.append((at, first, second, width))
            else:
                join(one, other, width)
    # Only now is it known how large each basin is. One without a number may be just a corner.
    for _, first, second, width in left:
        one, other = basin(first), basin(second)
        least = SMALLEST if width <= DOORWAY else SMALLEST_HALL
        if width > DOUBLE_DOORWAY:
            least = max(least, min(area[one], area[other]) + 1e-9)
        if one != other and any(not numbers[e] and area[e] < least for e in (one, other)):
            join(one, other, width)
    return [at for at, first, second, _ in left if basin(first) != basin(second)]
