"""Example House: a made-up block of offices round a courtyard, as a building file.

A ring corridor runs between an outer and an inner band of rooms. Lengths are metres.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import count, product
from typing import Any

import shapely
from shapely import Point, Polygon, box
from shapely.geometry import mapping
from shapely.geometry.base import BaseGeometry

from buildings.floorplan import Kind

NAME = "Example House (made up)"
#: Six full floors.
OFFICES = 282

BAY, DEPTH, CORRIDOR = 3.6, 5.0, 2.2
#: Between neighbouring desks, which a rule of 2 m therefore keeps from being used together.
DESK_PITCH = 1.8
BAND = DEPTH + CORRIDOR
WIDTH, HEIGHT = 14 * BAY, 10 * BAY

Feature = dict[str, Any]


@dataclass(frozen=True)
class Room:
    kind: str
    width: float = BAY
    name: str = ""
    capacity: int | None = None
    at_once: int | None = None
    #: An open-plan room has desks, whose names begin with this letter.
    desks: str = ""


@dataclass(frozen=True)
class Row:
    """Rooms side by side, from a point on the corridor's wall. Their doors are on the right."""

    start: tuple[float, float]
    heading: tuple[int, int]
    rooms: tuple[Room, ...]

    def place(self) -> Iterator[tuple[Room, Polygon, Point]]:
        """Each room with its outline and its door."""
        (x, y), (dx, dy) = self.start, self.heading
        for room in self.rooms:
            end = (x + dx * room.width, y + dy * room.width)
            outline = box(x, y, end[0] - dy * DEPTH, end[1] + dx * DEPTH)
            yield room, outline, Point((x + end[0]) / 2, (y + end[1]) / 2)
            x, y = end


OFFICE = (Room(Kind.OFFICE),)
SHARED = (Room(Kind.OFFICE, 2 * BAY, capacity=2),)
LOUNGE = (Room(Kind.LOUNGE, 2 * BAY, "Lounge"),)
KITCHEN = (Room(Kind.LOUNGE, 2 * BAY, "Kitchen"),)
MEETING = (Room(Kind.OTHER, 2 * BAY, "Meeting room"),)
RESTROOM = (Room(Kind.RESTROOM, BAY, "Restroom"),)
HALL = (Room(Kind.CORRIDOR),)
WEST_CORE = (Room(Kind.STAIRS, 5.4, "Stair A"), Room(Kind.LIFT, 2.6, "Lift 1", at_once=2))
EAST_CORE = (Room(Kind.STAIRS, 5.4, "Stair B"), Room(Kind.OTHER, 2.6, "Store"))
FOCUS = (Room(Kind.OTHER, name="Focus room"),)
NORTH_STUDIO = (Room(Kind.OFFICE, 6 * BAY, "North studio", desks="N"),)
SOUTH_STUDIO = (Room(Kind.OFFICE, 6 * BAY, "South studio", desks="S"),)
#: Each studio has two rows of this many desks. The last two of each row can be raised.
DESKS_A_ROW = 10
SIT_STAND = "Sit-stand"
ENTRANCES = {
    "south entrance": Point(WIDTH / 2, 0),
    "north entrance": Point(WIDTH - 2.5 * BAY, HEIGHT),
    "west entrance": Point(0, HEIGHT - DEPTH - CORRIDOR / 2),
}


def building_file(offices: int = OFFICES, *, open_plan: bool = False) -> dict[str, Any]:
    """A GeoJSON building file with exactly this many offices, on as many floors as that takes.

    With `open_plan`, a further floor on top has two studios of shared desks.
    """
    if offices < 1:
        raise ValueError("The building needs at least one office.")
    features: list[Feature] = []
    for level in count():
        for feature in _floor(level, _rows(level)):
            if feature["properties"]["kind"] == Kind.OFFICE:
                offices -= 1
                if offices < 0:
                    feature["properties"].update(kind=Kind.OTHER.value, name="Archive")
                    feature["properties"].pop("capacity", None)
            features.append(feature)
        if offices <= 0:
            break
    if open_plan:
        features += _floor(level + 1, _open_plan_rows())
    return {"type": "FeatureCollection", "name": NAME, "units": "m", "features": features}


def _rows(level: int) -> tuple[Row, ...]:
    """The outer band clockwise from the north-west corner, then the band on the courtyard."""
    ground = level == 0
    north = SHARED + 4 * OFFICE + LOUNGE + 3 * OFFICE + (HALL if ground else OFFICE) + SHARED
    south = SHARED + 3 * OFFICE + 4 * (HALL if ground else OFFICE) + 3 * OFFICE + SHARED
    reception = (Room(Kind.OTHER, name="Reception"),) if ground else OFFICE
    return (
        Row((0, HEIGHT - DEPTH), (1, 0), north),
        Row((WIDTH - DEPTH, HEIGHT - BAND), (0, -1), 6 * OFFICE),
        Row((WIDTH, DEPTH), (-1, 0), south),
        Row((DEPTH, BAND), (0, 1), 6 * OFFICE),
        Row((WIDTH - BAND, HEIGHT - BAND), (-1, 0), MEETING + 6 * OFFICE + MEETING),
        Row((BAND, HEIGHT - BAND - DEPTH), (0, -1), WEST_CORE + RESTROOM),
        Row((BAND, BAND), (1, 0), 3 * OFFICE + reception + KITCHEN + 4 * OFFICE),
        Row((WIDTH - BAND, BAND + DEPTH), (0, 1), EAST_CORE + RESTROOM),
    )


def _open_plan_rows() -> tuple[Row, ...]:
    """An upper floor with studios on its long sides, and rooms to meet or think in for offices."""
    north, east, south, west, *inner = _rows(level=1)
    quiet = [
        replace(
            row, rooms=tuple(FOCUS[0] if room.kind == Kind.OFFICE else room for room in row.rooms)
        )
        for row in (east, west, *inner)
    ]
    return (
        replace(north, rooms=NORTH_STUDIO + LOUNGE + 3 * MEETING),
        replace(south, rooms=SOUTH_STUDIO + 4 * MEETING),
        *quiet,
    )


def _desks(room: Room, outline: Polygon, level: int) -> Iterator[Feature]:
    west, south, east, north = outline.bounds
    places = product(((3 * north + south) / 4, (north + 3 * south) / 4), range(DESKS_A_ROW))
    for number, (y, column) in enumerate(places, start=1):
        point = Point((west + east) / 2 + DESK_PITCH * (column - (DESKS_A_ROW - 1) / 2), y)
        pools = [SIT_STAND] if column >= DESKS_A_ROW - 2 else []
        yield _feature(point, level, kind="desk", name=f"{room.desks}{number:02}", pools=pools)


def _floor(level: int, rows: tuple[Row, ...]) -> Iterator[Feature]:
    halls = [
        box(0, DEPTH, WIDTH, BAND),
        box(0, HEIGHT - BAND, WIDTH, HEIGHT - DEPTH),
        box(DEPTH, DEPTH, BAND, HEIGHT - DEPTH),
        box(WIDTH - BAND, DEPTH, WIDTH - DEPTH, HEIGHT - DEPTH),
    ]
    numbers = count(1)
    for row in rows:
        for room, outline, door in row.place():
            if room.kind == Kind.CORRIDOR:
                halls.append(outline)
                continue
            number = f"{level}{next(numbers):02}"
            yield _feature(
                outline,
                level,
                kind=str(room.kind),
                room=number,
                name=room.name,
                capacity=room.capacity,
                at_once=room.at_once,
                pools=[room.name] if room.desks else None,
                zone=f"{level} {'west' if door.x < WIDTH / 2 else 'east'}",
            )
            yield _feature(door, level, kind="door", room=number)
            if room.desks:
                yield from _desks(room, outline, level)
    corridor = shapely.union_all([_rounded(hall) for hall in halls]).simplify(0)
    yield _feature(corridor, level, kind=Kind.CORRIDOR.value, room=f"{level}00", name="Corridor")
    if level == 0:
        for name, point in ENTRANCES.items():
            yield _feature(point, level, kind="entrance", name=name)


def _rounded(shape: BaseGeometry) -> BaseGeometry:
    """To the millimetre, so that walls which should meet do."""
    return shapely.transform(shape, lambda points: points.round(3) + 0.0)


def _feature(shape: BaseGeometry, level: int, **properties: Any) -> Feature:
    return {
        "type": "Feature",
        "geometry": mapping(shapely.orient_polygons(_rounded(shape))),
        "properties": {"floor": str(level)} | {k: v for k, v in properties.items() if v},
    }
