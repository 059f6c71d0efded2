"""The plans that do at least as well as the incumbent on the goals settled so far."""

from dataclasses import dataclass, field, replace

import numpy as np

from optimization.arrays import Flags
from optimization.goals import Goal
from optimization.instance import Assignment, Instance
from optimization.milp.faces import relax_in_parts
from optimization.model import Model
from optimization.watch import Watch

#: About as many as HiGHS settles in a fraction of a second.
FREE_SLOTS = 240
FEW_PERIODS = 3
#: A day of more free periods has too many shapes for people in pools.
LONGEST_DAY = 4


@dataclass
class Region:
    instance: Instance
    #: The exact model, narrowed to these plans. None where it would be too large to use.
    model: Model | None
    #: The value that each settled goal must reach.
    held: dict[Goal, float] = field(default_factory=dict)

    def copy(self) -> "Region":
        return Region(self.instance, self.model and self.model.copy(), self.held.copy())

    def relaxation(self, watch: Watch) -> Model:
        """Give the pooled model, held to the settled goals as far as it can express them."""
        instance = self.instance
        if self.model:
            instance = instance.with_turns(*self.model.turn_range())
        pooled = Model(instance, pooled=True)
        for goal, value in self.held.items():
            relax_in_parts(pooled.program, -pooled.goal(goal), watch, hold=-value)
        return pooled

    def around(
        self, plan: Assignment, person: int, rng: np.random.Generator, scale: float = 1
    ) -> Model:
        """Give a neighbourhood: a few people near one in all periods, or more in a few periods."""
        instance = self.instance
        periods = self._some_periods(rng)
        closeness = (instance.closeness(person) + 1e-6) * rng.uniform(0.5, 1, instance.people)
        count = max(2, int(FREE_SLOTS * scale / periods.sum()))
        free = np.zeros_like(plan.present)
        free[np.argsort(-closeness, kind="stable")[:count]] = periods
        near = self.model.copy() if self.model else self._model_of(plan, free)
        near.fix(plan, free)
        return near

    def _some_periods(self, rng: np.random.Generator) -> Flags:
        instance = self.instance
        rank = np.argsort(rng.permutation(instance.periods))
        few = rank < rng.choice([FEW_PERIODS, instance.periods])
        if not self.model and instance.days.sum(axis=1).max() > LONGEST_DAY:
            return rank < LONGEST_DAY
        return (instance.days @ few)[instance.day]

    def _model_of(self, plan: Assignment, free: Flags) -> Model:
        instance = self.instance
        available = np.where(free, instance.available, plan.present)
        pinned = np.where(free, instance.pinned, plan.present)
        model = Model(replace(instance, available=available, pinned=pinned))
        for goal, value in self.held.items():
            model.program.hold(-model.goal(goal), -value)
        return model
