"""Problem in, plan out."""

from collections.abc import Callable

from optimization.checker import check
from optimization.compiling import cohorts_and_routes
from optimization.milp.process import warm_up
from optimization.plan import Plan, Progress, Status
from optimization.problem import Problem
from optimization.reasons.counting import miscounts
from optimization.reasons.irreducible import irreducible_conflict
from optimization.search.stages import search
from optimization.validation import validate
from optimization.watch import Watch

#: Kept back from the time limit, for the last step to wind up and for the checker.
SECONDS_A_SLOT = 1e-5


def solve(
    problem: Problem,
    *,
    time_limit: float = 60.0,
    seed: int = 0,
    progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Plan:
    """Give the best plan that can be found in `time_limit` seconds, or say why there is none.

    Once `cancelled` returns true, the best plan so far is returned. Both callbacks run on the
    calling thread, a few times a second. A malformed problem raises `ProblemError`.
    """
    watch = Watch(time_limit, progress, cancelled)
    warm_up()
    validate(problem)
    if reasons := miscounts(problem):
        return Plan(Status.INFEASIBLE, seconds=watch.elapsed, reasons=reasons)

    reserve = min(time_limit / 4, SECONDS_A_SLOT * len(problem.people) * problem.periods)
    with watch.within(watch.remaining - reserve):
        result = search(problem, seed, watch)
        if result is Status.INFEASIBLE:
            reasons = (irreducible_conflict(problem, watch),)
    watch.flush()
    if isinstance(result, Status):
        return Plan(result, seconds=watch.elapsed, reasons=reasons)

    periods, routes = cohorts_and_routes(problem, result.plan)
    verdict = check(problem, periods, routes)
    if not verdict.valid:
        raise RuntimeError(f"The solver's plan breaks a rule: {verdict.violations[0].text}")
    return Plan(
        Status.OPTIMAL if result.proven else Status.FEASIBLE,
        periods,
        routes,
        overlap=verdict.score.overlap,
        overlap_bound=min(verdict.score.overlap, float(result.bound)),
        overlap_on_shortest_routes=result.overlap_on_shortest_routes,
        seconds=watch.elapsed,
        wishes=verdict.score.wishes,
        journeys=verdict.score.journeys,
    )
