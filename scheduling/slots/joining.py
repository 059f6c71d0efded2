"""Whether one more person fits into a dated period, and when they would arrive."""

import datetime as dt
from collections.abc import Iterable

from django.utils.translation import gettext as _

import optimization
from scheduling.models import Allocation, Policy
from scheduling.periods.timetable import Period
from scheduling.planning.arrivals import NoTimeLeft, Times, fit_one_more
from scheduling.planning.cohorts import CohortChecker
from scheduling.slots.changes import Stay

#: Who is in, each with their arrival and departure times if they have any.
Present = list[tuple[Allocation, Times | None]]


class NoRoom(ValueError):
    """The message names the rule but no colleague, so it may be shown to the one who asked."""


class Doorkeeper:
    """Asks the checker about cohorts of these allocations, under one policy."""

    def __init__(self, policy: Policy, allocations: Iterable[Allocation]) -> None:
        self._policy = policy
        self._checker = CohortChecker(policy, allocations)

    def obstacles(
        self, joiner: Allocation, cohort: Iterable[Allocation]
    ) -> list[optimization.Violation]:
        """The rules that joining would break. A fault among the others is no bar."""
        key = joiner.person.key
        return [f for f in self._checker.faults([*cohort, joiner]) if key in f.people]

    def admit(self, joiner: Allocation, period: Period, present: Present) -> Times | None:
        """The joiner's times, where arrivals are staggered. Raises `NoRoom`."""
        if joiner.person.key not in self._checker.posed.people:
            raise NoRoom(_("Your office is closed or cannot be reached."))
        if obstacles := self.obstacles(joiner, (allocation for allocation, _times in present)):
            raise NoRoom(_why(obstacles[0].rule))
        try:
            return fit_one_more(self._policy, period, joiner, present)
        except NoTimeLeft as error:
            raise NoRoom(str(error)) from None


def stay_of(
    allocation: Allocation, start: dt.datetime, end: dt.datetime, times: Times | None
) -> Stay:
    arrive = leave = None
    if times:
        arrive, leave = start + dt.timedelta(seconds=times[0]), end - dt.timedelta(seconds=times[1])
    where = allocation.floor, allocation.room, allocation.route_words
    return Stay(start, end, arrive, leave, *where)


def _why(rule: optimization.Rule) -> str:
    return {
        optimization.Rule.CAPACITY: _("Your office is full then."),
        optimization.Rule.SEPARATION: _("An office too close to yours is in use then."),
        optimization.Rule.SEGMENT_LIMIT: _("A stairwell or corridor on your route is full then."),
    }.get(rule, _("Your floor, its ventilation zone or the building is full then."))
