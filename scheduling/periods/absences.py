"""The times of the week that a person cannot attend, written like "Mon; Wed pm"."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from typing import cast

from django.utils.translation import gettext as _

from scheduling.periods.timetable import DAYS, MINUTES_A_DAY, Hours, Period, parse_day

_NOON = MINUTES_A_DAY // 2
_HALVES = {"am": Hours(0, _NOON), "pm": Hours(_NOON, MINUTES_A_DAY)}
# A morning period may run on past noon, and an afternoon one start before it, by this many
# minutes without belonging to the other half of the day.
_SPILL_MINUTES = 120

# Each day's full name and usual short forms. English is left to `parse_day`.
_FOREIGN_DAYS = (
    "montag mo, dienstag di, mittwoch mi, donnerstag do, freitag fr, samstag sa, sonntag so",
    "lundi lun lu, mardi mar ma, mercredi mer me, jeudi jeu je, vendredi ven ve, samedi sam sa, "
    "dimanche dim di",
    "lunes lun lu, martes mar ma, miércoles miercoles mié mie mi, jueves jue ju, viernes vie vi, "
    "sábado sabado sáb sab sa, domingo dom do",
)
_LANGUAGES = [
    {word: day for day, words in enumerate(week.split(",")) for word in words.split()}
    for week in _FOREIGN_DAYS
]
_CLOCK = r"\d{1,2}(?:[:.h]\d\d)?(?:\s*[ap]m\b)?"
_TOKEN = re.compile(
    rf"""(?P<hours>{_CLOCK}\s*(?:[-–—]|to)\s*{_CLOCK})
    | (?P<am>\b(?:a\.?m|mornings?|vormittags?|matins?|mañanas?)\b)
    | (?P<pm>\b(?:p\.?m|afternoons?|nachmittags?|apr[eè]s-midi|tardes?)\b)
    | (?P<whole>\b(?:(?:all|whole|full)[ -]day|ganztags)\b)
    | (?P<to>[-–—]|\b(?:to|through|bis|à|au)\b)
    | (?P<stop>[;|\n])
    | (?P<filler>\b(?:and|on|every|und|uhr|et|le|y|por|la)\b|[\s,/&+:.()]+)
    | (?P<day>\w+|.)""",
    re.VERBOSE,
)


@dataclass(frozen=True, order=True)
class Absence:
    day: int
    #: "" for the whole day, "am", "pm", or hours such as "08:00-12:00".
    when: str = ""

    def __str__(self) -> str:
        return f"{DAYS[self.day]} {self.when}".strip()

    def covers(self, period: Period) -> bool:
        if period.day != self.day:
            return False
        if not self.when:
            return True
        if self.when not in _HALVES:
            return period.hours.shared_minutes(Hours.parse(self.when)) > 0
        shared = period.hours.shared_minutes(_HALVES[self.when])
        return shared > _SPILL_MINUTES or 2 * shared >= period.hours.end - period.hours.start


def parse_absences(text: str) -> tuple[Absence, ...]:
    """Raises ValueError, with a message for the user, on an entry that is not understood."""
    tokens = [
        (match.lastgroup, match[0])
        for match in _TOKEN.finditer(text.casefold())
        if match.lastgroup != "filler"
    ]
    numbers = _day_numbers([word for kind, word in tokens if kind == "day"])
    # Each entry is a day or a run of days, with the times that follow it.
    entries: list[tuple[list[int], list[str]]] = []
    previous, in_entry = None, False
    for kind, word in tokens:
        if kind == "day" and previous == "to" and in_entry and not entries[-1][1]:
            days = entries[-1][0]
            days += [(days[-1] + step + 1) % 7 for step in range((numbers[word] - days[-1]) % 7)]
        elif kind == "day" and previous != "to":
            entries.append(([numbers[word]], []))
            in_entry = True
        elif kind == "stop":
            in_entry = False
        elif kind == "day" or not in_entry:
            raise ValueError(_("Write the days first, then any time: Mon-Tue; Wed pm."))
        elif kind != "to":
            when = {"am": "am", "pm": "pm", "whole": ""}.get(kind or "")
            entries[-1][1].append(str(Hours.parse(word)) if when is None else when)
        previous = kind
    found = {
        Absence(day, when) for days, times in entries for day in days for when in times or [""]
    }
    return tuple(sorted(found))


def parse_days(text: str) -> list[int]:
    """Whole days, written like "Mon-Wed, Fri". Monday is 0. Raises ValueError."""
    days = parse_absences(text)
    if any(day.when for day in days):
        raise ValueError(_("List whole days here, without times."))
    return [day.day for day in days]


def _day_numbers(words: list[str]) -> dict[str, int]:
    """One text is in one language, which tells Donnerstag's "Do" from domingo's."""
    try:
        return {word: parse_day(word) for word in words}
    except ValueError:
        for language in _LANGUAGES:
            # German adds an "s" for "every": montags.
            days = {
                word: language.get(word, language.get(word.removesuffix("s"))) for word in words
            }
            if None not in days.values():
                return cast("dict[str, int]", days)
        raise


def format_absences(absences: Iterable[Absence]) -> str:
    return "; ".join(map(str, sorted(absences)))
