"""Apply the tabu search to a plan. Pins, meetings, patterns, routes and pools stay as they are."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from optimization.arrays import Floats
from optimization.goals import Goal
from optimization.instance import Assignment, Instance
from optimization.search.tabu import DENSE, Packing, tabu_search
from optimization.watch import Watch

#: Each goal counts this many times as much as the next, at their greatest worths.
PRECEDENCE = 50


def is_dense(instance: Instance) -> bool:
    many_cliques = instance.cliques.shape[0] > len(instance.desks)
    return many_cliques and instance.neighbours.nnz > DENSE * instance.people


def repack(
    instance: Instance,
    plan: Assignment,
    goals: Sequence[Goal],
    rng: np.random.Generator,
    watch: Watch,
    *,
    enough: float = np.inf,
) -> Assignment:
    """Search for a plan that is better on these goals, up to a gain of `enough` on the last.

    Goals are only weighted here, so the result may be worse on one, or short of a minimum.
    """
    worth, weight = np.zeros((2, *plan.present.shape)), 1.0
    for goal in reversed(goals):
        if (margins := goal.margins(instance)) is None:
            return plan
        if greatest := abs(np.array(margins)).max(initial=0):
            worth += np.array(margins) * (weight / greatest if worth.any() else 1)
            weight = PRECEDENCE * abs(worth).max()
    worth[0] += weight * (np.arange(instance.periods) < instance.least[:, None])
    return _search(instance, plan, worth, rng, watch, enough)


def meet_minimums(instance: Instance, plan: Assignment, watch: Watch) -> Assignment | None:
    """Complete a plan that keeps every other rule, or give None."""
    worth = np.zeros((2, *plan.present.shape))
    worth[0] = np.arange(instance.periods) < instance.least[:, None]
    lacking = np.maximum(0, instance.least - plan.turns).sum()
    just_enough = instance.with_turns(instance.least, np.maximum(instance.least, plan.turns))
    plan = _search(just_enough, plan, worth, np.random.default_rng(0), watch, lacking)
    return plan if (plan.turns >= instance.least).all() else None


def _search(
    instance: Instance,
    plan: Assignment,
    worth: Floats,
    rng: np.random.Generator,
    watch: Watch,
    enough: float,
) -> Assignment:
    teams, patterns = instance.teams, instance.patterns
    meeting = teams.members.T @ teams.meetings(plan.present) > 0
    held = plan.present & (instance.pinned | meeting | instance.in_pool[:, None])
    rest = replace(plan, present=held)
    caps = instance.caps[:, instance.first_route + plan.route]
    room = (instance.room[:, None] - instance.caps @ instance.walking(rest)).astype(int)

    kept_out = instance.sitting.T @ (instance.exclusions @ instance.occupied(rest))
    closed = held | instance.in_pool[:, None] | (kept_out + caps.T @ (room == 0) > 0)
    if len(patterns):
        closed |= ~patterns.periods[patterns.fitting(plan.present).argmax(axis=1)[patterns.group]]
    further = np.minimum(rest.turns[:, None] + np.arange(instance.periods), instance.periods - 1)
    packing = Packing(
        neighbours=instance.neighbours,
        caps=caps,
        room=room,
        most=instance.most - rest.turns,
        open=instance.available & ~closed,
        turn_worth=np.take_along_axis(worth[0], further, axis=1),
        slot_worth=worth[1],
    )
    found = tabu_search(packing, plan.present & ~held, rng, watch, enough=enough)
    return replace(plan, present=held | found)
