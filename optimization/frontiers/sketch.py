"""Good cohorts of every size in a moment, for the part of a frontier that time left unsolved."""

from collections.abc import Iterator

import numpy as np

from optimization.instance import Assignment, Instance
from optimization.segments import members


def growing_cohorts(instance: Instance) -> Iterator[Assignment]:
    """Keep adding whoever brings the least overlap for their priority, until nobody fits."""
    if instance.least.any() or len(instance.teams) or instance.in_pool.any():
        return
    walker, by_route = instance.walker, instance.uses.T.tocsr()
    present, route = np.zeros((instance.people, 1), bool), np.zeros(instance.people, int)
    walking, free = np.zeros(len(walker)), (instance.most > 0) & (instance.priority > 0)
    while True:
        full = instance.caps @ walking >= instance.room
        candidates = np.flatnonzero(free[walker] & (full @ instance.caps == 0))
        if not len(candidates):
            return
        added = by_route @ (instance.lengths * (instance.uses @ walking))
        chosen = candidates[np.argmin(added[candidates] / instance.priority[walker[candidates]])]
        person = walker[chosen]
        walking[chosen], present[person] = 1, True
        route[person] = chosen - instance.first_route[person]
        free[person] = free[members(instance.neighbours, person)] = False
        yield Assignment(present.copy(), route.copy())
