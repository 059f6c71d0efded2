"""Problem in, plan out."""

from collections.abc import Callable
from itertools import islice

from optimization.checker import check
from optimization.compiling import cohorts_and_routes, patterns_in, seats_in
from optimization.milp.process import warm_up
from optimization.plan import Plan, Progress, Reason, Status
from optimization.pools.dealing import deal_desks
from optimization.problem import Problem
from optimization.reasons.counting import MOST_REASONS, miscounts
from optimization.reasons.desks import desks_short
from optimization.reasons.irreducible import irreducible_conflict
from optimization.search.overlap import NEGLIGIBLE_GAP
from optimization.search.stages import search
from optimization.validation import validate
from optimization.watch import DEFAULT_TIME_LIMIT, Watch

#: Kept back from the time limit, for the last step to wind up and for the checker.
SECONDS_A_SLOT = 1e-5
#: And for dealing out the desks, for each period of someone in a pool.
SECONDS_A_SEAT = 1e-4


def solve(
    problem: Problem,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Plan:
    """Find the lexicographically best plan that time allows, or say why there is none.

    The goals are, in order: the first of `access`, slots kept, share, wishes, journeys, seats
    kept and overlap. Both callbacks run on the calling thread, a few times a second.

    Args:
        problem: What to plan.
        time_limit: Seconds, after which the incumbent is returned. The search ends sooner once
            it has a proof or has stopped gaining.
        seed: Another may give another, equally good plan.
        progress: Is told the stage, and the value and bound of the goal in hand.
        cancelled: Once it returns true, the incumbent is returned.

    Returns:
        A plan that the checker has passed, or a `Plan` that is not `found` and says why.

    Raises:
        ProblemError: The problem is malformed or too large.
        RuntimeError: The solver's process was killed again and again.
    """
    watch = Watch(time_limit, progress, cancelled)
    warm_up()
    validate(problem)
    if reasons := miscounts(problem):
        return Plan(Status.INFEASIBLE, seconds=watch.elapsed, reasons=reasons)

    pooled = sum(bool(person.pool) for person in problem.people)
    a_period = SECONDS_A_SLOT * len(problem.people) + SECONDS_A_SEAT * pooled
    reserve = min(time_limit / 4, a_period * problem.periods)
    with watch.within(watch.remaining - reserve):
        result = search(problem, seed, watch)
        if result is Status.INFEASIBLE:
            reasons = _why_not(problem, watch)
    watch.flush()
    if isinstance(result, Status):
        return Plan(result, seconds=watch.elapsed, reasons=reasons)

    instance, plan = result.instance, result.plan
    periods, routes = cohorts_and_routes(
        problem, plan := deal_desks(problem, instance, plan, watch)
    )
    seats = seats_in(problem, instance, plan)
    verdict = check(problem, periods, routes, seats)
    if not verdict.valid:
        raise RuntimeError(f"The solver's plan breaks a rule: {verdict.violations[0].text}")
    score, worth_more = verdict.score, result.gap is None or result.gap > NEGLIGIBLE_GAP
    return Plan(
        Status.FEASIBLE if result.unproven else Status.OPTIMAL,
        periods,
        routes,
        overlap=score.overlap,
        overlap_bound=min(score.overlap, float(result.overlap_bound)),
        overlap_on_shortest_routes=result.overlap_on_shortest_routes,
        seconds=watch.elapsed,
        seats=seats,
        patterns=patterns_in(problem, instance, plan),
        wishes=score.wishes,
        journeys=score.journeys,
        journeys_bound=result.journeys_bound and min(result.journeys_bound, score.journeys),
        unproven=result.unproven,
        gap=result.gap and float(result.gap),
        cut_short=bool(worth_more and (watch.was_cancelled or watch.was_pressed)),
    )


def _why_not(problem: Problem, watch: Watch) -> tuple[Reason, ...]:
    with watch.within(watch.patience):
        shortages = (
            tuple(islice(desks_short(problem, watch), MOST_REASONS)) if problem.pools else ()
        )
    return shortages or (irreducible_conflict(problem, watch),)
