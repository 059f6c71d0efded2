"""Field validators on top of the parsers, so that forms, files and the API agree."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from scheduling.head_counts import head_count
from scheduling.periods.absences import parse_absences
from scheduling.periods.patterns import pattern_periods, weeks_needed
from scheduling.periods.timetable import Hours, Timetable, parse_day

MOST_PERIODS_A_DAY = 12
LONGEST_CYCLE = 4
MOST_VISITS = 12
MOST_PATTERNS = 12
#: Characters. A name must fit in a person's `pattern`.
LONGEST_PATTERN_NAME, LONGEST_PATTERN = 100, 200


@contextmanager
def as_validation_error() -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValidationError(str(error)) from None


def validate_absences(text: str) -> None:
    with as_validation_error():
        parse_absences(text)


def validate_limit(text: str) -> None:
    with as_validation_error():
        head_count(text, desks=0)


def validate_days(days: object) -> None:
    with as_validation_error():
        for day in _words(days, most=7):
            parse_day(day)


def validate_periods(periods: object) -> None:
    with as_validation_error():
        hours = sorted(map(Hours.parse, _words(periods, most=MOST_PERIODS_A_DAY)))
    for first, second in pairwise(hours):
        if first.shared_minutes(second):
            raise ValidationError(
                _("The periods %(first)s and %(second)s overlap."),
                params={"first": first, "second": second},
            )


def validate_visits(kinds: object) -> None:
    _words(kinds, most=MOST_VISITS)


def validate_patterns(patterns: object, days: object, periods: object, cycle: object) -> None:
    """Each pattern must have a period in the timetable. The error is that of `patterns`."""
    try:
        validate_days(days)
        validate_periods(periods)
    except ValidationError:
        return  # These fields report their own faults.
    if not patterns or not isinstance(cycle, int) or not 1 <= cycle <= LONGEST_CYCLE:
        return
    timetable = Timetable.parse(
        _words(days, most=7), _words(periods, most=MOST_PERIODS_A_DAY), cycle
    )
    try:
        _check_patterns(patterns, timetable)
    except ValueError as error:
        raise ValidationError({"patterns": str(error)}) from None


def _check_patterns(patterns: object, timetable: Timetable) -> None:
    if not isinstance(patterns, dict) or not all(isinstance(t, str) for t in patterns.values()):
        raise ValueError(_("Give each pattern a name and its days."))
    if len(patterns) > MOST_PATTERNS:
        raise ValueError(_("List at most %(most)d.") % {"most": MOST_PATTERNS})
    for name, text in patterns.items():
        if not 0 < len(name) <= LONGEST_PATTERN_NAME or len(text) > LONGEST_PATTERN:
            raise ValueError(_("Give each pattern a short name, such as A, and a few days."))
    if (weeks := weeks_needed(patterns)) > timetable.cycle:
        raise ValueError(
            _("A pattern names week %(week)d, but the rota repeats after week %(cycle)d.")
            % {"week": weeks, "cycle": timetable.cycle}
        )
    for name, indexes in pattern_periods(patterns, timetable).items():
        if not indexes:
            raise ValueError(
                _("Pattern %(name)s (%(text)s) has none of the policy's days and periods.")
                % {"name": name, "text": patterns[name]}
            )


def _words(value: object, *, most: int) -> list[str]:
    if not isinstance(value, list) or not all(isinstance(word, str) for word in value):
        raise ValidationError(_("This must be a list of words."))
    if len(value) > most:
        raise ValidationError(_("List at most %(most)d."), params={"most": most})
    return value
