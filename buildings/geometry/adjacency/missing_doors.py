"""Put in the fewest doors that let every place on a floor be reached."""

from collections.abc import Sequence

from networkx.utils import UnionFind
from shapely import Point, STRtree

from buildings.floorplan import Door, Kind, Report
from buildings.geometry.adjacency.doorways import Doorway, match_doors
from buildings.geometry.adjacency.layout import Layout
from buildings.geometry.adjacency.partitions import Partition
from buildings.geometry.adjacency.places import Place
from buildings.geometry.primitives.shapes import WALL, WIDEST_CORRIDOR, straight_walls
from buildings.wording import counted, listing

#: Metres of wall that the narrowest door needs.
DOOR_WIDTH = 0.6
#: Metres of wall in which an ordinary door and its frame fit with ease.
AMPLE_WALL = 1.2
#: Nobody reaches an office through one of these if there is any other way.
POOR_PASSAGES = (Kind.RESTROOM, Kind.LIFT)


def derive_doors(
    layout: Layout, deleted: Sequence[Doorway], joined: Sequence[set[Place]]
) -> list[Doorway]:
    """Join the floor's separate parts through the likeliest walls, as in Kruskal's algorithm.

    `joined` holds the sets of places that drawn paths already connect.
    """
    places, doorways, has_doors = layout.places, layout.doorways, layout.draws_doors
    parts = UnionFind(places)
    for group in (*joined, *(doorway.places for doorway in doorways)):
        parts.union(*group)
    entered = {place for way in doorways if len(way.places) == 2 for place in way.places}
    # Where doors are drawn, two parts that each have their own way out are separate on purpose.
    exits = [place for way in doorways if way.door.entrance for place in way.places]
    exits += [place for place in places if place.is_shaft and place in entered]
    has_exit = {parts[place] for place in exits} if has_doors else set()

    derived: list[Doorway] = []
    for partition in _candidates(places, layout.openings, deleted):
        near, far = places[partition.near], places[partition.far]
        ends = {parts[near], parts[far]}
        is_needed = len(ends) == 2 and not ends <= has_exit
        joins_halls = near.is_hall and far.is_hall and not has_doors
        if not is_needed and not (
            joins_halls and _is_joint(partition, near, far, doorways + derived)
        ):
            continue
        parts.union(near, far)
        if ends & has_exit:
            has_exit.add(parts[near])
        owner = far if near in entered and far not in entered and not far.is_hall else near
        entered |= {near, far}
        door = Door(
            floor=near.spaces[0].floor,
            point=Point(partition.middle),
            room="" if owner.is_hall else owner.room,
            derived=True,
        )
        derived += match_doors([door], [near]) if near is far else [Doorway(door, (near, far))]
    return derived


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
        pair = near, far = places[partition.near], places[partition.far]
        suite = near.room.startswith(far.room) or far.room.startswith(near.room)
        return (
            -sum(place.is_hall for place in pair),
            not far.is_hall and any(place.spaces[0].closed for place in pair),
            not far.is_hall and not suite,
            sum(place.kind in POOR_PASSAGES for place in pair),
            not far.is_hall and sum(place.is_shaft for place in pair),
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
            f"{counted(len(implied), 'door')} where a drawn path or an entrance meets a wall"
        )
    if outer := len(derived) - len(inner):
        clauses.append(f"{counted(outer, 'door')} in the middle of the wall that faces a corridor")
    if inner:
        clauses.append(
            f"{counted(len(inner), 'door')} from a neighbouring room (for {listing(sorted(inner))})"
        )
    if clauses:
        report.guesses.append(f"Floor {floor}: added {', and '.join(clauses)}.")
