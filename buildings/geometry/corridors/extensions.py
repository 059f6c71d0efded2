"""Carry a corridor on past the end of one row of rooms, along the front of the row opposite."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Polygon, STRtree

from buildings.geometry.adjacency.places import Place
from buildings.geometry.corridors.gaps import WALKWAY
from buildings.geometry.primitives.shapes import (
    NARROWEST_CORRIDOR,
    WALL,
    drop_slivers,
    polygons,
    sides,
)

#: Metres by which a wall may step in and out and still be one front.
STEP = 0.3
#: Metres that a corridor must already have run in line with a wall. A niche off the side of a
#: corridor would otherwise grow into a hall along the outside of the building.
RUN_UP = 10.0


def extend(
    corridors: Sequence[Polygon], places: Sequence[Place], unserved: set[Place]
) -> tuple[list[Polygon], set[Place]]:
    """Add a strip before each unserved room in line. Give the corridors, and the rooms left."""
    rooms = STRtree([place.shape for place in places])
    waiting = [place for place in places if place in unserved]
    extended = []
    for corridor in corridors:
        fresh = [corridor]
        while fresh:
            end = fresh.pop(0)
            for place in [place for place in waiting if place.shape.dwithin(end, WALL)]:
                if strip := next(_strips(place.shape, corridor, rooms), None):
                    waiting.remove(place)
                    fresh.append(strip)
                    corridor = polygons(corridor.union(strip))[0]
        extended.append(corridor)
    return extended, set(waiting)


def _strips(room: Polygon, corridor: Polygon, rooms: STRtree) -> Iterator[Polygon]:
    """Yield the open ground before each of the room's walls that runs on from the corridor."""
    run_up = min(RUN_UP, sides(corridor)[1] * 3 / 4)
    ring = shapely.get_rings(shapely.orient_polygons(room.simplify(STEP)))[0]
    for start, end in pairwise(np.array(ring.coords)):
        length = math.dist(start, end)
        along = (end - start) / length
        out = np.array([along[1], -along[0]])
        for corner, back in (start, -along), (end, along):
            behind = corner + out * WALL + back * np.array([[WALL + STEP], [run_up]])
            if length < NARROWEST_CORRIDOR or not corridor.covers(LineString(behind)):
                continue
            # The strip reaches back into the corridor, across the room's side wall.
            front = np.array([corner + back * (WALL + STEP), corner - back * length])
            strip = Polygon([*front, *(front[::-1] + out * WALKWAY)])
            built = shapely.union_all(rooms.geometries[rooms.query(strip)])
            free = polygons(drop_slivers(strip.difference(built), NARROWEST_CORRIDOR))
            if free and free[0].area > strip.area * 2 / 3 and free[0].intersects(corridor):
                yield free[0]
