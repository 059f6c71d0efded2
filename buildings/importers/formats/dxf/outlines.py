"""Find the closed outlines of a drawing, and the areas that its loose lines enclose."""

from collections import defaultdict
from dataclasses import dataclass
from math import dist
from statistics import median

import numpy as np
import shapely
from shapely import LineString, Point, Polygon, STRtree

from buildings.floorplan import Kind
from buildings.importers.features import area_of, parts
from buildings.importers.formats.dxf.drawing import Drawing
from buildings.importers.kinds.vocabulary import kind_of

#: A gap of this share of an outline's length is a slip of the mouse: 8 cm around a small office.
SLIP = 0.005


@dataclass(frozen=True)
class Outline:
    layer: str
    shape: Polygon
    #: It was not closed as drawn.
    mended: bool = False


def closed_outlines(drawing: Drawing) -> dict[str, list[Outline]]:
    """The polylines, circles and hatches of each layer that are closed, or very nearly."""
    outlines = defaultdict(list)
    for stroke in drawing.strokes:
        if not stroke.door and _is_ring(stroke.points):
            gap = dist(stroke.points[0], stroke.points[-1])
            mended = gap > 1e-9 * LineString(stroke.points).length
            outlines[stroke.layer].append(Outline(stroke.layer, Polygon(stroke.points), mended))
    return outlines


def _is_ring(points: np.ndarray) -> bool:
    return (
        len(points) > 3
        and dist(points[0], points[-1]) <= SLIP * LineString(points).length
        and Polygon(points).convex_hull.area > 0
    )


def joined_outlines(drawing: Drawing, layer: str) -> tuple[list[Outline], list[Point]]:
    """The areas that a layer's open lines enclose, and where polylines enclose nothing."""
    lines = [
        LineString(stroke.points)
        for stroke in drawing.strokes
        if stroke.layer == layer
        and not stroke.door
        and len(stroke.points) > 1
        and not _is_ring(stroke.points)
    ]
    if not lines:
        return [], []
    # Lengthening each line a little makes near misses cross.
    reach = 4 * SLIP * median(shapely.length(lines))
    noded = shapely.union_all([_lengthened(line, reach) for line in lines])
    faces = parts(shapely.polygonize(parts(noded, LineString)), Polygon)
    outlines = [
        Outline(layer, face.simplify(0)) for face in faces if face.area > 2 * reach * face.length
    ]
    if kind_of(layer) == Kind.STAIRS:
        # Each tread is a face.
        outlines = [Outline(layer, flight.simplify(0)) for flight in parts(area_of(faces), Polygon)]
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
                outlines.append(Outline(layer, shape, mended=True))
            else:
                strays.append(middle)
    return outlines, strays


def _lengthened(line: LineString, reach: float) -> LineString:
    points = shapely.get_coordinates(shapely.remove_repeated_points(line))
    for end, inner in ((0, 1), (-1, -2)):
        if length := dist(points[end], points[inner]):
            points[end] += (points[end] - points[inner]) * reach / length
    return LineString(points)
