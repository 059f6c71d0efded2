"""The ε-constraint method's one question: which cohort of at least this worth overlaps least?"""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil, inf, lcm

import numpy as np
from scipy.sparse import csr_array

from optimization.arrays import Floats, Ints
from optimization.checker import check
from optimization.compiling import assignment_of, cohorts_and_routes, compile_problem, seats_in
from optimization.frontiers.points import Point
from optimization.frontiers.sketch import growing_cohorts
from optimization.frontiers.warm import WarmProgram
from optimization.instance import Assignment
from optimization.milp.engine import Outcome, branch
from optimization.milp.faces import TOLERANCE
from optimization.model import Model
from optimization.problem import Problem
from optimization.validation import validate
from optimization.watch import Watch

#: Overlap is modelled exactly this many people either side of the loads last seen.
REACH = 16
#: Branching that has not finished after this many nodes needs cuts.
NODES = 40
#: The most points of a sketch. Each takes time to check, when there is none left.
SKETCHED = 20
#: How many levels of priority have their heads counted.
MOST_COUNTS = 8
#: Priorities are told apart to one part in this many of the highest, well clear of `TOLERANCE`.
FINEST = 100_000


@dataclass(frozen=True, eq=False)
class Cohort:
    plan: Assignment
    #: Its benefit, in whole multiples of the priorities' common unit.
    worth: int
    overlap: float

    def meets(self, bound: float) -> bool:
        return self.overlap <= bound + 2 * TOLERANCE * max(1, self.overlap / 1000)


def one_period(problem: Problem) -> Problem:
    """Drop what belongs to a particular week: minimums, absences, pins and team meetings.

    A problem that has just one period keeps them.
    """
    if problem.periods == 1:
        return problem
    ids = {person.id for person in problem.people if person.wanted != 0}
    problem = problem.without_calendar()
    people = tuple(person for person in problem.people if person.id in ids)
    limits = tuple(replace(limit, people=limit.people & ids) for limit in problem.limits)
    return replace(problem, people=people, limits=limits)


class Cohorts:
    """All the valid cohorts of one period."""

    def __init__(self, problem: Problem) -> None:
        validate(problem)
        self.problem = one_period(problem)
        self._instance = instance = compile_problem(self.problem)
        self._worths = _whole_multiples(instance.priority)
        self._rules = Model(instance)
        self._choices: list[Ints] = [
            *self._count_heads(),
            self._rules.present.terms.indices.astype(int),
            self._rules.walking.terms.indices.astype(int),
        ]
        self._loads: Floats = np.zeros((len(instance.lengths), 1))
        # For a small floor, one exact model costs less than moving a narrow one along.
        self._reach = max(REACH, instance.people) if instance.people <= 4 * REACH else REACH
        self._checked: dict[Cohort, Point] = {}
        self._warm: WarmProgram | None = None

    def least_overlap(
        self, worth: int, known: Cohort | None, watch: Watch, *, thorough: bool
    ) -> tuple[Cohort | None, float]:
        """Improve on a `known` cohort of at least this worth. Give the best, and a bound."""
        if (self._instance.least > self._instance.most).any():
            return None, inf
        bound = 0.0
        while not watch.expired():
            outcome = self._solve(worth, known.overlap if known else inf, watch, thorough)
            bound = max(bound, outcome.bound)
            if outcome.values is None:
                break
            found = self._cohort(self._model.assignment(outcome.values))
            if found.worth >= worth and (known is None or found.overlap < known.overlap):
                known = found
            loads = self._instance.loads(found.plan)
            if abs(loads - self._loads).max(initial=0) <= self._reach:
                break
            # The model put this cohort too low. If it has done so before, moving is not enough.
            if found is not known:
                self._reach *= 2
            self._loads, self._warm = loads, None
        return known, bound

    def sketch(self, worth: int) -> list[Cohort]:
        """Give a few cohorts from this worth up to a full building. They may not be the best."""
        plans = [p for p in growing_cohorts(self._instance) if self._worths @ p.turns >= worth]
        return [self._cohort(plan) for plan in plans[:: -(1 + len(plans) // SKETCHED)]]

    def exclude(self, cohort: Cohort, differing: int) -> None:
        """From now on, leave out at least so many of these people."""
        inside = cohort.plan.present.T.astype(float)
        self._rules.program.require(
            self._rules.present.summed(csr_array(inside)), most=max(0, inside.sum() - differing)
        )
        self._loads, self._warm = self._instance.loads(cohort.plan), None

    def cohort(self, point: Point) -> Cohort:
        problem, inside = self.problem, set(point.people)
        seats = {p.id: p.office or point.seats[p.id] for p in problem.people if p.id in inside}
        routes = np.array([point.routes.get(person.id, 0) for person in problem.people], int)
        return self._cohort(assignment_of(problem, self._instance, (seats,), routes))

    def point(self, cohort: Cohort, bound: float) -> Point:
        """Have the checker pass and score a cohort, if it has not yet."""
        if cohort not in self._checked:
            self._checked[cohort] = self._check(cohort)
        point = self._checked[cohort]
        return replace(point, overlap_bound=point.overlap if cohort.meets(bound) else bound)

    def _check(self, cohort: Cohort) -> Point:
        (people,), routes = cohorts_and_routes(self.problem, cohort.plan)
        (seats,) = seats_in(self.problem, self._instance, cohort.plan)
        verdict = check(self.problem, [people], routes, [seats])
        if not verdict.valid:
            raise RuntimeError(f"The solver's cohort breaks a rule: {verdict.violations[0].text}")
        return Point(
            people=people,
            offices=tuple(sorted(set(seats.values()))),
            benefit=round(verdict.score.benefit, 9),
            overlap=verdict.score.overlap,
            overlap_bound=0.0,
            routes={id_: routes[id_] for id_ in people if id_ in routes},
            seats={p.id: seats[p.id] for p in self.problem.people if p.pool and p.id in seats},
        )

    def _count_heads(self) -> list[Ints]:
        """Add variables for the head count, and for that of each priority and above.

        Under unequal priorities the relaxation takes part of a person. Ruling out that one person
        only brings in another, but making these counts whole closes most of the gap.
        """
        program, levels = self._rules.program, np.unique(self._worths)
        if len(levels) < 2:
            return []
        levels = levels[:: ceil(len(levels) / MOST_COUNTS)]
        groups = csr_array((self._worths >= levels[:, None]).astype(float))
        counts = program.variables(0, groups.sum(axis=1))
        program.require(self._rules.present.summed(groups) - counts, least=0, most=0)
        return np.split(counts.terms.indices, [1])

    def _cohort(self, plan: Assignment) -> Cohort:
        return Cohort(plan, int(self._worths @ plan.turns), self._instance.overlap(plan))

    def _solve(self, worth: int, cutoff: float, watch: Watch, thorough: bool) -> Outcome:
        warm = self._warm or self._build()
        warm.set_least(len(warm.program.least) - 1, worth - self._forced_worth)
        cutoff -= self._constant
        if thorough:
            outcome = branch(warm.narrowed(cutoff, watch), warm.cost, watch, gap=TOLERANCE)
        else:
            outcome = warm.search(cutoff, NODES, watch)
        return Outcome(outcome.values, min(cutoff, outcome.bound) + self._constant)

    def _build(self) -> WarmProgram:
        self._model = model = self._rules.copy()
        overlap = model.overlap(self._loads, self._reach)
        worth = (model.present * self._worths).total()
        model.program.require(worth, least=0)
        self._constant, self._forced_worth = float(overlap.constant[0]), float(worth.constant[0])
        cost = overlap.coefficients(model.program.size)
        self._warm = WarmProgram(model.program, cost, self._choices)
        return self._warm


def _whole_multiples(priorities: Floats) -> Ints:
    """Measure priorities in their greatest common unit, which makes every benefit whole."""
    highest = priorities.max(initial=0)
    if not highest:
        return np.zeros(len(priorities), int)
    shares = [Fraction(each / highest).limit_denominator(FINEST) for each in set(priorities)]
    scale = min(FINEST, lcm(*(share.denominator for share in shares)))
    return np.where(
        priorities > 0, np.maximum(1, (priorities / highest * scale).round()), 0
    ).astype(int)
