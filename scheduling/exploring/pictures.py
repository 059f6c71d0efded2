"""A study's answers as charts and on the floor plan."""

from collections import Counter, defaultdict
from collections.abc import Callable
from itertools import pairwise

import numpy as np
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from buildings import store
from buildings.drawing import Mark, shaded_by_load
from buildings.network import Segment
from optimization import Frontier, Point, SeparationCurve
from scheduling.attendance.cohort_drawing import draw_places
from scheduling.charts import Axis, Bar, Dot, draw_chart
from scheduling.exploring.study import Study
from scheduling.exploring.wording import rounded_up

#: The chart of separations ends where only this share of the offices fits: the tail is long.
TAIL = 0.08
BARS_A_TICK = 5

#: Gives the address at which a value is the chosen one.
Link = Callable[[float], str]


def _no_link(value: float) -> str:
    return ""


def separation_axis(study: Study, curve: SeparationCurve) -> Axis:
    few = max(2, TAIL * len(study.posed.offices))
    tail = next((step for step in curve.steps if len(step.offices) <= few), curve.steps[-1])
    most = max(tail.start * 1.1, study.separation, 1) / study.unit
    return Axis(_("Separation (%s)") % study.building.units, most)


def draw_curve(study: Study, curve: SeparationCurve, link: Link = _no_link) -> SafeString:
    x, unit = separation_axis(study, curve), study.unit
    steps = [step for step in curve.steps if step.start / unit < x.ticks[-1]]
    corners = [(length / unit, step) for step in steps for length in (step.start, step.end)]
    now = len(curve.at(study.separation).offices)

    def note(count: int, metres: float) -> str:
        text = ngettext("%(count)d office at %(length)s", "%(count)d offices at %(length)s", count)
        return text % {"count": count, "length": study.building.format_length(metres)}

    starts = [rounded_up(step.start, unit) for step in steps]
    return draw_chart(
        _("The most offices that fit at each separation"),
        x,
        Axis(_("Offices that fit"), steps[0].bound, whole=True),
        line=[(length, len(step.offices)) for length, step in corners],
        dashed=[] if curve.proven else [(length, step.bound) for length, step in corners],
        bars=[
            Bar(step.start / unit, step.end / unit, count, note(count, start), link(start))
            for step, start in zip(steps, starts, strict=True)
            if (count := len(step.offices))
        ],
        dots=[Dot(study.separation / unit, now, note(now, study.separation), chosen=True)],
        rule=study.separation / unit,
    )


def draw_frontier(
    study: Study, frontier: Frontier, chosen: Point | None, link: Link = _no_link
) -> SafeString:
    points, knee = frontier.points, frontier.knee
    dots = [
        Dot(
            point.benefit,
            point.overlap / study.unit,
            _("%(people)d in, overlap %(overlap)s")
            % {"people": len(point.people), "overlap": study.building.format_total(point.overlap)},
            link(point.benefit),
            label=_("knee") if point is knee else "",
            chosen=point is chosen,
            hollow=not point.proven,
        )
        for point in points
    ]
    label = _("People in, weighted by priority") if is_weighted(study) else _("People in")
    return draw_chart(
        _("The least overlap for each number of people"),
        Axis(label, max((dot.x for dot in dots), default=0), whole=not is_weighted(study)),
        Axis(_("Overlap (%s)") % study.building.units, max((dot.y for dot in dots), default=0)),
        line=[(dot.x, dot.y) for dot in dots],
        dots=dots,
    )


def is_weighted(study: Study) -> bool:
    return any(person.priority != 1 for person in study.posed.problem.people)


def draw_distances(study: Study) -> SafeString:
    lengths, units = np.fromiter(study.distances.values(), float) / study.unit, study.building.units
    x = Axis(_("Distance between two offices (%s)") % units, float(lengths.max(initial=0)))
    counts, edges = np.histogram(lengths, (len(x.ticks) - 1) * BARS_A_TICK, (0, x.ticks[-1]))
    return draw_chart(
        _("How far apart the offices are"),
        x,
        Axis(_("Pairs of offices"), int(counts.max()), whole=True),
        bars=[
            Bar(left, right, count, f"{left:g}-{right:g} {units}: {count}")
            for (left, right), count in zip(pairwise(edges.tolist()), counts.tolist(), strict=True)
            if count
        ],
        rule=study.separation / study.unit,
    )


def walkers(study: Study, point: Point) -> Counter[int]:
    """By segment, how many of the point's people walk it."""
    routes = (study.posed.routes[id_][point.routes.get(id_, 0)] for id_ in point.people)
    return Counter(segment for route in routes for segment in route.segments)


def walkers_on(study: Study, point: Point, floor: str) -> dict[Segment, int]:
    """The same for one floor, quietest first."""
    loads, segments = walkers(study, point), store.load(study.building)[1].segments
    here = (s for s in segments if s.id in loads and s.floor == floor and s.to_floor is None)
    return {segment: loads[segment.id] for segment in sorted(here, key=lambda s: loads[s.id])}


def draw_point(study: Study, point: Point, floor: str, *, title: str) -> SafeString:
    """The point's offices on one floor, with corridors shaded by how many people share them."""
    loads, names = walkers_on(study, point, floor), defaultdict(list)
    for id_ in point.people:
        names[study.posed.place_of(id_, {}).key].append(study.posed.people[id_].name)
    stretches = {tuple(segment.line.coords): count for segment, count in loads.items()}
    lines = shaded_by_load(stretches, max(loads.values(), default=0))
    marks = {key: Mark(", ".join(filter(None, each))) for key, each in names.items()}
    return draw_places(study.building, floor, marks, lines, title=title)
