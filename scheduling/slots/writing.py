"""Writes a publication's slots in bulk.

`bulk_create` spends most of its time making model instances and converting the same few
hundred dates again and again, which takes several times as long as the database does.
"""

from collections.abc import Iterable
from functools import cache
from itertools import chain, islice
from typing import NamedTuple

from django.db import connection
from django.utils import timezone

from scheduling.models import Slot
from scheduling.slots.changes import Place, Stay

_COLUMNS = (
    *("person_id", "date", "part", "start", "end", "arrive", "leave"),
    *("allocation_id", "claimed", "building_id", "state", "changed_at", "sequence"),
)
# Keeps a statement within SQLite's 32,766 parameters.
_ROWS_A_STATEMENT = 500


class Confirmation(NamedTuple):
    place: Place
    stay: Stay
    allocation: int
    claimed: bool


def confirm(building: int, confirmations: Iterable[Confirmation]) -> None:
    """Add each slot, or overwrite the one in its place and raise that one's sequence."""
    date = cache(connection.ops.adapt_datefield_value)
    instant = cache(connection.ops.adapt_datetimefield_value)
    same_for_all = (building, Slot.State.CONFIRMED.value, instant(timezone.now()), 0)
    rows = (
        (place.person, date(place.date), place.part, *map(instant, stay[:4]), *rest, *same_for_all)
        for place, stay, *rest in confirmations
    )
    with connection.cursor() as cursor:
        while batch := list(islice(rows, _ROWS_A_STATEMENT)):
            cursor.execute(_upsert(len(batch)), list(chain.from_iterable(batch)))


def _upsert(rows: int) -> str:
    table, *columns = map(connection.ops.quote_name, (Slot._meta.db_table, *_COLUMNS))
    key, replaced, sequence = columns[:3], columns[3:-1], columns[-1]
    row = f"({', '.join(['%s'] * len(columns))})"
    return (
        f"INSERT INTO {table} ({', '.join(columns)}) VALUES {', '.join([row] * rows)} "
        f"ON CONFLICT ({', '.join(key)}) DO UPDATE SET {sequence} = {table}.{sequence} + 1, "
        + ", ".join(f"{column} = excluded.{column}" for column in replaced)
    )
