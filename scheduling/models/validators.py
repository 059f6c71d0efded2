"""Field validators on top of the parsers, so that forms, files and the API agree."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from scheduling.head_counts import head_count
from scheduling.periods.absences import parse_absences
from scheduling.periods.timetable import Hours, parse_day

MOST_PERIODS_A_DAY = 12
MOST_VISITS = 12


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


def _words(value: object, *, most: int) -> list[str]:
    if not isinstance(value, list) or not all(isinstance(word, str) for word in value):
        raise ValidationError(_("This must be a list of words."))
    if len(value) > most:
        raise ValidationError(_("List at most %(most)d."), params={"most": most})
    return value
