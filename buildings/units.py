"""Lengths as people type them. Inside the program every length is in metres."""

import re

from translation import gettext as _

METRES_PER_UNIT = {
    "mm": 0.001,
    "cm": 0.01,
    "dm": 0.1,
    "m": 1.0,
    "km": 1000.0,
    "in": 0.0254,
    "ft": 0.3048,
    "us-ft": 1200 / 3937,
    "yd": 0.9144,
}

_SPELLINGS = {
    "mm": "millimet(re|er|ro)s?",
    "cm": "[cz]entimet(re|er|ro)s?",
    "dm": "de[cz]imet(re|er|ro)s?",
    "m": "m[eè]t(re|er|ro)s?",
    "km": "kilomet(re|er|ro)s?",
    "in": "inch(es)?|[\"″”]|''",
    "ft": "foot|feet|['′’]",
    "us-ft": "us survey (foot|feet)",
    "yd": "yards?",
}
_NUMBER = r"(\d+(?:[.,]\d*)?|[.,]\d+)"
_UNIT = r"([^\d\s.,-][^\d,]*?)"
_LENGTH = re.compile(rf"{_NUMBER} ?{_UNIT}?")
_FEET_AND_INCHES = re.compile(rf"(\d+) ?(?:ft\.?|foot|feet|['′’])[ ,-]*{_NUMBER} ?{_UNIT}?")
_IN_SENTENCE = re.compile(r"(?<![\w.,])(\d{1,9}(?:,\d{3})*(?:\.\d+)?) m(²)?(?![\w/])")
_LONGEST_TEXT = 60


def parse_unit(text: str) -> str:
    """Return the key of `METRES_PER_UNIT` for any usual spelling of a unit."""
    word = text.strip().casefold().rstrip(".")
    for unit, spelling in _SPELLINGS.items():
        if word == unit or re.fullmatch(spelling, word):
            return unit
    raise ValueError(
        _('"%(text)s" is not a unit of length. Use one of %(units)s.')
        % {"text": text, "units": ", ".join(METRES_PER_UNIT)}
    )


def parse_length(text: str, default_unit: str = "m") -> float:
    """Return the metres in "6m", "1,5 metres", "20.12 ft" or "6 ft 2 in"."""
    tidy = " ".join(text.casefold().split())
    if tidy.startswith(("-", "−")):
        raise ValueError(_('"%(text)s" is negative. A length is zero or more.') % {"text": text})
    if len(tidy) <= _LONGEST_TEXT:
        if (match := _FEET_AND_INCHES.fullmatch(tidy)) and parse_unit(match[3] or "in") == "in":
            return _metres(match[1], "ft") + _metres(match[2], "in")
        if match := _LENGTH.fullmatch(tidy):
            if re.fullmatch(r"[1-9]\d{0,2},\d{3}", match[1]):
                raise ValueError(
                    _('"%(text)s" can be read in two ways. Write %(whole)s or %(decimal)s.')
                    % {
                        "text": text,
                        "whole": match[1].replace(",", ""),
                        "decimal": match[1].replace(",", "."),
                    }
                )
            return _metres(match[1], match[2] or default_unit)
    raise ValueError(
        _('"%(text)s" is not a length. Write a number and a unit, such as 6 m or 20 ft.')
        % {"text": text}
    )


def format_length(metres: float, unit: str = "m") -> str:
    """Write a length with at most two decimals: "6 m", "20.12 ft"."""
    number = f"{metres / METRES_PER_UNIT[unit]:.2f}".rstrip("0").rstrip(".")
    return f"{number} {unit}"


def in_units(sentence: str, unit: str) -> str:
    """Restate the lengths and areas in a report's sentence, which are stored as "3 m" or "9 m²"."""

    def restated(match: re.Match[str]) -> str:
        square = match[2] or ""
        value = float(match[1].replace(",", "")) / METRES_PER_UNIT[unit] ** (2 if square else 1)
        return f"{value:{',.0f' if value >= 100 else '.3g'}} {unit}{square}"

    return sentence if unit == "m" else _IN_SENTENCE.sub(restated, sentence)


def _metres(number: str, unit: str) -> float:
    return float(number.replace(",", ".")) * METRES_PER_UNIT[parse_unit(unit)]
