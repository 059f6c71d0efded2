"""Rotas as tables to take away."""

import datetime as dt
from typing import Any, NamedTuple

from buildings.models import Building
from scheduling.models import Rota
from scheduling.models.slot import placed
from scheduling.periods.timetable import DAYS

_WHO = ["name", "email", "floor", "office", "route"]


class Table(NamedTuple):
    header: list[str]
    rows: list[list[Any]]


def cycle_table(rota: Rota) -> Table:
    """A row for each person in each period of the cycle, as it was planned."""
    allocations = rota.allocations.order_by("office__floor__level", "room", "person__name")
    people = list(
        allocations.values_list(
            "periods", "person__name", "person__email", "floor", "room", "route_words"
        )
    )
    rows = [
        [period.week + 1, DAYS[period.day], str(period.hours), *who]
        for period in rota.timetable.periods
        for periods, *who in people
        if period.index in periods
    ]
    return Table(["week", "day", "period", *_WHO], rows)


def slot_table(building: Building, first: dt.date, last: dt.date) -> Table:
    """A row for each published slot, after closures, leave, claims and swaps."""
    slots = building.slots.confirmed().filter(date__range=(first, last))
    slots = slots.order_by("start", placed("floor"), placed("room"), "person__name")
    times = ("start", "end", "arrive", "leave")
    who = ("person__name", "person__email", *map(placed, ("floor", "room", "route_words")))
    # A building without desks keeps the columns that its users' scripts know.
    desk = ["desk"] if slots.annotate(desk=placed("desk_name")).exclude(desk="").exists() else []
    columns = *times, *who, *(placed("desk_name") for _column in desk)
    zone = building.zone

    def clock(moment: dt.datetime | None) -> str:
        return moment.astimezone(zone).time().isoformat().removesuffix(":00") if moment else ""

    rows = [
        [date.isoformat(), *map(clock, row[: len(times)]), *row[len(times) :]]
        for date, *row in slots.values_list("date", *columns)
    ]
    return Table(["date", *times, *_WHO, *desk], rows)
