"""One person's week as days, on which consecutive slots at one place are a single block."""

import datetime as dt
from dataclasses import dataclass
from itertools import groupby

from scheduling.models import Person, Slot
from scheduling.slots.weeks import DatedPeriod, Week


@dataclass(frozen=True)
class Block:
    """Consecutive periods that are all spent at one place, or all out."""

    start: dt.datetime
    end: dt.datetime
    periods: int
    #: Empty while they are out.
    slots: list[Slot]


@dataclass(frozen=True)
class Day:
    date: dt.date
    blocks: list[Block]

    @property
    def is_in(self) -> bool:
        return any(block.slots for block in self.blocks)


def days_of(person: Person, week: Week) -> list[Day]:
    """Each day with a published period or a slot."""
    slots = person.slots.confirmed().filter(date__range=(week.first, week.last))
    spans: dict[tuple[dt.date, int], DatedPeriod | Slot] = {p.key: p for p in week.periods}
    spans |= {(s.date, s.part): s for s in slots.select_related("allocation", "seat")}
    in_order = sorted(spans.values(), key=lambda span: span.start)
    return [
        Day(date, [_block(list(run)) for _place, run in groupby(day, _place)])
        for date, day in groupby(in_order, lambda span: span.date)
    ]


def _place(span: DatedPeriod | Slot) -> str | None:
    return span.placement.place_key if isinstance(span, Slot) else None


def _block(run: list[DatedPeriod | Slot]) -> Block:
    return Block(run[0].start, run[-1].end, len(run), [s for s in run if isinstance(s, Slot)])
