"""Ask where people come in."""

import math
from collections.abc import Sequence
from typing import Any

import shapely
from shapely import LineString, Point

from buildings.floorplan import Kind, Space
from buildings.geometry.adjacency.doorways import DOOR_REACH, in_use, match_doors
from buildings.geometry.adjacency.places import find_places
from buildings.geometry.checks.pieces import place_of
from buildings.geometry.primitives.shapes import WALL, XY, fill_gaps, nearest_on, polygons, xy
from buildings.geometry.primitives.tracks import Node
from buildings.guidance.question import Option, Question
from translation import gettext as _

MOST_OFFERED = 6
#: Metres. Two offers nearer than this are the same entrance.
APART = 6.0
#: Metres of outer wall that an entrance needs.
WIDTH = 0.9
#: Metres from a corridor within which a click means its wall.
CLICK_REACH = 5.0


class Entrances(Question):
    topic = "entrance"

    @property
    def is_open(self) -> bool:
        ways_in = self.network.entrances
        return bool(ways_in) and all(way.assumed for way in ways_in)

    def offered(self) -> list[Option]:
        levels = {floor.name: floor.level for floor in self.floors}
        floors = {way.floor for way in self.network.entrances}
        if not floors:
            return []
        floor = min(floors, key=lambda name: (levels[name] < 0, abs(levels[name])))
        points: list[XY] = []
        for point in self._outer_doors(floor) or self._outer_walls(floor):
            if all(math.dist(point, other) > APART for other in points):
                points.append(point)
        return [self._option(floor, at, not rank) for rank, at in enumerate(points[:MOST_OFFERED])]

    def option(self, value: str) -> Option | None:
        try:
            x, y, floor = value.split(" ", 2)
            point = float(x), float(y)
        except ValueError:
            return None
        is_real = all(map(math.isfinite, point)) and any(f.name == floor for f in self.floors)
        return self._option(floor, point) if is_real else None

    def at(self, floor: str, point: XY) -> Option | None:
        """Take an offer nearby, or else the nearest wall of a corridor, by choice an outer one."""
        for offer in self.offered():
            if offer.places[0][0] == floor and math.dist(offer.places[0][1], point) < APART / 2:
                return offer
        corridors = [s.shape.boundary for s in self._spaces(floor) if s.kind == Kind.CORRIDOR]
        outer = shapely.intersection(
            [s.shape.boundary for s in self._spaces(floor)], self._facade(floor)
        )
        for walls in map(shapely.union_all, (self._open_walls(floor), outer, corridors)):
            if walls.dwithin(Point(point), CLICK_REACH):
                return self._option(floor, nearest_on(walls, point))
        return None

    def edits(self, chosen: Sequence[Option]) -> list[dict[str, Any]]:
        return [
            {"op": "add_door", "floor": floor, "points": [list(at)], "values": {"entrance": True}}
            for option in chosen
            for floor, at in option.places
        ]

    def _option(self, floor: str, point: XY, likely: bool = False) -> Option:
        label = _("Floor %(floor)s, %(place)s") % {
            "floor": floor,
            "place": place_of(Node(floor, point), self.plan.spaces),
        }
        value = f"{point[0]} {point[1]} {floor}"
        return Option(value=value, label=label, places=((floor, point),), likely=likely)

    def _spaces(self, floor: str) -> list[Space]:
        return [space for space in self.plan.spaces if space.floor == floor]

    def _facade(self, floor: str) -> shapely.Geometry:
        """Give the ground within a door's reach of the outside."""
        built = fill_gaps(shapely.union_all([s.shape for s in self._spaces(floor)]), WALL)
        return shapely.union_all([part.exterior for part in polygons(built)]).buffer(DOOR_REACH / 5)

    def _outer_doors(self, floor: str) -> list[XY]:
        """Give the drawn doors that lead outside, those from the largest corridor first."""
        doors = [d for d in in_use(self.plan.doors) if d.floor == floor and not d.derived]
        ways = match_doors(doors, find_places(self._spaces(floor), doors)) if doors else []
        outer = [way for way in ways if len(way.places) == 1]
        outer = [way for way in outer if way.places[0].is_hall or way.places[0].is_shaft]
        outer.sort(key=lambda way: -way.places[0].shape.area)
        return [way.point for way in outer]

    def _open_walls(self, floor: str) -> list[LineString]:
        """Give the stretches along which a corridor or a stairwell meets the outside."""
        passages = [s.shape for s in self._spaces(floor) if s.kind in (Kind.CORRIDOR, Kind.STAIRS)]
        lines = shapely.union_all(shapely.boundary(passages)) & self._facade(floor)
        merged = shapely.get_parts(shapely.line_merge(lines))
        return [line for line in merged if line.length >= WIDTH]

    def _outer_walls(self, floor: str) -> list[XY]:
        """Give the middle of each such stretch. A main entrance is mostly near the centre."""
        shapes = [space.shape for space in self._spaces(floor)]
        centre = shapely.GeometryCollection(shapes).centroid
        middles = [line.interpolate(0.5, normalized=True) for line in self._open_walls(floor)]
        return [xy(point) for point in sorted(middles, key=centre.distance)]
