"""Cut a floor into places: areas that do not overlap and have no wall inside them.

Drawings are less tidy than that. A stair stands inside a corridor's outline, a corridor comes in
five pieces, a room is drawn twice.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import shapely
from shapely import Point, Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from buildings.floorplan import Door, FloorPlanError, Kind, Space
from buildings.geometry.adjacency.partitions import find_partitions
from buildings.geometry.primitives.barriers import NO_BARRIERS, Barriers
from buildings.geometry.primitives.shapes import (
    WIDEST_CORRIDOR,
    XY,
    drop_slivers,
    fill_gaps,
    grow,
    polygons,
    tidy,
)
from translation import gettext as _

#: Metres. Corridors nearer to each other than this are one: no wall is so thin.
SEAM = 0.06
#: Metres. What is narrower after cutting one outline from another is a drawing error.
SLIVER = 0.2
#: Metres from the middle of a corridor within which a door is in line with it.
OFF_CENTRE = 0.4
#: The most pairs of spaces that touch, for each space of a floor. Real floors have about three.
MOST_TOUCHING = 25
#: A space left with less than this share of its area is another name for what covers it.
LEAST_LEFT = 0.1
#: Square metres of overlap that rounding alone can cause along a wall.
ROUNDING_OVERLAP = 0.02
#: Metres by which rounding to millimetres can bend a straight wall where two outlines join.
ROUNDING_KINK = 0.002
#: Metres across a sliver that is only the noise of floating-point arithmetic.
ROUNDING_SLIVER = 1e-7


@dataclass(frozen=True, eq=False)
class Place:
    """A room, or a hall: all the corridors that open into one another."""

    shape: Polygon
    #: The first stands for the place.
    spaces: tuple[Space, ...]

    @property
    def kind(self) -> str:
        return self.spaces[0].kind

    @property
    def room(self) -> str:
        return self.spaces[0].room

    @property
    def is_hall(self) -> bool:
        return self.kind == Kind.CORRIDOR

    @property
    def is_shaft(self) -> bool:
        return self.kind in (Kind.STAIRS, Kind.LIFT)

    #: Its released name.
    is_well = is_shaft

    @property
    def is_solid(self) -> bool:
        """Tell whether it is no room at all: importers close voids, shafts and columns."""
        return self.kind == Kind.OTHER and self.spaces[0].closed

    def space_at(self, point: XY) -> Space:
        if not self.is_hall or len(self.spaces) == 1:
            return self.spaces[0]
        return self.spaces[self._tree.query_nearest(Point(point)).min()]

    @cached_property
    def _tree(self) -> STRtree:
        return STRtree([tidy(space.shape) for space in self.spaces])


def find_places(
    spaces: Sequence[Space], doors: Sequence[Door], barriers: Barriers = NO_BARRIERS
) -> list[Place]:
    # Smallest first, so that a room inside another comes before it.
    cracks = {space: _cracks(space.shape) for space in spaces}
    shapes = {space: tidy(space.shape.difference(cracks[space])) for space in spaces}
    ordered = sorted(spaces, key=lambda space: (round(shapes[space].area, 2), space.room))
    drawn = [shapes[space] for space in ordered]
    covers = _covers(ordered, drawn)
    rooms: dict[int, Polygon] = {}
    aliases = defaultdict(list)
    corridors = {}
    for index, space in enumerate(ordered):
        left = drawn[index]
        if covers[index]:
            cover = shapely.union_all([drawn[other] for other in covers[index]])
            left = tidy(drop_slivers(left.difference(cover), SLIVER))
        hosts = [other for other in covers[index] if other in rooms]
        if space.kind == Kind.CORRIDOR:
            corridors[space] = left
        elif hosts and left.area < LEAST_LEFT * drawn[index].area:
            aliases[max(hosts)].append(space)
        else:
            whole = (polygons(left) or polygons(drawn[index]))[0]
            rooms[index] = (polygons(barriers.without_standing_walls(whole)) or [whole])[0]
    places = [Place(shape, (ordered[i], *aliases[i])) for i, shape in rooms.items()]
    walls = [cracks[space] for space in corridors]
    halls = _halls(corridors, walls, doors, barriers)
    return halls + sorted(places, key=lambda place: place.room)


def _cracks(shape: Polygon) -> BaseGeometry:
    """Widen the walls that are drawn as hairline cuts into an outline, which rounding loses."""
    if shape.convex_hull.length > shape.length - SLIVER:
        return Polygon()
    cuts = polygons(fill_gaps(shape, SEAM).difference(shape))
    walls = [
        cut for cut in cuts if cut.length > 2 * SLIVER and cut.area > ROUNDING_SLIVER * cut.length
    ]
    return grow(shapely.union_all(walls), SEAM / 3)


def _covers(spaces: Sequence[Space], shapes: Sequence[BaseGeometry]) -> dict[int, list[int]]:
    """List for each space the others that take the ground they share with it."""
    covers: dict[int, list[int]] = defaultdict(list)
    for small, large in _touching(spaces, shapes):
        corridors = [spaces[index].kind == Kind.CORRIDOR for index in (small, large)]
        if all(corridors):
            continue
        shared = shapes[small].intersection(shapes[large]).area
        if shared <= ROUNDING_OVERLAP:
            continue
        if corridors[0] and shared < shapes[small].area / 2:
            covers[small].append(large)
        else:
            covers[large].append(small)
    return covers


def _touching(spaces: Sequence[Space], shapes: Sequence[BaseGeometry]) -> list[tuple[int, int]]:
    tree = STRtree(shapes)
    pairs: list[tuple[int, int]] = []
    for small, shape in enumerate(shapes):
        met = sorted(tree.query(shape, "intersects").tolist())
        pairs += [(small, large) for large in met if large > small]
        if len(pairs) > MOST_TOUCHING * len(shapes):
            raise FloorPlanError(
                _(
                    "The rooms of floor %(floor)s lie on top of one another: on average each meets "
                    "over %(count)s others. If they belong to several floors, say which attribute "
                    "holds the floor."
                )
                % {"floor": spaces[small].floor, "count": 2 * MOST_TOUCHING}
            )
    return pairs


def _halls(
    corridors: dict[Space, BaseGeometry],
    walls: Sequence[BaseGeometry],
    doors: Sequence[Door],
    barriers: Barriers,
) -> list[Place]:
    parts = [part for shape in corridors.values() for part in polygons(shape)]
    ground = fill_gaps(shapely.union_all(parts), SEAM).difference(
        shapely.union_all([*walls, *_screens(parts, doors)])
    )
    ground = barriers.without_standing_walls(ground)
    spaces, tree = list(corridors), STRtree(list(corridors.values()))
    halls = []
    for shape in polygons(tidy(ground.simplify(ROUNDING_KINK))):
        inside = [
            spaces[index]
            for index in sorted(tree.query(shape, "intersects"))
            if tree.geometries[index].intersection(shape).area > ROUNDING_OVERLAP
        ]
        if inside:
            halls.append(Place(shape, tuple(inside)))
    return halls


def _screens(corridors: Sequence[Polygon], doors: Sequence[Door]) -> list[BaseGeometry]:
    """Find the walls between corridors that touch. Only a door in it shows that one is there."""
    points = STRtree([door.point for door in doors])
    screens: list[BaseGeometry] = []
    for partition in find_partitions(corridors) if doors else ():
        line = partition.line
        set_in = points.geometries[points.query(line, "dwithin", SEAM)]
        from_end = shapely.distance(set_in, line.boundary)
        # A door squarely across a corridor is where its centreline passes anyway.
        in_middle = shapely.dwithin(set_in, Point(partition.middle), OFF_CENTRE).any()
        if (from_end > SLIVER).any() and not (in_middle and line.length <= WIDEST_CORRIDOR):
            screens.append(line.buffer(SEAM / 3, cap_style="square", join_style="mitre"))
    return screens
