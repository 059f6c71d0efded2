"""Minimise by way of the linear relaxation's optimal face.

The relaxations here nearly always have the integer optimum's value, though their vertices are often
fractional. By complementary slackness, the solutions of that value are exactly those that leave
every variable with a reduced cost, and every constraint with a dual, at its bound. Finding an
integer point on that face is much easier than branching on the objective, and is its own proof.

The face is also the best way to hold one goal while pursuing the next: it shrinks the program,
where a constraint on the goal's value would add a dense and badly conditioned row.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
from scipy.sparse import csr_array

from optimization.arrays import Flags, Floats
from optimization.milp.engine import Outcome, Relaxation, branch, relax
from optimization.milp.linear import Linear
from optimization.milp.parallel import each
from optimization.milp.program import ROUNDING, Part, Program
from optimization.watch import Watch

#: Costs that differ by less are equal.
TOLERANCE = 1e-6
#: A face with integer points gives one up almost at once.
FACE_NODES = 20
#: The search near a vertex frees its fractional variables, then those that share a row with them.
NEAR_ROUNDS = 2
#: Longer rows, such as a floor's limit, would free everything at once.
LOCAL_ROW = 20
#: Freeing more of the face than this saves nothing.
MOSTLY = 0.7
DIVE_NODES = 20
#: The part of a unit of cost that is allowed for rounding, when a bound is raised to a whole one.
UNIT_MARGIN = 1e-3


@dataclass(frozen=True)
class Minimum(Outcome):
    #: For each variable, whether it is in a part whose minimum is not proven.
    doubtful: Flags = field(default_factory=lambda: np.ones(1, bool))

    @property
    def proven(self) -> bool:
        return not self.doubtful.any()


@dataclass(frozen=True)
class Effort:
    """How to go about one minimisation."""

    #: The limit on each part's branching. 0 allows none beyond the face.
    nodes: int | None = None
    #: A solution that is this near its bound is proven.
    gap: float = TOLERANCE
    #: Whether only solutions matter in which every variable is whole, declared so or not.
    integral: bool = False
    #: Whether to look for a good solution near the vertex, where the face has none.
    dive: bool = False


def minimise(
    program: Program,
    objective: Linear,
    start: Floats | None,
    watch: Watch,
    effort: Effort = Effort(),
) -> Minimum:
    """Improve on `start`, and narrow the program so that no later solution does worse.

    Each independent part is solved by itself.
    """
    cost = objective.coefficients(program.size)
    values = program.lower.copy() if start is None else start.copy()
    parts = list(program.parts(touching=None if start is None else cost != 0))
    gaps, doubtful = 0.0, np.zeros(program.size, bool)

    def solve(part: Part, watch: Watch) -> tuple[Outcome, Relaxation]:
        own_start = None if start is None else start[part.columns]
        return _minimise_part(part.program, cost[part.columns], own_start, watch, effort)

    for part, (outcome, relaxation) in zip(parts, each(solve, parts, watch), strict=True):
        if outcome.values is None:
            return Minimum(None, np.inf if outcome.infeasible else -np.inf)
        values[part.columns] = outcome.values
        own_cost = cost[part.columns]
        value = float(own_cost @ outcome.values)
        gaps += max(0, value - outcome.bound)
        doubtful[part.columns] = value > outcome.bound + 2 * effort.gap
        slack = value - relaxation.bound
        if slack <= TOLERANCE or (effort.integral and slack < np.inf):
            _narrow(program, part, own_cost, relaxation, slack)
        if slack > TOLERANCE and own_cost.any():
            row = csr_array((own_cost, part.columns, [0, len(own_cost)]), shape=(1, program.size))
            program.hold(Linear(row, np.zeros(1)), value)
    return Minimum(values, objective.at(values)[0] - gaps, doubtful)


def relax_in_parts(
    program: Program, objective: Linear, watch: Watch, *, hold: float | None = None
) -> Outcome:
    """Solve just the linear relaxation, and narrow the program to its optimal face.

    Given a value to `hold`, narrow it instead to the whole-numbered solutions that cost no more.
    """
    cost, values = objective.coefficients(program.size), program.lower.copy()
    parts = list(program.parts(touching=None if hold is None else cost != 0))

    def solve(part: Part, watch: Watch) -> Relaxation:
        return relax(part.program, cost[part.columns], watch)

    relaxations = list(each(solve, parts, watch))
    outcome = Outcome()
    if all(relaxation.values is not None for relaxation in relaxations):
        for part, relaxation in zip(parts, relaxations, strict=True):
            values[part.columns] = relaxation.values
        outcome = Outcome(values, objective.at(values)[0])
    slack = 0.0 if hold is None else hold - outcome.bound
    if outcome.values is not None:
        for part, relaxation in zip(parts, relaxations, strict=True):
            _narrow(program, part, cost, relaxation, slack)
    if hold is not None and slack > TOLERANCE:
        program.hold(objective, hold)
    return outcome


def _minimise_part(
    program: Program, cost: Floats, best: Floats | None, watch: Watch, effort: Effort
) -> tuple[Outcome, Relaxation]:
    if not cost.any():  # Any solution will do.
        return branch(program, cost, watch, nodes=effort.nodes), Relaxation()
    cheapest = np.where(cost < 0, program.upper, program.lower)
    if best is not None and cost @ best <= cost @ cheapest + TOLERANCE:
        # No constraint stands in the way, so the costs are their own reduced costs.
        corner = Relaxation(best, float(cost @ cheapest), cost, np.zeros(len(program.least)))
        return Outcome(best, corner.bound), corner
    relaxation = relax(program, cost, watch)
    if relaxation.values is None:
        return Outcome(best, relaxation.bound if best is None else cost @ cheapest), Relaxation()

    unit = _unit(cost) if effort.integral else 0.0
    gap = max(effort.gap, unit * (1 - UNIT_MARGIN))

    def rounded(bound: float) -> float:
        return unit * np.ceil(bound / unit - UNIT_MARGIN / 2) if unit else bound

    def better(found: Floats | None) -> Floats | None:
        return found if found is not None and (best is None or cost @ found < cost @ best) else best

    bound = max(relaxation.bound, rounded(relaxation.bound))

    def settled() -> bool:
        return best is not None and cost @ best <= bound + effort.gap

    if not settled() and bound <= relaxation.bound + TOLERANCE:
        best = better(_integer_point_on_face(program, cost, relaxation, watch))
    if effort.dive:
        for near in _near_vertex(program, relaxation):
            if not settled():
                best = better(branch(near, cost, watch, gap=gap, nodes=DIVE_NODES).values)
    if not settled() and effort.nodes != 0:
        if effort.integral and best is not None:
            program = _face(program, cost, relaxation, float(cost @ best) - relaxation.bound)
        outcome = branch(program, cost, watch, gap=gap, nodes=effort.nodes, hint=best)
        if not outcome.infeasible or best is None:
            bound = max(bound, rounded(outcome.bound))
        best = better(outcome.values)
    return Outcome(best, bound), relaxation


def _unit(cost: Floats) -> float:
    """Give the greatest common divisor of the costs, or 0 if they are not round numbers."""
    hundredths = cost * 100
    if abs(hundredths - hundredths.round()).max() > ROUNDING:
        return 0.0
    return float(np.gcd.reduce(hundredths.round().astype(int))) / 100


def _integer_point_on_face(
    program: Program, cost: Floats, relaxation: Relaxation, watch: Watch
) -> Floats | None:
    """Search near the relaxation's vertex first, and the whole face only if that fails."""
    vertex = relaxation.values
    assert vertex is not None
    if not _fractional(program, vertex).any():
        return vertex
    face = _face(program, cost, relaxation, 0.0)
    for near in _near_vertex(face, relaxation):
        if (found := branch(near, 0 * cost, watch, nodes=1).values) is not None:
            return found
    return branch(face, 0 * cost, watch, nodes=FACE_NODES).values


def _fractional(program: Program, values: Floats) -> Flags:
    return program.integer & (abs(values - values.round()) > TOLERANCE)


def _near_vertex(program: Program, relaxation: Relaxation) -> Iterator[Program]:
    """Fix what is whole at the vertex, as RENS does, and then ever less of it."""
    vertex = relaxation.values
    assert vertex is not None
    loose = _fractional(program, vertex)
    links = abs(program.matrix[np.diff(program.matrix.indptr) <= LOCAL_ROW])
    for _ in range(NEAR_ROUNDS):
        held = program.integer & ~loose
        near = program.copy()
        near.lower[held] = near.upper[held] = vertex[held].round()
        if near.freedom > program.freedom * MOSTLY:
            return
        yield near
        loose |= (links @ loose > 0) @ links > 0


def _face(program: Program, cost: Floats, relaxation: Relaxation, slack: float) -> Program:
    face = program.copy()
    everything = Part(face, np.arange(face.size), np.arange(len(face.least)))
    _narrow(face, everything, cost, relaxation, slack)
    return face


def _narrow(whole: Program, part: Part, cost: Floats, relaxation: Relaxation, slack: float) -> None:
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
