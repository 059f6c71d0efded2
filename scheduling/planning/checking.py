"""Puts stored rotas before the independent checker."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from django.utils.translation import gettext as _

import optimization
from buildings.floorplan import Way
from buildings.routing import Route
from scheduling.models import Allocation, Person, Policy, Rota
from scheduling.planning.allocations import (
    StoredRoute,
    allocations_for,
    route_choice,
    stored_allocations,
    stored_seats,
)
from scheduling.planning.arrivals import Staggered, Times, stagger_rota
from scheduling.planning.problem import Posed, Seats, pose
from scheduling.planning.seating import KnownRoute, router_for
from scheduling.planning.workplaces import Workplace, workplaces_of

# A page is waiting for these times.
_RESTAGGER_SECONDS = 2.0


@dataclass(frozen=True)
class Review:
    """A rota held against the building, the staff and its rules as they are now."""

    rota: Rota
    posed: Posed
    cohorts: Sequence[Sequence[str]]
    choices: dict[str, int]
    verdict: optimization.Verdict
    #: Sentences on what no longer applies at all, which the checker cannot know.
    outdated: tuple[str, ...]
    #: By person id, the arrival and departure times that the rota has stored.
    times: Mapping[str, Mapping[str, Times]] = field(default_factory=dict)
    seats: Seats = ()

    @property
    def faults(self) -> list[str]:
        return [*self.outdated, *map(self.describe, self.verdict.violations)]

    @property
    def warnings(self) -> list[str]:
        return [*self.posed.warnings, *self.staggered.warnings]

    def describe(self, violation: optimization.Violation) -> str:
        if violation.period is None:
            return violation.text
        timetable = self.rota.timetable
        return f"{timetable.label(timetable.periods[violation.period])}: {violation.text}"

    def with_seats(self, seats: Seats) -> "Review":
        """The same cohorts at these seats, checked again."""
        verdict = optimization.check(self.posed.problem, self.cohorts, self.choices, seats)
        return replace(self, seats=seats, verdict=verdict)

    @cached_property
    def staggered(self) -> Staggered:
        """The stored times where they still hold, and new ones for the other periods."""
        return stagger_rota(
            self.posed,
            self.cohorts,
            self.choices,
            seats=self.seats,
            kept=self.times,
            time_limit=_RESTAGGER_SECONDS,
        )

    @property
    def stale(self) -> bool:
        """Whether `allocations` may differ from those that the rota has stored."""
        stored = all(isinstance(routes[0], StoredRoute) for routes in self.posed.routes.values())
        return not stored or any(
            self.staggered.times.get(key, {}) != self.times.get(key) for key in self.posed.people
        )

    def allocations(self) -> list[Allocation]:
        """The rota's allocations, unsaved, with today's offices, routes and times."""
        allocations = allocations_for(self.rota, self.posed, self.cohorts, self.choices, self.seats)
        return self.staggered.fill(allocations)


def review(rota: Rota) -> Review:
    """Check a rota: a draft against its policy as edited since, a published one against its own."""
    policy, outdated = rota.as_planned, []
    if rota.is_draft and rota.policy:
        if rota.policy.timetable == rota.timetable:
            policy = rota.policy
            policy.building = rota.building
        else:
            outdated.append(_("The policy's days or periods have changed since this was planned."))

    stored = {allocation.person.key: allocation for allocation in stored_allocations(rota)}
    posed = pose(
        policy,
        pinned={key: frozenset(a.pinned) for key, a in stored.items()},
        on=rota.starts_on,
        until=rota.ends_on,
        known=_stored_routes(rota, policy, stored),
    )
    seats = stored_seats(posed, rota, stored.values())
    cohorts: list[list[str]] = [[] for _period in rota.timetable.periods]
    choices = {}
    for key, allocation in stored.items():
        if key in posed.people:
            routes = posed.choices[key].routes
            place = workplaces_of(rota.building).find(allocation.office_id, allocation.desk_id)
            choices[key] = route_choice(
                allocation, routes[place] if place and place in routes else posed.routes[key]
            )
            for index in allocation.periods:
                cohorts[index].append(key)
        elif allocation.periods and (key in posed.left_out or allocation.person.unnamed):
            # Staff who have left since are no fault: they get no slots.
            changed = _("The staff or the offices have changed since this was planned.")
            outdated.append(posed.left_out.get(key, changed))
    verdict = optimization.check(posed.problem, cohorts, choices, seats)
    times = {key: allocation.times for key, allocation in stored.items()}
    faults = tuple(dict.fromkeys(outdated))
    return Review(rota, posed, cohorts, choices, verdict, faults, times, seats)


def _stored_routes(
    rota: Rota, policy: Policy, stored: Mapping[str, Allocation]
) -> KnownRoute | None:
    """Spares the search for each route that nothing can have changed since it was stored."""
    router, planned = router_for(policy), rota.as_planned
    walks = [(rules.visits, rules.detour) for rules in (policy, planned)]
    if walks[0] != walks[1] or any(space.team for space in router.plan.spaces):
        return None
    stairs = {segment.id for segment in router.network.segments if segment.way == Way.STAIRS}

    def known(person: Person, place: Workplace) -> Route | None:
        allocation = stored.get(person.key)
        if (
            allocation
            and (allocation.revision, allocation.place_key) == (rota.building.revision, place.key)
            and allocation.route_entrance is not None
            and not allocation.other_seats
            and (not person.step_free or stairs.isdisjoint(allocation.route_segments))
        ):
            return StoredRoute.kept_in(allocation)
        return None

    return known
