"""Reading a span of the day as people write it: 08:00-12:00, 2-4pm, 9-5, 14h-17h."""

import re
from typing import NamedTuple

from django.utils.translation import gettext as _

MINUTES_A_DAY = 24 * 60
NOON = MINUTES_A_DAY // 2
# With nothing to say otherwise, a span that starts before 6 o'clock is in the afternoon.
_EARLIEST_START = 6 * 60

_HALF = r"[ap]\.?m\b\.?"
#: One time of day, in lower case. It has no groups, so that other patterns can embed it.
TIME = (
    rf"(?:(?:\d{{4}}|\d\d?(?:[:.]\d\d|\s?h(?:\d\d|\b))?)(?!\d)(?:\s*(?:{_HALF}|uhr\b))?"
    r"|noon\b|midday\b|midnight\b)"
)
TO = r"(?:[-–—−]|(?:to|until|till|bis|à|a)\b)"
_SPAN = re.compile(rf"({TIME})\s*{TO}\s*({TIME})")
_PARTS = re.compile(r"(\d\d?)([:.]|\s?h)?(\d\d)?\s*([ap]?)")
_NAMED = {"noon": "12pm", "midday": "12pm", "midnight": "12am"}


class Span(NamedTuple):
    """In minutes after midnight."""

    start: int
    end: int
    #: The text could also mean the small hours, and the afternoon was chosen.
    guessed: bool = False


class _Time(NamedTuple):
    minute: int
    #: Whether the text says which half of the day it is in.
    certain: bool
    #: Whether it is written as only the 24-hour clock is: 08:00, 14 or 8h.
    full_clock: bool


def read_span(text: str) -> Span:
    """Read both ends together, so that the “pm” of 2-4pm holds for each. Raises ValueError."""
    match = _SPAN.fullmatch(text.strip().casefold())
    first, last = map(_time, match.groups()) if match else (None, None)
    if first is None or last is None:
        raise ValueError(
            _("“%(text)s” is not a span of time. Write it like 08:00-12:00.") % {"text": text}
        )
    span = _together(first, last)
    if span.start >= span.end:
        raise ValueError(
            _("“%(text)s” must end after it starts, and by midnight.") % {"text": text}
        )
    return span


def read_time(text: str) -> tuple[int, bool]:
    """The minute of a lone time such as “3pm”, and whether its half of the day is a guess."""
    time = _time(text)
    if time is None:
        raise ValueError(_("“%(text)s” is not a time. Write it like 14:00.") % {"text": text})
    guessed = not time.certain and time.minute < _EARLIEST_START
    return time.minute + NOON * guessed, guessed


def _together(first: _Time, last: _Time) -> Span:
    start, end = first.minute, last.minute or MINUTES_A_DAY
    if not last.certain and end < start < NOON + 60 and end < NOON:
        return Span(start, end + NOON)  # 9-5
    if first.full_clock:
        return Span(start, end)
    if first.certain:
        return Span(start, end + NOON if not last.certain and end <= start else end)  # 2pm-4
    if last.certain:
        later = not last.full_clock and start + NOON < end  # 2-4pm, but 11-1pm
        # 8-9pm is one hour, and 8-8pm twelve.
        return Span(start + NOON if later else start, end)
    if start < _EARLIEST_START and end < NOON:
        return Span(start + NOON, end + NOON, guessed=True)  # 2-4
    return Span(start, end)


def _time(text: str) -> _Time | None:
    parts = _PARTS.match(_NAMED.get(text, text))
    if parts is None:
        return None
    digits, mark, minutes, half = parts.groups()
    hour, minute = int(digits), int(minutes or 0)
    if half:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if half == "p" else 0)
    full_clock = not half and bool(
        digits.startswith("0") or hour > 12 or "h" in (mark or "") or (minutes and not mark)
    )
    if minute >= 60 or hour * 60 + minute > MINUTES_A_DAY:
        return None
    return _Time(hour * 60 + minute, bool(half) or full_clock, full_clock)
