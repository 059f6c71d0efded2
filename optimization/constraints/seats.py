"""Seat the people of pools, one desk a day, without a variable for each person and desk.

A *shape* is the periods of one day that someone is in, and a *stay* is a person with a shape.
Stays of one shape by people with the same choice of places are interchangeable, and make one
*demand*. An *arc* counts those of a demand who take one place: a transportation problem.
Someone who has only one place cannot change desks, so each of their periods is a stay by itself.
"""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

import numpy as np

from optimization.arrays import Flags, Floats, Ints
from optimization.constraints.blocks import Blocks
from optimization.instance import NONE, Assignment, Instance
from optimization.milp.linear import Linear
from optimization.segments import membership


def seating_size(instance: Instance) -> float:
    """Estimate how many variables the exact seating takes, without building it."""
    pools = instance.pools
    routes, places = np.flatnonzero(pools.choice != NONE), np.diff(pools.choices.indptr)
    free = (instance.available & ~instance.pinned)[instance.walker[routes]].astype(int)
    free = free @ instance.days.T
    shapes = np.where(places[pools.choice[routes], None] > 1, 2.0**free - 1, free)
    most = np.zeros((len(places), len(instance.days)))
    np.maximum.at(most, pools.choice[routes], shapes)
    return float(shapes.sum() + places @ most.sum(axis=1))


class Seating:
    """In a pooled model the whole plan is one shape, and nobody need keep a desk."""

    def __init__(self, model: Blocks, on_routes: Linear) -> None:
        self.instance = instance = model.instance
        pools, require = instance.pools, model.program.require
        routes = np.flatnonzero(pools.choice != NONE)
        wanting = on_routes[model.entries(routes)]
        if model.width > 1:
            self.route, self.shape, self.shapes = routes, 0 * routes, np.ones((1, 1), bool)
            self.person, self.stays = instance.walker[routes], wanting
        else:
            self._add_stays(model, routes, wanting)

        keys = pools.choice[self.route] * len(self.shapes) + self.shape
        keys, self.demand = np.unique(keys, return_inverse=True)
        choice, shape = np.divmod(keys, max(1, len(self.shapes)))
        self.arc_demand, self.arc_place = (a.astype(int) for a in pools.choices[choice].nonzero())
        self.arc_choice = choice[self.arc_demand]
        #: Sorted, so that an arc can be found by its demand and place.
        self._arc_key = self.arc_demand * pools.places + self.arc_place
        heads = np.bincount(self.demand, minlength=len(keys))[self.arc_demand]
        most = np.minimum(instance.desks[pools.office[self.arc_place]], heads) * model.width
        self.arcs = model.variables(0, most, self.flows)
        unseated = self.stays.summed_by(self.demand, len(keys))
        require(unseated - self.arcs.summed_by(self.arc_demand, len(keys)), least=0, most=0)

        arc, block = np.nonzero(self.shapes[shape[self.arc_demand]])
        entry = self.arc_place[arc] * model.blocks + block
        #: Places × blocks.
        self.placed = self.arcs[arc].summed_by(entry, pools.places * model.blocks)

    def _add_stays(self, model: Blocks, routes: Ints, wanting: Linear) -> None:
        instance, require = self.instance, model.program.require
        shapes: dict[tuple[int, ...], int] = {}
        found: list[tuple[Ints, int]] = [(routes[:0], 0)]
        people = instance.walker[routes]
        chooses = np.diff(instance.pools.choices.indptr)[instance.pools.choice] > 1
        for number, available in enumerate(instance.available[people].T):
            own = routes[available & ~chooses[routes]]
            found.append((own, shapes.setdefault((number,), len(shapes))))
        for day in instance.days:
            state = (instance.available[people] * 1 + instance.pinned[people]) * day
            states, alike = np.unique(state * chooses[routes, None], axis=0, return_inverse=True)
            for number, each in enumerate(states):
                own = routes[alike == number]
                most = instance.most[instance.walker[own]]
                for shape in _shapes(each, most.max()):
                    found.append((own[most >= len(shape)], shapes.setdefault(shape, len(shapes))))
        self.route = np.concatenate([own for own, _ in found])
        self.shape = np.concatenate([np.full(len(own), shape) for own, shape in found])
        self.shapes = membership(list(shapes), instance.periods).toarray() > 0
        self.person = instance.walker[self.route]
        self._first_period = self.shapes.argmax(axis=1)[self.shape]
        #: Stays × periods: those over which it must say exactly when the person is in.
        self._spans = np.where(
            chooses[self.route, None],
            instance.days[instance.day[self._first_period]],
            self.shapes[self.shape],
        )

        self.stays = model.variables(0, np.ones(len(self.route)), self.made)
        stay, period = np.nonzero(self.shapes[self.shape])
        entry = np.searchsorted(routes, self.route[stay]) * instance.periods + period
        require(self.stays[stay].summed_by(entry, len(wanting)) - wanting, least=0, most=0)
        spans = self.person * instance.periods + self._spans.argmax(axis=1)
        spans, span = np.unique(spans, return_inverse=True)
        require(self.stays.summed_by(span, len(spans))[np.bincount(span) > 1], most=1)

    # Between plans and values

    def made(self, plan: Assignment) -> Flags:
        """Whether a plan has each stay."""
        same = (plan.present[self.person] & self._spans == self.shapes[self.shape]).all(axis=1)
        return same & self.instance.chosen(plan.route)[self.route]

    def flows(self, plan: Assignment, among: Flags | None = None) -> Ints:
        """Give the arcs' values in a plan, from all its stays or from those `among` some."""
        stays = np.flatnonzero(self.made(plan) if among is None else self.made(plan) & among)
        arcs = self._arc(stays, plan.place[self.person[stays], self._first_period[stays]])
        return np.bincount(arcs, minlength=len(self.arc_place))

    def places(self, values: Floats, keeping: Ints) -> Ints:
        """Deal out the arcs' places. `keeping` has pairs of a stay and the arc that it must get."""
        left, waiting = self.arcs.at(values).round().astype(int), self.stays.at(values) > 0.5
        np.subtract.at(left, keeping[1], 1)
        waiting[keeping[0]] = False
        others = np.flatnonzero(waiting)
        stays = np.append(keeping[0], others[np.argsort(self.demand[others], kind="stable")])
        arcs = np.append(keeping[1], np.arange(len(left)).repeat(left))
        place = np.full(self.instance.available.shape, NONE)
        row, period = np.nonzero(self.shapes[self.shape[stays]])
        place[self.person[stays[row]], period] = self.arc_place[arcs[row]]
        return place

    def fix(self, model: Blocks, plan: Assignment, free: Flags) -> None:
        """Leave people at their desks on each day in which none of their slots is `free`."""
        instance, program = self.instance, model.program
        settled = ~instance.days_in(free)[self.person, instance.day[self._first_period]]
        program.restrict(self.stays[settled], *[self.made(plan)[settled]] * 2)
        staying = self.flows(plan, settled)
        moving = np.bincount(self.demand, ~settled)[self.arc_demand]
        program.restrict(self.arcs, staying, staying + moving)

    # Previous seats

    def keeping(self, model: Blocks) -> tuple[Linear, Ints, Ints]:
        """Add a variable for each stay that can be at a previous seat.

        Give the variables, their pairs of stay and arc, and how many slots each keeps.
        """
        pools, require = self.instance.pools, model.program.require
        offices = pools.office[self.arc_place].tolist()
        arc_at = {key: arc for arc, key in enumerate(zip(self.arc_demand, offices, strict=True))}
        slots: dict[tuple[int, int], int] = defaultdict(int)
        before = np.where(self.shapes[self.shape], pools.previous[self.person], NONE)
        for stay, period in np.argwhere(before != NONE).tolist():
            if (arc := arc_at.get((self.demand[stay], before[stay, period]))) is not None:
                slots[stay, arc] += 1
        stay, arc = pairs = np.array(list(slots), int).reshape(-1, 2).T

        def kept(plan: Assignment) -> Flags:
            place = plan.place[self.person[stay], self._first_period[stay]]
            return self.made(plan)[stay] & (place == self.arc_place[arc])

        keeps = model.variables(0, np.ones(len(stay)), kept)
        for whole, part in ((self.stays, stay), (self.arcs, arc)):
            require((keeps.summed_by(part, len(whole)) - whole)[np.unique(part)], most=0)
        return keeps, pairs, np.array(list(slots.values()), int)

    def _arc(self, stays: Ints, places: Ints) -> Ints:
        keys = self.demand[stays] * self.instance.pools.places + places
        return np.searchsorted(self._arc_key, keys)


def _shapes(state: Ints, most: int) -> Iterator[tuple[int, ...]]:
    """Give the shapes of a day whose periods are closed (0), open (1) or pinned (2)."""
    free, pinned = np.flatnonzero(state == 1).tolist(), np.flatnonzero(state == 2).tolist()
    for size in range(0 if pinned else 1, min(len(free), most - len(pinned)) + 1):
        yield from (tuple(sorted([*pinned, *more])) for more in combinations(free, size))
