"""Baseline A: the model of Burtner and Murray, with a variable for each pair of offices."""

from dataclasses import dataclass
from datetime import timedelta
from itertools import combinations

from ortools.math_opt import result_pb2, rpc_pb2
from ortools.math_opt.python import mathopt

from optimization import Problem
from optimization.milp.process import ask
from optimization.watch import Watch

SOLVERS = {
    "CP-SAT": mathopt.SolverType.CP_SAT,
    "HiGHS": mathopt.SolverType.HIGHS,
    "SCIP": mathopt.SolverType.GSCIP,
}


@dataclass(frozen=True)
class Attempt:
    seconds: float
    #: None unless it is proven.
    overlap: float | None


def least_overlap(problem: Problem, offices: int, solver: str, cap: float) -> Attempt:
    """Solve for one number of offices. The time leaves out building the model."""
    model = mathopt.Model()
    used = {person.office: model.add_binary_variable() for person in problem.people}
    conflicts = set(map(frozenset, problem.conflicts))
    for a, b in combinations(problem.people, 2):
        both = used[a.office] + used[b.office]
        if {a.office, b.office} in conflicts:
            model.add_linear_constraint(both <= 1)
        elif shared := sum(problem.segments[segment] for segment in a.routes[0] & b.routes[0]):
            together = model.add_binary_variable()
            model.add_linear_constraint(both - together <= 1)
            model.objective.set_linear_coefficient(together, shared)
    model.add_linear_constraint(mathopt.fast_sum(used.values()) == offices)

    parameters = mathopt.SolveParameters(
        time_limit=timedelta(seconds=cap), relative_gap_tolerance=1e-6
    )
    request = rpc_pb2.SolveRequest(
        solver_type=SOLVERS[solver].value,
        model=model.export_model(),
        parameters=parameters.to_proto(),
    )
    watch = Watch(cap + 1)
    response = rpc_pb2.SolveResponse.FromString(ask(request.SerializeToString(), watch) or b"")
    if response.status.message:
        raise SystemExit(f"{solver} failed: {response.status.message}")
    ending = response.result.termination
    if ending.reason != result_pb2.TERMINATION_REASON_OPTIMAL:
        return Attempt(cap, None)
    return Attempt(watch.elapsed, ending.objective_bounds.primal_bound)
