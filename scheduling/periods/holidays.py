"""A region's holidays, and the other days that a committee may want to close on."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

from django.utils.translation import get_language

PUBLIC, ELSEWHERE = "public", "elsewhere"
# The committee's choices are kept by name, so names must not follow the server's locale.
_LANGUAGE = "en_US"


class Holiday(NamedTuple):
    name: str
    dates: tuple[dt.date, ...]
    #: One of the library's, or `ELSEWHERE` for a public holiday in only part of the country.
    category: str

    def closes(self, choices: Mapping[str, bool]) -> bool:
        return choices.get(self.name, self.category == PUBLIC)


def holidays_between(region: str, first: dt.date, last: dt.date) -> list[Holiday]:
    """All that are on offer, by their first date. Each name stands once."""
    dates: dict[str, list[dt.date]] = defaultdict(list)
    categories: dict[str, str] = {}
    for year in range(first.year, last.year + 1) if region else ():
        for holiday in _of_year(region, year, True):
            dates[holiday.name] += [date for date in holiday.dates if first <= date <= last]
            categories.setdefault(holiday.name, holiday.category)
    found = (Holiday(name, tuple(days), categories[name]) for name, days in dates.items() if days)
    return sorted(found, key=lambda holiday: (holiday.dates[0], holiday.name))


def closed_days(
    region: str, choices: Mapping[str, bool], first: dt.date, last: dt.date
) -> dict[dt.date, str]:
    """The names of the holidays that close a building, by date and in the reader's language."""
    return {
        date: _names_in(region, year, get_language()).get(date, holiday.name)
        for year in range(first.year, last.year + 1)
        for holiday in (_of_year(region, year, any(choices.values())) if region else ())
        if holiday.closes(choices)
        for date in holiday.dates
        if first <= date <= last
    }


@lru_cache(maxsize=64)
def _of_year(region: str, year: int, with_others: bool) -> tuple[Holiday, ...]:
    import holidays

    country, _dash, part = region.partition("-")

    def calendar(subdivision: str, category: str | None = None) -> Any:
        return holidays.country_holidays(
            country, subdiv=subdivision or None, years=year, language=_LANGUAGE, categories=category
        )

    own = calendar(part)
    calendars = [(PUBLIC, own)]
    if with_others:
        calendars += [(each, calendar(part, each)) for each in own.supported_categories]
        calendars += [(ELSEWHERE, calendar(each)) for each in own.subdivisions if not part]
    found: dict[str, Holiday] = {}
    for category, days in calendars:
        named = defaultdict(list)
        for date in sorted(days):
            for name in days.get_list(date):
                named[name].append(date)
        for name, dates in named.items():
            found.setdefault(name, Holiday(name, tuple(dates), category))
    return tuple(found.values())


@lru_cache(maxsize=64)
def _names_in(region: str, year: int, language: str | None) -> Mapping[dt.date, str]:
    """Those of the public holidays, where the library has them in a language other than English."""
    import holidays

    country, _dash, part = region.partition("-")
    if language not in holidays.country_holidays(country).supported_languages:
        return {}
    return dict(holidays.country_holidays(country, part or None, year, language=language))
