"""Put in the fewest doors that let every place on a floor be reached."""

import heapq
from collections import defaultdict
from collections.abc import Sequence

from networkx.utils import UnionFind
from shapely import Point, STRtree

from buildings.floorplan import Door, Kind, Report
from buildings.geometry.adjacency.doorways import Doorway, match_doors
from buildings.geometry.adjacency.layout import Layout
from buildings.geometry.adjacency.partitions import Partition
from buildings.geometry.adjacency.places import Place
from buildings.geometry.primitives.room_numbers import leads_to, same_suite
from buildings.geometry.primitives.shapes import WALL, WIDEST_CORRIDOR, straight_walls
from buildings.wording import counted, listing
from translation import gettext as _

#: Metres of wall that the narrowest door needs.
DOOR_WIDTH = 0.6
#: Metres of wall in which an ordinary door and its frame fit with ease.
AMPLE_WALL = 1.2
#: How unlikely it is that a room of each kind is the way to another. Any other kind counts 1.
TOLLS: dict[str, float] = {
    Kind.CORRIDOR: 0,
    Kind.STAIRS: 4,
    Kind.OFFICE: 20,
    Kind.RESTROOM: 100,
    Kind.LIFT: 100,
}
#: The same for the outer room of a suite, for another room of it, and for a closed room.
OUTER_ROOM_TOLL, SUITE_TOLL, CLOSED_TOLL = 0.1, 0.5, 1000


def derive_doors(
    layout: Layout, deleted: Sequence[Doorway], joined: Sequence[set[Place]]
) -> list[Doorway]:
    """Join the floor's separate parts through the likeliest walls.

    Rooms open on their corridor first. Inner rooms then take the way of least toll to one, and
    last the parts that are still apart are joined as in Kruskal's algorithm. `joined` holds the
    sets of places that drawn paths already connect.
    """
    doors = _Doors(layout, joined)
    walls = _candidates(layout.places, layout.openings, deleted)
    for wall in walls:
        doors.open_on_corridor(wall)
    doors.open_inner_rooms(walls)
    for wall in sorted(walls, key=doors.toll_across):
        doors.join(wall)
    return doors.derived


class _Doors:
    """The doors guessed so far, and the parts of the floor that all the doors make."""

    def __init__(self, layout: Layout, joined: Sequence[set[Place]]) -> None:
        self.derived: list[Doorway] = []
        self._places, self._drawn = layout.places, layout.doorways
        self._has_doors = layout.draws_doors
        self._parts = UnionFind(self._places)
        for group in (*joined, *(doorway.places for doorway in self._drawn)):
            self._parts.union(*group)
        self._entered = {
            place for way in self._drawn if len(way.places) == 2 for place in way.places
        }
        # Where doors are drawn, two parts that each have their own way out are separate on purpose.
        exits = [place for way in self._drawn if way.door.entrance for place in way.places]
        exits += [place for place in self._entered if place.is_shaft]
        self._with_exit = {self._parts[place] for place in exits} if self._has_doors else set()
        self._with_hall = {self._parts[place] for place in self._places if place.is_hall}
        #: For each inner room, the toll of the rooms between it and its corridor.
        self._depths: dict[Place, float] = defaultdict(float)

    def open_on_corridor(self, wall: Partition) -> None:
        near, far = self._sides(wall)
        if near.is_hall and far.is_hall:
            is_joint = not self._has_doors and _is_joint(
                wall, near, far, self._drawn + self.derived
            )
            self.join(wall, anyway=is_joint)
        elif far.is_hall and not self._is_served(near):
            self.join(wall)

    def open_inner_rooms(self, walls: Sequence[Partition]) -> None:
        """Grow outwards from the rooms that have a corridor, as in Dijkstra's algorithm."""
        ways_on = defaultdict(list)
        for rank, wall in enumerate(walls):
            near, far = self._sides(wall)
            ways_on[near].append((rank, far))
            ways_on[far].append((rank, near))
        queue: list[tuple[float, int]] = []
        waiting = {place for place in self._places if not self._is_served(place)}

        def reach(outer: Place) -> None:
            for rank, inner in ways_on[outer]:
                if inner in waiting:
                    heapq.heappush(queue, (self._toll(outer, inner), rank))

        for place in set(self._places) - waiting:
            reach(place)
        while queue:
            toll, rank = heapq.heappop(queue)
            if waiting.intersection(self._sides(walls[rank])) and self.join(walls[rank]):
                arrived = set(filter(self._is_served, waiting))
                waiting -= arrived
                for place in arrived:
                    self._depths[place] = toll
                    reach(place)

    def toll_across(self, wall: Partition) -> float:
        near, far = self._sides(wall)
        if self._is_served(near):
            return self._toll(near) + self._toll(far)
        return min(self._toll(near, far), self._toll(far, near))

    def join(self, wall: Partition, *, anyway: bool = False) -> bool:
        """Put a door in the wall if it joins two parts that need it. Tell whether it did."""
        near, far = self._sides(wall)
        ends = {self._parts[near], self._parts[far]}
        if not anyway and (len(ends) == 1 or ends <= self._with_exit):
            return False
        self._parts.union(near, far)
        for marked in (self._with_exit, self._with_hall):
            if ends & marked:
                marked.add(self._parts[near])
        is_into_far = near in self._entered and far not in self._entered and not far.is_hall
        owner = far if is_into_far else near
        self._entered |= {near, far}
        door = Door(
            floor=near.spaces[0].floor,
            point=Point(wall.middle),
            room="" if owner.is_hall else owner.room,
            derived=True,
        )
        self.derived += match_doors([door], [near]) if near is far else [Doorway(door, (near, far))]
        return True

    def _sides(self, wall: Partition) -> tuple[Place, Place]:
        return self._places[wall.near], self._places[wall.far]

    def _is_served(self, place: Place) -> bool:
        return self._parts[place] in self._with_hall

    def _toll(self, outer: Place, inner: Place | None = None) -> float:
        """The toll of walking from a corridor through `outer`, on the way to `inner`."""
        toll = TOLLS.get(outer.kind, 1)
        if outer.spaces[0].closed:
            toll = CLOSED_TOLL
        elif inner and same_suite(outer.room, inner.room):
            toll = min(toll, OUTER_ROOM_TOLL if leads_to(outer.room, inner.room) else SUITE_TOLL)
        return round(self._depths[outer] + toll, 2)


def _is_joint(partition: Partition, near: Place, far: Place, doorways: Sequence[Doorway]) -> bool:
    """Tell whether one corridor ends just short of another, as where a traced ring closes."""
    if partition.line.length > WIDEST_CORRIDOR:
        return False
    centre = Point(partition.middle)
    meeting = {space for space in near.spaces + far.spaces if space.shape.dwithin(centre, WALL)}
    has_door = any(
        partition.line.dwithin(way.door.point, WALL)
        for way in doorways
        if all(place.is_hall for place in way.places)
    )
    return len(meeting) > 1 and not has_door


def _candidates(
    places: Sequence[Place], partitions: Sequence[Partition], deleted: Sequence[Doorway]
) -> list[Partition]:
    """List the walls that could take a door, likeliest first."""
    barred = {frozenset(doorway.places) for doorway in deleted}
    # Someone who deletes a room's door is about to place it better, and wants no second guess.
    sealed = {
        place
        for way in deleted
        for place in way.places
        if not place.is_hall
        and (place.room == way.door.room or any(other.is_hall for other in way.places))
    }

    sealed |= {place for place in places if place.is_solid}

    def is_possible(partition: Partition) -> bool:
        near, far = places[partition.near], places[partition.far]
        return (
            (partition.near > partition.far or (near is far and near.is_hall))
            and partition.line.length >= DOOR_WIDTH
            and frozenset((near, far)) not in barred
            and not {near, far} & sealed
        )

    fronts = {place: STRtree(straight_walls(place.shape)) for place in places if place.is_hall}

    def frontage(partition: Partition) -> float:
        """Doors line up along a corridor's long wall, rather than hide in a niche off it."""
        walls = fronts.get(places[partition.far])
        return (
            walls.geometries[walls.query_nearest(Point(partition.middle)).min()].length
            if walls
            else 0
        )

    def rank(partition: Partition) -> tuple[object, ...]:
        return (
            -sum(places[side].is_hall for side in (partition.near, partition.far)),
            partition.line.length < AMPLE_WALL,
            -round(frontage(partition)),
            -round(partition.line.length, 1),
        )

    return sorted(filter(is_possible, partitions), key=rank)


def report_doors(
    floor: str, implied: Sequence[Doorway], derived: Sequence[Doorway], report: Report
) -> None:
    inner = [way.door.room for way in derived if not any(place.is_hall for place in way.places)]
    clauses = []
    if implied:
        clauses.append(
            _("%(doors)s where a drawn path or an entrance meets a wall")
            % {"doors": counted(len(implied), "door")}
        )
    if outer := len(derived) - len(inner):
        clauses.append(
            _("%(doors)s in the middle of the wall that faces a corridor")
            % {"doors": counted(outer, "door")}
        )
    if inner:
        clauses.append(
            _("%(doors)s from a neighbouring room (for %(inner)s)")
            % {"doors": counted(len(inner), "door"), "inner": listing(sorted(inner))}
        )
    if clauses:
        report.guesses.append(
            _("Floor %(floor)s: added %(clauses)s.")
            % {"floor": floor, "clauses": ", and ".join(clauses)}
        )
