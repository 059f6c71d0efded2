"""Times of the week, written like "Mon; Wed pm": when someone cannot come, or would like to."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from django.utils.translation import gettext as _

from scheduling.periods.calendar_words import MONTHS, day_numbers, days_of_initials
from scheduling.periods.clock import NOON, TIME, TO, read_time
from scheduling.periods.timetable import (
    DAYS,
    WHOLE_DAY,
    Hours,
    Period,
    guess_sentence,
    hours_guess,
)

_HALVES = {"am": Hours(0, NOON), "pm": Hours(NOON, WHOLE_DAY.end)}
# A morning period may run on past noon, and an afternoon one start before it, by this many
# minutes without belonging to the other half of the day.
_SPILL_MINUTES = 120

_TOKEN = re.compile(
    rf"""(?:\b(?:from|von|de)\s+)?(?P<hours>{TIME}\s*{TO}\s*{TIME})
    | \b(?:before|until|till|bis|vor|avant)\s+(?P<before>{TIME})
    | \b(?:after|from|ab|nach|après)\s+(?P<after>{TIME})
    | (?P<am>\b(?:a\.?m|mornings?|vormittags?|matins?|mañanas?|ochtend|mattina)\b)
    | (?P<pm>\b(?:p\.?m|afternoons?|nachmittags?|apr[eè]s-midis?|tardes?|middag|pomeriggio)\b)
    | (?P<whole>\b(?:(?:all|whole|full)[ -]day|ganztags)\b)
    | (?P<weekdays>\b(?:week\s?days?|werktags)\b)
    | (?P<weekend>\b(?:week-?ends?|wochenende)\b)
    | (?P<daily>\b(?:daily|(?:every|any)\s?day|all\ (?:days|week)|täglich|tous\ les\ jours)\b)
    | (?P<to>[-–—]|\b(?:to|through|thru|bis|à|au|a|t/m)\b)
    | (?P<stop>[;|\n])
    | (?P<only>\b(?:only|nur|seulement|uniquement|s[oó]lo)\b)
    | (?P<filler>\b(?:and|or|on|in|the|every|und|uhr|et|les?|du|y|por|las?|en|e)\b|\bl['’]
        | [\s,/&+:.()]+)
    | (?P<day>\w+|.)""",
    re.VERBOSE,
)
_EXCEPT = re.compile(r"\b(?:except|but not|but|außer|ausser|sauf|excepto)\b")
_RUNS = {"weekdays": range(5), "weekend": range(5, 7), "daily": range(7)}
# Halves of the day are written onto the day in German: Freitagnachmittag.
_JOINED_HALF = re.compile(r"(?<=\w)(?=(?:vor|nach)mittag)")
_MONTH = r"(?:0?[1-9]|1[0-2])"
_DATES = re.compile(
    rf"""\d{{4}}-\d\d-\d\d | \d/\d\d?(?![\d:-]) | \d\.{_MONTH}\.
    | \d\.{_MONTH}\s*{TO}\s*\d\d?\.{_MONTH}\b
    | \b(?:{"|".join(sorted(MONTHS.keys() - {"mar"}))})\b""",
    re.VERBOSE,
)
# "Mar" is also Tuesday in three languages, but there it comes with other days or with minutes.
_MARCH = re.compile(r"\bmar\.?\s*\d\d?(?![\d:h]|\.\d)|\d(?:th)?\.?\s*mar\b")

_Token = tuple[str, str]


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
    """Read days, each with any times that follow it. A time alone holds for every day.

    Raises ValueError, with a message for the user, on what is not understood.
    """
    whole, *exceptions = _EXCEPT.split(
        text.casefold(),
    )
    # After a semicolon, it is not clear how far an exception reaches.
    if len(exceptions) == 1 and ";" not in text:
        spared = parse_days(exceptions[0])
        days = parse_absences("daily" if whole.strip() in ("", "all", "any") else whole)
        return tuple(absence for absence in days if absence.day not in spared)
    if initials := days_of_initials(text.casefold()):
        return tuple(map(Absence, initials))
    tokens = _tokens(text)
    words = [word for kind, word in tokens if kind == "day"]
    lowered = text.casefold()
    if _DATES.search(lowered) or (set(words) == {"mar"} and _MARCH.search(lowered)):
        raise ValueError(
            _(
                "“%(text)s” looks like dates. This is for times of every week, such as "
                "Tue 08:00-12:00. Enter dates as leave, on the person's page."
            )
            % {"text": text[:60]}
        )
    numbers = dict(zip(words, day_numbers(words), strict=True))
    entries = [
        [token for token in entry if token[0] != "only"]
        for stop, entry in groupby(tokens, lambda token: token[0] == "stop")
        if not stop
    ]
    # "Mon; pm" is as likely a slip for "Mon pm" as it is every afternoon.
    if words and any(entry in ([("am", "am")], [("pm", "pm")]) for entry in entries):
        raise _out_of_order()
    return tuple(sorted({absence for entry in entries for absence in _entry(entry, numbers)}))


def absence_guesses(text: str) -> list[str]:
    """Sentences on the hours in a valid text that could also be read another way."""
    guesses = [
        hours_guess(word) if kind == "hours" else guess_sentence(word, _open_span(kind, word))
        for kind, word in _tokens(text)
        if kind == "hours" or (kind in ("before", "after") and read_time(word)[1])
    ]
    return list(filter(None, guesses))


def says_only(text: str) -> bool:
    """Whether it is like “mornings only”, which people also write for when they can come."""
    return any(kind == "only" for kind, _word in _tokens(text))


def other_times(times: Iterable[Absence]) -> tuple[Absence, ...]:
    """The rest of the week: from when someone works, when they cannot come.

    On a day with hours, the rest is whichever half of the day those hours hardly touch.
    """
    times = list(times)
    rest = []
    for day in range(len(DAYS)):
        whens = {time.when for time in times if time.day == day}
        free = [half for half in _HALVES if not any(_fills(when, half) for when in whens)]
        if not whens:
            rest.append(Absence(day))
        elif len(free) == 1:
            rest.append(Absence(day, free[0]))
    return tuple(rest)


def parse_days(text: str) -> list[int]:
    """Whole days, written like "Mon-Wed, Fri". Monday is 0. Raises ValueError."""
    days = parse_absences(text)
    if any(day.when for day in days):
        raise ValueError(_("List whole days here, without times."))
    return [day.day for day in days]


def format_absences(absences: Iterable[Absence]) -> str:
    return "; ".join(map(str, sorted(absences)))


def _tokens(text: str) -> list[_Token]:
    matches = _TOKEN.finditer(_JOINED_HALF.sub(" ", text.casefold()))
    return [(kind, m[kind]) for m in matches if (kind := m.lastgroup or "") != "filler"]


def _entry(tokens: list[_Token], numbers: dict[str, int]) -> Iterator[Absence]:
    """Times belong to the day or run before them, unless the entry starts with a time."""
    runs: list[tuple[list[int], list[str]]] = []
    times_first = bool(tokens) and tokens[0][0] not in ("day", "to", *_RUNS)
    leading: list[str] = []
    previous = ""
    for kind, word in tokens:
        is_day = kind == "day" or kind in _RUNS
        if kind == "day" and previous == "to" and runs and (times_first or not runs[-1][1]):
            days = runs[-1][0]
            days += [(days[-1] + step + 1) % 7 for step in range((numbers[word] - days[-1]) % 7)]
        elif is_day and previous != "to":
            runs.append(([*_RUNS[kind]] if kind in _RUNS else [numbers[word]], [*leading]))
        elif is_day or (times_first and runs and kind != "to") or (kind == "to" and not runs):
            raise _out_of_order()
        elif kind != "to":
            (leading if times_first else runs[-1][1]).append(_when(kind, word))
        previous = kind
    if leading and not runs:
        runs.append(([*_RUNS["daily"]], leading))
    return (Absence(day, when) for days, times in runs for day in days for when in times or [""])


def _when(kind: str, word: str) -> str:
    if kind == "hours":
        return str(Hours.parse(word))
    if kind in ("before", "after"):
        return str(_open_span(kind, word))
    return "" if kind == "whole" else kind


def _open_span(kind: str, word: str) -> Hours:
    minute = read_time(word)[0]
    hours = Hours(0, minute or WHOLE_DAY.end) if kind == "before" else Hours(minute, WHOLE_DAY.end)
    # Written out and read again, so that "after 24:00" is refused like any empty span.
    return Hours.parse(str(hours))


def _fills(when: str, half: str) -> bool:
    if not when or when in _HALVES:
        return when in ("", half)
    return Hours.parse(when).shared_minutes(_HALVES[half]) >= _SPILL_MINUTES


def _out_of_order() -> ValueError:
    return ValueError(_("Write the days first, then any time: Mon-Tue; Wed pm."))
