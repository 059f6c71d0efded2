"""Operations on polygons and lines that shapely does not offer in one call."""

import math
from collections.abc import Iterable
from itertools import pairwise

import numpy as np
import shapely
from shapely import MultiPolygon, Point, Polygon
from shapely.geometry.base import BaseGeometry

XY = tuple[float, float]

#: Decimal places of a metre that count. Working on whole millimetres keeps the last digits of a
#: projection or an export from changing the network.
DECIMALS = 3
#: Metres within which two things touch: a few times the rounding above.
TOUCH = 0.005
#: Metres. The thickest wall looked across; a wider gap could be walked along.
WALL = 0.7
#: Metres across a corridor. Anything narrower is a duct, and anything wider a room or a lobby.
NARROWEST_CORRIDOR, WIDEST_CORRIDOR = 0.8, 4.6


def xy(point: Point | Iterable[float]) -> XY:
    x, y = shapely.get_coordinates(point)[0] if isinstance(point, Point) else point
    # Adding zero turns -0.0 into 0.0.
    return round(float(x), DECIMALS) + 0.0, round(float(y), DECIMALS) + 0.0


def vertices(line: BaseGeometry | np.ndarray) -> list[XY]:
    return [xy(row) for row in shapely.get_coordinates(line).tolist()]


def polygons(geometry: BaseGeometry) -> list[Polygon]:
    """List the polygons within any geometry, largest first."""
    if isinstance(geometry, Polygon):
        return [] if geometry.is_empty else [geometry]
    parts = shapely.get_parts(shapely.get_parts(geometry))
    found = [part for part in parts if isinstance(part, Polygon) and not part.is_empty]
    return sorted(found, key=lambda part: (-round(part.area, DECIMALS), part.bounds))


def solid(geometry: BaseGeometry) -> BaseGeometry:
    """Keep only valid area. Stray lines and crossed outlines make later overlays fail."""
    parts = polygons(
        geometry if geometry.is_valid else shapely.make_valid(geometry, method="structure")
    )
    return parts[0] if len(parts) == 1 else MultiPolygon(parts)


def tidy(shape: BaseGeometry) -> BaseGeometry:
    """Round to millimetres and order the vertices, so that equal shapes give equal results."""
    rounded = shapely.set_precision(solid(shape), 10**-DECIMALS)
    return shapely.normalize(shapely.set_precision(rounded, 0))


def grow(shape: BaseGeometry, distance: float) -> BaseGeometry:
    """Move the outline outwards, or inwards if negative, keeping square corners square."""
    return solid(shape.buffer(distance, join_style="mitre", mitre_limit=2))


def fill_gaps(shape: BaseGeometry, width: float) -> BaseGeometry:
    """Add every gap and hole that is narrower than `width`."""
    return solid(grow(grow(shape, width / 2), -width / 2).union(solid(shape)))


def drop_slivers(shape: BaseGeometry, width: float) -> BaseGeometry:
    """Remove every part that is narrower than `width`."""
    return solid(grow(grow(shape, -width / 2), width / 2).intersection(solid(shape)))


def middle(shape: Polygon) -> Point:
    """Find a central point that is inside the shape, even of a ring or an L."""
    centre = shape.centroid
    return centre if shape.contains(centre) else shape.representative_point()


def nearest_on(geometry: BaseGeometry, point: XY) -> XY:
    return vertices(shapely.shortest_line(geometry, shapely.points(point)))[0]


def sides(shape: Polygon) -> tuple[float, float]:
    """Give the width and length of the rectangle with the same area and perimeter."""
    half = shape.length / 2
    spread = math.sqrt(max(half**2 - 4 * shape.area, 0))
    if not spread:
        return math.sqrt(shape.area), math.sqrt(shape.area)
    return (half - spread) / 2, (half + spread) / 2


def straights(pairs: Iterable[tuple[XY, XY]]) -> np.ndarray:
    """Make an array of two-point lines."""
    return np.asarray(shapely.linestrings(np.array(list(pairs), dtype=float).reshape(-1, 2, 2)))


def straight_walls(shape: Polygon) -> np.ndarray:
    """Give the outline as straight lines, overlooking steps of less than half a thick wall."""
    rings = shapely.get_rings(shape.simplify(WALL / 2))
    return straights(pair for ring in rings for pair in pairwise(vertices(ring)))


def position(point: XY) -> str:
    return f"({point[0]:.1f}, {point[1]:.1f})"
