"""Find the middle of each doorway from the symbol drawn for it. Lengths are metres."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import dist

import numpy as np
import shapely
from shapely import LineString, Point, Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from buildings.importers.formats.dxf.drawing import Drawing, Stroke, Swing
from buildings.importers.kinds.vocabulary import roles_of
from buildings.importers.survey import Survey

#: Metres, of a door's leaf.
LEAF = (0.55, 1.4)
#: Metres. A hinge lies within a wall's thickness of the room's outline.
WALL = 0.35
#: Metres across a revolving door.
LARGEST_SYMBOL = 4.0
#: Metres. The strokes of one symbol touch to within this.
TOUCHING = 0.06


def find_doors(
    drawing: Drawing, rooms: Sequence[Polygon], survey: Survey
) -> Iterator[tuple[Point, bool]]:
    """Each doorway, and whether it is an entrance."""
    walls = STRtree([room.boundary for room in rooms])
    strokes = _door_strokes(drawing)
    swings = _door_swings(drawing, strokes, walls)
    if swings and not strokes:
        survey.guess("Quarter circles that are hinged on a wall were taken to be doors.")
    drawn = STRtree([_shape(stroke.points) for stroke in strokes or drawing.strokes])
    for swing in swings:
        yield _doorway(swing, walls, drawn), "entrance" in _roles(swing, drawing)
    hinges = STRtree([Point(swing.points[0]) for swing in swings])
    for symbol in _symbols(strokes):
        hull = shapely.MultiPoint(np.vstack([stroke.points for stroke in symbol])).convex_hull
        is_door_sized = 2 * shapely.minimum_bounding_radius(hull) <= LARGEST_SYMBOL
        if is_door_sized and not len(hinges.query(hull, "dwithin", TOUCHING)):
            yield hull.centroid, "entrance" in _roles(symbol[0], drawing)


def closed_doors(drawing: Drawing, walls: STRtree) -> Iterator[LineString]:
    """The leaf of each swinging door as it stands when shut."""
    strokes = _door_strokes(drawing)
    drawn = STRtree([_shape(stroke.points) for stroke in strokes or drawing.strokes])
    for swing in _door_swings(drawing, strokes, walls):
        hinge, *ends = swing.points
        # No wall runs along a gap to tell by, but the open leaf is drawn and the shut one is not.
        shut = [end for end in ends if not _is_drawn(Point((hinge + end) / 2), drawn)] or ends
        yield LineString([hinge, min(shut, key=lambda end: _distance(Point(end), walls))])


def _door_strokes(drawing: Drawing) -> list[Stroke]:
    return [stroke for stroke in drawing.strokes if _roles(stroke, drawing)]


def _door_swings(drawing: Drawing, strokes: list[Stroke], walls: STRtree) -> list[Swing]:
    """Those that are named for doors or, where nothing is, those that are hinged on a wall."""
    swings = [swing for swing in drawing.swings if _is_leaf_sized(swing)]
    if strokes:
        return [swing for swing in swings if _roles(swing, drawing)]
    return [
        swing
        for swing in swings
        if not roles_of(swing.layer) & {"clutter", "room"}
        and len(walls.query(Point(swing.points[0]), "dwithin", WALL))
    ]


def _roles(part: Stroke | Swing, drawing: Drawing) -> frozenset[str]:
    roles = roles_of(drawing.doors.get(part.door, part.layer))
    return (
        frozenset() if not part.door and roles & {"note", "room"} else roles & {"door", "entrance"}
    )


def _is_leaf_sized(swing: Swing) -> bool:
    return LEAF[0] <= dist(swing.points[0], swing.points[1]) <= LEAF[1]


def _shape(points: np.ndarray) -> BaseGeometry:
    return LineString(points) if len(points) > 1 else Point(points[0])


def _doorway(swing: Swing, walls: STRtree, drawn: STRtree) -> Point:
    """Of the arc's two radii, the doorway lies along a wall, and the open leaf is drawn."""

    def doubt(middle: Point) -> float:
        return _distance(middle, walls) + WALL / 2 * _is_drawn(middle, drawn)

    hinge, *ends = swing.points
    return min((Point((hinge + end) / 2) for end in ends), key=doubt)


def _distance(point: Point, walls: STRtree) -> float:
    return walls.query_nearest(point, return_distance=True)[1].min(initial=WALL * 10)


def _is_drawn(point: Point, drawn: STRtree) -> bool:
    return bool(len(drawn.query(point, "dwithin", TOUCHING / 2)))


def _symbols(strokes: list[Stroke]) -> list[list[Stroke]]:
    """Group strokes by their block or, outside blocks, by touch."""
    loose = [_shape(stroke.points) for stroke in strokes if not stroke.door]
    blobs = STRtree(shapely.get_parts(shapely.union_all(shapely.buffer(loose, TOUCHING))))
    symbols = defaultdict(list)
    for stroke in strokes:
        symbols[stroke.door or -1 - blobs.nearest(Point(stroke.points[0]))].append(stroke)
    return list(symbols.values())
