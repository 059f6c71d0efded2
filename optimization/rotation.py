"""The fewest periods in which everyone gets a turn."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from optimization.checker import check
from optimization.compiling import Seats, cohorts_and_routes, compile_problem, seats_in
from optimization.instance import Assignment, Instance
from optimization.plan import Progress, Status
from optimization.problem import Person, Problem
from optimization.search.goals import find_plan
from optimization.validation import validate
from optimization.watch import DEFAULT_TIME_LIMIT, Watch
from translation import gettext_noop


@dataclass(frozen=True)
class Rotation:
    """The result of `fewest_periods`: a colouring of the people with as few periods as were found.

    Attributes:
        periods: The fewest periods found, or None if time ran out first.
        bound: It is proven that fewer than this will not do.
        cohorts: One way of doing it. It is valid, but its overlap is not minimised.
        left_out: Those who can never come in, because a capacity or a limit of theirs is 0.
        seats: If the problem has pools: for each cohort, the office of each of its people.
    """

    periods: int | None
    bound: int
    cohorts: tuple[tuple[str, ...], ...] = ()
    left_out: tuple[str, ...] = ()
    seats: Seats = ()

    @property
    def proven(self) -> bool:
        """Whether no fewer periods will do."""
        return self.periods == self.bound


def fewest_periods(
    problem: Problem,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Rotation:
    """Find how many periods it takes for everyone who wants a turn to have one.

    Separation, capacities and limits hold. What belongs to one particular week does not count:
    its number of periods, minimums, absences, pins, days, patterns and team meetings.

    Args:
        problem: The people and the rules on space.
        time_limit: Seconds.
        progress: Is told the number of periods being tried, and the bound.
        cancelled: Once it returns true, the search ends.

    Returns:
        The fewest periods found, with a bound and one such rotation.

    Raises:
        ProblemError: The problem is malformed or too large.
    """
    watch = Watch(time_limit, progress, cancelled)
    validate(problem)
    people = tuple(
        Person(
            id=person.id,
            office=person.office,
            pool=person.pool,
            routes=person.routes,
            minimum=1,
            wanted=1,
        )
        for person in problem.people
        if person.wanted != 0
    )
    problem = replace(problem.without_calendar(), people=people)
    able = _can_come(compile_problem(problem))
    left_out = tuple(person.id for person, can in zip(people, able, strict=True) if not can)
    problem = replace(problem, people=tuple(p for p, can in zip(people, able, strict=True) if can))
    if not problem.people:
        return Rotation(0, 0, (), left_out)

    periods = bound = _counting_bound(compile_problem(problem))
    while not watch.expired():
        watch.report(gettext_noop("Trying to give everyone a turn"), periods, bound)
        attempt = replace(problem, periods=periods)
        with watch.within(min(watch.patience, watch.remaining / 2)):
            found = find_plan(instance := compile_problem(attempt), watch)
        if isinstance(found, Assignment):
            cohorts, routes = cohorts_and_routes(attempt, found)
            seats = seats_in(attempt, instance, found)
            if faults := check(attempt, cohorts, routes, seats).violations:
                raise RuntimeError(f"The solver's rotation breaks a rule: {faults[0].text}")
            cohorts = tuple(cohort for cohort in cohorts if cohort)
            seats = tuple(filter(None, seats)) if problem.pools else ()
            return Rotation(len(cohorts), bound, cohorts, left_out, seats)
        periods += 1
        if found is Status.INFEASIBLE:
            bound = periods
    return Rotation(None, bound, (), left_out)


def _can_come(instance: Instance) -> list[bool]:
    open_routes, open_places = np.split(
        (instance.room == 0) @ instance.caps == 0, [instance.routes]
    )
    open_routes &= np.append(instance.pools.choices @ open_places > 0, True)[instance.pools.choice]
    return (np.bincount(instance.walker, open_routes, instance.people) > 0).tolist()


def _counting_bound(instance: Instance) -> int:
    """No clique's offices can overlap, and no cap can pass its users any faster than it does."""
    sittings = np.ceil(instance.sitting.sum(axis=1) / np.maximum(instance.desks, 1))
    routes_under = (instance.caps @ instance.whose.T).tocoo()
    has_no_other = routes_under.data == instance.route_count[routes_under.col]
    unavoidable = np.bincount(routes_under.row, has_no_other, len(instance.room))
    passes = np.ceil(unavoidable / np.maximum(instance.room, 1))
    everyone = np.ceil([instance.people / instance.desks.sum()])
    return int(np.concatenate([everyone, sittings, instance.cliques @ sittings, passes]).max())
