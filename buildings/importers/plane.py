"""Move a whole plan from one set of coordinates to another."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely

from buildings.floorplan import FloorPlan

if TYPE_CHECKING:
    from pyproj import Proj

#: Degrees are rounded to about 100 m, so that a small refit seldom moves the origin.
ANCHOR_DECIMALS = 3
#: Metres. Beyond this a browser's single-precision drawing of the plan begins to jitter.
FARTHEST_FROM_ORIGIN = 10_000

Move = Callable[[np.ndarray], np.ndarray]
_GEOMETRY_FIELDS = {
    "floors": "outline",
    "spaces": "shape",
    "doors": "point",
    "paths": "line",
    "labels": "point",
    "desks": "point",
    "walls": "line",
}


def moved(plan: FloorPlan, move: Move) -> FloorPlan:
    """Apply `move`, a function of an array of x, y rows, to every geometry."""
    changes: dict[str, Any] = {}
    for group, name in _GEOMETRY_FIELDS.items():
        things = getattr(plan, group)
        geometries = shapely.transform([getattr(thing, name) for thing in things], move)
        changes[group] = tuple(
            replace(thing, **{name: geometry})
            for thing, geometry in zip(things, geometries, strict=True)
        )
    return replace(plan, **changes)


def coordinates(plan: FloorPlan) -> np.ndarray:
    return shapely.get_coordinates(
        [
            getattr(thing, name)
            for group, name in _GEOMETRY_FIELDS.items()
            for thing in getattr(plan, group)
        ]
    )


def scaled(plan: FloorPlan, metres_per_unit: float) -> FloorPlan:
    return moved(plan, lambda xy: xy * metres_per_unit)


def near_origin(plan: FloorPlan) -> FloorPlan:
    """Shift a drawing made in survey coordinates by whole kilometres."""
    shift = far_origin(coordinates(plan))
    return moved(plan, lambda xy: xy - shift) if shift.any() else plan


def far_origin(points: np.ndarray) -> np.ndarray:
    """The whole kilometres to take off survey coordinates, or zeros for local ones."""
    if not len(points) or np.abs(points).max() < FARTHEST_FROM_ORIGIN:
        return np.zeros(2)
    return np.round(np.median(points, axis=0), -3)


@lru_cache(maxsize=64)
def projection(anchor: tuple[float, float]) -> "Proj":
    """From longitude and latitude to a building's local metres, or back with `inverse=True`."""
    from pyproj import Proj

    return Proj(proj="aeqd", lon_0=anchor[0], lat_0=anchor[1], ellps="WGS84")


def from_degrees(plan: FloorPlan, anchor: tuple[float, float] | None = None) -> FloorPlan:
    """Project longitude and latitude onto a plane on which distances are true."""
    points = coordinates(plan)
    if not len(points):
        return plan
    # A median of real points, not a mean, so that a building on the 180th meridian stays there.
    middle = np.quantile(points, 0.5, axis=0, method="lower").round(ANCHOR_DECIMALS)
    if anchor is None or np.abs(middle - anchor).max() > 0.05:
        anchor = (float(middle[0]), float(middle[1]))
    project = projection(anchor)
    return replace(moved(plan, lambda xy: np.column_stack(project(*xy.T))), anchor=anchor)
