"""How many of each room's desks can be used at once at a separation, and which."""

import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import optimization
from buildings import store
from buildings.floorplan import Desk, Space, space_key
from buildings.models import Building
from buildings.routing.desk_distances import close_desks

#: Where a building with no rule on desks starts, in its own unit.
FIRST_DESK_SEPARATION = {"m": 2, "ft": 6}
#: Seconds for all the rooms together. A page is waiting.
TIME_LIMIT = 4.0


@dataclass(frozen=True)
class RoomOfDesks:
    room: Space
    #: All of them, closed ones too.
    desks: tuple[Desk, ...]
    usable: tuple[Desk, ...]
    #: It is proven that no more than this many can be used.
    bound: int

    @property
    def proven(self) -> bool:
        return len(self.usable) == self.bound

    @property
    def unused(self) -> list[Desk]:
        usable = set(self.usable)
        return [desk for desk in self.desks if desk not in usable]


def usable_desks(
    building: Building, separation: float, *, floor: str | None = None
) -> list[RoomOfDesks]:
    """The most desks of each room that are open, can be reached and are all further apart.

    A room's own limit holds. Rules between rooms, and limits on floors, play no part.
    """
    plan, network = store.load(building)
    by_room = defaultdict(list)
    for desk in plan.desks:
        by_room[space_key(desk.floor, desk.room)].append(desk)
    levels = {each.name: each.level for each in plan.floors}
    rooms = [s for s in plan.spaces if s.key in by_room and floor in (None, s.floor)]
    deadline, found = time.monotonic() + TIME_LIMIT, []
    for done, room in enumerate(sorted(rooms, key=lambda room: (levels[room.floor], room.room))):
        desks = tuple(sorted(by_room[room.key], key=lambda desk: (len(desk.name), desk.name)))
        free = [d for d in desks if not (d.closed or room.closed) and d.key in network.access]
        seconds = max(0.0, deadline - time.monotonic()) / (len(rooms) - done)
        usable, bound = _most_apart(free, separation, seconds)
        if room.limit is not None:
            usable, bound = _spread(usable, room.limit), min(bound, room.limit)
        found.append(RoomOfDesks(room, desks, tuple(usable), bound))
    return found


def _most_apart(desks: Sequence[Desk], separation: float, seconds: float) -> tuple[list[Desk], int]:
    keys, pairs = [desk.key for desk in desks], close_desks(desks, separation)
    if not pairs:
        return list(desks), len(desks)
    step = optimization.separation_curve(keys, {}, apart=pairs, time_limit=seconds).at(0)
    # With no time to search, taking the desks in order is still a good answer.
    chosen = max(set(step.offices), _first_fit(keys, pairs), key=len)
    return [desk for desk in desks if desk.key in chosen], step.bound


def _first_fit(keys: Sequence[str], pairs: Sequence[tuple[str, str]]) -> set[str]:
    near = defaultdict(set)
    for first, second in pairs:
        near[first].add(second)
        near[second].add(first)
    chosen: set[str] = set()
    for key in keys:
        if chosen.isdisjoint(near[key]):
            chosen.add(key)
    return chosen


def _spread(desks: Sequence[Desk], count: int) -> list[Desk]:
    """So many of the desks, each in turn the farthest from those taken before it."""
    left = dict.fromkeys(desks, float("inf"))
    while left and len(desks) - len(left) < count:
        taken = max(left, key=left.__getitem__)
        del left[taken]
        left = {desk: min(gap, desk.point.distance(taken.point)) for desk, gap in left.items()}
    return [desk for desk in desks if desk not in left]
