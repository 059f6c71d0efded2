"""Find the ground between rooms that could be corridor. `corridors` decides which of it is."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from buildings.geometry.primitives.shapes import (
    NARROWEST_CORRIDOR,
    WALL,
    WIDEST_CORRIDOR,
    drop_slivers,
    fill_gaps,
    grow,
    polygons,
    tidy,
)

#: Metres across the widest lobby. A wider gap may as well be a courtyard or a roof.
WIDEST_LOBBY = 13.0
#: Metres. The width of the walk assumed round a courtyard, and to either side of a drawn line.
WALKWAY = 2.0
#: Metres inside a floor's outline that are taken to be wall.
OUTER_WALL = 0.35
#: Metres of detail in the rooms' outlines that do not change where the gaps are.
DETAIL = 0.02


@dataclass(frozen=True, eq=False)
class Gap:
    shape: Polygon
    #: It has walls all round it, or lies within the floor's outline.
    indoors: bool
    #: The share of its edge that runs along rooms and corridors.
    enclosure: float


@dataclass(frozen=True)
class Gaps:
    #: As wide as a corridor.
    narrow: list[Gap]
    #: Lobbies, but also courtyards and the ground between two wings.
    wide: list[Gap]
    #: The open ground along drawn centrelines.
    drawn: list[Gap]
    #: The open ground before walls whose doors lead nowhere.
    doorsteps: list[Gap]

    def __iter__(self) -> Iterator[Gap]:
        return iter(self.narrow + self.wide + self.drawn + self.doorsteps)


def find_gaps(
    shapes: Sequence[Polygon],
    outline: BaseGeometry | None,
    lines: Sequence[LineString],
    door_walls: Sequence[LineString],
) -> Gaps:
    built = tidy(fill_gaps(shapely.union_all(shapes), WALL).simplify(DETAIL / 4))
    mass = built.simplify(DETAIL)
    if outline is None:
        indoors = _without_holes(built)
        between = fill_gaps(mass, WIDEST_CORRIDOR)
        voids = _without_holes(between).difference(between)
        courts = drop_slivers(voids, WIDEST_LOBBY)
        narrow = between.difference(built)
        free = fill_gaps(mass, WIDEST_LOBBY).union(voids).difference(grow(courts, -WALKWAY))
    else:
        free = indoors = grow(outline, -OUTER_WALL)
        narrow = free.difference(built)
        narrow = narrow.difference(drop_slivers(narrow, WIDEST_CORRIDOR))
    narrow = drop_slivers(narrow, NARROWEST_CORRIDOR)
    walls = grow(built.union(narrow), DETAIL)

    def pieces(ground: BaseGeometry) -> list[Gap]:
        found = polygons(tidy(drop_slivers(ground.difference(built), NARROWEST_CORRIDOR)))
        return [
            Gap(
                part,
                indoors=part.difference(indoors).area < part.area / 100,
                enclosure=part.boundary.intersection(walls).length / part.length,
            )
            for part in found
        ]

    return Gaps(
        pieces(narrow),
        pieces(free.difference(narrow)),
        pieces(_beside(lines)),
        pieces(_beside(door_walls)),
    )


def _beside(lines: Sequence[LineString]) -> BaseGeometry:
    return shapely.union_all([line.buffer(WALKWAY, cap_style="square") for line in lines])


def _without_holes(shape: BaseGeometry) -> BaseGeometry:
    return shapely.union_all([Polygon(part.exterior) for part in polygons(shape)])
