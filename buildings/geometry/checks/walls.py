"""Check a finished network against the drawing, sharing no step with what derived it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely
from shapely import Point, STRtree
from shapely.geometry.base import BaseGeometry

from buildings.floorplan import Floor, FloorPlan, Kind, Space
from buildings.network import Network, Segment

#: Metres from a door within which a line passes through it: across the thickest wall.
DOORWAY = 0.8
#: Metres from its mark on the steps or the pavement at which an entrance may pass the wall.
APPROACH = 3.0
#: Metres by which a line may graze a wall, and the widest crack between corridors that is none.
GRAZE = 0.04


class Crossing(NamedTuple):
    segment: Segment
    point: Point


def wall_crossings(plan: FloorPlan, network: Network) -> list[Crossing]:
    """Find where a derived segment passes a wall, or leaves the floor's outline.

    A drawn wall opens only at its gaps and at drawn doors. The outline of a room or of the
    corridors opens at any door.
    """
    crossings = []
    for floor in plan.floors:
        spaces = [space for space in plan.spaces if space.floor == floor.name]
        doors = [door for door in plan.doors if door.floor == floor.name and not door.removed]
        drawn = [wall.line for wall in plan.walls if wall.floor == floor.name]
        drawn_ways = [
            *(d.point.buffer(APPROACH if d.entrance else DOORWAY) for d in doors if not d.derived),
            *(p.line.buffer(GRAZE) for p in plan.paths if p.floor == floor.name and not p.derived),
        ]
        limits = [
            (STRtree([*drawn, *_outer_wall(floor, spaces)]), STRtree(drawn_ways)),
            (STRtree(list(_walls(spaces))), STRtree([d.point.buffer(DOORWAY) for d in doors])),
        ]
        for segment in network.segments:
            if segment.floor == floor.name and not segment.to_floor and segment.derived:
                strays = [point for limit in limits for point in _strays(segment, *limit)]
                crossings += [Crossing(segment, point) for point in strays[:1]]
    return crossings


def _strays(segment: Segment, walls: STRtree, ways_through: STRtree) -> list[Point]:
    met = walls.geometries[walls.query(segment.line, "intersects")]
    points = map(Point, shapely.get_coordinates(shapely.intersection(met, segment.line)))
    return [point for point in points if not len(ways_through.query(point, "intersects"))]


def _outer_wall(floor: Floor, spaces: Sequence[Space]) -> list[BaseGeometry]:
    """Give a line just outside the outline, and outside any drawn space that juts out of it."""
    if not floor.outline:
        return []
    shapes = [shapely.make_valid(floor.outline), *(s.shape for s in spaces if not s.derived)]
    return [shapely.union_all(shapes).buffer(DOORWAY / 2).boundary]


def _walls(spaces: Sequence[Space]) -> Iterator[BaseGeometry]:
    """Yield a line just inside each room's outline, and one just outside all the corridors."""
    rooms = STRtree([space.shape for space in spaces if space.kind != Kind.CORRIDOR])
    for room in rooms.geometries:
        yield room.buffer(-GRAZE).boundary
    shapes = [space.shape for space in spaces if space.kind == Kind.CORRIDOR]
    for shape in shapes:
        # A free-standing wall is drawn as a hairline cut, with the same corridor on both sides.
        yield shape.boundary.intersection(shape.buffer(GRAZE).buffer(-2 * GRAZE))
    corridors = shapely.union_all(shapes)
    if not corridors.is_empty:
        # Where a corridor's outline runs on into a room, the room's outline is the wall.
        yield corridors.buffer(GRAZE).boundary.difference(shapely.union_all(rooms.geometries))
