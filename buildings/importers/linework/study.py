"""Find all that can be found on a sheet before its scale is known, and then the scale."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from buildings.importers.linework import evidence, notes
from buildings.importers.linework.arcs import Arcs, find_arcs
from buildings.importers.linework.captions import FEWEST_NUMBERS, Caption, captions_of
from buildings.importers.linework.ink import Ink, ink_of, named_for
from buildings.importers.linework.lettering import read_lettering
from buildings.importers.linework.outlines import Outline, closed_outlines
from buildings.importers.linework.parallels import Flight, find_flights
from buildings.importers.linework.scaling import CONVINCING, Scale, weigh
from buildings.importers.linework.sheet import Sheet
from buildings.importers.linework.traced import straightened

#: Metres between the numbers of the smallest rooms that a floor could be made of.
CROWDED = 1.2


@dataclass(frozen=True)
class Study:
    """A sheet and what is on it, in the sheet's units."""

    sheet: Sheet
    ink: Ink
    arcs: Arcs
    flights: list[Flight]
    outlines: list[Outline]
    captions: list[Caption]
    claims: list[notes.Claim]


def study_sheet(sheet: Sheet) -> Study:
    ink = straightened(ink_of(sheet), sheet.precision)
    arcs = find_arcs(ink, sheet.precision)
    claims, lengths = notes.dimensions(sheet, ink)
    claims += notes.written_scales(sheet)
    for claim, ticks in notes.scale_bars(sheet.texts):
        claims.append(claim)
        lengths |= ticks
    captions = captions_of(sheet, lengths, arcs)
    return Study(sheet, ink, arcs, find_flights(ink), closed_outlines(sheet), captions, claims)


def without_crowded_numbers(study: Study, scale: float) -> Study:
    """Numbers that stand closer together than rooms can are dimensions, or tags of furniture."""
    places = np.unique([each.centre for each in study.captions if each.number], axis=0) * scale
    if (
        len(places) < FEWEST_NUMBERS
        or np.median(KDTree(places).query(places, 2)[0][:, 1]) > CROWDED
    ):
        return study
    return replace(study, captions=[each for each in study.captions if not each.number])


def with_lettering(study: Study, scale: float) -> Study | None:
    """The study with the room numbers that are drawn as lines, where those are all it has."""
    if study.sheet.surveyed or sum(bool(each.number) for each in study.captions) >= FEWEST_NUMBERS:
        return None
    texts = [
        replace(
            text,
            centre=(text.centre[0] / scale, text.centre[1] / scale),
            height=text.height / scale,
        )
        for text in read_lettering(study.ink.scaled(scale))
    ]
    # A number with fewer digits than most was cut short by a line, or by a glyph that is not clear.
    digits = [sum(map(str.isdigit, text.text)) for text in texts]
    usual = np.bincount([count for count in digits if count], minlength=1).argmax()
    sheet = replace(
        study.sheet,
        texts=[t for t, count in zip(texts, digits, strict=True) if not 0 < count < usual],
    )
    read = captions_of(sheet, notes.dimensions(sheet, study.ink)[1], study.arcs)
    if len({each.number for each in read if len(each.number) > 2}) < FEWEST_NUMBERS:
        return None
    lettered = without_crowded_numbers(replace(study, captions=[*study.captions, *read]), scale)
    return lettered if any(each.number for each in lettered.captions) else None


def scale_shown(study: Study) -> Scale | None:
    """The scale that a sheet's own evidence gives, if it has any."""
    is_plan = {pen: not named_for(pen) & {"clutter", "note"} for pen in study.ink.pens}
    ink = study.ink[study.ink.drawn_by({pen for pen in is_plan if is_plan[pen]})]
    shapes = [each.shape for each in study.outlines if is_plan.get(each.pen) and each.shape.area]
    votes = list(evidence.from_swings(study.arcs, study.ink.extent))
    has_swings = sum(vote.weight for vote in votes) >= CONVINCING
    votes += evidence.from_treads(study.flights)
    votes += evidence.from_rooms(ink, shapes, study.captions)
    scale = weigh(study.sheet, votes, study.claims)
    if scale and not has_swings:
        votes += evidence.from_gaps(ink, scale.factor)
        scale = weigh(study.sheet, votes, study.claims)
    return scale
