"""Hand a program to OR-Tools: GLOP for its linear relaxation, HiGHS for the program itself."""

import logging
from dataclasses import dataclass
from datetime import timedelta

import numpy as np
from ortools.math_opt import parameters_pb2, result_pb2, rpc_pb2

from optimization.arrays import Floats
from optimization.milp.process import ask
from optimization.milp.program import ROUNDING, Program
from optimization.watch import Watch

logger = logging.getLogger(__name__)

#: With this presolve rule on, HiGHS has been seen to call a feasible program infeasible.
PARALLEL_ROWS_AND_COLUMNS = 1 << 13
COSTLY_EXTRAS = (
    "mip_allow_restart",
    "mip_heuristic_run_feasibility_jump",
    "mip_heuristic_run_rens",
    "mip_heuristic_run_rins",
    "mip_heuristic_run_root_reduced_cost",
)
#: Seconds. OR-Tools takes its limit as a duration, which cannot be endless.
LONGEST_LIMIT = 1e9


@dataclass(frozen=True)
class Outcome:
    """The best solution found, if any, and a bound on the least cost."""

    values: Floats | None = None
    bound: float = -np.inf

    @property
    def infeasible(self) -> bool:
        return self.bound == np.inf


@dataclass(frozen=True)
class Relaxation(Outcome):
    reduced_costs: Floats | None = None
    duals: Floats | None = None


def relax(program: Program, cost: Floats, watch: Watch) -> Relaxation:
    """Minimise the cost with no regard for integrality."""
    if _plainly_infeasible(program):
        return Relaxation(bound=np.inf)
    if not program.size:
        return Relaxation(cost, 0.0, cost, np.zeros(len(program.least)))
    if watch.expired():
        return Relaxation()
    request = _request(program, cost, parameters_pb2.SOLVER_TYPE_GLOP)
    request.model.variables.integers.extend([False] * program.size)
    request.parameters.lp_algorithm = parameters_pb2.LP_ALGORITHM_PRIMAL_SIMPLEX
    result = _send(request, watch)
    if result.termination.reason != result_pb2.TERMINATION_REASON_OPTIMAL:
        return Relaxation(bound=np.inf if _infeasible(result) else -np.inf)
    primal, dual = result.solutions[0].primal_solution, result.solutions[0].dual_solution
    return Relaxation(
        np.array(primal.variable_values.values),
        primal.objective_value,
        np.array(dual.reduced_costs.values),
        np.array(dual.dual_values.values),
    )


def branch(
    program: Program,
    cost: Floats,
    watch: Watch,
    *,
    gap: float = 0.0,
    relative_gap: float = 0.0,
    nodes: int | None = None,
    hint: Floats | None = None,
    lean: bool = False,
) -> Outcome:
    """Minimise the cost by branch and cut, to within either gap or for so many `nodes`.

    A `lean` search suits programs with few integer variables: it spends nothing on heuristics,
    strong branching or restarts.
    """
    if _plainly_infeasible(program):
        return Outcome(bound=np.inf)
    if not program.size:
        return Outcome(np.empty(0), 0.0)
    if watch.expired():
        return Outcome()
    request = _request(program, cost, parameters_pb2.SOLVER_TYPE_HIGHS)
    request.model.variables.integers.extend(program.integer.tolist())
    request.parameters.relative_gap_tolerance = relative_gap
    request.parameters.absolute_gap_tolerance = gap
    request.parameters.highs.int_options["threads"] = 1
    request.parameters.highs.int_options["presolve_rule_off"] = PARALLEL_ROWS_AND_COLUMNS
    if lean:
        request.parameters.highs.bool_options.update(dict.fromkeys(COSTLY_EXTRAS, False))
        request.parameters.highs.int_options["mip_pscost_minreliable"] = 0
    if nodes is not None:
        request.parameters.node_limit = nodes
    if hint is not None:
        hinted = request.model_parameters.solution_hints.add().variable_values
        hinted.ids.extend(range(program.size))
        hinted.values.extend(hint.tolist())
    result = _send(request, watch)
    if _infeasible(result):
        return Outcome(bound=np.inf)
    reason, bound = result.termination.reason, result.termination.objective_bounds.dual_bound
    if reason in (result_pb2.TERMINATION_REASON_OPTIMAL, result_pb2.TERMINATION_REASON_FEASIBLE):
        values = np.array(result.solutions[0].primal_solution.variable_values.values)
        return Outcome(np.where(abs(values - values.round()) < 1e-5, values.round(), values), bound)
    return Outcome()


def _plainly_infeasible(program: Program) -> bool:
    """Catch what OR-Tools would refuse as malformed."""
    empty = np.diff(program.matrix.indptr) == 0
    return bool(
        (program.lower > program.upper).any()
        or (program.least > program.most).any()
        or (empty & ((program.least > ROUNDING) | (program.most < -ROUNDING))).any()
    )


def _infeasible(result: result_pb2.SolveResultProto) -> bool:
    # Every variable is bounded, so no program is unbounded.
    return result.termination.reason in (
        result_pb2.TERMINATION_REASON_INFEASIBLE,
        result_pb2.TERMINATION_REASON_INFEASIBLE_OR_UNBOUNDED,
    )


def _request(
    program: Program, cost: Floats, solver: "parameters_pb2.SolverTypeProto.ValueType"
) -> rpc_pb2.SolveRequest:
    request = rpc_pb2.SolveRequest(solver_type=solver)
    model = request.model
    model.variables.ids.extend(range(program.size))
    model.variables.lower_bounds.extend(program.lower.tolist())
    model.variables.upper_bounds.extend(program.upper.tolist())
    model.linear_constraints.ids.extend(range(len(program.least)))
    model.linear_constraints.lower_bounds.extend(program.least.tolist())
    model.linear_constraints.upper_bounds.extend(program.most.tolist())
    entries = program.matrix.sorted_indices().tocoo()
    model.linear_constraint_matrix.row_ids.extend(entries.row.tolist())
    model.linear_constraint_matrix.column_ids.extend(entries.col.tolist())
    model.linear_constraint_matrix.coefficients.extend(entries.data.tolist())
    model.objective.linear_coefficients.ids.extend(range(program.size))
    model.objective.linear_coefficients.values.extend(cost.tolist())
    return request


def _send(request: rpc_pb2.SolveRequest, watch: Watch) -> result_pb2.SolveResultProto:
    """Give the solver's result. An empty one claims nothing, so the search can go on without it."""
    seconds = min(watch.remaining, LONGEST_LIMIT)
    request.parameters.time_limit.FromTimedelta(timedelta(seconds=seconds))
    response = rpc_pb2.SolveResponse.FromString(ask(request.SerializeToString(), watch) or b"")
    if response.status.message:
        logger.warning("OR-Tools gave up on a program: %s", response.status.message)
    return response.result
