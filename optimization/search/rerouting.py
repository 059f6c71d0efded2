"""Let each person in turn take their best route, given where everyone else walks."""

import numpy as np
from scipy.sparse import csr_array

from optimization.arrays import Floats, Ints
from optimization.instance import NONE, Assignment, Instance
from optimization.search.kempe import NOISE
from optimization.segments import members
from optimization.watch import Watch


def reroute(instance: Instance, start: Assignment, watch: Watch) -> Assignment:
    """Change routes until nobody can lower the overlap, or walk less for the same overlap."""
    route, place = np.where(start.turns > 0, start.route, 0), start.place.copy()
    walking = instance.walking(start)
    loads, slack = instance.uses @ walking, instance.room[:, None] - instance.caps @ walking
    uses_by_column, caps_by_column = csr_array(instance.uses.T), csr_array(instance.caps.T)
    choosers = [
        (
            person,
            np.flatnonzero(start.present[person]),
            columns := _columns(instance, start, person),
            *_own_rows(uses_by_column, columns),
            *_own_rows(caps_by_column, columns),
        )
        for person in np.flatnonzero((instance.route_count > 1) & (start.turns > 0)).tolist()
    ]
    changed = True
    while changed and not watch.expired():
        changed = False
        for person, periods, columns, segments, uses, caps, counts in choosers:
            now = route[person]
            others = loads[segments, periods[:, None]] - uses[now]
            cost = (uses * others).sum(axis=1) @ instance.lengths[segments]
            too_full = (counts - counts[now] > slack[caps, periods[:, None]]).any(axis=(1, 2))
            cost[too_full | (columns == NONE).any(axis=1)] = np.inf
            detour = instance.detour[columns].sum(axis=1)
            best = np.where(cost <= cost.min() + NOISE, detour, np.inf).argmin()
            if cost[best] < cost[now] - NOISE or detour[best] < detour[now]:
                loads[segments, periods[:, None]] += uses[best] - uses[now]
                slack[caps, periods[:, None]] -= counts[best] - counts[now]
                route[person], changed = best, True
                if instance.in_pool[person]:
                    place[person, periods] = columns[best] - instance.routes
    return Assignment(start.present, route, place)


def _columns(instance: Instance, plan: Assignment, person: int) -> Ints:
    """Routes × their slots: the column that each would have, or `NONE` if a desk lacks it.

    Someone with an office has the same in every slot, and so just one.
    """
    pools = instance.pools
    routes = instance.first_route[person] + np.arange(instance.route_count[person])
    if not instance.in_pool[person]:
        return routes[:, None]
    desks = pools.office[plan.place[person, plan.present[person]]]
    columns = np.full((len(routes), len(instance.desks)), NONE)
    for own, choice in zip(columns, pools.choice[routes], strict=True):
        places = members(pools.choices, choice)
        own[pools.office[places]] = instance.routes + places
    return columns[:, desks]


def _own_rows(by_column: csr_array, columns: Ints) -> tuple[Ints, Floats]:
    """Give the segments or caps that any of these columns has, and the columns on just those."""
    own = [members(by_column, max(column, 0)) for column in columns.ravel().tolist()]
    touched, where = np.unique(np.concatenate(own), return_inverse=True)
    rows = np.zeros((len(own), len(touched)))
    rows[np.arange(len(own)).repeat([len(each) for each in own]), where] = 1
    return touched, rows.reshape(*columns.shape, len(touched))
