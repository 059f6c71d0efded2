"""The plans that do at least as well as the incumbent on the goals settled so far."""

from dataclasses import dataclass, field

import numpy as np

from optimization.goals import Goal
from optimization.instance import Assignment, Instance
from optimization.milp.faces import relax_in_parts
from optimization.model import Model
from optimization.watch import Watch

#: About as many as HiGHS settles in a fraction of a second.
FREE_SLOTS = 240
FEW_PERIODS = 3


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

    def around(self, plan: Assignment, person: int, rng: np.random.Generator) -> Model:
        """Give a neighbourhood: a few people near one in all periods, or more in a few days."""
        assert self.model
        instance = self.instance
        periods = np.zeros(instance.periods, bool)
        periods[rng.permutation(len(periods))[: rng.choice([FEW_PERIODS, len(periods)])]] = True
        periods = (instance.days @ periods)[instance.day]
        closeness = (instance.closeness(person) + 1e-6) * rng.uniform(0.5, 1, instance.people)
        free = np.zeros_like(plan.present)
        free[np.argsort(-closeness, kind="stable")[: max(2, FREE_SLOTS // periods.sum())]] = periods
        near = self.model.copy()
        near.fix(plan, free)
        return near
