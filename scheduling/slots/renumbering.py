"""Finds each slot's period again, by its hours, when a day gains or loses periods."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import count
from zoneinfo import ZoneInfo

from scheduling.periods.matching import same_period
from scheduling.periods.timetable import MINUTES_A_DAY, Hours
from scheduling.slots.rows import GIVEN_UP, SlotRow
from scheduling.slots.weeks import DatedPeriod


def new_parts(
    rows: Sequence[SlotRow], periods: Sequence[DatedPeriod], zone: ZoneInfo, since: dt.datetime
) -> Iterator[tuple[SlotRow, int]]:
    """Each of one day's slots that is not over at `since`, with its part among the new periods.

    One whose period has gone is put beyond the last, where it waits in case the period returns.
    But if its owner chose nothing and its old position is free, it stays, so that their calendar
    moves the event.
    """

    @cache
    def match(start: dt.datetime, end: dt.datetime) -> int | None:
        hours = _hours(start, end, zone)
        return next(
            (p.part for p in periods if p.end > since and same_period(hours, p.hours)), None
        )

    theirs = defaultdict(list)
    for row in rows:
        theirs[row.person_id].append(row)
    for own in theirs.values():
        taken = {p.part for p in periods if p.end <= since}
        taken |= {row.part for row in own if row.end <= since}
        unmatched = []
        for row in sorted((row for row in own if row.end > since), key=lambda row: row.part):
            if (part := match(row.start, row.end)) is None or part in taken:
                unmatched.append(row)
            else:
                taken.add(part)
                yield row, part
        for row in unmatched:
            chosen = row.claimed or row.state == GIVEN_UP
            part = row.part
            if part in taken or (chosen and part < len(periods)):
                part = next(n for n in count(len(periods)) if n not in taken)
            taken.add(part)
            yield row, part


def _hours(start: dt.datetime, end: dt.datetime, zone: ZoneInfo) -> Hours:
    first, last = (60 * t.hour + t.minute for t in (start.astimezone(zone), end.astimezone(zone)))
    return Hours(first, last or MINUTES_A_DAY)
