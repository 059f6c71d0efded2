"""From a plan's metres to a page's coordinates, and from shapes to SVG paths."""

import math
import weakref
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from functools import wraps
from itertools import islice
from typing import Any, Concatenate, ParamSpec, TypeVar

import numpy as np
import shapely

from buildings.drawing.overlays import Points
from buildings.floorplan import FloorPlan

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
OfPlan = Callable[Concatenate[FloorPlan, Arguments], Result]


def once_per_plan(function: OfPlan[Arguments, Result]) -> OfPlan[Arguments, Result]:
    """Remember results for as long as the plan lives.

    Plans, and any other arguments but text, are told apart by identity: to hash one takes longer
    than to draw it.
    """
    known: dict[int, dict[Hashable, Result]] = {}

    @wraps(function)
    def remembering(
        plan: FloorPlan, /, *args: Arguments.args, **kwargs: Arguments.kwargs
    ) -> Result:
        if id(plan) not in known:
            known[id(plan)] = {}
            weakref.finalize(plan, known.pop, id(plan), None)
        results = known[id(plan)]
        key = tuple(a if isinstance(a, str) else id(a) for a in (*args, *kwargs.values()))
        if key not in results:
            results[key] = function(plan, *args, **kwargs)
        return results[key]

    return remembering


def shapes_by_floor(plan: FloorPlan) -> dict[str, list[Any]]:
    shapes: dict[str, list[Any]] = defaultdict(list)
    for space in plan.spaces:
        shapes[space.floor].append(space.shape)
    for path in plan.paths:
        shapes[path.floor].append(path.line)
    return shapes


def long_side_angle(plan: FloorPlan) -> float:
    """Radians from east to the direction of most walls, taken along the building's long side."""
    shapes = [shape for each in shapes_by_floor(plan).values() for shape in each]
    corners, owners = shapely.get_coordinates(shapes, return_index=True)
    points = corners[:, 0] + 1j * corners[:, 1]
    walls = np.diff(points)[owners[1:] == owners[:-1]]
    if not len(walls):
        return 0.0
    # With their angles times four, walls at right angles to each other point the same way.
    votes = np.abs(walls) * np.exp(4j * np.angle(walls))
    degrees = np.round(np.angle(walls, deg=True)).astype(int) % 90
    commonest = np.bincount(degrees, np.abs(walls)).argmax()
    agreeing = votes[(degrees - commonest + 1) % 90 <= 2]
    # Rounded, so that a square building is exactly square.
    angle = round(float(np.angle(agreeing.sum())) / 4, 9) + 0.0
    turned = points * np.exp(-1j * angle)
    if np.ptp(turned.imag) > np.ptp(turned.real):
        angle -= math.copysign(math.pi / 2, angle)
    return angle


@once_per_plan
def page_matrix(plan: FloorPlan) -> np.ndarray:
    """Turns a building so that its long side lies across the page, with y running down."""
    angle = long_side_angle(plan)
    cos, sin = math.cos(angle), math.sin(angle)
    return np.array([[cos, sin], [sin, -cos]])


def place(shapes: Iterable[Any], matrix: np.ndarray) -> np.ndarray:
    return shapely.transform(np.array(list(shapes), dtype=object), lambda xy: xy @ matrix)


def line_path(points: Points, decimals: int = 2) -> str:
    return "M" + " ".join(f"{x:.{decimals}f} {y:.{decimals}f}" for x, y in points)


def line_paths(lines: Iterable[Points], matrix: np.ndarray, decimals: int = 2) -> list[str]:
    (a, b), (c, d) = matrix.tolist()
    return [
        line_path([(x * a + y * c + 0.0, x * b + y * d + 0.0) for x, y in line], decimals)
        for line in lines
    ]


def outline_paths(polygons: np.ndarray, decimals: int = 2) -> list[str]:
    """A path for each polygon. Shapely is asked about all at once, since a page has to wait."""
    rings, owners = shapely.get_rings(polygons, return_index=True)
    points = iter(shapely.get_coordinates(rings).tolist())
    outlines = [""] * len(polygons)
    for owner, count in zip(owners, shapely.get_num_coordinates(rings), strict=True):
        outlines[owner] += line_path(list(islice(points, count))[:-1], decimals) + "Z"
    return outlines
