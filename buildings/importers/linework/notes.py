"""Read what a sheet says of its own scale: in a note, a bar, or its dimensions."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from buildings.importers.linework.ink import Ink, norm
from buildings.importers.linework.sheet import Sheet, Text
from buildings.importers.scale import imperial_ratio
from buildings.units import METRES_PER_UNIT, parse_length, parse_unit
from translation import gettext as _

#: The share by which written lengths may differ from drawn ones, through rounding.
AGREE = 0.02
#: So many dimensions must give one scale.
FEWEST_DIMENSIONS = 4
_RATIO = re.compile(r"(?<![\d:./])1 ?(?:: ?|/(?=\d+(?:th|nd|eme|ème)\b|\d+0\b))(\d{2,4})(?![\d:/])")
_BARE = re.compile(r"\d{1,5}(?:[.,]\d{1,3})?")
_TICK = re.compile(r"(\d{1,3}(?:[.,]\d)?) ?(\D{0,7})")
_AREA = re.compile(
    r"(?i)(?<![\w.,])(\d[\d.,']{0,8}) ?"
    r"(?:(m[²2]|m\^2|qm|sq\.? ?m|㎡)|sf|s\.f\.|sq\.? ?ft|ft[²2])(?!\w)"
)


class Claim(NamedTuple):
    """An exact scale that may or may not be true of the drawing."""

    scale: float
    reason: str
    #: It was measured on the drawing, so printing at another size does not spoil it.
    measured: bool = False


def is_scale_note(text: str) -> bool:
    return bool(_RATIO.search(text) or imperial_ratio(text))


def written_scales(sheet: Sheet) -> Iterator[Claim]:
    """From notes such as "1:100" or '1/8" = 1'-0"', where the paper's size is known."""
    for text in sheet.texts if sheet.paper_scale else ():
        match = _RATIO.search(text.text)
        ratio, note = imperial_ratio(text.text) or ((int(match[1]), match[0]) if match else (0, ""))
        if ratio and sheet.paper_scale:
            yield Claim(ratio * sheet.paper_scale, _('the note "%(note)s"') % {"note": note})


def scale_bars(texts: Sequence[Text]) -> Iterator[tuple[Claim, set[Text]]]:
    """From a row of numbers that starts at 0 and grows with the distance, beside a unit."""
    ticks = [
        (text, float(match[1].replace(",", ".")), match[2])
        for text in texts
        if (match := _TICK.fullmatch(text.text))
    ]
    for zero in [text for text, value, _unit in ticks if value == 0][:20]:
        x, y = zero.centre
        row = [
            (value / (text.centre[0] - x), text, unit)
            for text, value, unit in ticks
            if value and abs(text.centre[1] - y) < zero.height
            if 0 < text.centre[0] - x < 80 * zero.height
        ]
        ratio = float(np.median([each[0] for each in row])) if row else 0
        row = [each for each in row if abs(each[0] / ratio - 1) < 0.12]
        if len(row) < 2:
            continue
        last = max(text.centre[0] for _ratio, text, _unit in row)
        near = [
            text.text
            for text in texts
            if abs(text.centre[1] - y) < 4 * zero.height
            and x - 8 * zero.height < text.centre[0] < last + 8 * zero.height
        ]
        for word in [*(unit for _ratio, _text, unit in row), *near]:
            try:
                unit = parse_unit(word)
            except ValueError:
                continue
            claim = Claim(ratio * METRES_PER_UNIT[unit], _("the scale bar"), measured=True)
            yield claim, {zero, *(text for _ratio, text, _unit in row)}
            break


def dimensions(sheet: Sheet, ink: Ink) -> tuple[list[Claim], set[Text]]:
    """The scales that written lengths agree on, and the texts that are such lengths."""
    rows: list[tuple[float, bool, float, Text | None]] = [
        (*length, float(norm(np.subtract(each.end, each.start))), None)
        for each in sheet.dimensions
        if (length := _length(each.text)) and each.start != each.end
    ]
    written = [(text, length) for text in sheet.texts if (length := _length(text.text))]
    if len(written) >= FEWEST_DIMENSIONS:
        long = ink[ink.length > 2 * np.median([text.height for text, _length in written])]
        tree = KDTree(long.middle)
        for text, length in written:
            near = tree.query_ball_point(text.centre, 2 * text.height)
            rows += [(*length, long.length[at], text) for at in near[:8]]
    claims, used = [], set()
    for has_unit in (True, False):
        own = [row for row in rows if row[1] == has_unit]
        if not own:
            continue
        ratios = np.log([value / drawn for value, _unit, drawn, _text in own])
        ordered = np.sort(ratios)
        best = ordered[np.argmax(np.searchsorted(ordered, ordered + AGREE) - np.arange(len(own)))]
        fits = (ratios >= best) & (ratios <= best + AGREE)
        agreeing = [row for row, fit in zip(own, fits, strict=True) if fit]
        values = [row[0] for row in agreeing]
        # Rooms of one size with running numbers agree as well, but their numbers hardly differ.
        if len(values) >= FEWEST_DIMENSIONS and max(values) > 1.5 * min(values):
            used |= {row[3] for row in own if row[3]} & _alike(written, agreeing)
            ratio = float(np.exp(np.median(ratios[fits])))
            reason = _("%(count)d dimensions") % {"count": len(values)}
            claims += [
                Claim(ratio * u, reason, True) for u in ((1,) if has_unit else (1, 0.01, 0.001))
            ]
    return claims, used


def _alike(written: Sequence[tuple[Text, object]], agreeing: Sequence[tuple]) -> set[Text]:
    styles = {(row[3].pen, round(row[3].height, 6)) for row in agreeing if row[3]}
    return {text for text, _length in written if (text.pen, round(text.height, 6)) in styles}


def _length(text: str) -> tuple[float, bool] | None:
    """The length that a text states, and whether it is in metres or in an unnamed unit."""
    if _BARE.fullmatch(text):
        value = float(text.replace(",", "."))
        return (value, False) if value else None
    try:
        metres = parse_length(re.sub(r" \d+/\d+", "", text)) if text[:1].isdigit() else 0
    except ValueError:
        return None
    return (metres, True) if metres else None


def written_area(text: str) -> float | None:
    """The square metres in a label such as "12,5 m²" or "1,017 SF"."""
    if not (match := _AREA.search(text)):
        return None
    number = re.sub(r"[,'](?=\d{3}(?!\d))", "", match[1]).replace(",", ".")
    try:
        return float(number) * (1 if match[2] else METRES_PER_UNIT["ft"] ** 2)
    except ValueError:
        return None
