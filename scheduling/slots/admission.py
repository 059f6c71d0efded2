"""Puts one more person in a period before the independent checker."""

from collections.abc import Iterable

import optimization
from scheduling.models import Allocation, Policy, Seat
from scheduling.periods.timetable import Period
from scheduling.planning.arrivals import NoTimeLeft, Times, fit_one_more
from scheduling.planning.cohorts import CohortChecker
from scheduling.slots.joining import NoRoom
from scheduling.slots.reasons import Reason

_REASONS = {
    optimization.Rule.CAPACITY: Reason.FULL,
    optimization.Rule.SEPARATION: Reason.TOO_CLOSE,
    optimization.Rule.SEGMENT_LIMIT: Reason.ROUTE_FULL,
}


class AdmissionCheck:
    """Judges placements under one policy. It shares no logic with `RunningCount`."""

    def __init__(self, policy: Policy, allocations: Iterable[Allocation] = ()) -> None:
        self._policy, self._checker = policy, CohortChecker(policy, allocations)

    def obstacles(
        self, joiner: Allocation | Seat, cohort: Iterable[Allocation | Seat]
    ) -> list[optimization.Violation]:
        """The rules that joining would break. A fault among the others is no bar."""
        return [f for f in self._checker.faults([*cohort, joiner]) if joiner.person.key in f.people]

    def admit(
        self, joiner: Allocation, period: Period, present: list[tuple[Allocation, Times | None]]
    ) -> Times | None:
        """The joiner's times, where arrivals are staggered. Raises `NoRoom`."""
        if joiner.office is None or joiner.office.closed:
            raise NoRoom(Reason.CLOSED)
        if obstacles := self.obstacles(joiner, (allocation for allocation, _times in present)):
            raise NoRoom(_REASONS.get(obstacles[0].rule, Reason.LIMIT))
        try:
            return fit_one_more(self._policy, period, joiner, present)
        except NoTimeLeft as error:
            raise NoRoom(str(error)) from None
