"""Find the closed outlines of a drawing, and the areas that its loose lines enclose."""

from dataclasses import dataclass
from math import dist
from statistics import median

import numpy as np
import shapely
from shapely import LineString, Point, Polygon, STRtree

from buildings.floorplan import Kind
from buildings.importers.features import area_of, parts
from buildings.importers.linework.ink import named_for, whole_fills
from buildings.importers.linework.sheet import Sheet

#: A gap of this share of an outline's length is a slip of the mouse: 8 cm around a small office.
SLIP = 0.005


@dataclass(frozen=True)
class Outline:
    pen: str
    shape: Polygon
    #: It was not closed as drawn.
    mended: bool = False
    symbol: int | None = None


def closed_outlines(sheet: Sheet) -> list[Outline]:
    """The strokes that are closed, or very nearly, and the fills."""
    lines = np.array([stroke.line for stroke in sheet.strokes], object)
    rings = np.flatnonzero(_are_rings(lines))
    points, ring = shapely.get_coordinates(lines[rings], return_index=True)
    shapes = shapely.polygons(shapely.linearrings(points, indices=ring)) if len(rings) else []
    mended = _gaps(lines[rings]) > 1e-9 * shapely.length(lines[rings])
    return [
        Outline(sheet.strokes[at].pen, shape, bool(is_mended), sheet.strokes[at].symbol)
        for at, shape, is_mended in zip(rings, shapes, mended, strict=True)
    ] + [Outline(fill.pen, fill.shape, symbol=fill.symbol) for fill in whole_fills(sheet.fills)]


def _gaps(lines: np.ndarray) -> np.ndarray:
    return shapely.distance(shapely.get_point(lines, 0), shapely.get_point(lines, -1))


def _are_rings(lines: np.ndarray) -> np.ndarray:
    rings = shapely.get_num_points(lines) > 3
    rings[rings] = _gaps(lines[rings]) <= SLIP * shapely.length(lines[rings])
    rings[rings] = shapely.area(shapely.convex_hull(lines[rings])) > 0
    return rings


def joined_outlines(pen: str, drawn: np.ndarray) -> tuple[list[Outline], list[Point]]:
    """The areas that a pen's open lines enclose, and where polylines enclose nothing."""
    lines = list(drawn[~_are_rings(drawn) & (shapely.length(drawn) > 0)])
    if not lines:
        return [], []
    # Lengthening each line a little makes near misses cross.
    reach = 4 * SLIP * median(shapely.length(lines))
    noded = shapely.union_all([_lengthened(line, reach) for line in lines])
    faces = parts(shapely.polygonize(parts(noded, LineString)), Polygon)
    outlines = [
        Outline(pen, face.simplify(0)) for face in faces if face.area > 2 * reach * face.length
    ]
    if Kind.STAIRS in named_for(pen):
        # Each tread is a face.
        outlines = [Outline(pen, flight.simplify(0)) for flight in parts(area_of(faces), Polygon)]
    edges = STRtree([outline.shape.boundary for outline in outlines])
    strays = []
    for line in lines:
        middle = line.interpolate(0.5, normalized=True)
        if len(line.coords) > 3 and not len(edges.query(middle, "dwithin", reach)):
            # Three sides of a room, or four with a gap for its door.
            shape = Polygon(line.coords)
            if (
                shape.is_valid
                and Point(line.coords[0]).distance(Point(line.coords[-1])) < line.length / 2
            ):
                outlines.append(Outline(pen, shape, mended=True))
            else:
                strays.append(middle)
    return outlines, strays


def _lengthened(line: LineString, reach: float) -> LineString:
    points = shapely.get_coordinates(shapely.remove_repeated_points(line))
    for end, inner in ((0, 1), (-1, -2)):
        if length := dist(points[end], points[inner]):
            points[end] += (points[end] - points[inner]) * reach / length
    return LineString(points)
