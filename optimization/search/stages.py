"""The order of a solve."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from math import ceil

import numpy as np

from optimization.compiling import assignment_of, compile_problem, seats_in
from optimization.goals import GOALS, JOURNEYS, Goal
from optimization.instance import Assignment, Instance
from optimization.milp.faces import relax_in_parts
from optimization.milp.part import UNIT_MARGIN
from optimization.model import Model
from optimization.plan import Status
from optimization.pools.merging import merge_desks
from optimization.problem import Access, Problem, Routes
from optimization.search.goals import Fitted, find_plan, settle_goals
from optimization.search.guided import starting_plan
from optimization.search.overlap import OverlapSearch
from optimization.search.regions import Region
from optimization.search.turns import find_equal_plan
from optimization.watch import Watch
from translation import gettext_noop

#: The part of the time that goes to shortest routes before others are considered.
SHORTEST_ROUTES_SHARE = 0.4
#: The parts of the time that go to merging desks, and then to the goals on those.
MERGING_SHARE = 0.4
MERGED_SHARE = 0.85


@dataclass(frozen=True)
class Result:
    instance: Instance
    plan: Assignment
    overlap_bound: float
    overlap_on_shortest_routes: float | None
    journeys_bound: int | None
    #: The first goal that is not proven, if any, and its distance from its bound as a fraction.
    unproven: str
    gap: float | None


def search(problem: Problem, seed: int, watch: Watch) -> Result | Status:
    """Give the best plan found, or else say whether there is none or time ran out."""
    rng = np.random.default_rng(abs(seed))
    instance = compile_problem(problem)
    watch.report(gettext_noop("Fitting people in"))

    # With no choice of route the problem is much smaller, and its plan is the one to beat.
    direct = _on_shortest_routes(problem) if instance.has_route_choice else problem
    shortest = compile_problem(direct) if instance.has_route_choice else instance
    with watch.within(watch.remaining * (SHORTEST_ROUTES_SHARE if instance.routes_matter else 1)):
        fitted = _fit(direct, shortest, rng, watch)
    first = start = None
    if instance.has_route_choice and isinstance(fitted, Fitted):
        with watch.within(watch.remaining * SHORTEST_ROUTES_SHARE):
            stage = gettext_noop("Reducing overlap on the shortest routes")
            first = OverlapSearch(fitted, stage, rng, watch)
            first.improve()
        seats = seats_in(direct, shortest, first.plan)
        start = assignment_of(problem, instance, seats, first.plan.route)
        if not instance.routes_matter:
            fitted = _with_routes(fitted, instance, start, rng, watch)
    if instance.routes_matter:
        fitted = _fit(problem, instance, rng, watch, start)
    if isinstance(fitted, Status):
        return fitted

    journeys_bound = _journeys_bound(fitted, watch) if problem.days else None
    choosing = instance.has_route_choice
    stage = gettext_noop("Choosing routes") if choosing else gettext_noop("Reducing overlap")
    last = OverlapSearch(fitted, stage, rng, watch)
    if start:
        last.offer(start)
    last.improve()
    last.search_neighbourhoods_and_branch()
    last.shorten_walks()
    on_shortest = first if choosing else last
    baseline = on_shortest.overlap if on_shortest else None
    return Result(instance, last.plan, last.bound, baseline, journeys_bound, *_shortfall(last))


def _fit(
    problem: Problem,
    instance: Instance,
    rng: np.random.Generator,
    watch: Watch,
    start: Assignment | None = None,
) -> Fitted | Status:
    """Settle the goals, on merged desks if there are any to merge."""
    equal = problem.access == Access.EQUAL
    with watch.within(watch.remaining * MERGING_SHARE):
        merged = merge_desks(problem, watch) if instance.in_pool.any() and not start else None
    if merged:
        simpler = compile_problem(merged.problem)
        dealt = None if equal else starting_plan(simpler, watch)
        with watch.within(watch.remaining * MERGED_SHARE):
            rough = _settle(simpler, equal, rng, watch, dealt)
        if rough is Status.INFEASIBLE and merged.exact:
            return Status.INFEASIBLE
        if isinstance(rough, Fitted) and (
            seats := merged.spread(seats_in(merged.problem, simpler, rough.plan))
        ):
            start = assignment_of(problem, instance, seats, rough.plan.route)
            if merged.exact:
                return _hold(instance, start, equal, rng, watch, rough.open_levels, rough.bounds)
    return _settle(instance, equal, rng, watch, start)


def _settle(
    instance: Instance,
    equal: bool,
    rng: np.random.Generator,
    watch: Watch,
    start: Assignment | None = None,
) -> Fitted | Status:
    if not equal:
        plan = start or find_plan(instance, watch)
        return plan if isinstance(plan, Status) else settle_goals(instance, plan, rng, watch)
    found = find_equal_plan(instance, watch, start)
    return (
        found
        if isinstance(found, Status)
        else _hold(instance, found[0], equal, rng, watch, found[1])
    )


def _hold(
    instance: Instance,
    plan: Assignment,
    equal: bool,
    rng: np.random.Generator,
    watch: Watch,
    open_levels: tuple[int, int] | None,
    settled: Mapping[Goal, float] | None = None,
) -> Fitted:
    """Settle the goals that are left, at the plan's level of turns if access is equal."""
    levelled = instance.with_turns(plan.turns, plan.turns) if equal else instance
    fitted = settle_goals(levelled, plan, rng, watch, settled)
    if not open_levels:
        return fitted
    # A higher level may fit, and would owe nothing to the later goals.
    higher = replace(instance, least=plan.turns, goals=())
    outer = Region(higher, fitted.inner.model and Model(higher))
    return replace(fitted, outer=outer, open_levels=open_levels)


def _on_shortest_routes(problem: Problem) -> Problem:
    def first(routes: Mapping[str, Routes]) -> dict[str, Routes]:
        return {office: own[:1] for office, own in routes.items()}

    return replace(
        problem,
        people=tuple(replace(person, routes=person.routes[:1]) for person in problem.people),
        office_routes=first(problem.office_routes),
        pool_routes={pool: first(routes) for pool, routes in problem.pool_routes.items()},
    )


def _with_routes(
    fitted: Fitted, instance: Instance, plan: Assignment, rng: np.random.Generator, watch: Watch
) -> Fitted:
    """Carry settled goals over to an instance that differs only in its routes."""
    if instance.in_pool.any():  # Its places differ, so its model must be built afresh.
        old = fitted.inner.instance
        equal = bool(fitted.open_levels)
        levelled = instance if equal else instance.with_turns(old.least, old.most)
        return _hold(levelled, plan, equal, rng, watch, fitted.open_levels, fitted.bounds)

    def carried(region: Region) -> Region:
        old = region.instance
        new = replace(instance, least=old.least, most=old.most, goals=old.goals)
        return Region(new, region.model and region.model.copy(new), region.held)

    inner = carried(fitted.inner)
    outer = inner if fitted.outer is fitted.inner else carried(fitted.outer)
    return replace(fitted, plan=plan, inner=inner, outer=outer)


def _journeys_bound(fitted: Fitted, watch: Watch) -> int | None:
    """Where journeys are no goal or time ran out, count those that people's turns force."""
    bound = -fitted.bounds.get(JOURNEYS, np.inf)
    if bound == -np.inf and not watch.expired():
        with watch.within(watch.remaining / 4):
            region, before = fitted.inner, GOALS[: GOALS.index(JOURNEYS)]
            earlier = {goal: value for goal, value in region.held.items() if goal in before}
            if earlier != region.held:  # The model is narrowed by a later goal too.
                region = Region(region.instance, None, earlier)
            pooled = region.relaxation(watch)
            bound = relax_in_parts(pooled.program, pooled.journeys(), watch).bound
    return ceil(bound - UNIT_MARGIN) if bound > -np.inf else None


def _shortfall(search: OverlapSearch) -> tuple[str, float | None]:
    """Name the first goal that is not proven, and give its gap if it has a bound."""
    fitted = replace(search.fitted, plan=search.plan)
    if fitted.open_levels:
        level, higher = fitted.open_levels
        return "equal", 1 - level / higher
    if goal := fitted.unproven:
        value, bound = search.instance.value(goal, search.plan), fitted.bounds[goal]
        return goal.name, (bound - value) / max(abs(bound), abs(value)) if bound < np.inf else None
    # Later steps may have raised an unproven goal to its bound, but the region is as it was.
    return ("", 0.0) if search.proven else ("overlap", search.gap)
