"""Bounded variables with linear constraints, and the independent parts that they fall into."""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import csr_array, vstack
from scipy.sparse.csgraph import connected_components

from optimization.arrays import Flags, Floats, Ints
from optimization.milp.linear import Linear, widened

#: A call costs about as much as solving this many variables, so smaller parts share one.
SMALLEST_PART = 200
ROUNDING = 1e-9


@dataclass
class Program:
    """`lower <= x <= upper` and `least <= matrix @ x <= most`."""

    lower: Floats = field(default_factory=lambda: np.empty(0))
    upper: Floats = field(default_factory=lambda: np.empty(0))
    integer: Flags = field(default_factory=lambda: np.empty(0, bool))
    matrix: csr_array = field(default_factory=lambda: csr_array((0, 0)))
    least: Floats = field(default_factory=lambda: np.empty(0))
    most: Floats = field(default_factory=lambda: np.empty(0))
    #: The few integer variables that decide most of a solution, and are branched on first.
    leading: Flags = field(default_factory=lambda: np.empty(0, bool))

    @property
    def rows(self) -> int:
        return len(self.least)

    @property
    def size(self) -> int:
        return len(self.lower)

    @property
    def freedom(self) -> int:
        """How many integer variables are not yet fixed."""
        return int((self.integer & (self.lower < self.upper)).sum())

    def copy(self) -> "Program":
        lower, upper, least, most = map(np.copy, (self.lower, self.upper, self.least, self.most))
        return Program(lower, upper, self.integer, self.matrix, least, most, self.leading)

    def variables(
        self, lower: ArrayLike, upper: ArrayLike, *, integer: bool = True, leading: bool = False
    ) -> Linear:
        """Add a variable for each pair of bounds. Equal bounds give a constant instead."""
        low, high = (bound.ravel().astype(float) for bound in np.broadcast_arrays(lower, upper))
        free = low != high
        first, count = self.size, int(free.sum())
        self.lower = np.append(self.lower, low[free])
        self.upper = np.append(self.upper, high[free])
        self.integer = np.append(self.integer, np.full(count, integer))
        self.leading = np.append(self.leading, np.full(count, leading))
        self.matrix = widened(self.matrix, self.size)
        entries = np.ones(count), first + np.arange(count), np.append(0, np.cumsum(free))
        return Linear(csr_array(entries, shape=(len(low), self.size)), np.where(free, 0, low))

    def require(
        self, values: Linear, *, least: ArrayLike = -np.inf, most: ArrayLike = np.inf
    ) -> None:
        self.matrix = csr_array(vstack([self.matrix, widened(values.terms, self.size)]))
        self.least = np.append(self.least, np.ravel(least) - values.constant)
        self.most = np.append(self.most, np.ravel(most) - values.constant)

    def restrict(self, variables: Linear, lower: ArrayLike, upper: ArrayLike) -> None:
        """Tighten the bounds of those of these expressions that are plain variables."""
        columns, plain = variables.terms.indices, np.diff(variables.terms.indptr) > 0
        self.lower[columns] = np.maximum(self.lower[columns], np.ravel(lower)[plain])
        self.upper[columns] = np.minimum(self.upper[columns], np.ravel(upper)[plain])

    def hold(self, cost: Linear, value: float) -> None:
        """Keep a cost from rising above a value that it has.

        The allowance for rounding must stay well below the 1e-6 that HiGHS itself allows. At just
        that figure, HiGHS has been seen to cut off the optimum and call what is left proven.
        """
        self.require(cost, most=value + ROUNDING * (1 + abs(value) / 1000))

    def whole_rows(self) -> Flags:
        """Whether each constraint has only whole numbers, and so a whole slack."""
        fractions = self.matrix.copy()
        fractions.data = fractions.data % 1
        whole_bounds = (self.least == self.least.round()) & (self.most == self.most.round())
        return whole_bounds & (fractions.sum(axis=1) == 0)

    def admits(self, values: Floats) -> bool:
        """Whether these values keep every bound and constraint."""
        rows, margin = self.matrix @ values, 100 * ROUNDING
        within = (self.lower <= values + margin) & (values <= self.upper + margin)
        return bool(
            within.all() and ((self.least <= rows + margin) & (rows <= self.most + margin)).all()
        )

    def extent(self, values: Linear) -> tuple[Floats, Floats]:
        """Give the least and the most that the variables' bounds allow these expressions."""
        middle = values.at((self.lower + self.upper) / 2)
        swing = abs(widened(values.terms, self.size)) @ (self.upper - self.lower) / 2
        return middle - swing, middle + swing

    def parts(self, touching: Flags | None = None) -> Iterator["Part"]:
        """Split what is still open into parts that share no constraint, such as floors.

        Given `touching`, leave out the parts that have none of those variables.
        """
        lowest, highest = self.extent(Linear(self.matrix, np.zeros(len(self.least))))
        rows = np.flatnonzero((lowest < self.least - ROUNDING) | (highest > self.most + ROUNDING))
        columns = np.flatnonzero(self.lower != self.upper)
        matrix = self.matrix[rows][:, columns]
        matrix.eliminate_zeros()
        fixed = self.matrix @ np.where(self.lower == self.upper, self.lower, 0)

        # A node for each variable and then for each constraint, joined where there is a term.
        row, column = matrix.nonzero()
        nodes = len(columns) + len(rows)
        graph = csr_array((np.ones(len(row)), (len(columns) + row, column)), shape=(nodes, nodes))
        count, component = connected_components(graph, directed=False)
        wanted = np.ones(count, bool)
        if touching is not None:
            wanted = np.bincount(component[: len(columns)], touching[columns], count) > 0
        sizes = np.bincount(component[: len(columns)], minlength=count) * wanted
        part = np.where(wanted, (np.cumsum(sizes) - sizes) // SMALLEST_PART, -1)[component]
        for number in np.unique(part[part >= 0]):
            own_columns, own_rows = np.split(part == number, [len(columns)])
            c, r = columns[own_columns], rows[own_rows]
            program = Program(
                self.lower[c],
                self.upper[c],
                self.integer[c],
                matrix[own_rows][:, own_columns],
                self.least[r] - fixed[r],
                self.most[r] - fixed[r],
                self.leading[c],
            )
            yield Part(program, c, r)


@dataclass(frozen=True)
class Part:
    program: Program
    #: Where its variables and constraints are in the whole.
    columns: Ints
    rows: Ints
