"""A policy's values as people write them, and the one spelling in which they are stored.

The file, the form and the API all read them here.
"""

import re
from collections.abc import Callable, Mapping
from typing import Any

from django.utils.translation import gettext as _

from buildings.models import Building, Door
from buildings.units import parse_length
from scheduling.models import Policy
from scheduling.models.policy import LONGEST_CYCLE
from scheduling.periods.absences import parse_days
from scheduling.periods.patterns import find_pattern, parse_pattern, weeks_needed
from scheduling.periods.timetable import DAYS, Hours, hours_guess
from scheduling.staff.table.cells import parse_number, parse_yes_or_no

LENGTHS = ("separation", "desk_separation", "detour")
# The colon of a time, as in "Mon 08:00-12:00", ends no name.
_NAMED = re.compile(r"([^:=]+?)\s*(?:=|:(?!\d))\s*(.+)")


def read_rule(key: str, value: Any) -> Any:
    """The stored value of the rule `key`. Raises ValueError, with a message for the user."""
    return _reader(key)(value)


def guesses(key: str, value: Any) -> list[str]:
    """Sentences on whatever in a valid value could also be read another way."""
    return list(filter(None, map(hours_guess, _words(value)))) if key == "periods" else []


def cycle_for(patterns: Mapping[str, str], cycle: int = 1) -> int:
    """The cycle, lengthened if need be to have every week that the patterns name."""
    return max(cycle, min(weeks_needed(patterns), LONGEST_CYCLE))


def starting_rules(building: Building) -> dict[str, Any]:
    """Where a new policy in the admin differs from a file that does not give the key."""
    guessed_doors = Door.objects.filter(floor__building=building, derived=True, removed=False)
    return {"fewest_journeys": True, "cautious_doors": guessed_doors.exists()}


def _reader(key: str) -> Callable[[Any], Any]:
    if key in LENGTHS:
        return _length
    if key.endswith("_limit"):
        return _limit
    if key.endswith("_speed"):
        return _speed
    by_key: dict[str, Callable[[Any], Any]] = {
        "measure": lambda value: _choice(value, Policy.Measure.values),
        "access": lambda value: _choice(value, Policy.Access.values),
        "days": lambda value: [DAYS[day] for day in parse_days(", ".join(_words(value)))],
        "periods": lambda value: [str(hours) for hours in sorted(map(Hours.parse, _words(value)))],
        "patterns": _patterns,
        "visits": lambda value: list(dict.fromkeys(word.casefold() for word in _words(value))),
    }
    if key in by_key:
        return by_key[key]
    if Policy._meta.get_field(key).get_internal_type() == "BooleanField":
        return lambda value: parse_yes_or_no(_text(value))
    return _whole_number


def _text(value: Any) -> str:
    if isinstance(value, list | dict):
        raise ValueError("Give one value here, not a list or a table.")
    return str(value).strip()


def _words(value: Any) -> list[str]:
    words = map(_text, value) if isinstance(value, list) else re.split("[,;]", _text(value))
    return [word.strip() for word in words if word.strip()]


def _choice(value: Any, choices: list[str]) -> str:
    if (word := _text(value).casefold()) not in choices:
        options = " or ".join(f'"{choice}"' for choice in choices)
        raise ValueError(f"“{value}” is not one of the choices. Write {options}.")
    return word


def _length(value: Any) -> float:
    text = _text(value)
    metres = parse_length(text)
    if metres != parse_length(text, default_unit="ft"):
        raise ValueError(f'{text} could be metres or feet. Write "{text} m" or "{text} ft".')
    return metres


def _limit(value: Any) -> str:
    if isinstance(value, float) and 0 < value < 1:
        raise ValueError(f'Write a share of the desks as a percentage: "{value * 100:g}%".')
    return "".join(_text(value).split()).replace(",", ".").removesuffix(".0")


def _speed(value: Any) -> float:
    return parse_length(_text(value).removesuffix("/s"))


def _whole_number(value: Any) -> int:
    number = parse_number(_text(value))
    if number is None or not number.is_integer():
        raise ValueError(f"“{value}” is not a whole number.")
    return int(number)


def _patterns(value: Any) -> dict[str, str]:
    """From a table, a list, or lines such as "A: Mon-Tue". Those with no name get a letter."""
    if isinstance(value, str):
        value = [line for line in value.splitlines() if line.strip()]
    if isinstance(value, list):
        named = (_NAMED.fullmatch(_text(line)) for line in value)
        pairs = [
            (match[1], match[2]) if match else (chr(ord("A") + number % 26), line)
            for number, (match, line) in enumerate(zip(named, value, strict=True))
        ]
    elif isinstance(value, dict):
        pairs = list(value.items())
    else:
        raise ValueError(_('Give each pattern a name and its days: { A = "Mon-Tue" }.'))
    patterns: dict[str, str] = {}
    for name, days in pairs:
        text = ", ".join(_words(days)) if isinstance(days, list) else _text(days)
        parse_pattern(text)
        if find_pattern(patterns, name):
            raise ValueError(_("Two patterns are called “%s”.") % name)
        patterns[name.strip()] = text
    return patterns
