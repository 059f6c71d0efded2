"""Check a finished network against the drawing, sharing no step with what derived it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely
from shapely import Point, STRtree
from shapely.geometry.base import BaseGeometry

from buildings.floorplan import FloorPlan, Kind, Space
from buildings.network import Network, Segment

#: Metres from a door within which a line passes through it: across the thickest wall.
DOORWAY = 0.8
#: Metres by which a line may graze a wall, and the widest crack between corridors that is none.
GRAZE = 0.04


class Crossing(NamedTuple):
    segment: Segment
    point: Point


def wall_crossings(plan: FloorPlan, network: Network) -> list[Crossing]:
    """Find where a derived segment goes into or out of a room or the corridors but by a door."""
    crossings = []
    for floor in plan.floors:
        spaces = [space for space in plan.spaces if space.floor == floor.name]
        doors = STRtree([d.point for d in plan.doors if d.floor == floor.name and not d.removed])
        walls = STRtree(list(_walls(spaces)))
        for segment in network.segments:
            if segment.floor != floor.name or segment.to_floor or not segment.derived:
                continue
            met = walls.geometries[walls.query(segment.line, "intersects")]
            points = map(Point, shapely.get_coordinates(shapely.intersection(met, segment.line)))
            strays = [point for point in points if not len(doors.query(point, "dwithin", DOORWAY))]
            crossings += [Crossing(segment, point) for point in strays[:1]]
    return crossings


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
