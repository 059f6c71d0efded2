"""Add the walks to the desks to a finished network."""

import itertools
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import shapely
from shapely import LineString, STRtree
from shapely.geometry.base import BaseGeometry

from buildings.floorplan import Desk, FloorPlan, Kind, Report, Space, space_key
from buildings.geometry.desks.aisles import walks_to_desks
from buildings.geometry.primitives.chains import chains
from buildings.geometry.primitives.shapes import DECIMALS, TOUCH, XY, solid, tidy, vertices, xy
from buildings.network import Network, Segment
from buildings.wording import counted, listing
from translation import gettext as _

#: Metres to each side of a drawn wall line that count as wall.
HALF_WALL = 0.02


def join_desks(plan: FloorPlan, network: Network, report: Report) -> Network:
    """The network with a node at each desk that a walk reaches. What it had keeps its numbers."""
    by_room = defaultdict(list)
    for desk in plan.desks:
        by_room[space_key(desk.floor, desk.room)].append(desk)
    rooms = sorted((s for s in plan.spaces if s.key in by_room), key=lambda space: space.key)
    if not rooms:
        return network
    points = {
        node: vertices(segment.line)[end]
        for segment in network.segments
        for node, end in ((segment.start, 0), (segment.end, -1))
    }
    node_ids = itertools.count(max([0, *points, *(e.node for e in network.entrances)]) + 1)
    segment_ids = itertools.count(max((s.id for s in network.segments), default=0) + 1)
    segments, access = list(network.segments), dict(network.access)
    obstacles = {floor: _Obstacles(plan, floor) for floor in {room.floor for room in rooms}}
    for room in rooms:
        desks = by_room[room.key]
        doors = {points[node]: node for node in _ways_in(room, network) if node in points}
        nodes: dict[XY, int] = defaultdict(node_ids.__next__, doors)
        ground = obstacles[room.floor].ground_of(room)
        for run in _runs(ground, doors, desks):
            segments.append(_segment(room, run, next(segment_ids), nodes[run[0]], nodes[run[-1]]))
        access |= {d.key: (nodes[xy(d.point)],) for d in desks if xy(d.point) in nodes}
        if doors and (cut_off := [desk.name for desk in desks if desk.key not in access]):
            report.warnings.append(
                _(
                    "Floor %(floor)s: walls leave no way from the door of room %(room)s to "
                    "%(desks)s (%(cut_off)s)."
                )
                % {
                    "floor": room.floor,
                    "room": room.room,
                    "desks": counted(len(cut_off), "desk"),
                    "cut_off": listing(cut_off),
                }
            )
    return replace(network, segments=tuple(segments), access=access)


def unreachable_desks(
    plan: FloorPlan, network: Network, rooms: Mapping[str, str]
) -> dict[str, str]:
    """Give the key of each desk that nobody can walk to, with the reason. `rooms` has theirs."""

    def reason(desk: Desk) -> str:
        if not desk.room:
            return _("It is in no room that people can work in.")
        if why := rooms.get(space_key(desk.floor, desk.room)):
            return why
        return "" if desk.key in network.access else _("No walk leads to it from its room's door.")

    return {desk.key: why for desk in plan.desks if (why := reason(desk))}


class _Obstacles:
    """What may stand inside a room of one floor: drawn walls, and smaller rooms."""

    def __init__(self, plan: FloorPlan, floor: str) -> None:
        self._walls = STRtree([wall.line for wall in plan.walls if wall.floor == floor])
        self._rooms = STRtree(
            [solid(s.shape) for s in plan.spaces if s.floor == floor and s.kind != Kind.CORRIDOR]
        )

    def ground_of(self, room: Space) -> BaseGeometry:
        shape = solid(room.shape)
        near = self._rooms.geometries[self._rooms.query(shape, "intersects")]
        walls = self._walls.geometries[self._walls.query(shape, "intersects")]
        # One line may run round the whole floor, and thickening all of it for each room is slow.
        walls = shapely.clip_by_rect(walls, *shape.envelope.buffer(2 * HALF_WALL).bounds)
        # A room of nearly the same size is this one, drawn twice.
        taken = [other for other in near if other.area < shape.area / 2]
        taken += list(shapely.buffer(walls, HALF_WALL, cap_style="flat"))
        return tidy(shape.difference(shapely.union_all(taken)))


def _ways_in(room: Space, network: Network) -> Sequence[int]:
    """A room's doors. Desks that stand in a corridor are reached from its own nodes."""
    if room.kind != Kind.CORRIDOR:
        return network.access.get(room.key, ())
    inside = (s for s in network.segments if s.space == room.key and s.to_floor is None)
    return sorted({node for segment in inside for node in (segment.start, segment.end)})


def _runs(
    ground: BaseGeometry, doors: Mapping[XY, int], desks: Sequence[Desk]
) -> Iterator[list[XY]]:
    """The points of each new segment."""
    seats = {xy(desk.point) for desk in desks}
    if doors and not ground.is_empty:
        walks = walks_to_desks(ground, sorted(doors), sorted(seats))
        yield from chains(walks, lambda point: point in doors or point in seats)


def _segment(room: Space, run: Sequence[XY], number: int, start: int, end: int) -> Segment:
    line = LineString(run)
    return Segment(
        id=number,
        start=start,
        end=end,
        floor=room.floor,
        line=LineString(vertices(line.simplify(TOUCH))),
        length=round(line.length, DECIMALS),
        space=room.key,
        through_room=True,
        closed=room.closed,
    )
