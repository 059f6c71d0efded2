"""Plans a policy, and keeps the plan as a draft rota."""

import datetime as dt
from dataclasses import replace
from statistics import median_low

from django.db import transaction
from django.utils.translation import gettext as _

import optimization
from scheduling.models import Person, Policy, Rota
from scheduling.periods.matching import same_period
from scheduling.planning.allocations import (
    allocations_for,
    save_allocations,
    stored_allocations,
    stored_seats,
)
from scheduling.planning.arrivals import Staggered, stagger_plan
from scheduling.planning.assumptions import assumption_warnings
from scheduling.planning.problem import Periods, PlanningError, Posed, people_to_plan, pose
from scheduling.planning.yardsticks import Yardsticks


def pose_for_planning(
    policy: Policy,
    *,
    floor: str | None = None,
    around: Rota | None = None,
    fresh: bool | None = None,
    on: dt.date | None = None,
    until: dt.date | None = None,
) -> Posed:
    """The problem to solve, for the staff of the days from `on` to `until`.

    It keeps the pins of the draft `around`, and as much else of that draft as it can. With no
    draft it keeps to the published rota unless it is `fresh`, which the policy decides by default.
    """
    published = policy.building.rotas.published().first()
    keeps = policy.keep_published if fresh is None else not fresh
    start = around or (published if keeps else None)
    posed = pose(
        policy,
        floor=floor,
        pinned=periods_in(around, policy, "pinned") if around else None,
        previous=periods_in(start, policy, "periods") if start else None,
        on=on or (around.starts_on if around else None),
        until=until or (around.ends_on if around else None),
    )
    require_people(posed)
    problem = posed.problem
    if start and problem.pools:
        seats = stored_seats(posed, start, stored_allocations(start))
        before = {new: seats[old] for old, new in _renumbering(start, policy)}
        kept = tuple(before.get(index, {}) for index in range(problem.periods))
        problem = replace(problem, previous_seats=kept)
    if published and policy.carry_over:
        problem = _carried_over(problem, published)
    return replace(posed, problem=problem)


def require_people(posed: Posed) -> None:
    """Raise `PlanningError`, with the reason, if the problem has nobody in it."""
    if posed.people:
        return
    building, why = posed.policy.building, _("No room there is an office.")
    if building.people.staff().exists() and not people_to_plan(building, posed.on, posed.until):
        why = _("Everyone on the staff list has left, starts later or is not active.")
    why = next(iter(posed.left_out.values()), why)
    raise PlanningError(_("There is nobody to plan for. %(why)s") % {"why": why})


def periods_in(rota: Rota, policy: Policy, field: str) -> Periods:
    """Each person's periods or pins in a rota, renumbered for a timetable that may differ."""
    renumbered = _renumbering(rota, policy)
    return {
        allocation.person.key: frozenset(new for before, new in renumbered if before in periods)
        for allocation in stored_allocations(rota)
        if (periods := getattr(allocation, field))
    }


def _renumbering(rota: Rota, policy: Policy) -> list[tuple[int, int]]:
    """Pairs of a period of the rota and the policy's period that has much the same hours."""
    old = rota.timetable
    return [
        (before.index, now.index)
        for now in policy.timetable.periods
        for before in old.periods
        if (before.week, before.day) == (now.week % old.cycle, now.day)
        and same_period(before.hours, now.hours)
    ]


def _carried_over(problem: optimization.Problem, last: Rota) -> optimization.Problem:
    """The problem with what each person had in the last rota, in periods of the new cycle."""
    scale = problem.periods / len(last.timetable.periods)
    had = {a.person.key: scale * len(a.periods) for a in stored_allocations(last)}
    # A newcomer neither won nor lost.
    usual = median_low(had.values()) if had else 0
    people = (replace(person, had=had.get(person.id, usual)) for person in problem.people)
    return replace(problem, people=tuple(people))


def save_draft(
    posed: Posed,
    plan: optimization.Plan,
    staggered: Staggered | None = None,
    yardsticks: Yardsticks | None = None,
) -> Rota:
    """Store a plan as a draft rota.

    Staggering arrivals is a solve, so a caller in a transaction does that first.
    """
    return _save_draft(
        posed,
        plan,
        staggered or stagger_plan(posed, plan),
        yardsticks or Yardsticks(),
        assumption_warnings(posed, plan),
    )


@transaction.atomic
def _save_draft(
    posed: Posed,
    plan: optimization.Plan,
    staggered: Staggered,
    yardsticks: Yardsticks,
    assumed: list[str],
) -> Rota:
    policy, building = posed.policy, posed.policy.building
    building.lock()
    saved = {person.pk for person in posed.people.values() if person.pk}
    if building.revision != posed.revision or not saved <= set(
        building.people.values_list("pk", flat=True)
    ):
        raise PlanningError(_("The floor plan or the staff changed during planning. Plan again."))
    save_unnamed(posed)
    rota = Rota.objects.create(
        building=building,
        name=_next_name(policy),
        policy=Policy.objects.filter(pk=policy.pk).first(),
        rules=policy.rules(),
        status=plan.status.value,
        overlap=plan.overlap or 0,
        overlap_bound=plan.overlap_bound,
        overlap_on_shortest_routes=plan.overlap_on_shortest_routes,
        journeys=plan.journeys,
        journeys_bound=plan.journeys_bound,
        unproven=plan.unproven,
        gap=plan.gap,
        cut_short=plan.cut_short,
        left_out=dict(posed.left_out),
        starts_on=posed.on,
        ends_on=posed.until,
        seconds=plan.seconds,
        warnings=[*posed.warnings, *staggered.warnings, *assumed],
        **vars(yardsticks),
    )
    allocations = allocations_for(rota, posed, plan.periods, plan.routes, plan.seats)
    save_allocations(staggered.fill(allocations))
    return rota


def save_unnamed(posed: Posed) -> None:
    """Give rows to the unnamed people who have none, unless another plan has done so since."""
    new = {(p.office_id, p.desk_id): p for p in posed.people.values() if p.pk is None}
    if new:
        unnamed = posed.policy.building.people.filter(unnamed=True)
        for office, desk, pk in unnamed.values_list("office", "desk", "pk"):
            if (office, desk) in new:
                new.pop((office, desk)).pk = pk
        Person.objects.bulk_create(new.values())


def _next_name(policy: Policy) -> str:
    taken = set(policy.building.rotas.values_list("name", flat=True))
    names = (f"{policy.name[:190]} {number}" for number in range(1, len(taken) + 2))
    return next(name for name in names if name not in taken)
