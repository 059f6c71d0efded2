"""Find the rooms that no corridor leads to, and the clues to where theirs runs."""

from collections.abc import Sequence

import shapely
from networkx.utils import UnionFind
from shapely import LineString, STRtree

from buildings.floorplan import Kind
from buildings.geometry.adjacency.layout import Layout
from buildings.geometry.adjacency.missing_doors import DOOR_WIDTH
from buildings.geometry.adjacency.places import Place
from buildings.geometry.centrelines.drawn import AT_WALL
from buildings.geometry.corridors.gaps import WALKWAY
from buildings.geometry.primitives.room_numbers import leads_to, out_of_scheme, same_suite
from buildings.geometry.primitives.shapes import WALL, grow, straight_walls

#: A room this many times the size of its neighbour is the open area that the neighbour is off.
OPEN_AREA = 2.5
#: Metres from a drawn corridor to the farthest room that is entered from it through others.
DEEPEST = 12.0


def unserved_rooms(layout: Layout, lines: Sequence[LineString]) -> set[Place]:
    """Find the rooms with no door that leads to a corridor, nor a wall where one could be put."""
    places, parts = layout.places, UnionFind(layout.places)
    for doorway in layout.doorways:
        parts.union(*doorway.places)
    with_door = {place for way in layout.doorways if not way.door.entrance for place in way.places}
    for partition in layout.openings:
        room, hall = places[partition.near], places[partition.far]
        if hall.is_hall and partition.line.length >= DOOR_WIDTH and room not in with_door:
            parts.union(room, hall)
    drawn = STRtree(lines)
    served = {
        parts[place]
        for place in places
        if place.is_hall or (lines and len(drawn.query(place.shape, "dwithin", AT_WALL)))
    }
    return {place for place in places if parts[place] not in served and not place.is_solid}


def draws_corridors(layout: Layout) -> bool:
    """Tell whether the source says where the floor's corridors are."""
    return any(not s.guessed for place in layout.places if place.is_hall for s in place.spaces)


def rooms_for_galleries(layout: Layout, unserved: set[Place]) -> set[Place]:
    """Give the unserved rooms that are no inner rooms, of a suite or off an open area."""
    odd = out_of_scheme([room.room for room in layout.rooms])
    halls = STRtree([place.shape for place in layout.places if place.is_hall])
    inner = set()
    for wall in layout.openings:
        room, outer = layout.places[wall.near], layout.places[wall.far]
        if room is not outer and wall.line.length >= DOOR_WIDTH:
            is_open_area = outer.shape.area >= OPEN_AREA * room.shape.area
            if leads_to(outer.room, room.room) or (
                outer not in unserved and (is_open_area or same_suite(outer.room, room.room))
            ):
                inner.add(room)
    needy = {room for room in unserved - inner if room.room not in odd or _is_stated_office(room)}
    if draws_corridors(layout):
        # It would have drawn a walk that leads on from one of them.
        return {room for room in needy if not len(halls.query(room.shape, "dwithin", DEEPEST))}
    return needy


def _is_stated_office(room: Place) -> bool:
    return room.kind == Kind.OFFICE and not room.spaces[0].guessed


def lines_passing(lines: Sequence[LineString], rooms: set[Place]) -> list[LineString]:
    """Give the parts of the lines that pass near the rooms."""
    if not lines:
        return []
    ordered = sorted(rooms, key=lambda room: room.room)
    near = shapely.union_all([grow(room.shape, WALKWAY + WALL) for room in ordered])
    return [part for part in shapely.get_parts(shapely.intersection(lines, near)) if part.length]


def door_walls(layout: Layout, rooms: set[Place]) -> list[LineString]:
    """Give the walls of these rooms in which a drawn door opens on to nothing."""
    return [
        min(straight_walls(way.places[0].shape), key=way.door.point.distance)
        for way in layout.doorways
        if len(way.places) == 1 and way.places[0] in rooms and not way.door.entrance
    ]
