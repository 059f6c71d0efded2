"""A policy as a TOML file, whose keys are the rules that the admin edits."""

import json
import re
import tomllib
from collections.abc import Callable
from decimal import Decimal
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError

from buildings.models import Building
from buildings.units import format_length, parse_length
from scheduling.models import Policy
from scheduling.periods.absences import parse_days
from scheduling.periods.timetable import DAYS, Hours
from scheduling.staff.table.cells import parse_number, parse_yes_or_no
from spreadsheets import TableError, decode_text, fold, read_bytes

MOST_BYTES = 2**20
_LENGTHS = ("separation", "desk_separation", "detour")
# Word processors put these in, unasked.
_PLAIN_MARKS = str.maketrans("“”„‘’\xa0", '"""\'\' ')


class PolicyError(ValueError):
    """A policy file cannot be used. The message names the file, the key and the mend."""


def read_policy(path: Path | str, building: Building) -> Policy:
    """A valid policy that is named after the file and not yet saved."""
    path = Path(path)
    try:
        document = _parse(decode_text(read_bytes(path, most=MOST_BYTES)).text)
    except (TableError, PolicyError) as error:
        raise PolicyError(f"{path}: {error}") from None
    rules, faults = _rules(document)
    policy = Policy(building=building, name=path.stem[:200], **rules)
    try:
        policy.full_clean(exclude={"building", *faults})
    except ValidationError as error:
        faults |= {key: " ".join(messages) for key, messages in error.message_dict.items()}
    if faults:
        raise PolicyError("\n".join(f"{path}: {key}: {fault}" for key, fault in faults.items()))
    return policy


def write_policy(policy: Policy) -> str:
    """TOML that reads back as the same rules. A limit that is not set is left out."""
    lines = []
    for key, value in policy.rules().items():
        if key in _LENGTHS:
            value = _written_length(value, policy.building.units)
        if value not in (None, "", {}):
            # JSON and TOML spell strings, numbers, booleans and lists of them alike.
            lines.append(f"{key} = {json.dumps(value, ensure_ascii=False)}\n")
    return "".join(lines)


def _written_length(metres: float, unit: str) -> str:
    rounded = format_length(metres, unit)
    return rounded if parse_length(rounded) == metres else f"{Decimal(repr(metres)):f} m"


def _parse(text: str) -> dict[str, Any]:
    try:
        try:
            document = tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            document = tomllib.loads(text.translate(_PLAIN_MARKS))
    except tomllib.TOMLDecodeError as error:
        place = re.search(r"line (\d+)", str(error))
        line = (text if place else text.rstrip()).split("\n")[int(place[1]) - 1 if place else -1]
        raise PolicyError(
            f"{error}: {line.strip()[:80]}\nWrite each rule once, on a line of its own, "
            'with text in quotation marks: separation = "6 m"'
        ) from None
    except (RecursionError, ValueError):
        raise PolicyError("A list is nested too deeply, or a number is too long.") from None
    # The rules may stand under one heading, such as [policy].
    if len(document) == 1 and isinstance(section := next(iter(document.values())), dict):
        return section
    return document


def _rules(document: dict[str, Any]) -> tuple[dict[str, Any], dict[str, str]]:
    """The values that could be read, and what is wrong with the others, by key."""
    keys = {fold(key): key for key in Policy.rule_names()}
    rules: dict[str, Any] = {}
    faults = {}
    for written, value in document.items():
        key = keys.get(fold(written))
        if key is None:
            near = get_close_matches(fold(written)[:50], keys, n=1)
            mend = f"Did you mean “{keys[near[0]]}”?" if near else _all_keys()
            faults[written[:50]] = f"There is no such rule. {mend}"
        elif key in rules:
            faults[key] = "It is given twice. Remove one."
        else:
            try:
                rules[key] = _reader(key)(value)
            except ValueError as error:
                faults[key] = str(error)
    if "separation" not in rules:
        faults.setdefault("separation", 'It is required. Add a line such as separation = "6 m".')
    return rules, faults


def _all_keys() -> str:
    return f"The rules are {', '.join(Policy.rule_names())}."


def _reader(key: str) -> Callable[[Any], Any]:
    if key in _LENGTHS:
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
