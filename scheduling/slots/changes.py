"""Changes to dated slots: what a publication previews, writes and tells people about."""

import datetime as dt
from collections.abc import Sequence
from typing import NamedTuple

from django.db.models import F, QuerySet
from django.utils import timezone

from scheduling.models import Slot


class Place(NamedTuple):
    """What makes a slot the same slot from one publication to the next."""

    person: int
    date: dt.date
    part: int


class Stay(NamedTuple):
    """All that a person is told of a slot."""

    start: dt.datetime
    end: dt.datetime
    arrive: dt.datetime | None
    leave: dt.datetime | None
    floor: str
    room: str
    route_words: str

    @classmethod
    def of(cls, slot: Slot) -> "Stay":
        allocation = slot.allocation
        where = allocation.floor, allocation.room, allocation.route_words
        return cls(slot.start, slot.end, slot.arrive, slot.leave, *where)


class Change(NamedTuple):
    """A new slot has no `before`, and a cancelled one no `after`."""

    place: Place
    before: Stay | None
    after: Stay | None


STAY_COLUMNS = (
    "start",
    "end",
    "arrive",
    "leave",
    "allocation__floor",
    "allocation__room",
    "allocation__route_words",
)


def cancel(slots: QuerySet[Slot], state: Slot.State = Slot.State.CANCELLED) -> Sequence[Change]:
    """Cancel those that are confirmed. The caller holds the building's lock."""
    slots = slots.filter(state=Slot.State.CONFIRMED)
    changes = [
        Change(Place(*row[:3]), Stay(*row[3:]), None)
        for row in slots.values_list(*Place._fields, *STAY_COLUMNS)
    ]
    slots.update(state=state, sequence=F("sequence") + 1, changed_at=timezone.now())
    return changes
