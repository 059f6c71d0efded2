"""Whether one more person fits into a period, and when they would arrive."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from scheduling.models import Person
from scheduling.models.rota import Placement
from scheduling.planning.arrivals import NoTimeLeft, Times, fit_one_more, staggers, unhindered_times
from scheduling.planning.space_rules import SpaceRules
from scheduling.planning.workplaces import Workplace
from scheduling.slots.facts import Conditions
from scheduling.slots.placing import Placer, allocation_of
from scheduling.slots.reasons import Reason
from scheduling.slots.weeks import DatedPeriod

#: Who is in, each with their arrival and departure times if they have any.
Present = list[tuple[Placement, Times | None]]


class NoRoom(ValueError):
    """The message names the rule but no colleague, so it may be shown to the one who asked."""


class RunningCount:
    """A running count of one period's cohort, which says at once whether one more fits."""

    def __init__(self, rules: SpaceRules) -> None:
        self._rules = rules
        self._capacity, self._conflicts = rules.capacity, rules.conflicts
        self._limits, self._has_ways = rules.limits, bool(rules.passages)
        self._places: dict[str, int] = {}
        self._heads: Counter[object] = Counter()

    def add(self, key: str, segments: Sequence[int], people: int = 1) -> None:
        """Count a person at a workplace, or with `people=-1` stop counting them."""
        self._places[key] = self._places.get(key, 0) + people
        if not self._places[key]:
            del self._places[key]
        for limit in self._limits[key]:
            self._heads[limit] += people
        for way in self._rules.ways_on(segments) if self._has_ways else ():
            self._heads[way] += people

    def obstacle(self, key: str, segments: Sequence[int] = ()) -> Reason | None:
        """The first rule that one more person at a workplace, on this route, would break."""
        if self._places.get(key, 0) >= self._capacity[key]:
            return Reason.FULL
        if not self._places.keys().isdisjoint(self._conflicts[key]):
            return Reason.TOO_CLOSE
        if any(self._heads[limit] >= limit[1] for limit in self._limits[key]):
            return Reason.LIMIT
        ways = self._rules.ways_on(segments) if self._has_ways else ()
        return Reason.ROUTE_FULL if any(self._heads[way] >= way.most for way in ways) else None


class Search:
    """Looks for places where a person fits. Where there is none, `reason` says why."""

    def __init__(
        self, placer: Placer, check: RunningCount, person: Person, conditions: Conditions
    ) -> None:
        self._placer, self._check, self._person = placer, check, person
        self._conditions = conditions
        self._reasons: set[Reason] = set()
        self._desks = False

    def among(
        self, places: Iterable[Workplace], usual: Placement | None
    ) -> Iterator[tuple[Workplace, Placement]]:
        for place in places:
            self._desks |= place.desk is not None
            reason = self._check.obstacle(place.key)
            if reason is None:
                reason = Reason.CUT_OFF
                for placement in self._placer.at(place, self._person, self._conditions, usual):
                    if not (reason := self._check.obstacle(place.key, placement.route_segments)):
                        yield place, placement
                        break
            if reason:
                self._reasons.add(reason)

    @property
    def reason(self) -> Reason:
        if not self._reasons:
            return self._placer.why_nowhere(self._person)
        reason = max(self._reasons, key=lambda reason: reason.value)
        at_desk = self._desks and reason in (Reason.FULL, Reason.TOO_CLOSE)
        return Reason.NO_DESK if at_desk else reason


def arrival_times(
    placer: Placer,
    period: DatedPeriod,
    conditions: Conditions,
    joiner: Placement,
    who_is_in: Callable[[], Present],
) -> Times | None:
    """Times for one more among those present, where arrivals are staggered. Raises `NoRoom`.

    The times of people who are planned but absent are left free if they can be, so that nobody's
    time changes whenever a colleague stays away or comes back.
    """
    if not staggers(placer.policy):
        return None

    entrance_of = partial(placer.entrance, conditions=conditions)
    index = period.period.index
    if (entrance := entrance_of(joiner)) is None:
        return None
    if times := unhindered_times(placer.policy, entrance):
        return times if index in placer.timed_periods else None
    placer.include(None)
    present = who_is_in()
    here = {allocation_of(each).person_id for each, _times in [*present, (joiner, None)]}
    absent: Present = [
        (allocation.placement_in(index), allocation.times.get(str(index)))
        for allocation in placer.cohorts[index]
        if allocation.person_id not in here
    ]
    for fixed in ([*present, *absent], present):
        try:
            return fit_one_more(
                placer.policy, period.period, joiner, fixed, entrance_of=entrance_of
            )
        except NoTimeLeft:
            continue
    raise NoRoom(Reason.NO_TIME)
