"""The exact frontier by the ε-constraint method, and the runners-up to any of its points."""

from collections.abc import Callable
from math import inf

from optimization.frontiers.cohorts import Cohort, Cohorts
from optimization.frontiers.points import Frontier, Point
from optimization.plan import Progress
from optimization.problem import Problem
from optimization.watch import DEFAULT_TIME_LIMIT, Watch
from translation import gettext_noop


def frontier(
    problem: Problem,
    *,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> Frontier:
    """Find every Pareto point of benefit against overlap, for one period.

    Args:
        problem: If it has several periods, only its rules on space count.
        time_limit: Seconds.
        progress: Is told the number of people reached, as `best`.
        cancelled: Once it returns true, the search ends.

    Returns:
        The frontier. If the search was cut short, it has the points so far and a sketch of the
        rest, and is not `complete`.

    Raises:
        ProblemError: The problem is malformed or too large.
    """
    watch = Watch(time_limit, progress, cancelled)
    sweep = _Sweep(Cohorts(problem), watch)
    with watch.within(0.9 * watch.remaining):
        # Proofs come second, so that one hard point cannot use up the time of those after it.
        sweep.run(gettext_noop("Finding the trade-offs"), thorough=False)
        sweep.run(gettext_noop("Proving the trade-offs"), thorough=True)
    watch.flush()
    return sweep.result()


def alternatives(
    problem: Problem,
    point: Point,
    *,
    count: int = 5,
    within: float = 0.05,
    differing: int = 1,
    time_limit: float = DEFAULT_TIME_LIMIT,
    cancelled: Callable[[], bool] | None = None,
) -> tuple[Point, ...]:
    """Find the runners-up to a point of the frontier, by excluding each cohort in turn.

    Args:
        problem: The problem that the point came from.
        point: The alternatives have at least its benefit.
        count: The most to give.
        within: The fraction by which their overlap may exceed the point's.
        differing: Each leaves out at least so many people of the point and of each earlier one.
        time_limit: Seconds.
        cancelled: Once it returns true, the search ends.

    Returns:
        The cohorts, best first. One is `proven` if no other such cohort is better.

    Raises:
        ProblemError: The problem is malformed or too large.
    """
    watch = Watch(time_limit, None, cancelled)
    cohorts = Cohorts(problem)
    latest = first = cohorts.cohort(point)
    found = []
    for done in range(count):
        cohorts.exclude(latest, max(1, differing))
        cohort, bound = cohorts.least_overlap(first.worth, None, watch, thorough=False)
        if bound < inf and not (cohort and cohort.meets(bound)):
            with watch.within(watch.remaining / (count - done)):
                cohort, better = cohorts.least_overlap(first.worth, cohort, watch, thorough=True)
            bound = max(bound, better)
        if cohort is None or not cohort.meets(first.overlap * (1 + within)):
            break
        found.append(cohorts.point(latest := cohort, bound))
    return tuple(found)


class _Sweep:
    """Ask for a little more worth than the last point has, until no cohort has that much."""

    def __init__(self, cohorts: Cohorts, watch: Watch) -> None:
        self.cohorts, self._watch = cohorts, watch
        self._found: list[Cohort] = []
        #: By worth: no cohort of that worth or more has less overlap.
        self._bounds: dict[int, float] = {}

    def best(self, worth: int) -> Cohort | None:
        enough = (cohort for cohort in self._found if cohort.worth >= worth)
        return min(enough, key=lambda c: (round(c.overlap, 6), -c.worth), default=None)

    def bound(self, worth: int) -> float:
        return max((bound for least, bound in self._bounds.items() if least <= worth), default=0.0)

    def run(self, stage: str, *, thorough: bool) -> None:
        watch, worth = self._watch, 0
        while not watch.expired() and (bound := self.bound(worth)) < inf:
            known = self.best(worth)
            if known is None or not known.meets(bound):
                with watch.within(watch.remaining / 4 if thorough and known else inf):
                    found, better = self.cohorts.least_overlap(
                        worth, known, watch, thorough=thorough
                    )
                self._bounds[worth] = max(bound, better)
                if found is None:
                    return
                if found is not known:
                    self._found.append(known := found)
                    # Checking now, and not at the end, keeps its time within the limit.
                    self.cohorts.point(found, better)
                watch.report(stage, int(found.plan.present.sum()))
            assert known is not None
            worth = known.worth + 1

    def result(self) -> Frontier:
        beyond = max((cohort.worth + 1 for cohort in self._found), default=0)
        if self.bound(beyond) < inf:
            self._found += self.cohorts.sketch(beyond)
        points, worth, complete = [], 0, True
        while cohort := self.best(worth):
            complete &= cohort.meets(self.bound(worth))
            if cohort.plan.present.any():
                points.append(self.cohorts.point(cohort, self.bound(cohort.worth)))
            worth = cohort.worth + 1
        return Frontier(tuple(points), complete and self.bound(worth) == inf, self._watch.elapsed)
