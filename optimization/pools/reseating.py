"""Choose which desks to open on each day, with everyone's periods as they are."""

from dataclasses import replace

import numpy as np

from optimization.arrays import Flags, Floats, Ints
from optimization.instance import NONE, Assignment, Instance
from optimization.milp.faces import TOLERANCE, Effort
from optimization.milp.parallel import each
from optimization.model import Model
from optimization.watch import Watch

#: People by which a load may move while the overlap stays exact.
REACH = 3
#: A day's seating need come no nearer its bound than this fraction.
CLOSE_ENOUGH = 1e-4
KEEPING = Effort(nodes=20, integral=True)


def reseat(
    instance: Instance, plan: Assignment, watch: Watch, ideal: Floats | None = None
) -> Assignment:
    """Pursue the goals that depend on seats, a day at a time.

    Given the `ideal` loads (segments × periods) to expect, go on to reduce the overlap.
    """

    def seat(day: Flags, watch: Watch) -> Ints:
        own = Assignment(plan.present[:, day], plan.route, plan.place[:, day])
        if watch.expired():
            return own.place
        model = _model_of_day(instance, own, day)
        for goal in instance.goals:
            if goal.depends_on_seats:
                own, _ = model.minimise(-model.goal(goal), own, watch, KEEPING)
        if ideal is None:
            return own.place
        before = model.instance.overlap(own)
        effort = Effort(gap=max(TOLERANCE, CLOSE_ENOUGH * before), most_rows=0)
        found, _ = model.minimise(model.overlap(ideal[:, day], REACH), own, watch, effort)
        return (found if model.instance.overlap(found) <= before else own).place

    days = [day for day in instance.days if (plan.place[:, day] != NONE).any()]
    place = plan.place.copy()
    for day, places in zip(days, each(seat, days, watch), strict=True):
        place[:, day] = places
    return replace(plan, place=place)


def _model_of_day(instance: Instance, plan: Assignment, day: Flags) -> Model:
    pools, teams, patterns = instance.pools, instance.teams, instance.patterns
    one_day = replace(
        instance,
        least=plan.turns,
        most=plan.turns,
        available=plan.present,
        pinned=plan.present,
        previous=instance.previous[:, day],
        liking=instance.liking[:, day],
        days=np.ones((1, day.sum()), bool),
        teams=replace(teams, together=teams.together[:0]),
        patterns=replace(patterns, periods=patterns.periods[:0]),
        pools=replace(
            pools,
            choice=np.where(instance.chosen(plan.route), pools.choice, NONE),
            previous=pools.previous[:, day],
        ),
    )
    vars(one_day)["nested_uses"] = instance.nested_uses  # It is the same, and slow to work out.
    model = Model(one_day)
    on_routes = one_day.walking(plan)[: instance.routes]
    model.program.restrict(model.on_routes, on_routes, on_routes)
    return model
