"""Decide the unit of a drawing, and check a stated one against the size of its rooms."""

import math
import re
from collections.abc import Sequence
from fractions import Fraction
from statistics import median

from buildings.importers.options import ChoiceNeeded
from buildings.importers.survey import Survey
from buildings.units import METRES_PER_UNIT, parse_length, parse_unit
from translation import gettext as _

USUAL_UNITS = ("mm", "cm", "m", "in", "ft")
#: Square metres of a plan's median room. Outside this range a unit is wrong ...
CREDIBLE_ROOM = (2.5, 250.0)
#: ... within this one it raises no doubt ...
LIKELY_ROOM = (5.0, 75.0)
#: ... and only within this one is it guessed, or held against the unit that a drawing states.
ORDINARY_ROOM = (8.0, 45.0)
#: Metres to a unit, and ratios. Nothing outside these is a drawing of a building.
SCALES, RATIOS = (1e-7, 1e4), (1e-3, 1e5)
_IMPERIAL = re.compile(
    r"(?i)(\d{1,2}(?:/[1-9]\d?)?) ?(?:[\"″”]|''|in(?:ch)?\.?) ?(?:=|to) ?(\d{1,3}) ?"
    r"(?:['′’]|f(?:oo|ee)?t)"
)


def imperial_ratio(text: str) -> tuple[float, str] | None:
    """The 96 of a note that holds 1/8" = 1', and those words."""
    if (match := _IMPERIAL.search(text)) and Fraction(match[1]):
        return 12 * int(match[2]) / float(Fraction(match[1])), match[0]
    return None


def scale_options(text: str) -> dict[str, float | None]:
    """The `scale` and `ratio` of `ImportOptions` for "1:100", "1/8in = 1ft", "0.05" or "25 mm".

    A length is that of one unit of the drawing. Raises `ValueError`.
    """
    scale = ratio = None
    if imperial := imperial_ratio(text):
        ratio = imperial[0]
    elif match := re.fullmatch(r"\s*1\s*[:/]\s*(\d{1,9}(?:[.,]\d{1,2})?)\s*", text):
        ratio = float(match[1].replace(",", "."))
    elif re.match(r"\s*[\d.,]+\s*[^\d\s:/=]*\s*$", text):
        scale = parse_length(text)
    if text.strip() and not (
        SCALES[0] <= (scale or 0) <= SCALES[1] or RATIOS[0] <= (ratio or 0) <= RATIOS[1]
    ):
        raise ValueError(
            _(
                '"%(text)s" is no scale. Write a ratio such as 1:100, '
                "or the length of one unit such as 25 mm."
            )
            % {"text": text}
        )
    return {"scale": scale, "ratio": ratio}


def unit_named(text: str, place: str) -> str:
    try:
        return parse_unit(text)
    except ValueError as error:
        raise ChoiceNeeded("units", USUAL_UNITS, f"{place}: {error}") from error


def drawing_unit(areas: Sequence[float], stated: str, place: str, survey: Survey) -> str:
    """The unit of a drawing whose rooms have these areas, and which may state one itself."""
    typical = median(areas) if areas else math.nan

    def room(unit: str) -> float:
        return typical * METRES_PER_UNIT[unit] ** 2

    def fits(unit: str, bounds: tuple[float, float]) -> bool:
        return bounds[0] <= room(unit) <= bounds[1]

    ordinary, likely, credible = (
        [unit for unit in dict.fromkeys((*USUAL_UNITS, stated or "m")) if fits(unit, bounds)]
        for bounds in (ORDINARY_ROOM, LIKELY_ROOM, CREDIBLE_ROOM)
    )
    if survey.options.units:
        unit = unit_named(survey.options.units, "The units option")
        if areas and not fits(unit, CREDIBLE_ROOM):
            survey.warn(
                _("In %(unit)s, a typical room of %(place)s has %(area)s.")
                % {"unit": unit, "place": place, "area": _area(room(unit))}
            )
    elif stated and (not areas or stated in likely or (stated in credible and not ordinary)):
        unit = stated
    else:
        problem = (
            _(
                "%(place)s says that it is in %(stated)s, but a typical room would then have "
                "%(area)s."
            )
            % {"place": place, "stated": stated, "area": _area(room(stated))}
            if stated
            else _("%(place)s does not say which unit it is drawn in.") % {"place": place}
        )
        if stated or not ordinary or len(likely) > 1:
            hints = "".join(
                _(" In %(unit)s a typical room has %(area)s.")
                % {"unit": unit, "area": _area(room(unit))}
                for unit in credible
            )
            raise ChoiceNeeded(
                "units",
                dict.fromkeys([*ordinary, *credible, *USUAL_UNITS]),
                _("%(problem)s%(hints)s Choose the units.") % {"problem": problem, "hints": hints},
            )
        unit = ordinary[0]
        survey.choices.units_guessed = True
        survey.guess(
            _(
                "%(problem)s It was read in %(unit)s, which gives a typical room %(area)s. If "
                "that is wrong, choose the units."
            )
            % {"problem": problem, "unit": unit, "area": _area(room(unit))}
        )
    survey.choices.units = unit
    return unit


def _area(square_metres: float) -> str:
    if square_metres < 0.01:
        return "less than 0.01 m²"
    return f"{square_metres:,.0f} m²" if square_metres >= 10 else f"{square_metres:.2g} m²"
