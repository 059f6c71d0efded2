"""Make a floor plan of sheets of linework."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from math import log, sqrt

import numpy as np

from buildings.floorplan import FloorPlan
from buildings.importers.linework.building import assemble
from buildings.importers.linework.evidence import commonest
from buildings.importers.linework.plans import Plan, by_layer, plans_on, signs_of_rooms
from buildings.importers.linework.roles import Declared
from buildings.importers.linework.rooms import Rooms, read_rooms
from buildings.importers.linework.scaling import CONVINCING, Scale, explain, given_scale, shared
from buildings.importers.linework.sheet import Sheet
from buildings.importers.linework.study import (
    Study,
    scale_shown,
    study_sheet,
    with_lettering,
    without_crowded_numbers,
)
from buildings.importers.options import ChoiceNeeded
from buildings.importers.survey import Survey
from buildings.wording import listing
from translation import gettext as _

#: The share of an import's progress at which studying the sheets starts, reading starts, and ends.
_STUDYING, _READING, _READ = 0.3, 0.45, 0.88
#: Written areas correct a scale if so many agree, and it is off by more than this share.
FEWEST_AREAS, OFF_SCALE = 3, 0.03
#: Fewer rooms than this, on a sheet of so many segments, are likely a misreading.
FEWEST_ROOMS, BUSY_SHEET = 4, 1_000


def read_linework(sheets: Sequence[Sheet], survey: Survey) -> FloorPlan:
    """Read the sheets of one building, in the order of its files and pages.

    Raises `FloorPlanError` where they show no rooms, or nothing that gives their scale.
    """
    declared = _declared(sheets, survey)
    drawn = [each for sheet in sheets for each in by_layer(_without(declared.nothing, sheet))]
    drawn = [sheet for sheet in drawn if sheet.strokes or sheet.fills]
    studies = []
    for at, sheet in enumerate(drawn):
        share = _STUDYING + (_READING - _STUDYING) * at / len(drawn)
        survey.progress(_("Finding the scale of %(name)s") % {"name": sheet.name}, share)
        studies.append(study_sheet(sheet))
    studies = [study for study in studies if len(study.ink) > 2]
    scales = [given_scale(study.sheet, survey) or scale_shown(study) for study in studies]
    plans: list[Plan] = []
    for at, (study, scale) in enumerate(
        zip(studies, shared([s.sheet for s in studies], scales), strict=True)
    ):
        doing = _("Finding the rooms of %(name)s") % {"name": study.sheet.name}
        tick = partial(survey.progress, doing, _READING + (_READ - _READING) * at / len(studies))
        plans += _plans(study, scale, declared, survey, tick)
    plans = _floors_only(plans, sheets, survey)
    if not plans:
        raise _no_rooms(sheets, survey)
    pens = survey.choices.pens
    survey.choices.layers_used = [pen for pen in pens if pens[pen] == "room"] or [
        pen for pen in pens if pens[pen] == "wall"
    ]
    if walls := [pen for pen in pens if pens[pen] == "wall" and pen not in declared.walls]:
        survey.guess(
            _("The lines on %(pens)s were taken to be walls.")
            % {"pens": listing(walls, quote=True)}
        )
    return assemble(plans, survey)


def _declared(sheets: Sequence[Sheet], survey: Survey) -> Declared:
    pens = sorted(
        {e.pen for s in sheets for e in s.strokes} | {e.pen for s in sheets for e in s.fills}
    )
    layers = survey.choose_layers(pens)
    survey.choices.pens = dict.fromkeys(pens, "nothing")
    known = {*pens, *(text.pen for sheet in sheets for text in sheet.texts)}

    def named(names: Sequence[str]) -> frozenset[str]:
        wanted = {name.strip().casefold(): name for name in names}
        # What was said of an earlier drawing's pens may be said again of one that lacks them.
        for folded in sorted(wanted.keys() - {pen.casefold() for pen in known}):
            survey.warn(
                _('Nothing is drawn with a pen called "%(pen)s".') % {"pen": wanted[folded]}
            )
        return frozenset(pen for pen in known if pen.casefold() in wanted)

    options = survey.options
    walls, doors, nothing = map(named, (options.wall_pens, options.door_pens, options.ignored_pens))
    return Declared(walls, doors, nothing, tuple(layers))


def _without(pens: frozenset[str], sheet: Sheet) -> Sheet:
    return replace(
        sheet,
        strokes=[each for each in sheet.strokes if each.pen not in pens],
        fills=[each for each in sheet.fills if each.pen not in pens],
        texts=[each for each in sheet.texts if each.pen not in pens],
    )


def _plans(
    study: Study, scale: Scale, declared: Declared, survey: Survey, tick: Callable[[], None]
) -> list[Plan]:
    tick()
    study = without_crowded_numbers(study, scale.factor)
    lettered = with_lettering(study, scale.factor)
    study = lettered or study
    rooms = read_rooms(study, scale.factor, declared, survey, tick)
    corrected = _by_written_areas(scale, rooms)
    if corrected.factor != scale.factor:
        rooms = read_rooms(study, corrected.factor, declared, survey, tick)
    plans = plans_on(study.sheet, corrected.factor, rooms, survey)
    if not plans:
        return []
    survey.choices.pens |= {pen: role for pen, role in rooms.pens.items() if role != "nothing"}
    doubts = {"scale": explain(study.sheet, corrected, survey)}
    if len(rooms.plan.spaces) < FEWEST_ROOMS and len(study.ink) > BUSY_SHEET:
        text = _("%(name)s has many lines, but few rooms. Say which pens are walls.")
        doubts["walls"] = text % {"name": study.sheet.name}
    if lettered:
        text = _("The room numbers of %(name)s are no text, and were read from their shapes.")
        doubts["number"] = text % {"name": study.sheet.name}
    plans[0].doubts.extend(plans[0].doubt(topic, text) for topic, text in doubts.items() if text)
    return plans


def _by_written_areas(scale: Scale, rooms: Rooms) -> Scale:
    """Hold a scale against the areas that are written in the rooms."""
    ratios = np.array(rooms.area_ratios)
    if not scale.reasons or len(ratios) < FEWEST_AREAS:
        return scale
    agreeing = ratios[commonest(ratios, 2 * OFF_SCALE)]
    if len(agreeing) < max(FEWEST_AREAS, len(ratios) / 2):
        return scale
    factor, reason = sqrt(np.median(agreeing)), _("the areas written in the rooms")
    if abs(log(factor)) <= OFF_SCALE * (3 if scale.exact else 0.1):
        return replace(scale, reasons=(*scale.reasons, reason), support=scale.support + CONVINCING)
    return Scale(
        factor=scale.factor * factor, reasons=(reason,), exact=False, overruled=scale.overruled
    )


def _floors_only(plans: list[Plan], sheets: Sequence[Sheet], survey: Survey) -> list[Plan]:
    """Leave out covers, lists and site maps: the pages that show next to no sign of rooms."""
    best = max((signs_of_rooms(plan.drawn) for plan in plans), default=0)
    kept = [p for p in plans if not p.sheet.page or signs_of_rooms(p.drawn) >= min(2.5, best / 2)]
    used = {(plan.sheet.source, plan.sheet.page) for plan in kept}
    for sheet in sheets if kept else ():
        if (sheet.source, sheet.page) not in used:
            survey.leave_out(sheet.name, _("because they show no rooms"))
    return kept


def _no_rooms(sheets: Sequence[Sheet], survey: Survey) -> ChoiceNeeded:
    pens = survey.choices.layers
    words = {"name": listing(sheet.source for sheet in sheets), "pens": listing(pens, quote=True)}
    if not pens:
        survey.report_left_out()
        sentences = [_("No lines are drawn in %(name)s.") % words, *survey.report.warnings]
        return ChoiceNeeded("layers", (), " ".join(sentences))
    text = _(
        "No room outlines or walls were found in %(name)s. Check the scale, or choose the layers "
        "that hold them from %(pens)s."
    )
    return ChoiceNeeded("layers", pens, text % words)
