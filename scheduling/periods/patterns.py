"""Patterns: the days or weeks that a fixed cohort keeps to, written like "Mon-Tue" or "week 1"."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from django.utils.translation import gettext as _

from scheduling.periods.absences import Absence, parse_absences
from scheduling.periods.timetable import Period, Timetable

#: The usual ways to divide the staff, which the policy form offers.
USUAL_PATTERNS = (
    {"A": "Mon-Tue", "B": "Wed-Fri"},
    {"A": "Mon-Wed", "B": "Thu-Fri"},
    {"A": "Mon-Tue", "B": "Thu-Fri"},
    {"A": "Mon, Wed, Fri", "B": "Tue, Thu"},
    {"A": "week 1", "B": "week 2"},
    {"A": "mornings", "B": "afternoons"},
)

_WEEKS = re.compile(
    r"\b(?:weeks?|wk)\.?\s*(\d{1,2}(?:\s*(?:[-–,&+]|and|to)\s*(?:week\s*)?\d{1,2}(?![\d:.]))*)",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Stretch:
    """Times of the week, in some weeks of the cycle. Where either is empty, it means all."""

    #: Counted from 0.
    weeks: frozenset[int]
    times: tuple[Absence, ...]

    def covers(self, period: Period) -> bool:
        in_week = not self.weeks or period.week in self.weeks
        return in_week and (not self.times or any(time.covers(period) for time in self.times))


def parse_pattern(text: str) -> list[Stretch]:
    """Read "Mon-Tue", "weeks 1 and 3" or "week 1 Mon; week 2 Fri". Raises ValueError."""
    stretches = []
    for part in filter(str.strip, text.split(";")):
        weeks = frozenset(week for match in _WEEKS.findall(part) for week in _weeks(match))
        stretches.append(Stretch(weeks, parse_absences(_WEEKS.sub(" ", part))))
    if not stretches or not all(stretch.weeks or stretch.times for stretch in stretches):
        raise ValueError(_("Write a pattern as days or a week, such as Mon-Tue or week 1."))
    return stretches


def weeks_needed(patterns: Mapping[str, str]) -> int:
    """The shortest cycle that has every week that the patterns name."""
    stretches = (stretch for text in patterns.values() for stretch in parse_pattern(text))
    return 1 + max((week for stretch in stretches for week in stretch.weeks), default=0)


def pattern_periods(patterns: Mapping[str, str], timetable: Timetable) -> dict[str, frozenset[int]]:
    """The indexes of each pattern's periods."""
    return {name: _covered(parse_pattern(text), timetable) for name, text in patterns.items()}


def weekly_indexes(text: str, timetable: Timetable) -> frozenset[int]:
    """The periods, in every week of the cycle, that a text such as "Mon; Wed pm" covers."""
    return _covered(parse_absences(text), timetable) if text else frozenset()


def find_pattern(names: Iterable[str], text: str) -> str:
    """The pattern that someone means by `text`, in any letter case. Empty if there is none."""
    wanted = text.strip().casefold()
    return next((name for name in names if name.casefold() == wanted), "")


def _covered(times: Iterable[Stretch | Absence], timetable: Timetable) -> frozenset[int]:
    return frozenset(p.index for time in times for p in timetable.periods if time.covers(p))


def _weeks(text: str) -> set[int]:
    numbers = {int(number) for number in re.findall(r"\d+", text)}
    for first, last in re.findall(r"(\d+)\s*(?:[-–]|to)\D*(\d+)", text):
        numbers.update(range(int(first), int(last)))
    if 0 in numbers:
        raise ValueError(_("Weeks count from 1."))
    return {number - 1 for number in numbers}
