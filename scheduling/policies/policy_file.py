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
from scheduling.policies.values import LENGTHS, cycle_for, guesses, read_rule
from spreadsheets import TableError, decode_text, fold, read_bytes

MOST_BYTES = 2**20
# Word processors put these in, unasked.
_PLAIN_MARKS = str.maketrans("“”„‘’\xa0", '"""\'\' ')


class PolicyError(ValueError):
    """A policy file cannot be used. The message names the file, the key and the mend."""


def read_policy(
    path: Path | str, building: Building, *, warn: Callable[[str], object] | None = None
) -> Policy:
    """A valid policy that is named after the file and not yet saved. `warn` is told of guesses."""
    path = Path(path)
    try:
        decoded = decode_text(read_bytes(path, most=MOST_BYTES))
        document = _parse(decoded.text)
    except (TableError, PolicyError) as error:
        raise PolicyError(f"{path}: {error}") from None
    if decoded.warning and warn:
        warn(f"{path}: {decoded.warning}")
    rules, faults = _rules(document, lambda guess: warn and warn(f"{path}: {guess}"))
    rules.setdefault("cycle", cycle_for(rules.get("patterns", {})))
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
        if key in LENGTHS:
            value = _written_length(value, policy.building.units)
        if value not in (None, "", {}):
            lines.append(f"{key} = {_toml(value)}\n")
    return "".join(lines)


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return (
            "{ " + ", ".join(f"{_toml(key)} = {_toml(each)}" for key, each in value.items()) + " }"
        )
    # JSON and TOML spell strings, numbers, booleans and lists of them alike.
    return json.dumps(value, ensure_ascii=False)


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
    headings = [key for key in document if fold(key) != "patterns"]
    if len(headings) == 1 and isinstance(document[headings[0]], dict):
        section: dict[str, Any] = document.pop(headings[0])
        return section | document
    return document


def _rules(
    document: dict[str, Any], warn: Callable[[str], object]
) -> tuple[dict[str, Any], dict[str, str]]:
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
                rules[key] = read_rule(key, value)
            except ValueError as error:
                faults[key] = str(error)
            else:
                for guess in guesses(key, value):
                    warn(guess)
    if "separation" not in rules:
        faults.setdefault("separation", 'It is required. Add a line such as separation = "6 m".')
    return rules, faults


def _all_keys() -> str:
    return f"The rules are {', '.join(Policy.rule_names())}."
