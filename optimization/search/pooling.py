"""How many turns each person would have if only the totals over all periods mattered."""

from dataclasses import dataclass

from optimization.arrays import Floats, Ints
from optimization.instance import Assignment
from optimization.milp.faces import relax_in_parts
from optimization.search.regions import Region
from optimization.watch import Watch

#: People a period by which a load may move while the overlap stays exact.
REACH = 4
MOST_ROUNDS = 4


@dataclass(frozen=True)
class Ideal:
    """The solution of the pooled relaxation."""

    turns: Ints
    routes: Ints
    #: For each segment, as a column: its load in an average period.
    loads: Floats
    #: No plan of the region has less overlap.
    bound: float


def pooled_ideal(region: Region, plan: Assignment, watch: Watch) -> Ideal:
    instance, pooled = region.instance, region.relaxation(watch)
    ideal = Ideal(plan.turns, plan.route, instance.loads(plan).mean(axis=1, keepdims=True), 0.0)
    for _ in range(MOST_ROUNDS):
        if watch.expired():
            break
        model, centre = pooled.copy(), ideal.loads
        overlap = model.overlap(centre.repeat(instance.periods, axis=1), REACH)
        outcome = relax_in_parts(model.program, overlap, watch)
        if outcome.values is None:
            break
        ideal = Ideal(
            model.turns.at(outcome.values).round().astype(int),
            model.routes(outcome.values),
            instance.uses @ model.walking.at(outcome.values)[:, None] / instance.periods,
            max(ideal.bound, outcome.bound),
        )
        if (abs(ideal.loads - centre) < REACH - 1).all():
            break
    return ideal
