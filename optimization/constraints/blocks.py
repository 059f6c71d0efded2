"""Variables for presence and turns, over blocks of periods, on which every rule is written."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csr_array, eye_array, kron

from optimization.arrays import Floats, Ints
from optimization.instance import Assignment, Instance
from optimization.milp.linear import Linear
from optimization.milp.program import Program

#: What a family of variables means: their values in any given plan.
Meaning = Callable[[Assignment], NDArray[Any]]


class Blocks:
    """Vectors with an entry for each block are laid out row by row, as `ravel` does."""

    def __init__(self, instance: Instance, *, pooled: bool) -> None:
        self.instance = instance
        self.program = Program()
        self.blocks = 1 if pooled else instance.periods
        self.width = instance.periods // self.blocks
        self._meanings: list[tuple[Linear, Meaning]] = []

        #: People × blocks: the most periods that each can be in.
        self.open = np.minimum(self.pool(instance.available), instance.most[:, None])
        #: People × blocks.
        self.present = self.variables(
            self.pool(instance.pinned), self.open, lambda plan: self.pool(plan.present)
        )
        self.turns = self.over_blocks(self.present)

        #: For each possible turn, whose it is and how many of theirs come before it.
        self.taker, self.earlier = np.nonzero(np.arange(instance.periods) < instance.most[:, None])
        taker, earlier = self.taker, self.earlier
        #: Whether each is taken. Later turns are never worth more, so they are taken in order.
        self.taken = self.variables(
            earlier < instance.least[taker],
            1,
            lambda plan: earlier < plan.turns[taker],
            integer=False,
        )
        self.program.require(self.by_taker(self.taken) - self.turns, least=0, most=0)

    def variables(
        self,
        lower: ArrayLike,
        upper: ArrayLike,
        meaning: Meaning,
        *,
        integer: bool = True,
        leading: bool = False,
    ) -> Linear:
        variables = self.program.variables(lower, upper, integer=integer, leading=leading)
        self._meanings.append((variables, meaning))
        return variables

    def values(self, plan: Assignment) -> Floats:
        """Give the variables' values in a plan."""
        values = np.zeros(self.program.size)
        for variables, meaning in self._meanings:
            variables.assign(values, meaning(plan))
        return values

    def worth_of_turns(self, worth: Floats) -> Linear:
        """Give each person's total, where `worth` has that of their first, second, ... turn."""
        return self.by_taker(self.taken * worth[self.taker, self.earlier])

    def worth_of_slots(self, worth: Floats) -> Linear:
        """Give the slots' total worth. In a pooled model, everyone has their best periods."""
        if self.width == 1:
            return (self.present * worth).total()
        best_first = -np.sort(np.where(self.instance.available, -worth, np.inf), axis=1)
        return self.worth_of_turns(best_first).total()

    def pool(self, by_period: NDArray[Any]) -> Ints:
        """Sum the columns of each block."""
        by_block = by_period.reshape(len(by_period), self.blocks, self.width)
        return by_block.sum(axis=2).round().astype(int)

    def entries(self, rows: NDArray[Any]) -> Ints:
        """Give the places of these rows in a vector with an entry for each block."""
        return rows[:, None] * self.blocks + np.arange(self.blocks)

    def in_each_block(self, matrix: csr_array, values: Linear) -> Linear:
        return values.summed(kron(matrix, eye_array(self.blocks), format="csr"))

    def over_blocks(self, values: Linear) -> Linear:
        return values.summed_by(np.arange(len(values)) // self.blocks, len(values) // self.blocks)

    def by_taker(self, values: Linear) -> Linear:
        return values.summed_by(self.taker, self.instance.people)
