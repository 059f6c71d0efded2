"""Name the floors that some plans show, and stack them into one building."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from pathlib import PurePosixPath
from typing import Any

import numpy as np
import shapely

from buildings.floorplan import Doubt, FloorPlan
from buildings.importers import plane
from buildings.importers.features import area_of
from buildings.importers.floors import ONLY_FLOOR, floor_name, floors_of_files, stack
from buildings.importers.linework.plans import MARGIN, Plan, level_of_numbers
from buildings.importers.linework.stacking import match
from buildings.importers.survey import Placement, Survey
from buildings.wording import listing
from translation import gettext as _

#: How well the walls of two floors fit, from 0 to 1, below which their stacking is in doubt.
POOR_FIT = 0.3
_PARTS = ("spaces", "doors", "labels", "desks", "walls")


def assemble(plans: Sequence[Plan], survey: Survey) -> FloorPlan:
    """Also reports the plans' doubts, and where each plan was put."""
    names = _floor_names(plans, survey)
    floors = stack(names, survey)
    order = [at for floor in floors for at, name in enumerate(names) if name == floor.name]
    shifts, doubts = _stacked([plans[at] for at in order], [names[at] for at in order])
    points = np.vstack(
        [
            plane.coordinates(plans[at].drawn) + shift
            for at, shift in zip(order, shifts, strict=True)
        ]
    )
    origin = np.zeros(2) if plans[0].sheet.surveyed else plane.far_origin(points)
    drawn = []
    for at, shift, own in zip(order, shifts - origin, doubts, strict=True):
        plan, name = plans[at], names[at]
        drawn.append(_on_floor(plane.moved(plan.drawn, partial(np.add, shift)), name))
        survey.report.doubts += [
            replace(each, floor=name, point=tuple((each.point + shift).tolist()))
            for each in (*plan.doubts, *own)
        ]
        survey.choices.placements.append(_placement(plan, name, shift))
    for source in dict.fromkeys(plan.sheet.source for plan in plans if plan.is_one_of_several):
        own_names = [
            name for plan, name in zip(plans, names, strict=True) if plan.sheet.source == source
        ]
        survey.guess(
            _(
                "%(name)s shows the floors %(floors)s side by side. "
                "They were stacked by their walls."
            )
            % {"name": source, "floors": listing(own_names)}
        )
    outlines = [floor for each in drawn for floor in each.floors]
    things: dict[str, Any] = {
        part: tuple(thing for each in drawn for thing in getattr(each, part)) for part in _PARTS
    }
    return FloorPlan(
        floors=tuple(
            replace(floor, outline=area_of([e.outline for e in outlines if e.name == floor.name]))
            for floor in floors
        ),
        **things,
    )


def _floor_names(plans: Sequence[Plan], survey: Survey) -> list[str]:
    """Go by the format, the file's name, the title or the room numbers, and else by the order."""
    counts = Counter(plan.sheet.source for plan in plans)
    from_files = floors_of_files(counts)
    names: list[str | None] = []
    for plan in plans:
        source = plan.sheet.source
        if not plan.sheet.floor and counts[source] == 1 and source in from_files:
            words = {"name": source, "floor": from_files[source]}
            survey.guess(_("By its name, %(name)s was put on floor %(floor)s.") % words)
            names.append(from_files[source])
        else:
            names.append(
                plan.sheet.floor or (None if plan.level is None else floor_name(plan.level))
            )
    if len(plans) == 1:
        return [names[0] or ONLY_FLOOR]
    numbered = [level_of_numbers(plan.drawn) for plan in plans]
    titled = [
        name
        for plan, name in zip(plans, names, strict=True)
        if counts[plan.sheet.source] > 1 and not plan.sheet.floor
    ]
    if len(titled) > 1 and len(set(titled)) == 1:
        # A title that every page has is the building's, or a key to all the floors.
        names = [name if name not in titled else None for name in names]
    unnamed = []
    for at, (plan, level) in enumerate(zip(plans, numbered, strict=True)):
        if (
            names[at] is None
            and level is not None
            and numbered.count(level) == 1
            and floor_name(level) not in names
        ):
            names[at] = floor_name(level)
        elif names[at] is None and counts[plan.sheet.source] == 1:
            names[at] = PurePosixPath(plan.sheet.source).stem
        elif names[at] is None:
            unnamed.append(at)
    for at in unnamed:
        before = names[at - 1] if at else None
        level = float(before) + 1 if before and before.lstrip("-").isdigit() else 0
        while floor_name(level) in names:
            level += 1
        names[at] = floor_name(level)
    if unnamed:
        text = _(
            "Nothing says which floors the plans of %(name)s show, "
            "so they were numbered as they come."
        )
        text %= {"name": listing(plans[at].sheet.source for at in unnamed)}
        plans[unnamed[0]].doubts.append(plans[unnamed[0]].doubt("floors", text))
    return [name or ONLY_FLOOR for name in names]


def _stacked(plans: Sequence[Plan], names: Sequence[str]) -> tuple[np.ndarray, list[list[Doubt]]]:
    """The shift of each plan, from the bottom up, and the doubts about it."""
    shifts = np.zeros((len(plans), 2))
    doubts: list[list[Doubt]] = [[] for _plan in plans]
    for at, plan in enumerate(plans[1:], 1):
        below = plans[at - 1]
        if names[at] == names[at - 1]:
            shifts[at] = shifts[at - 1] + _beside(below, plan)
            continue
        shift, fit = (np.zeros(2), 1.0) if plan.sheet.surveyed else match(below.drawn, plan.drawn)
        # Models of one building share their coordinates, unless their walls say otherwise.
        if (
            plan.sheet.full_size
            and not plan.is_one_of_several
            and (fit < 2 * POOR_FIT or plan.sheet.floor)
            and _overlap(below, plan)
        ):
            shift, fit = np.zeros(2), 1.0
        shifts[at] = shifts[at - 1] + shift
        if fit < POOR_FIT:
            text = _(
                "The walls of floor %(floor)s hardly match those of floor %(below)s. "
                "Check that their stairs line up."
            )
            text %= {"floor": names[at], "below": names[at - 1]}
            doubts[at].append(plan.doubt("floors", text))
    return shifts, doubts


def _bounds(plan: Plan) -> np.ndarray:
    return shapely.total_bounds([space.shape for space in plan.drawn.spaces])


def _overlap(one: Plan, other: Plan) -> bool:
    return shapely.box(*_bounds(one)).intersects(shapely.box(*_bounds(other)))


def _beside(one: Plan, other: Plan) -> np.ndarray:
    """Two pages of one floor both start at the paper's corner, so the second is set aside."""
    if other.sheet.full_size or other.sheet.surveyed or not _overlap(one, other):
        return np.zeros(2)
    return np.array([_bounds(one)[2] - _bounds(other)[0] + MARGIN, 0])


def _on_floor(plan: FloorPlan, name: str) -> FloorPlan:
    things: dict[str, Any] = {
        part: tuple(replace(each, floor=name) for each in getattr(plan, part)) for part in _PARTS
    }
    return replace(plan, floors=(replace(plan.floors[0], name=name),), **things)


def _placement(plan: Plan, name: str, shift: np.ndarray) -> Placement:
    west, south, east, north = (
        (_bounds(plan) + np.array([-1, -1, 1, 1]) * MARGIN) / plan.scale
    ).tolist()
    x, y = shift.tolist()
    return Placement(
        floor=name,
        source=plan.sheet.source,
        page=plan.sheet.page,
        matrix=(plan.scale, 0.0, 0.0, plan.scale, x, y),
        bounds=(west, south, east, north),
    )
