"""Work out from its name where a floor lies in the stack."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import PurePosixPath

from buildings.floorplan import Floor
from buildings.importers import limits
from buildings.importers.kinds.vocabulary import expression, fold, section
from buildings.importers.survey import Survey
from buildings.wording import listing
from translation import gettext

#: The name of a floor of which nothing is known.
ONLY_FLOOR = "0"
_NUMBER = r"(?<![\d.])(\d{1,3}(?:\.5)?)(?!\d)"
_START, _END = r"(?<![^\W\d_])", r"(?![^\W\d_])"


def floor_name(level: float) -> str:
    return f"{level + 0.0:g}"


@lru_cache(maxsize=1024)
def level_in(text: str, *, letters: bool = True) -> float | None:
    """The level that "2", "B1", "1. OG", "Ground floor" or "e02_rooms" names, if any.

    Without `letters`, it takes a word and not just the "e" of "e02" to mark a floor.
    """
    plain = fold(text[:200]).replace("−", "-").replace(",", ".").strip()
    if re.fullmatch(r"[+-]?\d{1,4}(\.\d+)?", plain):
        return float(plain)
    if plain in ("g", "e"):
        return 0
    # A hyphen is a minus only where it joins nothing: "level -1", but "level-1".
    plain = re.sub(r"(?<=\w)(?<!_)-|_|-(?!\d)", " ", re.sub(r"^r-(?=\d)", "r -", plain))
    for pattern, level, is_letter in _patterns():
        if (letters or not is_letter) and (match := pattern.search(plain)):
            return level * float("".join(match.groups(""))) if match.groups() else level
    return None


@cache
def _patterns() -> list[tuple[re.Pattern[str], float, bool]]:
    """Each pattern with its level or, where it holds a number, with that number's sign."""
    known = section("floors")
    word = {
        key: f"{_START}{expression(entries)}{_END}"
        for key, entries in known.items()
        if key != "ordinals"
    }
    counted = rf"{_NUMBER}(?:\.|st|nd|rd|th|er|e|eme|o|a)? ?"
    patterns = [
        (rf"{word['below']} *(?:{word['above']})? *-?{_NUMBER}", -1, False),
        (rf"{counted}{word['below']}", -1, False),
        (word["below"], -1, False),
        (word["mezzanine"], 0.5, False),
        (word["ground"], 0, False),
        (rf"{word['above']} *{word['below_letters']}{_NUMBER}", -1, False),
        (rf"{word['above']}[ .]*([+-]?){_NUMBER}", 1, False),
        (rf"(-?){counted}{word['above']}", 1, False),
    ]
    for level, entries in enumerate(known["ordinals"], 1):
        ordinal = f"{_START}{expression(entries)}{_END}"
        patterns.append((f"{ordinal} {word['above']}|{word['above']} {ordinal}", level, False))
    patterns += [
        (rf"{word['above_letters']}(?: ?([+-]))?{_NUMBER}", 1, True),
        (rf"{word['below_letters']}{_NUMBER}", -1, True),
        (rf"{_NUMBER}f{_END}", 1, True),
    ]
    return [(re.compile(pattern), level, is_letter) for pattern, level, is_letter in patterns]


def floors_of_files(names: Iterable[str]) -> dict[str, str]:
    """Name the floor of each file or layer from its name or folder, where that tells it."""
    levels = {}
    for name in names:
        path = PurePosixPath(name)
        found = (level_in(part) for part in (path.stem, *reversed(path.parent.parts)))
        levels[name] = next((level for level in found if level is not None), None)
    in_words = any(level_in(name, letters=False) is not None for name in levels)
    if len(set(levels.values())) == 1 and not in_words:
        # Files such as "B12_1" and "B12_2" differ in just the floor.
        numbers = {name: re.findall(r"(?<!\d)\d{1,3}(?!\d)", name) for name in levels}
        for column in zip(*numbers.values(), strict=False):
            if len(set(column)) > 1:
                levels = dict(zip(levels, map(float, column), strict=True))
    return {name: floor_name(level) for name, level in levels.items() if level is not None}


def stack(names: Iterable[str], survey: Survey) -> tuple[Floor, ...]:
    """Put floors in order, lowest first. Those whose names say nothing go on top, as they come."""
    levels = {name: level_in(name) for name in names}
    check_floor_count(len(levels))
    known = sorted(
        ((level, name) for name, level in levels.items() if level is not None),
        key=lambda pair: pair[0],
    )
    top = re.compile(rf"\b{expression(section('floors')['top'])}\b")
    unknown = sorted(
        (name for name, level in levels.items() if level is None),
        key=lambda name: bool(top.search(fold(name))),
    )
    order = [name for _, name in known] + unknown
    tied = any(lower[0] == upper[0] for lower, upper in pairwise(known))
    if len(order) > 1 and (unknown or tied):
        survey.guess(
            gettext("From the bottom up, the floors were taken to be %(order)s.")
            % {"order": listing(order)}
        )
    floors: list[Floor] = []
    for name in order:
        level = levels[name]
        if level is None or (floors and level <= floors[-1].level):
            level = floors[-1].level + 1 if floors else 0
        floors.append(Floor(name=name, level=float(level)))
    return tuple(floors)


def check_floor_count(count: int) -> None:
    if count > limits.MOST_FLOORS:
        raise limits.TooLarge(f"A plan with {count:,} floors", f"{limits.MOST_FLOORS} floors")
