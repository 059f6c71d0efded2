"""First and last days, as spreadsheets and HR systems write them."""

import datetime as dt
import re
from collections.abc import Iterable

from django.utils.translation import gettext as _

from scheduling.periods.calendar_words import MONTHS
from scheduling.staff.table.cells import says_nothing

_TIME = re.compile(r"(?:t|,?\s+)\d\d?:\d\d.*")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.]?(\d\d|(?<=\D)\d)[-/.]?(\d\d|(?<=\D)\d)")
_YEAR_LAST = re.compile(r"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{4}|\d\d)")
_DAY_FIRST = re.compile(r"(?P<day>\d\d?)\w*[-. ]+(?:de )?(?P<month>[^\W\d]+)[-., ]+(?:de )?(\d+)")
_MONTH_FIRST = re.compile(r"(?P<month>[^\W\d]+)[-. ]+(?P<day>\d\d?)\w*[-, ]+(\d+)")
# A date cell that has lost its format counts the days from here.
_SERIAL, _SERIAL_ORIGIN = re.compile(r"[2-6]\d{4}(?:\.\d+)?"), dt.date(1899, 12, 30)
_OPEN_ENDED = {"open", "ongoing", "permanent", "indefinite", "unbefristet", "cdi", "indefinido"}
# Outside these years, a date is some system's way to write "none": 0000-00-00, 9999-12-31.
_YEARS = range(1901, 2999)
_FIRST_TWO_DIGIT_YEAR = 1970
_MONTHS_A_YEAR = 12


class AmbiguousDateError(ValueError):
    """Day and month could be either way round."""

    def __init__(self, text: str, readings: list[dt.date]) -> None:
        super().__init__(
            _("“%(text)s” could be %(one)s or %(other)s. Say whether day or month comes first.")
            % {"text": text, "one": readings[0], "other": readings[1]}
        )
        self.readings = readings


def order_shown(texts: Iterable[str]) -> str:
    """ "dmy" or "mdy" if any date, or a format in a heading, shows which it is. Otherwise ""."""
    for text in map(str.casefold, texts):
        if written := re.search(r"dd\W+mm|mm\W+dd\W+yy", text):
            return "dmy" if written[0].startswith("d") else "mdy"
        match = _YEAR_LAST.match(text)
        if match and max(int(match[1]), int(match[3])) > _MONTHS_A_YEAR:
            return "dmy" if int(match[1]) > _MONTHS_A_YEAR else "mdy"
    return ""


def is_date(text: str) -> bool:
    try:
        parse_date(text, order="")
    except ValueError as error:
        return isinstance(error, AmbiguousDateError)
    return True


def parse_date(text: str, *, order: str) -> dt.date | None:
    """Raises ValueError, or AmbiguousDateError where `order` is needed and is empty."""
    plain = _TIME.sub("", text.casefold())
    if says_nothing(plain) or plain in _OPEN_ENDED:
        return None
    if _SERIAL.fullmatch(plain):
        return _SERIAL_ORIGIN + dt.timedelta(days=int(float(plain)))
    triples = _triples(plain, order)
    if triples and triples[0][0] not in _YEARS:
        return None
    readings = list(dict.fromkeys(filter(None, map(_date, triples))))
    if len(readings) > 1:
        raise AmbiguousDateError(text, readings)
    if not readings:
        raise ValueError(_("“%(text)s” is not a date. Write it like 2027-03-15.") % {"text": text})
    return readings[0]


def _triples(text: str, order: str) -> list[tuple[int, int, int]]:
    """Each year, month and day that the text may mean."""
    if match := _YEAR_FIRST.fullmatch(text):
        return [(int(match[1]), int(match[2]), int(match[3]))]
    if match := _YEAR_LAST.fullmatch(text):
        year, first, second = _year(match[4]), int(match[1]), int(match[3])
        both = {"dmy": (year, second, first), "mdy": (year, first, second)}
        # Nobody puts the month first with dots.
        order = "dmy" if match[2] == "." else order
        return [both[order]] if order else list(both.values())
    match = _DAY_FIRST.fullmatch(text) or _MONTH_FIRST.fullmatch(text)
    if match and match["month"] in MONTHS and len(match[3]) in (2, 4):
        return [(_year(match[3]), MONTHS[match["month"]], int(match["day"]))]
    return []


def _year(digits: str) -> int:
    if len(digits) > 2:
        return int(digits)
    return _FIRST_TWO_DIGIT_YEAR + (int(digits) - _FIRST_TWO_DIGIT_YEAR) % 100


def _date(triple: tuple[int, int, int]) -> dt.date | None:
    try:
        return dt.date(*triple)
    except ValueError:
        return None
