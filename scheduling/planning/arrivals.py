"""When each person arrives and leaves, where a stairwell, lift or entrance admits only so many.

The limits come from `at_once` in the floor plan and from the policy's `stairs_at_once`. Where
there is none, nobody is given a time.
"""

import math
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache, lru_cache, partial
from typing import Any

from django.utils.translation import gettext as _

from buildings.routing import Router, Unreachable, Visit
from optimization import Plan
from optimization.arrivals import MINUTE, Outcome, Stagger, Trip, fit_in, stagger
from optimization.arrivals_check import find_crowding
from scheduling.models import Allocation, Policy
from scheduling.models.rota import Placement
from scheduling.periods.timetable import Period
from scheduling.planning.allocations import route_choice
from scheduling.planning.bottlenecks import Bottlenecks
from scheduling.planning.problem import Posed, Seats
from scheduling.planning.seating import router_for
from scheduling.planning.workplaces import Workplace

#: Seconds of search for a whole rota. Good times are found at once; the rest goes on proof.
TIME_LIMIT = 20.0

#: [seconds after a period's start at the entrance, seconds before its end at the office door]
Times = Sequence[int]


class NoTimeLeft(ValueError):
    """One more person cannot arrive or leave without crowding those whose times are fixed."""


@dataclass(frozen=True)
class Staggered:
    #: By person id, what goes into `Allocation.times`.
    times: dict[str, dict[str, list[int]]] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    def fill(self, allocations: list[Allocation]) -> list[Allocation]:
        for allocation in allocations:
            allocation.times = self.times.get(allocation.person.key, {})
        return allocations


def stagger_plan(posed: Posed, plan: Plan, *, time_limit: float = TIME_LIMIT) -> Staggered:
    """Times for every cohort of a plan that a solver has found."""
    return stagger_rota(posed, plan.periods, plan.routes, seats=plan.seats, time_limit=time_limit)


def stagger_rota(
    posed: Posed,
    cohorts: Sequence[Iterable[str]],
    choices: Mapping[str, int],
    *,
    kept: Mapping[str, Mapping[str, Times]] | None = None,
    time_limit: float = TIME_LIMIT,
    seats: Seats = (),
) -> Staggered:
    """Times for every cohort. A period whose `kept` times still hold is left as it is."""
    policy = posed.policy
    places = Bottlenecks(policy, router_for(policy))
    if not places.limits:
        return Staggered()
    if not any(routes[0].entrance for routes in posed.routes.values()):
        why = _("Arrivals are not staggered, because no route visits an entrance.")
        return Staggered(warnings=(why,) if policy.stairs_at_once else ())

    @cache
    def trips(key: str, place: Workplace) -> tuple[Trip, Trip]:
        entrance = posed.route_of(key, place, choices).entrance
        assert entrance, "Every route visits the same kinds of facility."
        return places.trips(entrance)

    deadline = time.monotonic() + time_limit
    periods = policy.timetable.periods
    times: dict[str, dict[str, list[int]]] = defaultdict(dict)
    results: dict[Period, list[Stagger]] = {}
    for period, cohort in zip(periods, cohorts, strict=True):
        index, window = str(period.index), _window(policy, period)
        seated = seats[period.index] if seats else {}
        theirs = {key: trips(key, posed.place_of(key, seated)) for key in cohort}
        if not any(trip.passages for both in theirs.values() for trip in both):
            continue
        found = {key: pair for key in theirs if (pair := (kept or {}).get(key, {}).get(index))}
        if len(found) < len(theirs) or not _hold(theirs, found, places.limits, window):
            seconds = (deadline - time.monotonic()) / (len(periods) - period.index)
            found, results[period] = _stagger_period(theirs, places.limits, window, seconds)
            if max(result.ends for result in results[period]) > _half(period):
                continue
            if not _hold(theirs, found, places.limits, _half(period)):
                raise RuntimeError(f"The staggered times of period {index} fail their check.")
        for key, pair in found.items():
            times[key][index] = list(pair)
    return Staggered(dict(times), _warnings(policy, results))


def fit_one_more(
    policy: Policy,
    period: Period,
    joiner: Placement,
    fixed: Iterable[tuple[Placement, Times | None]],
    *,
    entrance_of: Callable[[Placement], Visit | None] | None = None,
) -> list[int] | None:
    """Times for a person who joins a period, among others whose times stay. None if none is needed.

    Raises `NoTimeLeft`. Where the others overrun the window already, the newcomer may too.
    `entrance_of` gives each one's way in, where that may not be on one of the policy's routes.
    """
    places = _bottlenecks(policy)
    entrance_of = entrance_of or partial(_entrance, router=router_for(policy))
    if not places.limits or (entrance := entrance_of(joiner)) is None:
        return None
    way_in, way_out = places.trips(entrance)
    ins, outs = [], []
    for other, times in fixed:
        if times and (theirs := entrance_of(other)):
            their_in, their_out = places.trips(theirs)
            ins.append((their_in, times[0]))
            outs.append((their_out.backwards(), max(0, times[1] - their_out.backwards().seconds)))
    if not (ins or way_in.passages or way_out.passages):
        return None
    window = _window(policy, period)
    if any(wait + trip.seconds > window for trip, wait in ins + outs):
        window = _half(period)
    arrives_after = fit_in(way_in, ins, places.limits, window=window)
    out_before = fit_in(way_out.backwards(), outs, places.limits, window=window)
    if arrives_after is None or out_before is None:
        trip = way_in if arrives_after is None else way_out
        names = ", ".join(dict.fromkeys(p.place for p in trip.passages)) or entrance.place
        raise NoTimeLeft(
            _("In the %(minutes)d minutes for arriving and leaving, no time is free at %(places)s.")
            % {"minutes": window // MINUTE, "places": names}
        )
    return [arrives_after, out_before + way_out.backwards().seconds]


def staggers(policy: Policy) -> bool:
    """Whether any stairwell, lift or entrance admits only so many at once."""
    return bool(_bottlenecks(policy).limits)


def unhindered_times(policy: Policy, entrance: Visit) -> list[int] | None:
    """The times of someone who passes no limited place and so never waits, or else None."""
    way_in, way_out = _bottlenecks(policy).trips(entrance)
    return None if way_in.passages or way_out.passages else [0, way_out.backwards().seconds]


def _bottlenecks(policy: Policy) -> Bottlenecks:
    pace = policy.stairs_at_once, policy.walking_speed, policy.stair_speed, policy.lift_speed
    return _kept_bottlenecks(router_for(policy), *pace)


@lru_cache(maxsize=8)
def _kept_bottlenecks(
    router: Router, at_once: int | None, walking: float, stairs: float, lift: float
) -> Bottlenecks:
    pace = Policy(
        stairs_at_once=at_once, walking_speed=walking, stair_speed=stairs, lift_speed=lift
    )
    return Bottlenecks(pace, router)


def _entrance(allocation: Any, router: Router) -> Visit | None:
    """The visit to an entrance on the route that a person was given, if it can still be walked."""
    person = allocation.person
    try:
        routes = router.routes(
            allocation.place_key,
            step_free=person.step_free,
            team=person.team.name if person.team else "",
        )
    except Unreachable:
        return None
    return routes[route_choice(allocation, routes)].entrance


def _half(period: Period) -> int:
    """Arriving must be over before leaving begins."""
    return (period.hours.end - period.hours.start) * MINUTE // 2


def _window(policy: Policy, period: Period) -> int:
    return min(policy.arrival_window * MINUTE, _half(period))


def _stagger_period(
    trips: Mapping[str, tuple[Trip, Trip]], limits: Mapping[str, int], window: int, seconds: float
) -> tuple[dict[str, Times], list[Stagger]]:
    ins = {key: way_in for key, (way_in, _way_out) in trips.items()}
    outs = {key: way_out.backwards() for key, (_way_in, way_out) in trips.items()}
    deadline = time.monotonic() + seconds
    arriving = stagger(ins, limits, window=window, time_limit=seconds / 2)
    leaving = stagger(outs, limits, window=window, time_limit=deadline - time.monotonic())
    times = {key: (arriving.waits[key], leaving.waits[key] + outs[key].seconds) for key in trips}
    return dict(times), [arriving, leaving]


def _hold(
    trips: Mapping[str, tuple[Trip, Trip]],
    times: Mapping[str, Times],
    limits: Mapping[str, int],
    window: int,
) -> bool:
    """Whether the times, as people read them, keep the limits and the window."""
    ins = {key: way_in for key, (way_in, _way_out) in trips.items()}
    outs = {key: way_out for key, (_way_in, way_out) in trips.items()}
    return (
        all(times[key][0] + ins[key].seconds <= window for key in trips)
        and all(outs[key].seconds <= times[key][1] <= window for key in trips)
        and not find_crowding(ins, {key: times[key][0] for key in trips}, limits)
        and not find_crowding(outs, {key: -times[key][1] for key in trips}, limits)
    )


def _warnings(policy: Policy, results: Mapping[Period, Sequence[Stagger]]) -> tuple[str, ...]:
    """One sentence for each way of falling short, naming the periods concerned."""
    grouped = defaultdict(list)
    for period, both in results.items():
        outcome = max((result.outcome for result in both), key=list(Outcome).index)
        if outcome != Outcome.OPTIMAL:
            grouped[outcome, max(result.ends for result in both) <= _half(period)].append(period)

    warnings = []
    for (outcome, timed), periods in grouped.items():
        concerned = [result for period in periods for result in results[period]]
        facts = {
            "periods": _("every period")
            if len(periods) == len(policy.timetable.periods)
            else "; ".join(map(policy.timetable.label, periods)),
            "window": min(_window(policy, period) for period in periods) // MINUTE,
            "needed": math.ceil(max(result.ends for result in concerned) / MINUTE),
            "places": ", ".join(sorted({p for result in concerned for p in result.crowded}))
            or _("the longest walk"),
        }
        warnings.append(_sentence(outcome, timed) % facts)
    return tuple(warnings)


def _sentence(outcome: Outcome, timed: bool) -> str:
    if outcome == Outcome.FEASIBLE:
        return _(
            "Arrival times keep every limit, but the waiting is not proven least (%(periods)s)."
        )
    if outcome == Outcome.TOO_SHORT:
        cause = _("The arrival window of %(window)d minutes is too short for %(places)s")
    else:
        cause = _("No times within the window of %(window)d minutes were found for %(places)s")
    if timed:
        result = _("The times given keep every limit, but take up to %(needed)d minutes.")
        mend = _("Lengthen the window, or admit fewer people in a period.")
    else:
        result = _("No times are given, because arriving would take more than half the period.")
        mend = _("Admit fewer people in a period, or more at once.")
    return f"{cause} (%(periods)s). {result} {mend}"
