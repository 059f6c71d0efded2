"""Work with the linear relaxation's optimal face.

The relaxations here nearly always have the integer optimum's value, though their vertices are often
fractional. By complementary slackness, the solutions of that value are exactly those that leave
every variable with a reduced cost, and every constraint with a dual, at its bound. Finding an
integer point on that face is much easier than branching on the objective, and is its own proof.

The face is also the best way to hold one goal while pursuing the next: it shrinks the program,
where a constraint on the goal's value would add a dense and badly conditioned row.
"""

from dataclasses import dataclass, field

import numpy as np
from scipy.sparse import csr_array

from optimization.arrays import Flags, Floats
from optimization.milp.engine import Outcome, Relaxation, relax
from optimization.milp.linear import Linear
from optimization.milp.parallel import each
from optimization.milp.part import TOLERANCE, Effort, minimise_part, narrow
from optimization.milp.program import Part, Program
from optimization.watch import Watch

__all__ = ["TOLERANCE", "Effort", "Minimum", "minimise", "relax_in_parts"]


@dataclass(frozen=True)
class Minimum(Outcome):
    #: For each variable, whether it is in a part whose minimum is not proven.
    doubtful: Flags = field(default_factory=lambda: np.ones(1, bool))

    @property
    def proven(self) -> bool:
        return not self.doubtful.any()


def minimise(
    program: Program,
    objective: Linear,
    start: Floats | None,
    watch: Watch,
    effort: Effort | None = None,
    *,
    nodes: int | None = None,
    gap: float = TOLERANCE,
    among: Flags | None = None,
    provisional: bool = False,
) -> Minimum:
    """Improve on `start`, and narrow the program so that no later solution does worse.

    Each independent part is solved by itself, with the `effort` or else within `nodes` and `gap`.
    A `provisional` call leaves the parts that it does not prove as they are. A later call can
    then take up just those, `among` the doubtful variables.
    """
    effort, cost = effort or Effort(nodes, gap), objective.coefficients(program.size)
    values = program.lower.copy() if start is None else start.copy()
    touching = None if start is None else (cost != 0) & (True if among is None else among)
    parts = list(program.parts(touching))
    gaps, doubtful = 0.0, np.zeros(program.size, bool)

    def solve(part: Part, watch: Watch) -> tuple[Outcome, Relaxation]:
        own_start = None if start is None else start[part.columns]
        return minimise_part(part.program, cost[part.columns], own_start, watch, effort)

    for part, (outcome, relaxation) in zip(parts, each(solve, parts, watch), strict=True):
        if outcome.values is None:
            return Minimum(None, np.inf if outcome.infeasible else -np.inf)
        values[part.columns] = outcome.values
        own_cost = cost[part.columns]
        value = float(own_cost @ outcome.values)
        gaps += max(0, value - outcome.bound)
        doubtful[part.columns] = unproven = value > outcome.bound + 2 * effort.gap
        if provisional and unproven:
            continue
        slack = value - relaxation.bound
        if slack <= TOLERANCE or (effort.integral and slack < np.inf):
            narrow(program, part, own_cost, relaxation, slack)
        if slack > TOLERANCE and own_cost.any():
            row = csr_array((own_cost, part.columns, [0, len(own_cost)]), shape=(1, program.size))
            program.hold(Linear(row, np.zeros(1)), value)
    return Minimum(values, objective.at(values)[0] - gaps, doubtful)


def relax_in_parts(
    program: Program, objective: Linear, watch: Watch, *, hold: float | None = None
) -> Outcome:
    """Solve just the linear relaxation, and narrow the program to its optimal face.

    Given a value to `hold`, narrow it instead to the whole-numbered solutions that cost no more.
    The values of parts that have no cost are then left out.
    """
    cost, values = objective.coefficients(program.size), program.lower.copy()
    parts = list(program.parts(None if hold is None else cost != 0))
    relaxations = each(lambda part, own: relax(part.program, cost[part.columns], own), parts, watch)
    solved = all(relaxation.values is not None for relaxation in relaxations)
    for part, relaxation in zip(parts, relaxations, strict=True):
        values[part.columns] = relaxation.values if solved else 0
    outcome = Outcome(values, objective.at(values)[0]) if solved else Outcome()
    slack = 0.0 if hold is None else hold - outcome.bound
    if solved:
        for part, relaxation in zip(parts, relaxations, strict=True):
            narrow(program, part, cost, relaxation, slack)
    if hold is not None and slack > TOLERANCE:
        program.hold(objective, hold)
    return outcome
