"""A plan under construction, which knows who could still be added where."""

import numpy as np
from scipy.sparse import csr_array

from optimization.arrays import Flags, Floats, Ints
from optimization.instance import NONE, Assignment, Instance
from optimization.segments import members, one_each


class Board:
    """Everyone is on their first route."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.present = np.zeros_like(instance.available)
        self.place = np.full(self.present.shape, NONE)
        self.turns = np.zeros(instance.people, int)
        #: How many turns each is expected to end with.
        self.aim = instance.most
        self._slack = instance.room[:, None].repeat(instance.periods, axis=1)
        self._caps, self._uses = csr_array(instance.caps.T), csr_array(instance.uses.T)
        self._office = np.append(instance.office[instance.walker], instance.pools.office)
        #: Offices × columns: those that someone in the office keeps out.
        self._keeps_out = csr_array(
            instance.exclusions @ one_each(self._office, len(instance.desks))
        )
        #: Columns × periods: how many things bar each.
        self._bars = (instance.caps.T @ (self._slack == 0)).astype(int)
        #: Segments × periods: the overlap that one more user would add.
        self._price = np.zeros((len(instance.lengths), instance.periods))
        self._choice = instance.pools.choice[instance.first_route]
        self._places = self._least_contested_first()
        #: For each choice, how many more slots each of its places is expected to get.
        self._quotas = [np.zeros(len(places)) for places in self._places]
        #: Choices × periods: how many people have taken each.
        self._crowd = np.zeros((len(self._places), instance.periods))
        #: People × patterns: the most turns that each would give them.
        self.turns_in_pattern = np.minimum(
            instance.available.astype(int) @ instance.patterns.periods.T, instance.most[:, None]
        )
        #: Groups × patterns: how many things bar each.
        self._pattern_bars = (~instance.patterns.allowed).astype(int)
        if len(instance.patterns):
            too_few = self.turns_in_pattern < instance.least[:, None]
            np.add.at(self._pattern_bars, instance.patterns.group, too_few)

    def plan(self) -> Assignment:
        return Assignment(self.present, np.zeros(self.instance.people, int), self.place)

    def expect(self, turns: Ints, slots: csr_array) -> None:
        """Aim for these turns, and for so many slots of each choice at each place."""
        self.aim = turns
        self._quotas = [slots[[i]].toarray()[0, places] for i, places in enumerate(self._places)]

    def open_periods(self, person: int) -> Flags:
        instance = self.instance
        if self.turns[person] >= instance.most[person]:
            return np.zeros(instance.periods, bool)
        periods = instance.available[person] & ~self.present[person]
        periods &= self._bars[instance.first_route[person]] == 0
        if len(instance.patterns):
            periods &= self.open_patterns(person) @ instance.patterns.periods
        if instance.in_pool[person]:
            periods &= self._open_places(person).any(axis=0)
        return periods

    def open_patterns(self, person: int) -> Flags:
        return self._pattern_bars[self.instance.patterns.group[person]] == 0

    def cost(self, person: int) -> Floats:
        """Say how crowded each period is for them."""
        if self.instance.in_pool[person]:
            return (
                self._crowd[self._choice[person]] + self._crowd.sum(axis=0) / self.instance.people
            )
        return self._price[members(self._uses, self.instance.first_route[person])].sum(axis=0)

    def add(self, person: int, period: int) -> None:
        """Add a slot that is open, at the most suitable desk if they are in a pool."""
        if self.instance.in_pool[person]:
            self.place[person, period] = self._best_place(person, period)
        self._count(person, period, 1)

    def remove(self, person: int, period: int) -> None:
        self._count(person, period, -1)
        self.place[person, period] = NONE

    def _count(self, person: int, period: int, change: int) -> None:
        instance = self.instance
        self.present[person, period] = change > 0
        self.turns[person] += change
        columns = [instance.first_route[person]]
        if instance.in_pool[person]:
            columns.append(instance.routes + self.place[person, period])
            self._crowd[self._choice[person], period] += change
        for column in columns:
            for cap in members(self._caps, column).tolist():
                self._slack[cap, period] -= change
                if self._slack[cap, period] == (change < 0):  # It has just filled, or opened.
                    self._bars[members(instance.caps, cap), period] += change
        self._bars[members(self._keeps_out, self._office[columns[-1]]), period] += change
        segments = members(self._uses, columns[-1])
        self._price[segments, period] += change * instance.lengths[segments]
        if len(patterns := instance.patterns):
            self._pattern_bars[patterns.group[person]] += change * ~patterns.periods[:, period]

    def _least_contested_first(self) -> list[Ints]:
        instance, pools = self.instance, self.instance.pools
        near = np.diff(instance.exclusions.indptr)[pools.office]
        rivals = pools.choices.sum(axis=0)
        choices = (members(pools.choices, each) for each in range(pools.choices.shape[0]))
        return [own[np.lexsort((rivals[own], near[own]))] for own in choices]

    def _open_places(self, person: int) -> Flags:
        """Their places × periods. On a day that they come already, only that desk will do."""
        instance, places = self.instance, self._places[self._choice[person]]
        desk = np.where(instance.days, self.place[person], NONE).max(axis=1)[instance.day]
        free = self._bars[instance.routes + places] == 0
        return free & ((desk == NONE) | (desk == places[:, None]))

    def _best_place(self, person: int, period: int) -> int:
        """Take their previous seat, or else one that is free for as long as they may stay."""
        instance, choice = self.instance, self._choice[person]
        places, quotas = self._places[choice], self._quotas[choice]
        free = self._open_places(person)
        day = instance.days[instance.day[period]]
        stay = min(day.sum(), max(1, self.aim[person] - self.turns[person]))
        misfit = abs(free[:, day].sum(axis=1) - stay) + 0.5 / (1 + quotas)
        misfit[instance.pools.office[places] == instance.pools.previous[person, period]] = -1
        best = np.where(free[:, period], misfit, np.inf).argmin()
        quotas[best] = max(0, quotas[best] - 1)
        return int(places[best])
