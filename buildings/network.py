"""The walking network as plain data: what geometry derives and routing walks."""

from collections.abc import Mapping
from dataclasses import dataclass

from shapely import LineString

from buildings.floorplan import Way


@dataclass(frozen=True, kw_only=True)
class Segment:
    """A stretch between two nodes. Nodes are numbers, unique in the building."""

    id: int
    start: int
    end: int
    floor: str
    #: Runs from `start` to `end`. Between floors its ends may coincide.
    line: LineString
    length: float
    #: The floor of `end`, where that is another one.
    to_floor: str | None = None
    way: Way = Way.WALK
    #: The key of the space that it runs in, or "". Between floors, the space at `start`.
    space: str = ""
    #: It crosses a room, so a route takes it only where the corridors offer no way.
    through_room: bool = False
    #: Walked only from `start` to `end`.
    one_way: bool = False
    closed: bool = False
    #: The most people routed along it in one period.
    capacity: int | None = None
    derived: bool = True
    #: It links floors where the plan shows no stairs, or through stairs that were guessed.
    assumed: bool = False


@dataclass(frozen=True, kw_only=True)
class Entrance:
    """A node where people enter the building, or a place that stands in for one."""

    node: int
    floor: str
    name: str = ""
    at_once: int | None = None
    #: Nobody marked it, and it only stands in for an entrance.
    assumed: bool = False


@dataclass(frozen=True, kw_only=True)
class Network:
    segments: tuple[Segment, ...]
    #: For each space key, the nodes at which a walk arrives there: its doors, or for a space
    #: without walls a node inside it. A space that nothing leads to has none. A desk's key
    #: gives the node at the desk.
    access: Mapping[str, tuple[int, ...]]
    entrances: tuple[Entrance, ...]
    #: Pairs of keys of offices that share a wall.
    shared_walls: tuple[tuple[str, str], ...] = ()


def node_places(network: Network) -> dict[int, tuple[str, float, float]]:
    """Give the floor, x and y of every node."""
    places = {}
    for segment in network.segments:
        points = list(segment.line.coords)
        places[segment.start] = (segment.floor, points[0][0], points[0][1])
        places[segment.end] = (segment.to_floor or segment.floor, points[-1][0], points[-1][1])
    return places
