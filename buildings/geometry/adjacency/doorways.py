"""Work out which places each door joins."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import shapely
from shapely import LineString, Point, STRtree

from buildings.floorplan import Door
from buildings.geometry.adjacency.places import Place
from buildings.geometry.primitives.shapes import WALL, XY, nearest_on, xy

#: Metres from a wall within which a door belongs to it: half a thick wall and a careless click.
DOOR_REACH = 0.75
#: Metres. An entrance is often marked on the outer face of the building, or on its steps.
ENTRANCE_REACH = 3.0
#: Metres within which two doors are the same door.
SAME_DOOR = 0.1
#: Metres from every wall of its place at which a door stands between jambs, and in neither.
IN_THE_OPEN = 0.25
#: Metres along the outline over which a wall's direction is taken.
BASELINE = 0.1


@dataclass(frozen=True)
class Doorway:
    door: Door
    #: Two places, one for a door to the outside or in the middle of a hall, or none for a stray.
    places: tuple[Place, ...]
    #: Between two places, the points on either face of the wall. A ring meets itself at a door.
    faces: tuple[XY, XY] | None = None

    @property
    def point(self) -> XY:
        return xy(self.door.point)

    def sides(self) -> list[tuple[Place, XY]]:
        """Give each place with the point at which a walk within it reaches the door."""
        if self.faces and self.places[0] is self.places[1]:
            return list(zip(self.places, self.faces, strict=True))
        return [(place, self.point) for place in self.places]


def in_use(doors: Sequence[Door]) -> list[Door]:
    """Leave out the doors that a person has deleted, and order the rest by position."""
    deleted = STRtree([door.point for door in doors if door.removed])
    kept = [door for door in doors if not len(deleted.query(door.point, "dwithin", SAME_DOOR))]
    return sorted(kept, key=lambda door: (xy(door.point), door.room, door.name))


def match_doors(doors: Sequence[Door], places: Sequence[Place]) -> list[Doorway]:
    walls = STRtree([place.shape.boundary for place in places])
    ground = STRtree([place.shape for place in places])
    return [_match(door, places, walls, ground) for door in doors]


def thresholds(doorways: Sequence[Doorway]) -> list[Doorway]:
    """Put a door in the wall nearest to each entrance that is marked some way outside it."""
    return [
        Doorway(
            Door(
                floor=way.door.floor, point=Point(nearest_on(place.shape, way.point)), derived=True
            ),
            (),
        )
        for way in doorways
        for place in way.places
        if way.door.entrance and not place.shape.dwithin(way.door.point, DOOR_REACH)
    ]


def _match(door: Door, places: Sequence[Place], walls: STRtree, ground: STRtree) -> Doorway:
    point = Point(xy(door.point))

    def rank(index: int) -> tuple[bool, float, bool, int]:
        named = any(space.room == door.room for space in places[index].spaces)
        distance = round(walls.geometries[index].distance(point), 2)
        return not named, distance, not places[index].is_hall, index

    near = sorted(walls.query(point, "dwithin", DOOR_REACH).tolist(), key=rank)
    for index in near:
        # Only a door on a corner has a second wall to try.
        if rank(index)[:2] > rank(near[0])[:2]:
            break
        if beyond := _beyond(index, point, ground):
            other, faces = beyond
            if other == index and places[index].shape.buffer(-IN_THE_OPEN).covers(point):
                break
            return Doorway(door, (places[index], places[other]), faces)
    if near:
        return Doorway(door, (places[near[0]],))
    reach = ENTRANCE_REACH if door.entrance else 0
    around = sorted(ground.query(point, "dwithin", reach).tolist(), key=rank)
    inside = [index for index in around if places[index].shape.covers(point)]
    halls = [index for index in around if places[index].is_hall]
    return Doorway(door, tuple(places[index] for index in (inside or halls or around)[:1]))


def _beyond(index: int, point: Point, ground: STRtree) -> tuple[int, tuple[XY, XY]] | None:
    """Find the place met first on stepping squarely out through the wall nearest the point."""
    rings = shapely.get_rings(shapely.orient_polygons(ground.geometries[index]))
    ring = min(rings, key=point.distance)
    at = ring.project(point)
    behind, ahead = (ring.interpolate((at + d) % ring.length) for d in (-BASELINE, BASELINE))
    angle = math.atan2(ahead.y - behind.y, ahead.x - behind.x) - math.pi / 2
    x, y = nearest_on(ring, xy(point))
    step = LineString(
        [(x + d * math.cos(angle), y + d * math.sin(angle)) for d in (0.01, WALL + DOOR_REACH / 2)]
    )
    met = [
        (math.dist(face, (x, y)), other, face)
        for other in ground.query(step, "intersects").tolist()
        for face in [nearest_on(step.intersection(ground.geometries[other]), (x, y))]
    ]
    if not met:
        return None
    _, other, face = min(met)
    return other, ((x, y), face)
