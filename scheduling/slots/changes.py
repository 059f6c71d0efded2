"""Changes to dated slots: what is previewed, written and told to people."""

import datetime as dt
from collections.abc import Iterable
from functools import lru_cache
from typing import Any, NamedTuple

from scheduling.models import Slot
from scheduling.models.rota import Placement
from scheduling.models.slot import placed
from scheduling.planning.arrivals import Times


class SlotKey(NamedTuple):
    """A person's id, and a period."""

    person: int
    date: dt.date
    part: int


class SlotDetails(NamedTuple):
    """All that a person is told of a slot."""

    start: dt.datetime
    end: dt.datetime
    arrive: dt.datetime | None
    leave: dt.datetime | None
    floor: str
    room: str
    route_words: str
    desk: str = ""

    @classmethod
    def of(cls, slot: Slot) -> "SlotDetails":
        return cls(slot.start, slot.end, slot.arrive, slot.leave, *where(slot.placement))


class Change(NamedTuple):
    """A new slot has no `before`, and a cancelled one no `after`."""

    place: SlotKey
    before: SlotDetails | None
    after: SlotDetails | None


class Tally(NamedTuple):
    added: int
    changed: int
    cancelled: int

    @classmethod
    def of(cls, changes: Iterable[Change]) -> "Tally":
        counts = [0, 0, 0]
        for _key, before, after in changes:
            counts[0 if before is None else 1 if after else 2] += 1
        return cls(*counts)


PLACE_COLUMNS = ("floor", "room", "route_words", "desk_name")
#: What a query of slots selects to make `SlotDetails`.
DETAIL_COLUMNS: tuple[Any, ...] = ("start", "end", "arrive", "leave", *map(placed, PLACE_COLUMNS))


def where(placement: Placement) -> tuple[str, str, str, str]:
    return placement.floor, placement.room, placement.route_words, placement.desk_name


def details_of(
    allocation: Placement, start: dt.datetime, end: dt.datetime, times: Times | None
) -> SlotDetails:
    if not times:
        return SlotDetails(start, end, None, None, *where(allocation))
    arrive, leave = _later(start, times[0]), _later(end, -times[1])
    return SlotDetails(start, end, arrive, leave, *where(allocation))


@lru_cache(maxsize=1024)
def _later(moment: dt.datetime, seconds: int) -> dt.datetime:
    """A period's people share a few times, which are then quick to compare and to look up."""
    return moment + dt.timedelta(seconds=seconds)
