"""Turn into corridors those gaps between rooms that the floor cannot do without.

A light well, a courtyard and a corridor can have the same shape. What tells them apart is need:
only the corridor has rooms along it that nothing else leads to.
"""

from collections import Counter, defaultdict
from collections.abc import Sequence

import shapely
from shapely import LineString, Point, Polygon, STRtree

from buildings.floorplan import Floor, Kind, Space
from buildings.geometry.adjacency.doorways import DOOR_REACH, ENTRANCE_REACH
from buildings.geometry.adjacency.layout import Layout
from buildings.geometry.adjacency.missing_doors import DOOR_WIDTH
from buildings.geometry.adjacency.partitions import find_partitions
from buildings.geometry.adjacency.places import ROUNDING_KINK, SEAM, Place
from buildings.geometry.corridors.extensions import extend
from buildings.geometry.corridors.galleries import find_galleries
from buildings.geometry.corridors.gaps import WALKWAY, Gap, Gaps, find_gaps
from buildings.geometry.corridors.unserved import (
    door_walls,
    draws_corridors,
    lines_passing,
    rooms_for_galleries,
    unserved_rooms,
)
from buildings.geometry.primitives.shapes import fill_gaps, grow, polygons, sides, tidy

#: The fewest rooms without another way in that make a corridor of a gap that stands alone.
FEWEST_ROOMS = 2
#: The same for a wide gap, which is more often out of doors.
FEWEST_ROOMS_ON_LOBBY = 3
#: A wide gap with rooms along less than this share of its edge is a roof or a forecourt.
LOBBY_ENCLOSURE = 0.6
#: An open gap less than this many times as long as it is wide is a notch in the outer wall, unless
#: twice as many rooms need it.
NOTCH = 1.8
#: Square metres. A gap up to this size with corridors on two sides is where they meet.
CROSSING_AREA = 150.0


def derive_corridors(floor: Floor, layout: Layout, lines: Sequence[LineString]) -> list[Space]:
    """Find the corridors that a floor lacks. `lines` are its drawn centrelines."""
    unserved = unserved_rooms(layout, lines)
    if not unserved:
        return []
    outline = tidy(floor.outline) if floor.outline else None
    shapes = [place.shape for place in layout.places] + polygons(layout.barriers.solids())
    gaps = find_gaps(shapes, outline, lines_passing(lines, unserved), door_walls(layout, unserved))
    needs = _Needs(gaps, layout, unserved)
    needs.choose(gaps.narrow, FEWEST_ROOMS)
    needs.choose(gaps.wide, FEWEST_ROOMS_ON_LOBBY, sparingly=True)
    # Again, for the short passages that lead off a lobby.
    needs.choose(gaps.narrow, FEWEST_ROOMS)
    needs.choose(gaps.drawn, 1)
    needs.run_on(layout.places)
    needs.choose(gaps.doorsteps, FEWEST_ROOMS)
    if not layout.draws_doors and not lines:
        needs.add_galleries(layout)
    return [
        Space(floor=floor.name, shape=shape, kind=Kind.CORRIDOR.value, derived=True)
        for shape in polygons(tidy(layout.barriers.clip(shapely.union_all(needs.corridors))))
    ]


class _Needs:
    """The rooms that nothing leads to yet, and the corridors chosen so far."""

    def __init__(self, gaps: Gaps, layout: Layout, unserved: set[Place]) -> None:
        self.unserved = unserved
        self.corridors: list[Polygon] = []
        self._taken: set[Gap] = set()
        self._halls = [place.shape for place in layout.places if place.is_hall]
        self._fronts = _fronts(list(gaps), layout)
        # A source that draws most corridors would have drawn one that runs out into the open.
        if 2 * len(unserved) < len(layout.places) - len(self._halls) and not layout.draws_doors:
            self._fronts |= {gap: {} for gap in gaps.narrow + gaps.wide if not gap.indoors}
        self._fronts |= {
            g: {} for g in gaps.wide if not g.indoors and g.enclosure < LOBBY_ENCLOSURE
        }
        # It would also have drawn a lobby, so a wide gap must be needed by more than a room or two.
        if draws_corridors(layout) and not layout.draws_doors:
            self._fronts |= {
                gap: {} for gap in gaps.wide if len(self._rooms_on(gap)) < FEWEST_ROOMS_ON_LOBBY
            }
        self._stray_entrances = [
            way.door.point
            for way in layout.doorways
            if way.door.entrance
            and not any(place.shape.dwithin(way.door.point, DOOR_REACH) for place in way.places)
        ]

    def choose(self, gaps: Sequence[Gap], fewest: int, *, sparingly: bool = False) -> None:
        """Take the gaps that are needed, the most needed first.

        `sparingly` takes, of a gap that may be out of doors, only the ground between what needs it.
        """
        waiting = [gap for gap in gaps if gap not in self._taken]
        while waiting:
            gap = self._most_needed(waiting)
            waiting.remove(gap)
            if self._stands_alone(gap, fewest) or self._continues_a_corridor(gap):
                ground = self._needed_part(gap) if sparingly and not gap.indoors else [gap.shape]
                self.corridors = _joined([*self.corridors, *ground])
                self.unserved -= self._rooms_on(gap)
                self._taken.add(gap)

    def run_on(self, places: Sequence[Place]) -> None:
        extended, self.unserved = extend(self.corridors, places, self.unserved)
        self.corridors = _joined(extended)

    def add_galleries(self, layout: Layout) -> None:
        needy = rooms_for_galleries(layout, self.unserved)
        galleries = find_galleries(layout.rooms, self._halls + self.corridors, needy)
        self.corridors = _joined([*self.corridors, *galleries]) if galleries else self.corridors

    def _most_needed(self, gaps: Sequence[Gap]) -> Gap:
        """Rooms with no other gap count first: those on a light well have their corridor too."""
        rooms = {gap: self._rooms_on(gap) for gap in gaps}
        choices = Counter(room for found in rooms.values() for room in found)
        return max(gaps, key=lambda g: (sum(choices[r] == 1 for r in rooms[g]), len(rooms[g])))

    def _rooms_on(self, gap: Gap) -> set[Place]:
        return self._fronts[gap].keys() & self.unserved

    def _entrances_on(self, gap: Gap) -> list[Point]:
        return [
            point for point in self._stray_entrances if gap.shape.dwithin(point, ENTRANCE_REACH)
        ]

    def _stands_alone(self, gap: Gap, fewest: int) -> bool:
        width, length = sides(gap.shape)
        is_notch = not gap.indoors and length < NOTCH * width
        return len(self._rooms_on(gap)) >= (2 * fewest if is_notch else fewest)

    def _continues_a_corridor(self, gap: Gap) -> bool:
        mouths = [len(_mouths(gap.shape, corridor)) for corridor in self.corridors]
        if not any(mouths) and not any(_mouths(gap.shape, hall) for hall in self._halls):
            return False
        return (
            bool(self._rooms_on(gap) or self._entrances_on(gap))
            or sum(map(bool, mouths)) > 1
            or (sum(mouths) > 1 and gap.shape.area <= CROSSING_AREA)
        )

    def _needed_part(self, gap: Gap) -> list[Polygon]:
        mouths = [
            part for hall in self.corridors + self._halls for part in _mouths(gap.shape, hall)
        ]
        fronts = [point for room, point in self._fronts[gap].items() if room in self.unserved]
        between = shapely.GeometryCollection([*mouths, *fronts, *self._entrances_on(gap)])
        reach = between.convex_hull.buffer(WALKWAY, cap_style="square", join_style="mitre")
        return polygons(gap.shape.intersection(reach))


def _fronts(gaps: Sequence[Gap], layout: Layout) -> dict[Gap, dict[Place, Point]]:
    """Give for each gap the places that open on to it, with where the door is or could be."""
    fronts: dict[Gap, dict[Place, Point]] = defaultdict(dict)
    if not layout.draws_doors:
        shapes = [gap.shape for gap in gaps] + [place.shape for place in layout.places]
        for wall in find_partitions(shapes):
            if wall.near < len(gaps) <= wall.far and wall.line.length >= DOOR_WIDTH:
                fronts[gaps[wall.near]][layout.places[wall.far - len(gaps)]] = Point(wall.middle)
    tree = STRtree([gap.shape for gap in gaps])
    for doorway in layout.doorways:
        if len(doorway.places) == 1 and not doorway.door.entrance:
            for index in tree.query(doorway.door.point, "dwithin", DOOR_REACH):
                fronts[gaps[index]][doorway.places[0]] = Point(doorway.point)
    return fronts


def _mouths(gap: Polygon, corridor: Polygon) -> list[Polygon]:
    """Find the separate openings between a gap and a corridor."""
    if not gap.dwithin(corridor, SEAM):
        return []
    contact = grow(grow(gap, SEAM).intersection(corridor), SEAM)
    return [part for part in polygons(contact) if part.length > 2 * DOOR_WIDTH]


def _joined(shapes: Sequence[Polygon]) -> list[Polygon]:
    return polygons(tidy(fill_gaps(shapely.union_all(shapes), SEAM).simplify(ROUNDING_KINK)))
