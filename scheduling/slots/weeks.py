"""A building's published periods by date, and the weeks in which pages show them."""

import datetime as dt
from dataclasses import dataclass
from functools import cached_property

from django.db.models import Max, Min, Q

from buildings.models import Building
from scheduling.models import Rota
from scheduling.models.slot import SlotQuerySet
from scheduling.periods.timetable import Period, format_week

DAY, WEEK = dt.timedelta(days=1), dt.timedelta(weeks=1)


@dataclass(frozen=True)
class DatedPeriod:
    """A period on one date, under the rota that is in force then."""

    rota: Rota
    date: dt.date
    period: Period
    start: dt.datetime
    end: dt.datetime

    @property
    def part(self) -> int:
        return self.period.part

    @property
    def key(self) -> tuple[dt.date, int]:
        return self.date, self.part

    def slots(self) -> SlotQuerySet:
        """The confirmed ones: this period's cohort."""
        return self.rota.building.slots.confirmed().filter(date=self.date, part=self.part)


def dated_periods(building: Building, first: dt.date, last: dt.date) -> list[DatedPeriod]:
    """Every published period from `first` to `last`, in order, days off included."""
    rotas = building.rotas.published().filter(starts_on__lte=last, ends_on__gte=first)
    taken: set[dt.date] = set()
    periods = []
    for rota in rotas.defer("warnings"):
        assert rota.starts_on and rota.ends_on and rota.cycle_starts_on
        start, end = max(first, rota.starts_on), min(last, rota.ends_on)
        periods += [
            DatedPeriod(rota, date, period, *period.hours.on(date, building.zone))
            for date, period in rota.timetable.dated(start, end, cycle_start=rota.cycle_starts_on)
            if date not in taken
        ]
        taken.update(start + days * DAY for days in range((end - start).days + 1))
    return sorted(periods, key=lambda period: period.key)


def dated_period(building: Building, date: dt.date, part: int) -> DatedPeriod | None:
    return next((p for p in dated_periods(building, date, date) if p.part == part), None)


def nearest_published_day(building: Building, date: dt.date) -> dt.date | None:
    """`date` if a rota covers it; otherwise the next day that one does, or else the last."""
    found = building.rotas.published().aggregate(
        next=Min("starts_on", filter=Q(ends_on__gte=date)), last=Max("ends_on")
    )
    return max(date, found["next"]) if found["next"] else found["last"]


@dataclass(frozen=True)
class Week:
    """Seven days from the first working day, named after the ISO week of their Monday."""

    building: Building
    first: dt.date

    @classmethod
    def containing(cls, building: Building, date: dt.date) -> "Week":
        latest = building.rotas.published().defer("warnings").first()
        monday = date - date.weekday() * DAY
        return cls(building, latest.timetable.week_start(date) if latest else monday)

    def __str__(self) -> str:
        return self.name

    def __contains__(self, date: dt.date) -> bool:
        return self.first <= date <= self.last

    @property
    def name(self) -> str:
        return format_week(self.first + -self.first.weekday() % 7 * DAY)

    @property
    def last(self) -> dt.date:
        return self.first + WEEK - DAY

    @property
    def previous(self) -> "Week":
        return Week(self.building, self.first - WEEK)

    @property
    def next(self) -> "Week":
        return Week(self.building, self.first + WEEK)

    @property
    def current(self) -> "Week":
        """The week of today, by the building's clocks."""
        return Week(self.building, self.first + (self.building.today() - self.first) // WEEK * WEEK)

    @cached_property
    def periods(self) -> list[DatedPeriod]:
        return dated_periods(self.building, self.first, self.last)
