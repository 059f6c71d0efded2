"""Equal access: the largest number of turns that everyone can have."""

import numpy as np

from optimization.instance import Assignment, Instance
from optimization.plan import Status
from optimization.search.goals import GOAL_SHARE, find_plan
from optimization.search.greedy import first_plan
from optimization.watch import Watch


def at_level(instance: Instance, level: int) -> Instance:
    """Give everyone so many turns, cut to what they want and raised to what they need."""
    turns = np.clip(level, instance.least, instance.most)
    return instance.with_turns(turns, turns)


def find_equal_plan(
    instance: Instance, watch: Watch, start: Assignment | None = None
) -> tuple[Assignment, tuple[int, int] | None] | Status:
    """Give a plan at the highest level found, and that level with any higher that may yet fit.

    Teams can need more turns than a low level gives, so the levels that fit need not be the lowest
    ones, and a bisection could miss the best.
    """
    if (instance.least > instance.most).any():
        return Status.INFEASIBLE
    flexible = instance.least < instance.most
    levels = range(instance.most[flexible].max(initial=0), -1, -1)
    candidates = {level: each for level in levels if _adds_up(each := at_level(instance, level))}

    # Something to fall back on, in case time runs out on the levels above it.
    fallback, harder = None, []
    for level, candidate in candidates.items():
        at_start = start is not None and (start.turns == candidate.least).all()
        if plan := start if at_start else first_plan(candidate, watch):
            fallback = plan, level
            break
        harder.append(level)

    undecided = []
    for level in harder:
        last_hope = fallback is None and level == harder[-1]
        with watch.within(watch.remaining * (1 if last_hope else GOAL_SHARE)):
            found = find_plan(candidates[level], watch)
        if isinstance(found, Assignment):
            fallback = found, level
            break
        if found is Status.TIMEOUT:
            undecided.append(level)
    if fallback is None:
        return Status.TIMEOUT if undecided else Status.INFEASIBLE
    return fallback[0], (fallback[1], undecided[0]) if undecided else None


def _adds_up(instance: Instance) -> bool:
    """Whether no clique and no cap is plainly asked for more than it has."""
    turns, periods = instance.least, instance.periods
    office_needs = np.zeros(len(instance.desks))
    np.maximum.at(office_needs, instance.office[~instance.in_pool], turns[~instance.in_pool])
    cliques_fit = (instance.cliques @ office_needs <= periods).all()
    heads = instance.caps[:, instance.first_route] @ turns
    return cliques_fit and (instance.routes_matter or (heads <= instance.room * periods).all())
