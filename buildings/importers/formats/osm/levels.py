"""The `level`, `repeat_on` and `non_existent_levels` tags."""

import math
import re
from collections.abc import Mapping

from buildings.importers import limits

_NUMBER = r"[+-]?\d{1,4}(?:\.\d+)?"


def parse_levels(text: str) -> list[float]:
    """Expand "0;1", "+1", "0.5" or "-3--1". Raises ValueError for anything else."""
    levels: set[float] = set()
    tidy = re.sub(r"[−–]", "-", "".join(text.split()))
    for item in filter(None, re.split(r"[;,]", re.sub(r"(?<=\d),(?=5(;|$))", ".", tidy))):
        if not (match := re.fullmatch(rf"({_NUMBER})(?:-({_NUMBER}))?", item)):
            raise ValueError(item)
        low, high = sorted((float(match[1]), float(match[2] or match[1])))
        levels.update((low, high), map(float, range(math.ceil(low), math.floor(high) + 1)))
        if len(levels) > limits.MOST_FLOORS:
            raise ValueError(item)
    return sorted(levels)


def levels_of(tags: Mapping[str, str], *, climbs: bool = False) -> list[float]:
    """Every level that a feature is on. A repeated flight that `climbs` starts on each repeat."""
    levels = parse_levels(tags.get("level", ""))
    repeats = parse_levels(tags.get("repeat_on", ""))
    rise = levels[-1] - levels[0] if climbs and levels else 0
    return sorted({*levels, *repeats, *(repeat + rise for repeat in repeats)})


def floor_range(tags: Mapping[str, str]) -> list[float]:
    """The levels that the older scheme gives a stairwell or lift, such as "-1 to 2"."""
    try:
        return parse_levels(
            tags.get("buildingpart:verticalpassage:floorrange", "").replace("to", "-")
        )
    except ValueError:
        return []


def skipped_levels(tags: Mapping[str, str]) -> list[float]:
    try:
        return parse_levels(tags.get("non_existent_levels", ""))
    except ValueError:
        return []
