"""Puts one person's changes into words. A term of weekly slots takes a few lines."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from django.utils.dates import WEEKDAYS
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from scheduling.slots.changes import Change, SlotDetails
from scheduling.slots.weeks import WEEK
from scheduling.slots.wording import hours_words, office_words, way_words


class _Words(NamedTuple):
    """A slot's details without its date, which is the same from week to week."""

    hours: str
    office: str
    way: str


class Summariser:
    """Remembers its phrases, because a publication repeats each one thousands of times."""

    def __init__(self, zone: ZoneInfo) -> None:
        self._zone = zone
        self._clock = cache(lambda moment: moment and moment.astimezone(zone).time())
        self._office = cache(office_words)
        self._dates = cache(_dates_words)
        self._known: dict[tuple[object, ...], _Words] = {}

    def __call__(self, changes: Iterable[Change]) -> str:
        repeats = defaultdict(list)
        for place, before, after in sorted(changes, key=lambda change: change.place):
            key = place.date.weekday(), before and self._words(before), after and self._words(after)
            repeats[key].append(place.date)

        cancelled, changed, added = [], [], []
        for (_weekday, old, new), dates in repeats.items():
            days = self._dates(tuple(dates))
            if old and new:
                was = _("Was: %(before)s") % {"before": _sentences(*old)}
                changed.append(f"- {days}, {_sentences(*new)}\n  {was}")
            elif new:
                added.append(f"- {days}, {_sentences(*new)}")
            elif old:
                cancelled.append(f"- {days}, {old.hours}")
        sections = (_("Cancelled:"), cancelled), (_("Changed:"), changed), (_("New:"), added)
        return "\n\n".join("\n".join([title, *lines]) for title, lines in sections if lines)

    def _words(self, stay: SlotDetails) -> _Words:
        clock = self._clock
        key = clock(stay.start), clock(stay.end), clock(stay.arrive), clock(stay.leave), stay[4:]
        if key not in self._known:
            self._known[key] = _Words(
                hours_words(stay.start, stay.end, self._zone),
                self._office(stay.room, stay.floor, stay.desk),
                way_words(stay, self._zone),
            )
        return self._known[key]


def _sentences(*parts: str) -> str:
    return " ".join(f"{part[0].upper()}{part[1:]}." for part in parts if part)


def _dates_words(dates: tuple[dt.date, ...]) -> str:
    """For dates that fall on one day of the week."""
    day, last = WEEKDAYS[dates[0].weekday()], date_format(dates[-1], _("j F Y"))
    earlier = [date_format(date, _("j F")) for date in dates[:-1]]
    if len(dates) > 2 and all(second - first == WEEK for first, second in pairwise(dates)):
        words = _("Every %(day)s from %(first)s to %(last)s")
        return words % {"day": day, "first": earlier[0], "last": last}
    return f"{day} {', '.join([*earlier, last])}"
