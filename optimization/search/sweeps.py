"""Settle the goals of an instance that is too large for one model, a piece at a time.

This is large neighbourhood search. Every piece is solved for all the goals in order, so a sweep
over the people improves them all at once. Bounds come from the pooled relaxation.
"""

from collections.abc import Iterator, Mapping

import numpy as np

from optimization.arrays import Floats, Ints
from optimization.goals import Goal
from optimization.instance import Assignment, Instance
from optimization.milp.faces import TOLERANCE, Effort, relax_in_parts
from optimization.model import Model
from optimization.pools.reseating import reseat
from optimization.search.pieces import cut_out
from optimization.watch import Watch

#: The slots of a piece: its people times the periods.
PIECE_SLOTS = 600
#: A sweep that gains a smaller fraction on every goal counts as gaining nothing.
WORTHWHILE_GAIN = 2e-4
#: The search ends once sweeps that gained nothing have had this many pieces.
IDLE_PIECES = 6
#: The part of the time that sweeps may take. The rest is for bounds and for overlap.
SWEEPS_SHARE = 0.55
BRIEF = Effort(nodes=5, integral=True)


def settle_in_pieces(
    instance: Instance,
    plan: Assignment,
    rng: np.random.Generator,
    watch: Watch,
    settled: Mapping[Goal, float],
) -> tuple[Assignment, dict[Goal, float]]:
    """Give the best plan found and each goal's bound. The `settled` goals have theirs already."""

    def values(plan: Assignment) -> Floats:
        return np.array([instance.value(goal, plan) for goal in instance.goals]).round(6)

    pursued = [goal for goal in instance.goals if goal not in settled]
    if any(goal.depends_on_seats for goal in pursued):
        with watch.within(watch.remaining / 2):
            plan = reseat(instance, plan, watch)
    bounds, idle = _pooled_bounds(instance, plan, watch) if pursued else {}, 0

    def first_short() -> Goal | None:
        return next((g for g in pursued if instance.value(g, plan) < bounds[g] - TOLERANCE), None)

    kept_back = watch.remaining * (1 - SWEEPS_SHARE)
    while first_short() and idle < IDLE_PIECES and watch.remaining > kept_back:
        before, pieces = values(plan), 0
        with watch.within(watch.remaining - kept_back):
            for people in clusters(instance, rng, PIECE_SLOTS):
                if not (goal := first_short()) or watch.expired():
                    break
                value = instance.value(goal, plan)
                watch.report(goal.stage, goal.sign * value, goal.sign * bounds[goal])
                piece, pieces = cut_out(instance, plan, people, rng), pieces + 1
                plan = piece.put_back(settle_piece(Model(piece.instance), piece.plan, watch), plan)
        gains = values(plan) - before
        idle = 0 if (gains > WORTHWHILE_GAIN * abs(before)).any() else idle + max(1, pieces)
        if gains[:-1].any():
            with watch.within(watch.remaining / 2):
                new = _pooled_bounds(instance, plan, watch)
            # A bound stays true for as long as no earlier goal has fallen.
            for number, goal in enumerate(instance.goals):
                bounds[goal] = min(new[goal], bounds[goal] if all(gains[:number] >= 0) else np.inf)
    return plan, {**bounds, **settled}


def settle_piece(model: Model, plan: Assignment, watch: Watch) -> Assignment:
    """Pursue each goal briefly, and hold the model to the results."""
    start = plan
    with watch.within(watch.patience):
        for goal in model.instance.goals:
            plan, _ = model.minimise(-model.goal(goal), plan, watch, BRIEF)
        # A plan that is cut short may have gained a little on one goal and lost much on the next.
        return start if watch.expired() else plan


def clusters(instance: Instance, rng: np.random.Generator, slots: int) -> Iterator[Ints]:
    """Give sets of people who have much to do with each other, until most have been in one."""
    size = max(2, slots // instance.periods)
    waiting = np.ones(instance.people, bool)
    while waiting.sum() > min(size, instance.people) // 2:
        closeness = instance.closeness(rng.choice(np.flatnonzero(waiting))) + 1e-6
        # Drawn with odds that rise with closeness, so that a piece reaches into the next pool.
        draws = rng.exponential(size=instance.people) / (closeness * (1 + waiting))
        people = np.argsort(draws)[:size]
        waiting[people] = False
        yield people


def _pooled_bounds(instance: Instance, plan: Assignment, watch: Watch) -> dict[Goal, float]:
    pooled, bounds = Model(instance, pooled=True), {}
    for goal in instance.goals:
        value = instance.value(goal, plan)
        bound = -relax_in_parts(pooled.program, -pooled.goal(goal), watch, hold=-value).bound
        bound = min(bound, goal.ceiling(instance))
        bounds[goal] = max(value, np.floor(bound + TOLERANCE) if goal.counts else bound)
    return bounds
