"""The order in which a waiting list is served."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable, Sequence

from scheduling.models import Slot, Wait
from scheduling.slots.changes import Change
from scheduling.slots.weeks import DAY, WEEK, DatedPeriod


def in_turn(
    waits: Sequence[Wait], period: DatedPeriod, changes: Iterable[Change] = ()
) -> list[int]:
    """The people's ids: the fewest hours in that week first, and of those the first to ask.

    `changes` are about to be made, and count as if they were.
    """
    people = list(dict.fromkeys(wait.person_id for wait in waits))
    if len(people) < 2:
        return people
    first = period.rota.timetable.week_start(period.date)
    last = first + WEEK - DAY
    slots = Slot.objects.confirmed().filter(person__in=people, date__range=(first, last))
    time: dict[int, dt.timedelta] = defaultdict(dt.timedelta)
    for person, start, end in slots.values_list("person", "start", "end"):
        time[person] += end - start
    for key, before, after in changes:
        if first <= key.date <= last:
            time[key.person] += after.end - after.start if after else dt.timedelta()
            time[key.person] -= before.end - before.start if before else dt.timedelta()
    return sorted(people, key=time.__getitem__)
