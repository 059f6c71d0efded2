"""Slots as plain rows, read and written in bulk.

Model instances, and converting the same few hundred dates again and again, would take several
times as long as the database does.
"""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cache
from itertools import chain, groupby, islice
from typing import Any, NamedTuple

from django.db import connection
from django.db.models import F
from django.db.models.functions import Coalesce
from django.utils import timezone

from buildings.models import Building
from scheduling.models import Slot

CONFIRMED, CANCELLED, GIVEN_UP = (state.value for state in Slot.State)
# Keeps a statement within SQLite's 32,766 parameters.
_ROWS_A_STATEMENT = 500
# Beyond any part in use, so that slots can pass through each other's while they are renumbered.
_ASIDE = 1000


class SlotRow(NamedTuple):
    """The columns of a slot but its id, its building and the time of its last change."""

    person_id: int
    date: dt.date
    part: int
    start: dt.datetime
    end: dt.datetime
    arrive: dt.datetime | None
    leave: dt.datetime | None
    allocation_id: int
    seat_id: int | None
    state: str
    sequence: int = 0
    event: int | None = None
    claimed: bool = False
    claimed_under: int | None = None
    claim_turn: int | None = None
    claimed_place: str | None = None


_COLUMNS = (*SlotRow._fields, "building_id", "changed_at")


def read_day(building: Building, date: dt.date, parts: Collection[int] | None) -> list[SlotRow]:
    """The slots of these periods of a day, or all of that day's, in any state."""
    slots = building.slots.filter(date=date)
    slots = slots if parts is None else slots.filter(part__in=parts)
    return list(map(SlotRow._make, slots.values_list(*SlotRow._fields)))


def batches(building: Building, rows: Iterable[SlotRow]) -> list[list[object]]:
    """The parameters of the statements that `write` these rows. This needs no lock."""
    date = cache(connection.ops.adapt_datefield_value)
    instant = cache(connection.ops.adapt_datetimefield_value)
    same_for_all = building.pk, instant(timezone.now())
    values = (
        (row[0], date(row[1]), row[2], *map(instant, row[3:7]), *row[7:], *same_for_all)
        for row in rows
    )
    return list(iter(lambda: list(chain.from_iterable(islice(values, _ROWS_A_STATEMENT))), []))


def write(parameters: Iterable[list[Any]]) -> None:
    """Add each slot, or overwrite the one in its place. The caller holds the building's lock."""
    with connection.cursor() as cursor:
        for length, alike in groupby(parameters, key=len):
            cursor.executemany(_upsert(length // len(_COLUMNS)), list(alike))


def renumber(building: Building, moves: Mapping[tuple[dt.date, int, int], list[int]]) -> None:
    """Move slots to other parts of their day, by date, old and new part. They keep their UIDs."""
    dates = defaultdict(set)
    for (date, old, new), people in moves.items():
        dates[new].add(date)
        building.slots.filter(date=date, part=old, person__in=people).update(
            event=Coalesce("event", "part"), part=_ASIDE + new, changed_at=timezone.now()
        )
    for new, days in dates.items():
        building.slots.filter(date__in=days, part=_ASIDE + new).update(part=F("part") - _ASIDE)


def _upsert(rows: int) -> str:
    table, *columns = map(connection.ops.quote_name, (Slot._meta.db_table, *_COLUMNS))
    key, replaced, changed_at = columns[:3], columns[3:-2], columns[-1]
    row = f"({', '.join(['%s'] * len(columns))})"
    return (
        f"INSERT INTO {table} ({', '.join(columns)}) VALUES {', '.join([row] * rows)} "
        f"ON CONFLICT ({', '.join(key)}) DO UPDATE SET {changed_at} = CASE "
        f"WHEN {table}.sequence = excluded.sequence THEN {table}.{changed_at} "
        f"ELSE excluded.{changed_at} END, "
        + ", ".join(f"{column} = excluded.{column}" for column in replaced)
    )
