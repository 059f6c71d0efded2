"""Find the room that each desk stands in, and give every desk a name of its own."""

import itertools
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

from shapely import STRtree

from buildings.floorplan import Desk, FloorPlan, Kind, Report, Space
from buildings.geometry.primitives.shapes import position, solid, xy
from buildings.wording import counted, listing
from translation import gettext as _

#: Metres outside its room that a desk's point may lie: a symbol's origin is often on the wall.
ROOM_REACH = 0.3
#: Metres north or south within which desks are numbered as one row.
ROW_DEPTH = 0.5
#: Nobody sits in these, whatever is drawn there.
NO_DESKS = (Kind.STAIRS, Kind.LIFT, Kind.RESTROOM)


def with_desk_offices(plan: FloorPlan, report: Report) -> FloorPlan:
    """Make an office of each room that holds desks. A corridor that the source names stays one."""
    drawn = [space for space in plan.spaces if not space.derived]
    changed = {
        room
        for room in rooms_of(plan.desks, drawn)
        if room and room.kind != Kind.OFFICE and (room.guessed or room.kind != Kind.CORRIDOR)
    }
    for floor, count in Counter(room.floor for room in drawn if room in changed).items():
        report.guesses.append(
            _("Floor %(floor)s: took %(rooms)s with desks to be office space.")
            % {"floor": floor, "rooms": counted(count, "room")}
        )
    spaces = (
        replace(space, kind=Kind.OFFICE.value, guessed=True) if space in changed else space
        for space in plan.spaces
    )
    return replace(plan, spaces=tuple(spaces))


def place_desks(plan: FloorPlan, report: Report) -> tuple[Desk, ...]:
    """Give each desk of a plan with numbered spaces its room, and a name unique on its floor."""
    desks = [
        replace(desk, room=room.room if room else "", name=" ".join(desk.name.split()))
        for desk, room in zip(plan.desks, rooms_of(plan.desks, plan.spaces), strict=True)
    ]
    for floor in dict.fromkeys(desk.floor for desk in desks):
        here = [index for index, desk in enumerate(desks) if desk.floor == floor]
        for index, name in zip(here, _names([desks[i] for i in here], report), strict=True):
            desks[index] = replace(desks[index], name=name)
        if stray := [position(xy(desks[i].point)) for i in here if not desks[i].room]:
            report.warnings.append(
                _(
                    "Floor %(floor)s: %(desks)s cannot be used, being in no room that people can "
                    "work in: at %(stray)s."
                )
                % {"floor": floor, "desks": counted(len(stray), "desk"), "stray": listing(stray)}
            )
    return tuple(desks)


def rooms_of(desks: Sequence[Desk], spaces: Sequence[Space]) -> list[Space | None]:
    """The smallest space that holds each desk, or else the nearest within reach."""
    by_floor = defaultdict(list)
    floors = {desk.floor for desk in desks}
    for space in spaces:
        if space.floor in floors:
            by_floor[space.floor].append(space)
    trees = {floor: STRtree([solid(s.shape) for s in by_floor[floor]]) for floor in floors}

    def room_of(desk: Desk) -> Space | None:
        tree = trees[desk.floor]
        ranked = [
            (tree.geometries[index].distance(desk.point), tree.geometries[index].area, index)
            for index in tree.query(desk.point, "dwithin", ROOM_REACH).tolist()
        ]
        room = by_floor[desk.floor][min(ranked)[-1]] if ranked else None
        return None if room and room.kind in NO_DESKS else room

    return [room_of(desk) for desk in desks]


def _names(desks: Sequence[Desk], report: Report) -> list[str]:
    """Names for one floor's desks. Where each room numbers its own from 1, the room goes first."""
    rooms_with = Counter(name for name, _room in {(desk.name, desk.room) for desk in desks})
    stems = [
        f"{desk.room}-{desk.name}"
        if desk.name and desk.room and rooms_with[desk.name] > 1
        else desk.name
        for desk in desks
    ]
    taken, seen = set(stems), set()
    numbers: dict[str, itertools.count[int]] = {}
    names = list(stems)
    for index in _in_reading_order(desks):
        if not stems[index] or stems[index] in seen:
            stem = stems[index] or desks[index].room or "desk"
            counter = numbers.setdefault(stem, itertools.count(2 if stems[index] else 1))
            names[index] = next(name for n in counter if (name := f"{stem}-{n}") not in taken)
            taken.add(names[index])
        seen.add(names[index])
    if renamed := [n for desk, n in zip(desks, names, strict=True) if desk.name not in ("", n)]:
        report.warn_of_source(
            _("Floor %(floor)s: %(desks)s shared a name with another and became %(renamed)s.")
            % {
                "floor": desks[0].floor,
                "desks": counted(len(renamed), "desk"),
                "renamed": listing(renamed),
            }
        )
    return names


def _in_reading_order(desks: Sequence[Desk]) -> list[int]:
    """Room by room and row by row from the north, each row from the west."""
    points = [xy(desk.point) for desk in desks]
    rows: dict[int, float] = {}
    top: dict[str, float] = {}
    for index in sorted(range(len(desks)), key=lambda index: -points[index][1]):
        room, y = desks[index].room, points[index][1]
        if room not in top or top[room] - y > ROW_DEPTH:
            top[room] = y
        rows[index] = top[room]
    return sorted(rows, key=lambda index: (desks[index].room, -rows[index], points[index]))
