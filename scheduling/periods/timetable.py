"""The periods of a policy: their order in the cycle, and their dates and instants."""

import datetime as dt
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from zoneinfo import ZoneInfo

from django.utils.dates import WEEKDAYS, WEEKDAYS_ABBR
from django.utils.translation import gettext as _

from scheduling.periods.clock import MINUTES_A_DAY, read_span

#: Day names as stored and as written in files, whatever the reader's language.
DAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")

_FULL_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


def parse_day(text: str) -> int:
    """Monday is 0. Any start of the English name will do, from two letters."""
    word = text.strip().rstrip(".").casefold().removesuffix("s")
    for number, name in enumerate(_FULL_DAYS):
        if len(word) >= 2 and name.startswith(word):
            return number
    raise ValueError(_("“%(text)s” is not a day. Write Mon, Tue, Wed and so on.") % {"text": text})


def parse_week(text: str) -> dt.date:
    """The Monday of an ISO week such as 2027-W02."""
    match = re.fullmatch(r"([12]\d{3})-?W(\d\d?)", text.strip(), re.IGNORECASE)
    if not match:
        raise ValueError(_("“%(text)s” is not a week. Write it like 2027-W02.") % {"text": text})
    year, week = map(int, match.groups())
    try:
        return dt.date.fromisocalendar(year, week, 1)
    except ValueError:
        weeks = dt.date(year, 12, 28).isocalendar().week
        raise ValueError(
            _("There is no week %(text)s: %(year)d has weeks 1 to %(weeks)d.")
            % {"text": text, "year": year, "weeks": weeks}
        ) from None


def format_week(date: dt.date) -> str:
    year, week, _day = date.isocalendar()
    return f"{year}-W{week:02}"


def instant(date: dt.date, minute: int, zone: ZoneInfo) -> dt.datetime:
    """A time on the building's clocks, in UTC.

    A time that the clocks skip is the moment they jump; one that comes twice is the first.
    """
    clock = dt.datetime.combine(date, dt.time(), zone) + dt.timedelta(minutes=minute)
    while clock.astimezone(dt.UTC).astimezone(zone).time() != clock.time():
        clock += dt.timedelta(minutes=1)
    return clock.astimezone(dt.UTC)


@dataclass(frozen=True, order=True)
class Hours:
    """Part of a day, in minutes after midnight."""

    start: int
    end: int

    @classmethod
    def parse(cls, text: str) -> "Hours":
        """Read 08:00-12:00, 2-4pm or 9-5. Raises ValueError. See also `hours_guess`."""
        span = read_span(text)
        return cls(span.start, span.end)

    def __str__(self) -> str:
        return "-".join(f"{minute // 60:02}:{minute % 60:02}" for minute in (self.start, self.end))

    def shared_minutes(self, other: "Hours") -> int:
        return max(0, min(self.end, other.end) - max(self.start, other.start))

    def on(self, date: dt.date, zone: ZoneInfo) -> tuple[dt.datetime, dt.datetime]:
        return instant(date, self.start, zone), instant(date, self.end, zone)


WHOLE_DAY = Hours(0, MINUTES_A_DAY)


def hours_guess(text: str) -> str:
    """A sentence for the user where `Hours.parse` has to guess, as for 2-4. Otherwise empty."""
    return guess_sentence(text, Hours.parse(text)) if read_span(text).guessed else ""


def guess_sentence(text: str, hours: Hours) -> str:
    return _(
        "“%(text)s” was read as %(hours)s. If that is wrong, use the 24-hour clock, as in 02:00."
    ) % {"text": text, "hours": hours}


@dataclass(frozen=True)
class Period:
    """One period of the cycle. `index` is its number in the solver's problem."""

    index: int
    week: int
    day: int
    #: Which of the day's periods it is, from 0.
    part: int
    hours: Hours

    @property
    def day_name(self) -> str:
        return str(WEEKDAYS[self.day])


@dataclass(frozen=True)
class Timetable:
    days: frozenset[int]
    hours: tuple[Hours, ...]
    #: The weeks after which the plan repeats.
    cycle: int = 1

    @classmethod
    def parse(cls, days: Iterable[str], hours: Iterable[str], cycle: int = 1) -> "Timetable":
        return cls(frozenset(map(parse_day, days)), tuple(sorted(map(Hours.parse, hours))), cycle)

    @cached_property
    def first_day(self) -> int:
        """Monday, unless the working days run into it, as Sunday to Thursday does."""
        day = 0
        while len(self.days) < 7 and day in self.days and (day - 1) % 7 in self.days:
            day = (day - 1) % 7
        return day

    @cached_property
    def periods(self) -> tuple[Period, ...]:
        days = sorted(self.days, key=lambda day: (day - self.first_day) % 7)
        places = [
            (week, day, part, hours)
            for week in range(self.cycle)
            for day in days
            for part, hours in enumerate(self.hours)
        ]
        return tuple(Period(index, *place) for index, place in enumerate(places))

    def label(self, period: Period) -> str:
        label = f"{WEEKDAYS_ABBR[period.day]} {period.hours}"
        if self.cycle == 1:
            return label
        return _("%(period)s, week %(week)d") % {"period": label, "week": period.week + 1}

    def week_start(self, date: dt.date) -> dt.date:
        """The first day of the working week that `date` is in."""
        return date - dt.timedelta(days=(date.weekday() - self.first_day) % 7)

    def dated(
        self, first: dt.date, last: dt.date, *, cycle_start: dt.date
    ) -> Iterator[tuple[dt.date, Period]]:
        """Each period from `first` to `last`, where the cycle begins in `cycle_start`'s week."""
        origin = self.week_start(cycle_start)
        for offset in range((last - first).days + 1):
            date = first + dt.timedelta(days=offset)
            place = ((date - origin).days // 7 % self.cycle, date.weekday())
            yield from ((date, p) for p in self.periods if (p.week, p.day) == place)
