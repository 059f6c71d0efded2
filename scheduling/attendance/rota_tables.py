"""Rotas as tables to take away."""

import datetime as dt
from typing import Any, NamedTuple

from buildings.models import Building
from scheduling.models import Rota
from scheduling.models.slot import placed
from scheduling.periods.timetable import DAYS
from scheduling.planning.allocations import stored_allocations

_WHO = ["name", "email", "floor", "office", "route"]


class Listing(NamedTuple):
    """Rows under a header, ready to be written as a spreadsheet."""

    header: list[str]
    rows: list[list[Any]]


def cycle_table(rota: Rota) -> Listing:
    """A row for each person in each period of the cycle, as it was planned."""
    allocations = list(stored_allocations(rota))
    levels = dict(rota.building.floors.values_list("name", "level"))
    rows, desks = [], []
    for period in rota.timetable.periods:
        when = [period.week + 1, DAYS[period.day], str(period.hours)]
        places = [a.placement_in(period.index) for a in allocations if period.index in a.periods]
        places.sort(key=lambda at: (levels.get(at.floor, 0), at.room, at.person.name))
        for at in places:
            rows.append([*when, at.person.name, at.person.email, at.floor, at.room, at.route_words])
            desks.append(at.desk_name)
    header = ["week", "day", "period", *_WHO]
    if not any(desks):
        return Listing(header, rows)
    return Listing([*header, "desk"], [[*row, desk] for row, desk in zip(rows, desks, strict=True)])


def slot_table(building: Building, first: dt.date, last: dt.date) -> Listing:
    """A row for each published slot, after closures, leave, claims and swaps."""
    slots = building.slots.confirmed().filter(date__range=(first, last))
    slots = slots.order_by("start", placed("floor"), placed("room"), "person__name")
    times = ("start", "end", "arrive", "leave")
    who = ("person__name", "person__email", *map(placed, ("floor", "room", "route_words")))
    # A building without desks keeps the columns that its users' scripts know.
    desk = ["desk"] if slots.annotate(desk=placed("desk_name")).exclude(desk="").exists() else []
    columns: list[Any] = [*times, *who, *(placed("desk_name") for _column in desk)]
    zone = building.zone

    def clock(moment: dt.datetime | None) -> str:
        return moment.astimezone(zone).time().isoformat().removesuffix(":00") if moment else ""

    rows = [
        [date.isoformat(), *map(clock, row[: len(times)]), *row[len(times) :]]
        for date, *row in slots.values_list("date", *columns)
    ]
    return Listing(["date", *times, *_WHO, *desk], rows)
