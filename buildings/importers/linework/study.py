"""Find all that can be found on a sheet before its scale is known, and then the scale."""

from dataclasses import dataclass

import numpy as np

from buildings.importers.linework import evidence, notes
from buildings.importers.linework.arcs import Arcs, find_arcs
from buildings.importers.linework.captions import Caption, captions_of
from buildings.importers.linework.ink import Ink, ink_of, named_for
from buildings.importers.linework.outlines import Outline, closed_outlines
from buildings.importers.linework.parallels import Flight, find_flights
from buildings.importers.linework.scaling import CONVINCING, Scale, weigh
from buildings.importers.linework.sheet import Sheet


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
    ink = ink_of(sheet)
    arcs = find_arcs(ink, sheet.precision)
    claims, lengths = notes.dimensions(sheet, ink)
    claims += [*notes.written_scales(sheet), *notes.scale_bars(sheet.texts)]
    doors = np.column_stack([arcs.centre, arcs.radius])[arcs.leaf.any(axis=0)]
    captions = captions_of(sheet, lengths, doors)
    return Study(sheet, ink, arcs, find_flights(ink), closed_outlines(sheet), captions, claims)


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
