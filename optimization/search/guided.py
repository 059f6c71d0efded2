"""A first plan for a large instance, dealt out as its pooled relaxation suggests."""

from scipy.sparse import csr_array

from optimization.arrays import Ints
from optimization.goals import BENEFIT, JOURNEYS
from optimization.instance import Assignment, Instance
from optimization.milp.faces import relax_in_parts
from optimization.model import Model
from optimization.search.greedy import first_plan
from optimization.watch import Watch

#: From this many people × periods, or with long days, the first plan decides much of the last.
MANY_SLOTS = 4000
#: The part of the time that the relaxation may take. A plan of some kind matters more.
GUIDE_SHARE = 0.25


def starting_plan(instance: Instance, watch: Watch) -> Assignment | None:
    """Give a valid plan quickly, or None if dealing does not meet the demands in time."""
    in_pieces = instance.in_pool.any() or JOURNEYS in instance.goals
    large = instance.available.size >= MANY_SLOTS or instance.days.sum(axis=1).max() > 2
    if not (in_pieces and large) or (instance.least > instance.most).any():
        return first_plan(instance, watch)
    with watch.within(watch.remaining * GUIDE_SHARE):
        expected = _expected(instance, watch)
    return first_plan(instance, watch, expected)


def _expected(instance: Instance, watch: Watch) -> tuple[Ints, csr_array] | None:
    """Give each person's turns, and each choice's slots at each place."""
    pooled, values = Model(instance, pooled=True), None
    for goal in instance.goals or [BENEFIT]:
        if (found := relax_in_parts(pooled.program, -pooled.goal(goal), watch).values) is None:
            break
        values = found
    if values is None:
        return None
    slots = csr_array(instance.pools.choices.shape)
    if seating := pooled.seating:
        entries = seating.arcs.at(values).clip(0), (seating.arc_choice, seating.arc_place)
        slots = csr_array(entries, shape=slots.shape)
    return pooled.turns.at(values).round().astype(int), slots
