"""Minimise one connected program, by the cheapest means that works."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from optimization.arrays import Flags, Floats
from optimization.milp.engine import Outcome, Relaxation, branch, relax
from optimization.milp.program import ROUNDING, Part, Program
from optimization.watch import Watch

#: Costs that differ by less are equal.
TOLERANCE = 1e-6
#: The part of a unit of cost that is allowed for rounding, when a bound is raised to a whole one.
UNIT_MARGIN = 1e-3
#: A face with integer points gives one up almost at once, and so does a vertex's surroundings.
FEW_NODES = 20
#: So many nodes on the leading variables alone cost about as much as one on them all.
LEAN_NODES = 40
#: The search near a vertex frees its fractional variables, then those that share a row with them.
NEAR_ROUNDS = 2
#: Longer rows, such as a floor's limit, would free everything at once.
LOCAL_ROW = 20
#: Freeing more of the program than this saves nothing.
MOSTLY = 0.7


@dataclass(frozen=True)
class Effort:
    """How to go about a minimisation."""

    #: The limit on each part's branching. 0 allows none beyond the face.
    nodes: int | None = None
    #: A solution that is this near its bound is proven.
    gap: float = TOLERANCE
    #: Whether only solutions matter in which every variable is whole, declared so or not.
    integral: bool = False
    #: A part with more constraints is not branched on, but searched near its relaxation's vertex.
    most_rows: float = np.inf


def minimise_part(
    program: Program, cost: Floats, best: Floats | None, watch: Watch, effort: Effort
) -> tuple[Outcome, Relaxation]:
    """Improve on the `best` solution known. The relaxation comes too, for narrowing by."""
    if not cost.any():  # Any solution will do.
        return branch(program, cost, watch, nodes=effort.nodes), Relaxation()
    cheapest = float(cost @ np.where(cost < 0, program.upper, program.lower))
    if best is not None and cost @ best <= cheapest + TOLERANCE:
        # No constraint stands in the way, so the costs are their own reduced costs.
        return Outcome(best, cheapest), Relaxation(best, cheapest, cost, np.zeros(program.rows))
    relaxation = relax(program, cost, watch)
    if relaxation.values is None:
        return Outcome(best, relaxation.bound if best is None else cheapest), Relaxation()
    search = _Search(program, cost, relaxation, best, watch, effort)
    steps = [search.try_the_face]
    if program.rows > effort.most_rows:
        steps.append(search.dive)
    elif effort.nodes != 0:
        steps += [search.branch_on_the_leading, search.branch]
    for step in steps:
        if not search.settled:
            step()
    return Outcome(search.best, search.bound), relaxation


class _Search:
    def __init__(
        self,
        program: Program,
        cost: Floats,
        relaxation: Relaxation,
        best: Floats | None,
        watch: Watch,
        effort: Effort,
    ) -> None:
        assert relaxation.values is not None
        self.program, self.cost, self.relaxation, self.best = program, cost, relaxation, best
        self.vertex, self.watch, self.effort = relaxation.values, watch, effort
        self.unit = _unit(cost) if effort.integral else 0.0
        self.gap = max(effort.gap, self.unit * (1 - UNIT_MARGIN))
        self.bound = -np.inf
        self._raise_bound(relaxation.bound)

    @property
    def settled(self) -> bool:
        best, enough = self.best, self.bound + self.effort.gap
        return best is not None and float(self.cost @ best) <= enough

    def try_the_face(self) -> None:
        """Search near the relaxation's vertex first, and the whole face only if that fails."""
        if self.bound > self.relaxation.bound + TOLERANCE:
            return
        if not self._fractional().any():
            self._offer(self.vertex)
            return
        face, any_will_do = self._within(self.relaxation.bound), 0 * self.cost
        for near in self._near_vertex(face):
            if self._offer(branch(near, any_will_do, self.watch, nodes=1).values):
                return
        self._offer(branch(face, any_will_do, self.watch, nodes=FEW_NODES).values)

    def dive(self) -> None:
        for near in self._near_vertex(self.program):
            if not self.settled:
                self._offer(
                    branch(near, self.cost, self.watch, gap=self.gap, nodes=FEW_NODES).values
                )

    def branch_on_the_leading(self) -> None:
        """Make just the leading variables whole. With those fixed, the rest is usually easy."""
        program, leading = self._promising(), self.program.leading
        if not leading.any():
            return
        relaxed = replace(program, integer=leading)
        nodes = self.effort.nodes and self.effort.nodes * LEAN_NODES
        outcome = branch(
            relaxed, self.cost, self.watch, gap=self.gap, nodes=nodes, hint=self.best, lean=True
        )
        if outcome.values is None:
            return
        self._raise_bound(outcome.bound)
        if not self.settled:
            rest = replace(program.copy(), leading=leading & False)
            rest.lower[leading] = rest.upper[leading] = outcome.values[leading]
            effort = replace(self.effort, nodes=FEW_NODES)
            self._offer(minimise_part(rest, self.cost, None, self.watch, effort)[0].values)

    def branch(self) -> None:
        nodes, best = self.effort.nodes, self.best
        outcome = branch(
            self._promising(), self.cost, self.watch, gap=self.gap, nodes=nodes, hint=best
        )
        if not outcome.infeasible or best is None:
            self._raise_bound(outcome.bound)
        self._offer(outcome.values)

    def _offer(self, found: Floats | None) -> bool:
        if found is None or (self.best is not None and self.cost @ found >= self.cost @ self.best):
            return False
        self.best = found
        return True

    def _raise_bound(self, bound: float) -> None:
        whole = self.unit * np.ceil(bound / self.unit - UNIT_MARGIN / 2) if self.unit else bound
        self.bound = max(self.bound, bound, whole)

    def _promising(self) -> Program:
        """Leave out what cannot do as well as the incumbent."""
        if self.effort.integral and self.best is not None:
            return self._within(float(self.cost @ self.best))
        return self.program

    def _within(self, value: float) -> Program:
        program = self.program.copy()
        everything = Part(program, np.arange(program.size), np.arange(program.rows))
        narrow(program, everything, self.cost, self.relaxation, value - self.relaxation.bound)
        return program

    def _fractional(self) -> Flags:
        return self.program.integer & (abs(self.vertex - self.vertex.round()) > TOLERANCE)

    def _near_vertex(self, program: Program) -> Iterator[Program]:
        """Fix what is whole at the vertex, as RENS does, and then ever less of it."""
        loose = self._fractional()
        links = abs(program.matrix[np.diff(program.matrix.indptr) <= LOCAL_ROW])
        for _ in range(NEAR_ROUNDS):
            held = program.integer & ~loose
            near = program.copy()
            near.lower[held] = near.upper[held] = self.vertex[held].round()
            if near.freedom > program.freedom * MOSTLY:
                return
            yield near
            loose |= (links @ loose > 0) @ links > 0


def narrow(whole: Program, part: Part, cost: Floats, relaxation: Relaxation, slack: float) -> None:
    """Confine the part to the relaxation's optimal face.

    With `slack` above the relaxation's value this is reduced-cost fixing: whatever can only move
    by whole steps stays at its bound if one step would cost more than the slack.
    """
    assert relaxation.reduced_costs is not None and relaxation.duals is not None
    noise, duals = TOLERANCE + 1e-10 * abs(cost).max(initial=0), relaxation.duals
    if slack > TOLERANCE:
        noise, duals = noise + slack, duals * part.program.whole_rows()
    for low, high, where, prices in (
        (whole.lower, whole.upper, part.columns, relaxation.reduced_costs),
        (whole.least, whole.most, part.rows, duals),
    ):
        high[where[prices > noise]] = low[where[prices > noise]]
        low[where[prices < -noise]] = high[where[prices < -noise]]


def _unit(cost: Floats) -> float:
    """Give the greatest common divisor of the costs, or 0 if they are not round numbers."""
    hundredths = cost * 100
    if abs(hundredths - hundredths.round()).max() > ROUNDING:
        return 0.0
    return float(np.gcd.reduce(hundredths.round().astype(int))) / 100
