"""Puts the people of one dated period before the independent checker."""

from collections.abc import Iterable
from functools import cached_property

import optimization
from buildings.routing import Route, Unreachable
from scheduling.models import Allocation, Policy, Seat
from scheduling.planning.allocations import StoredRoute, route_choice
from scheduling.planning.offices import Offices
from scheduling.planning.problem import Posed, pose
from scheduling.planning.seating import Choice, router_for
from scheduling.planning.space_rules import space_rules
from scheduling.planning.workplaces import Workplace


class CohortChecker:
    """Checks any number of cohorts against a policy's rules on space.

    Each person is taken to be where their allocation or seat puts them. What people want, and when
    they usually cannot come, are no bar to a slot that they choose themselves.
    """

    def __init__(self, policy: Policy, allocations: Iterable[Allocation] = ()) -> None:
        self._policy, self._rules = policy, space_rules(policy)
        self._allocations = list(allocations)

    @cached_property
    def posed(self) -> Posed:
        """The people of the allocations given. Its `left_out` has those who cannot come."""
        for allocation in self._allocations:
            allocation.person.office, allocation.person.desk = allocation.office, allocation.desk
        return pose(self._policy, people=(a.person for a in self._allocations))

    def faults(self, cohort: Iterable[Allocation | Seat]) -> list[optimization.Violation]:
        """The rules that these people would break by being in at the same time.

        Anyone whose place has closed or gone is not counted.
        """
        people, choices = {}, {}
        for placement in cohort:
            place = self._rules.workplaces.find(placement.office_id, placement.desk_id)
            if place and not place.closed:
                person = people[placement.person.key] = placement.person
                choices[person.key] = Choice({place: self._walked(placement, place)})
        offices = Offices(self._rules, choices.values())
        entries = tuple(
            offices.seat(optimization.Person(id=key, name=person.name), choices[key])
            for key, person in people.items()
        )
        verdict = optimization.check(offices.problem(entries, people, choices), [list(people)])
        return list(verdict.violations)

    def _walked(self, placement: Allocation | Seat, place: Workplace) -> tuple[Route, ...]:
        """Their route on today's network. It matters only where some way is limited."""
        if not self._rules.passages:
            return ()
        if placement.revision == self._policy.building.revision:
            return (StoredRoute.kept_in(placement),)
        person = placement.person
        try:
            routes = router_for(self._policy).routes(
                place.key, step_free=person.step_free, team=person.team.name if person.team else ""
            )
        except Unreachable:
            return ()
        return (routes[route_choice(placement, routes)],)
