"""The segment-load model: every rule and goal as linear constraints.

The model is written over *blocks* of periods. Its variables count how many periods of a block each
person is in, and a rule for one period becomes that rule summed over the block. With a block for
each period the model is exact. With all periods *pooled* in one block it is a relaxation that
decides only how many turns and which route each person gets, and how often each desk is used. That
is a fraction of the size, and free of the periods' symmetry.
"""

from copy import copy
from functools import cached_property
from typing import Any

import numpy as np

from optimization.arrays import Flags, Floats, Ints
from optimization.constraints import weeks
from optimization.constraints.blocks import Blocks
from optimization.constraints.seats import Seating
from optimization.goals import Goal
from optimization.instance import NONE, Assignment, Instance
from optimization.milp.faces import Effort, Minimum, minimise
from optimization.milp.linear import Linear
from optimization.segments import one_each
from optimization.tangents import pairs_when_spread, tangent_steps
from optimization.watch import Watch


class Model(Blocks):
    def __init__(self, instance: Instance, *, pooled: bool = False) -> None:
        super().__init__(instance, pooled=pooled)
        self.seating = Seating(self, self.on_routes) if instance.in_pool.any() else None
        self._keeping: tuple[Linear, Ints] | None = None
        self._separation()
        self._head_counts()
        weeks.team_meetings(self)
        weeks.one_pattern_each(self)

    def copy(self, with_routes_of: Instance | None = None) -> "Model":
        """Give a model that can be narrowed and extended without changing this one."""
        other = copy(self)
        other.instance = with_routes_of or self.instance
        other.program, other._meanings = self.program.copy(), self._meanings.copy()
        return other

    # The rules

    def _separation(self) -> None:
        """At most one office of a clique is occupied.

        Where an office holds one person at a time, its head count says whether it is occupied.
        Only the others need a variable.
        """
        instance, require = self.instance, self.program.require
        staff = instance.sitting.sum(axis=1)
        heads = self.in_each_block(instance.sitting, self.present)
        if self.seating:
            places = one_each(instance.pools.office, len(staff))
            # Nothing else ties those in pools to `in_use`, so their offices count as crowded.
            staff = np.where(places.sum(axis=1) > 0, np.inf, staff)
            heads += self.in_each_block(places, self.seating.placed)
        seats = np.minimum(instance.desks, staff).clip(max=instance.people)
        shared = (seats > 1) & (instance.cliques.sum(axis=0) > 0)
        occupied = heads
        if shared.any():
            in_use = self.variables(
                0,
                shared.repeat(self.blocks) * self.width,
                lambda plan: self.pool(instance.occupied(plan)),
            )
            sharers = np.flatnonzero(shared[instance.office] & ~instance.in_pool)
            their_offices = in_use[self.entries(instance.office[sharers])]
            require(self.present[self.entries(sharers)] - their_offices, most=0)
            crowded = self.entries(np.flatnonzero(shared & (seats < staff)))
            require((heads - in_use * seats.repeat(self.blocks))[crowded], most=0)
            occupied = heads * (~shared).repeat(self.blocks) + in_use
        require(self.in_each_block(instance.cliques, occupied), most=self.width)

    def _head_counts(self) -> None:
        instance = self.instance
        # Until a cap tells someone's routes apart, the model can do without them.
        if self.seating or instance.routes_matter:
            heads = self.in_each_block(instance.caps, self.walking)
        else:
            heads = self.in_each_block(instance.caps[:, instance.first_route], self.present)
        if instance.others:
            heads += self.pool(instance.others.heads)
        self.program.require(heads, most=instance.room.repeat(self.blocks) * self.width)

    @cached_property
    def on_routes(self) -> Linear:
        """Routes × blocks: a person's presence, on the one route that is chosen for them."""
        instance, require = self.instance, self.program.require
        walker = instance.walker
        choice = instance.route_count[walker] > 1
        if not choice.any():
            return self.present
        chosen = self.variables(0, choice, lambda plan: instance.chosen(plan.route))
        require(chosen.summed_by(walker, instance.people), most=1)
        walking = self.variables(
            0,
            self.open[walker] * choice[:, None],
            lambda plan: self.pool(instance.walking(plan)[: instance.routes]),
            integer=False,
        )
        require(self.over_blocks(walking) - chosen * instance.most[walker], most=0)
        walking += self.present[self.entries(walker)] * (~choice).repeat(self.blocks)
        on_any = walking.summed_by(self.entries(walker), len(self.present))
        require(on_any - self.present, least=0, most=0)
        return walking

    @property
    def walking(self) -> Linear:
        """Columns × blocks: the people on each route, and then at each place."""
        return self.on_routes.followed_by(self.seating.placed) if self.seating else self.on_routes

    # The goals

    def goal(self, goal: Goal) -> Linear:
        return goal.expression(self)

    def journeys(self) -> Linear:
        return weeks.journeys(self)

    def kept_seats(self) -> Linear:
        if not self.seating or self.width > 1:
            return self.worth_of_slots(1.0 * (self.instance.pools.previous != NONE))
        keeps, pairs, slots = self.seating.keeping(self)
        self._keeping = keeps, pairs
        return (keeps * slots).total()

    def departure_from(self, turns: Ints, routes: Ints) -> Linear:
        """Give the sum of how far each person's turns are from these.

        Where routes bear on the rules, add the turns that are taken on other routes than these.
        """
        instance = self.instance
        beyond = self.earlier >= turns[self.taker]
        departure = (self.taken * np.where(beyond, 1, -1)).total() + turns.sum()
        if instance.routes_matter:
            departure += (self.over_blocks(self.on_routes) * ~instance.chosen(routes)).total()
        return departure

    def overlap(self, around: Floats, reach: int = 2) -> Linear:
        """Give the overlap, with each block's load spread as evenly as can be over its periods.

        It is exact while each load stays within `reach` people of those `around` (segments ×
        periods), and too low beyond, so that it always gives a true bound.
        """
        instance, walking = self.instance, self.walking
        centre = self.pool(around).ravel()
        others = self.pool(instance.others.loads) if instance.others else 0 * self.pool(around)
        lowest, highest = (
            (instance.uses @ bound.reshape(-1, self.blocks) + others).round().ravel()
            for bound in self.program.extent(walking)
        )
        centre = np.clip(centre, lowest, highest).astype(int)
        steps = tangent_steps(centre, lowest, highest, self.width, reach)
        change = self.variables(
            steps.start - steps.origin,
            steps.end - steps.origin,
            lambda plan: steps.towards(self.pool(instance.loads(plan)).ravel()),
            integer=False,
        )

        loads = change.summed_by(steps.load, len(centre)) + (centre - others.ravel())
        branches, rest = instance.nested_uses
        inflow = self.in_each_block(branches, loads) + self.in_each_block(rest, walking)
        self.program.require(loads - inflow, least=0, most=0)

        lengths = instance.lengths.repeat(self.blocks)
        at_centre = lengths @ pairs_when_spread(centre, self.width)
        return (change * (lengths[steps.load] * steps.slope)).total() + at_centre

    def priced_overlap(self, around: Floats) -> Linear:
        """Give a tangent to the overlap. It ties nobody together, so the program still splits."""
        instance = self.instance
        others = np.floor(around.mean(axis=1))
        prices = (instance.lengths * others) @ instance.uses
        rebate = instance.periods * instance.lengths @ (others * (others + 1) / 2)
        return (self.over_blocks(self.walking) * prices).total() + -rebate

    def detours(self) -> Linear:
        return (self.over_blocks(self.walking) * self.instance.detour).total()

    # Between plans and values

    def minimise(
        self,
        objective: Linear,
        start: Assignment,
        watch: Watch,
        effort: Effort | None = None,
        **options: Any,
    ) -> tuple[Assignment, Minimum]:
        """Improve on a plan, and hold the model to the result. See `faces.minimise`."""
        values = self.values(start)
        outcome = minimise(self.program, objective, values, watch, effort, **options)
        assert outcome.values is not None
        unchanged = (outcome.values == values).all()
        return start if unchanged else self.assignment(outcome.values), outcome

    def assignment(self, values: Floats) -> Assignment:
        present = self.present.at(values).reshape(-1, self.blocks) > 0.5
        if not self.seating:
            return Assignment(present, self.routes(values))
        keeping = np.empty((2, 0), int)
        if self._keeping:
            keeps, pairs = self._keeping
            keeping = pairs[:, keeps.at(values) > 0.5]
        return Assignment(present, self.routes(values), self.seating.places(values, keeping))

    def routes(self, values: Floats) -> Ints:
        """Give the route that each person walks most."""
        instance = self.instance
        if not instance.has_route_choice or "on_routes" not in vars(self):
            return np.zeros(instance.people, int)
        walked = self.over_blocks(self.on_routes).at(values).round(6)
        return np.lexsort((-walked, instance.walker))[instance.first_route] - instance.first_route

    def fix(self, plan: Assignment, free: Flags) -> None:
        """Keep a plan's slots as they are, but for the `free` ones (people × periods).

        Only those who are free in every period may change their route.
        """
        instance, program = self.instance, self.program
        keeps_route = ~free[instance.walker].all(axis=1, keepdims=True)
        settled = keeps_route & ~(free[instance.walker] & instance.chosen(plan.route)[:, None])
        held = (
            self.present[~free],
            self.on_routes[settled],
            self.taken[free[self.taker].sum(axis=1) == 0],
        )
        columns = np.concatenate([variables.terms.indices for variables in held])
        program.lower[columns] = program.upper[columns] = self.values(plan)[columns]
        if self.seating:
            self.seating.fix(self, plan, free)

    def people_with(self, variables: Flags) -> Ints:
        """Give the people whose turns depend on any of these variables."""
        return np.flatnonzero(self.turns.at(variables.astype(float)) > self.turns.constant)

    def turn_range(self) -> tuple[Ints, Ints]:
        """Give the fewest and the most turns that the program still allows each person."""
        least, most = self.program.extent(self.by_taker(self.taken))
        return least.round().astype(int), most.round().astype(int)
