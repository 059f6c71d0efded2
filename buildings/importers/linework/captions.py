"""Tell the room numbers on a sheet from its other text."""

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from math import log

import numpy as np
from scipy.spatial import KDTree

from buildings.importers.labels import parse_label
from buildings.importers.linework.arcs import Arcs
from buildings.importers.linework.ink import named_for
from buildings.importers.linework.notes import is_scale_note, written_area
from buildings.importers.linework.sheet import XY, Sheet, Text

#: With fewer numbers than this there is no telling what style room numbers have.
FEWEST_NUMBERS = 5
#: Letters in the name of a room. Longer text is a remark.
LONGEST_NAME = 120
#: Heights above the datum, lengths in feet and inches, dates and slopes.
_NO_NUMBER = re.compile(r"[±+=%°@Ø]|%%|^-\d|\d ?['\"′″’”](?![^\W\d_])|\d{1,4}[./-]\d\d[./-]\d{4}\b")


@dataclass(frozen=True)
class Caption:
    """Text that may be about the room around it. Its place is in the sheet's units."""

    #: Without any number that is not a room's.
    text: str
    number: str
    centre: XY
    anchor: XY
    #: Square metres, where it states them.
    area: float | None = None


def captions_of(sheet: Sheet, lengths: set[Text], arcs: Arcs) -> list[Caption]:
    """Leave out notes and tags. `lengths` are the texts that are dimensions."""
    texts = [
        text
        for text in dict.fromkeys(sheet.texts)
        if text not in lengths and not is_scale_note(text.text) and _may_name_rooms(text, sheet)
    ]
    parsed = {text: parse_label(text.text) for text in texts}
    numbers = {
        text: number
        for text, (number, _, _) in parsed.items()
        if number
        and not _NO_NUMBER.search(next(e for e in text.text.split("\n") if number[-1] in e))
    }
    # Sections and details are marked with a digit at either end.
    repeats = Counter(text.text for text in numbers if len(text.text) == 1)
    if sum(count for count in repeats.values() if count > 1) > len(numbers) / 2:
        numbers = {text: number for text, number in numbers.items() if text.text not in repeats}
    doors = np.column_stack([arcs.centre, arcs.radius])[arcs.leaf.any(axis=0)]
    wanted = _room_numbers(numbers, sheet, doors)
    captions = []
    for text, (number, name, _) in parsed.items():
        if text in wanted or not number:
            words = text.text
        else:
            words = " ".join(word for word in name.split() if not re.search(r"\d", word))
        if text not in wanted and (len(words) > LONGEST_NAME or text.pen in sheet.hidden):
            words = words[:LONGEST_NAME] if "room" in named_for(text.pen) else ""
        area = written_area(text.text)
        if words or area:
            own = number if text in wanted else ""
            captions.append(Caption(words, own, text.centre, text.anchor or text.centre, area))
    return captions


def _may_name_rooms(text: Text, sheet: Sheet) -> bool:
    roles = named_for(text.pen)
    if text.symbol is not None:
        roles |= named_for(sheet.symbols[text.symbol].name) - {"room"}
    return "room" in roles or not roles & {"clutter", "door"}


def _room_numbers(numbers: dict[Text, str], sheet: Sheet, doors: np.ndarray) -> set[Text]:
    """Room numbers are the largest family of like texts in which each is different."""
    families = defaultdict(list)
    for text in numbers:
        families[
            text.pen, round(log(max(text.height, 1e-12)) / 0.12), numbers[text].count(".")
        ].append(text)
    at_door: set[Text] = set()
    if len(doors) and numbers:
        gap, door = KDTree(doors[:, :2]).query([text.centre for text in numbers])
        at_door = {
            text for text, near in zip(numbers, gap < 1.1 * doors[door, 2], strict=True) if near
        }

    def merit(family: Sequence[Text]) -> float:
        own = [numbers[text] for text in family]
        distinct = len(set(own))
        clear = np.mean([text not in at_door for text in family])
        # Grid lines and steps are counted from 1, and areas and lengths have decimals.
        plain = np.mean([len(e) > 2 and not re.fullmatch(r"\d\d?[.,]\d|\d+0[05]", e) for e in own])
        terse = 1 - min(float(np.mean([len(text.text) for text in family])), 20) / 80
        # Numbers such as 2.14 share their floor, and areas such as 11.58 share nothing.
        wholes = {match[1] for e in own if (match := re.fullmatch(r"(\d+)\.\d\d", e))}
        are_areas = len(wholes) > max(2 * FEWEST_NUMBERS, distinct / 5)
        telling = 0.0 if are_areas else min(float(plain), 0.5)
        shown = 0.8 if family[0].pen in sheet.hidden else 1
        return float(
            distinct**1.5 / len(own) ** 0.5 * (clear + 0.2) * (telling + 0.2) * terse * shown
        )

    lead = max(families.values(), key=merit, default=[])
    known = {numbers[text] for text in lead}
    # Callouts and furniture tags repeat. So may room numbers, on a sheet of several floors.
    is_telling = (
        len(known) >= 2 * FEWEST_NUMBERS and sum(len(e) > 2 for e in known) > len(known) / 2
    )
    if len(known) < FEWEST_NUMBERS or (len(known) < 0.6 * len(lead) and not is_telling):
        repeats = Counter(numbers.values())
        few = len(numbers) < 3 * FEWEST_NUMBERS
        return {
            text for text, number in numbers.items() if few and repeats[number] < FEWEST_NUMBERS
        }
    forms = Counter(_form(numbers[text]) for text in lead)
    usual = {form for form, count in forms.items() if count >= len(lead) / 10}
    return set(lead) | {
        text
        for text, number in numbers.items()
        if _form(number) in usual
        and number not in known
        and 0.3 * lead[0].height < text.height < 2 * lead[0].height
        and (text.pen == lead[0].pen or (text not in at_door and text.pen not in sheet.hidden))
    }


def _form(number: str) -> str:
    """Write "A-204b" as "a-999"."""
    return re.sub(
        r"\d", "9", re.sub(r"[^\W\d_]+", "a", re.sub(r"(?<=\d) ?[^\W\d_]+\d?$", "", number))
    )
