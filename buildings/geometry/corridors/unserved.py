"""Find the rooms that no corridor leads to, and the clues to where theirs runs."""

from collections.abc import Sequence

import shapely
from networkx.utils import UnionFind
from shapely import LineString, STRtree

from buildings.geometry.adjacency.layout import Layout
from buildings.geometry.adjacency.missing_doors import DOOR_WIDTH
from buildings.geometry.adjacency.places import Place
from buildings.geometry.centrelines.drawn import AT_WALL
from buildings.geometry.corridors.gaps import WALKWAY
from buildings.geometry.primitives.shapes import WALL, grow, straight_walls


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
