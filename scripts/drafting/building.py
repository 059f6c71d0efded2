"""Sample Court: a made-up L-shaped office building of three floors. Lengths are metres."""

from collections.abc import Iterator
from itertools import count

from shapely import Point, box

from buildings.floorplan import Door, Floor, FloorPlan, Kind, Space

NAME = "Sample Court (made up)"
BAY, DEPTH, CORRIDOR = 3.6, 5.0, 2.2
#: From a room's corner to the middle of its door.
DOOR_OFFSET = 0.9

Room = tuple[float, str, str]
OFFICE: Room = (1, Kind.OFFICE, "Office")
SHARED: Room = (1.5, Kind.OFFICE, "Office")
STAIRS: Room = (1, Kind.STAIRS, "Stairs")
LIFT: Room = (0.7, Kind.LIFT, "Lift")
WC: Room = (0.9, Kind.RESTROOM, "WC")
KITCHEN: Room = (1.5, Kind.LOUNGE, "Kitchen")
MEETING: Room = (2, Kind.OTHER, "Meeting")
RECEPTION: Room = (2, Kind.OTHER, "Reception")

LENGTH, WING = 12 * BAY, 4 * BAY
_WIDTH = 2 * DEPTH + CORRIDOR


def sample_court(floors: int = 3) -> FloorPlan:
    names = [str(level) for level in range(1, floors + 1)]
    parts = [part for name in names for part in _floor(name)]
    return FloorPlan(
        name=NAME,
        floors=tuple(Floor(name=name, level=int(name)) for name in names),
        spaces=tuple(part for part in parts if isinstance(part, Space)),
        doors=tuple(part for part in parts if isinstance(part, Door)),
    )


def _floor(floor: str) -> Iterator[Space | Door]:
    front, back, wing = DEPTH, DEPTH + CORRIDOR, LENGTH - DEPTH - CORRIDOR
    first = RECEPTION if floor == "1" else MEETING
    rows = [
        # Where a row starts, whether it runs along x, on which side of the corridor, and its rooms.
        ((0, front), True, -1, [first, *[OFFICE] * 7, SHARED, SHARED]),
        ((0, back), True, 1, [STAIRS, LIFT, WC, WC, KITCHEN, *[OFFICE] * 3, SHARED, SHARED]),
        ((wing, _WIDTH), False, -1, [OFFICE] * 4),
        ((wing + CORRIDOR, back), False, 1, [MEETING, OFFICE, OFFICE, STAIRS]),
    ]
    ends = [LENGTH, wing, _WIDTH + WING, _WIDTH + WING]
    numbers = count(1)
    for ((x, y), along_x, side, rooms), end in zip(rows, ends, strict=True):
        at, wall = (x, y) if along_x else (y, x)
        bay = (end - at) / sum(room[0] for room in rooms)
        for bays, kind, name in rooms:
            start, at = at, round(at + bays * bay, 6)
            low, high = sorted((wall, wall + side * DEPTH))
            shape = box(start, low, at, high) if along_x else box(low, start, high, at)
            door = (start + DOOR_OFFSET, wall) if along_x else (wall, start + DOOR_OFFSET)
            room = f"{floor}{next(numbers):02}"
            yield Space(floor=floor, shape=shape, kind=kind, room=room, name=name)
            yield Door(floor=floor, point=Point(door), room=room)
    halls = box(0, front, LENGTH, back) | box(wing, front, wing + CORRIDOR, _WIDTH + WING)
    yield Space(floor=floor, shape=halls.simplify(0), kind=Kind.CORRIDOR, room=f"{floor}00")
    if floor == "1":
        yield Door(floor=floor, point=Point(0, front + CORRIDOR / 2), entrance=True)
