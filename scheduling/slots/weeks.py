"""A building's published periods by date, and the weeks in which pages show them."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from django.db.models import Max, Min, Q

from buildings.models import Building
from scheduling.models import Rota
from scheduling.models.slot import SlotQuerySet
from scheduling.periods.timetable import Hours, Period, format_week

DAY, WEEK = dt.timedelta(days=1), dt.timedelta(weeks=1)


@dataclass(frozen=True)
class DatedPeriod:
    """A period on one date, under the rota that is in force then."""

    rota: Rota
    date: dt.date
    period: Period
    start: dt.datetime
    end: dt.datetime
    #: Its place in a day that began under another rota.
    position: int | None = None

    @property
    def part(self) -> int:
        return self.period.part if self.position is None else self.position

    @property
    def hours(self) -> Hours:
        return self.period.hours

    @property
    def key(self) -> tuple[dt.date, int]:
        return self.date, self.part

    def slots(self) -> SlotQuerySet:
        """The confirmed ones: this period's cohort."""
        return self.rota.building.slots.confirmed().filter(date=self.date, part=self.part)


def dated_periods(building: Building, first: dt.date, last: dt.date) -> list[DatedPeriod]:
    """Every published period from `first` to `last`, in order, days off included."""
    return periods_under(rotas_between(building, first, last), first, last)


def rotas_between(building: Building, first: dt.date, last: dt.date) -> list[Rota]:
    """Those published for any of these dates, the newest first."""
    rotas = building.rotas.published().filter(starts_on__lte=last, ends_on__gte=first)
    return list(rotas.defer("warnings", "left_out"))


def periods_under(rotas: Sequence[Rota], first: dt.date, last: dt.date) -> list[DatedPeriod]:
    """The periods that these rotas, the newest first, give to the days from `first` to `last`."""
    if not rotas:
        return []
    first = max(first, min(rota.starts_on or first for rota in rotas))
    last = min(last, max(rota.ends_on or last for rota in rotas))
    return [period for date in days_between(first, last) for period in _periods_on(date, rotas)]


def days_between(first: dt.date, last: dt.date) -> list[dt.date]:
    return [first + days * DAY for days in range((last - first).days + 1)]


def _periods_on(date: dt.date, rotas: Sequence[Rota]) -> list[DatedPeriod]:
    for position, rota in enumerate(rotas):
        assert rota.starts_on and rota.ends_on and rota.cycle_starts_on
        if not rota.starts_on <= date <= rota.ends_on:
            continue
        periods = [
            DatedPeriod(rota, date, period, *period.hours.on(date, rota.building.zone))
            for _date, period in rota.timetable.dated(date, date, cycle_start=rota.cycle_starts_on)
        ]
        if (since := rota.published_at) and date.isoformat() in rota.spared_days:
            over = [p for p in _periods_on(date, rotas[position + 1 :]) if p.end <= since]
            if over:
                later = enumerate((p for p in periods if p.end > since), start=len(over))
                return over + [replace(period, position=part) for part, period in later]
        return periods
    return []


def cycle_start(draft: Rota, first: dt.date) -> dt.date:
    """A day in the first week of a draft's cycle, were it published from `first`.

    It keeps step with the published cycle, whose weeks planning compares it with.
    """
    if draft.cycle_starts_on:
        return draft.cycle_starts_on
    latest = draft.building.rotas.published().defer("warnings", "left_out").first()
    if latest and latest.cycle_starts_on and latest.timetable.cycle > 1:
        # Mid-week, so that it falls in the same week whichever day the working week starts on.
        return latest.timetable.week_start(latest.cycle_starts_on) + 3 * DAY
    return first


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
