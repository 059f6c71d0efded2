"""Fit people in: find a valid plan, then settle the goals that come before overlap, in order."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from optimization.arrays import Flags
from optimization.constraints.seats import seating_size
from optimization.goals import JOURNEYS, Goal
from optimization.instance import Assignment, Instance
from optimization.milp.faces import TOLERANCE, Effort, minimise, relax_in_parts
from optimization.model import Model
from optimization.plan import Status
from optimization.search.greedy import first_plan
from optimization.search.guided import starting_plan
from optimization.search.regions import Region
from optimization.search.repacking import is_dense, meet_minimums, repack
from optimization.search.sweeps import settle_in_pieces
from optimization.watch import Watch

#: The part of the remaining time that one goal may take, so that the later ones get some.
GOAL_SHARE = 0.6
LAST_GOAL_SHARE = 0.8
#: Give up on neighbourhoods after so many in a row gain nothing, and more for many people.
IDLE_ROUNDS = 4
#: A goal this near its bound, as a fraction, is not worth a further round of search.
CLOSE_ENOUGH = 2e-3

# The number of variables for seating, up to which the exact model is built:
#: to settle goals with,
LARGE_SEATING = 40_000
#: only to reduce overlap with, once a simpler problem has settled the goals.
SMALL_SEATING = 4000
#: and only to find some plan with, when dealing turns out has failed.
HUGE_SEATING = 400_000
#: With pools, patterns or journeys, a part of more constraints has too slow a relaxation.
MOST_ROWS = 12_000

# The effort for a neighbourhood, for the first pass over the whole model, and for later ones.
FACE_ONLY = Effort(nodes=0, integral=True)
BRIEF = Effort(nodes=50, integral=True, most_rows=5000)
THOROUGH = Effort(integral=True)


@dataclass(frozen=True)
class Fitted:
    plan: Assignment
    #: Has only the plans that do as well as `plan` on every goal.
    inner: Region
    #: Has the truly best plan, even if some goals are unproven. Bounds on overlap come from this.
    outer: Region
    #: For each goal: no plan that does as well on each earlier one can do better than this.
    bounds: Mapping[Goal, float]
    #: Under equal access, the level of turns and a higher one that has not been ruled out.
    open_levels: tuple[int, int] | None = None

    @property
    def unproven(self) -> Goal | None:
        instance = self.inner.instance
        values = ((goal, instance.value(goal, self.plan)) for goal in instance.goals)
        return next((goal for goal, value in values if not _meets(value, self.bounds[goal])), None)

    @property
    def proven(self) -> bool:
        return not self.open_levels and not self.unproven


def find_plan(instance: Instance, watch: Watch) -> Assignment | Status:
    """Give any valid plan, or else say whether there is none or time ran out."""
    if (instance.least > instance.most).any():
        return Status.INFEASIBLE
    if plan := starting_plan(instance, watch):
        return plan
    # Where a count does not add up, the pooled model fails at once, with no symmetry to search.
    if _any_plan(instance, watch, pooled=True) is Status.INFEASIBLE:
        return Status.INFEASIBLE
    if is_dense(instance):
        demands = instance.with_turns(instance.pinned.sum(axis=1), instance.most)
        with watch.within(watch.remaining / 2):
            plan = first_plan(demands, watch)
            if plan := plan and meet_minimums(instance, plan, watch):
                return plan
    if seating_size(instance) > HUGE_SEATING:
        return Status.TIMEOUT
    return _any_plan(instance, watch, pooled=False)


def _any_plan(instance: Instance, watch: Watch, *, pooled: bool) -> Assignment | Status:
    if watch.expired():
        return Status.TIMEOUT
    model = Model(instance, pooled=pooled)
    outcome = minimise(model.program, model.turns.total() * np.zeros(1), None, watch)
    if outcome.infeasible:
        return Status.INFEASIBLE
    return Status.TIMEOUT if outcome.values is None or pooled else model.assignment(outcome.values)


def settle_goals(
    instance: Instance,
    plan: Assignment,
    rng: np.random.Generator,
    watch: Watch,
    settled: Mapping[Goal, float] | None = None,
) -> Fitted:
    """Pursue each goal in turn. `settled` has the bounds of those that need no further search."""
    model = _whole_model(instance, only_to_hold=settled is not None)
    settled = settled or {}
    if not model:
        plan, settled = settle_in_pieces(instance, plan, rng, watch, settled)
    inner, outer, proven = Region(instance, model), None, True
    bounds = {goal: settled.get(goal, goal.ceiling(instance)) for goal in instance.goals}
    for goal in instance.goals:
        if not proven and outer is None:
            outer = inner.copy()
        if model and watch.expired():
            break
        share = LAST_GOAL_SHARE if goal is instance.goals[-1] else GOAL_SHARE
        with watch.within(watch.remaining * share):
            if model and goal in settled:
                value = instance.value(goal, plan)
                relax_in_parts(model.program, -model.goal(goal), watch, hold=-value)
            elif model:
                plan, bounds[goal] = _Pursuit(inner, model, goal, plan, rng, watch).run()
        inner.held[goal] = instance.value(goal, plan)
        proven &= _meets(inner.held[goal], bounds[goal])
    return Fitted(plan, inner, outer or inner, bounds)


def _whole_model(instance: Instance, *, only_to_hold: bool) -> Model | None:
    """Give the exact model, unless its relaxation would take too long to solve."""
    if seating_size(instance) > (SMALL_SEATING if only_to_hold else LARGE_SEATING):
        return None
    model = Model(instance)
    if model.seating or len(instance.patterns) or JOURNEYS in instance.goals:
        largest = max((part.program.rows for part in model.program.parts()), default=0)
        return model if largest <= MOST_ROWS else None
    return model


def _meets(value: float, bound: float) -> bool:
    return value >= bound - TOLERANCE * max(2, abs(value) / 100)


class _Pursuit:
    """The search on one goal. At its end, the region's model is held to the result."""

    def __init__(
        self,
        region: Region,
        model: Model,
        goal: Goal,
        plan: Assignment,
        rng: np.random.Generator,
        watch: Watch,
    ) -> None:
        self.region, self.goal, self.plan, self.rng, self.watch = region, goal, plan, rng, watch
        self.model, self.instance = model, region.instance
        self.bound = goal.ceiling(self.instance)
        self._cost = -model.goal(goal)
        #: The variables of the model's parts that are not proven, and so not yet held.
        self._doubtful: Flags | None = None

    def run(self) -> tuple[Assignment, float]:
        watch = self.watch
        self._report()
        dense = is_dense(self.instance)
        if dense:
            self._bound_by_pooling()
            with watch.within(min(watch.patience, watch.remaining * 0.9)):
                self._tabu_search()
        self._solve_whole(FACE_ONLY if dense else BRIEF)

        # Further rounds go on for as long as they gain, and the gap is worth it.
        while not self._finished():
            before = self._report()
            with watch.within(2 * watch.patience):
                with watch.within(watch.remaining * 0.7):
                    self._solve_neighbourhoods()
                self._solve_whole(THOROUGH)
            now = self._report()
            if now <= before + TOLERANCE or self.bound - now <= CLOSE_ENOUGH * abs(now):
                break
        self._solve_whole(FACE_ONLY, provisional=False)
        value = self._report()
        watch.flush()
        return self.plan, max(value, self.bound)

    def _bound_by_pooling(self) -> None:
        with self.watch.within(self.watch.remaining / 4):
            pooled = self.region.relaxation(self.watch)
            cost = -pooled.goal(self.goal)
            self.bound = min(self.bound, -relax_in_parts(pooled.program, cost, self.watch).bound)

    def _tabu_search(self) -> None:
        model, goals = self.model, [*self.region.held, self.goal]
        enough = self.bound - self._report()
        found = repack(self.instance, self.plan, goals, self.rng, self.watch, enough=enough)
        if model.program.admits(model.values(found)):
            self._offer(found)

    def _solve_whole(self, effort: Effort, *, provisional: bool = True) -> None:
        model, among = self.model, self._doubtful
        if among is None or among.any():
            self.plan, outcome = model.minimise(
                self._cost, self.plan, self.watch, effort, among=among, provisional=provisional
            )
            self.bound, self._doubtful = min(self.bound, -outcome.bound), outcome.doubtful

    def _solve_neighbourhoods(self) -> None:
        """Large neighbourhood search."""
        assert self._doubtful is not None
        doubtful, idle = self.model.people_with(self._doubtful), 0
        while len(doubtful) and idle < IDLE_ROUNDS + len(doubtful) // 20 and not self._finished():
            near = self.region.around(self.plan, self.rng.choice(doubtful), self.rng)
            gained = self._offer(near.minimise(self._cost, self.plan, self.watch, FACE_ONLY)[0])
            idle = 0 if gained else idle + 1

    def _offer(self, plan: Assignment) -> bool:
        better = self.instance.value(self.goal, plan) > self._report() + TOLERANCE
        if better:
            self.plan = plan
        return better

    def _finished(self) -> bool:
        return _meets(self._report(), self.bound) or self.watch.expired()

    def _report(self) -> float:
        value, sign = self.instance.value(self.goal, self.plan), self.goal.sign
        self.watch.report(self.goal.stage, sign * value, sign * self.bound)
        return value
