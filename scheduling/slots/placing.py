"""Where each person of a rota could sit and walk under a period's conditions."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property

from django.db.models import Prefetch

from buildings.routing import Route, Visit
from scheduling.models import Allocation, Person, Rota, Seat
from scheduling.models.rota import Placement
from scheduling.periods.timetable import Period
from scheduling.planning.allocations import placement_fields, stored_entrance
from scheduling.planning.space_rules import space_rules
from scheduling.planning.weeks import Week
from scheduling.planning.workplaces import Workplace, workplaces_for
from scheduling.slots.facts import Conditions, Facts
from scheduling.slots.reasons import Reason
from scheduling.slots.routes import NOTHING, barred_segments, routes_to

#: The fields of a placement that depend on how a revision numbers its segments.
_NUMBERED = ("route_segments", "route_entrance", "revision")


class Placer:
    """Hands out placements: those that the rota has where they serve, and otherwise new ones.

    A new one is unsaved, and is handed out again for the same place and route.
    """

    def __init__(self, rota: Rota, facts: Facts, allocations: Iterable[Allocation]) -> None:
        self.rota, self.facts, self.policy = rota, facts, rota.as_planned
        self.rules = space_rules(self.policy)
        self.allocations = {allocation.person_id: allocation for allocation in allocations}
        # Stored placements whose route is the same on today's floor plan, numbered anew.
        self._renumbered: list[Placement] = []
        self._complete = False
        self._week = Week(self.policy)
        self._revision = rota.building.revision
        self._seats: dict[int, list[Seat]] = {}
        self._options: dict[object, dict[str, Workplace]] = {}
        self._planned_on: dict[tuple[int, int], set[str]] = {}
        self._entrances: dict[object, tuple[Placement, Visit | None]] = {}
        self._examined: set[int] = set()

    @classmethod
    def stored(cls, rota: Rota, facts: Facts, people: Collection[int] | None = None) -> "Placer":
        """For everyone in a saved rota, or for the people with these ids."""
        placer = cls(rota, facts, ())
        placer.include(people)
        return placer

    def include(self, people: Collection[int] | None) -> None:
        """Read the allocations that these people, or everyone, have and that it lacks."""
        if self._complete:
            return
        self._complete = people is None
        self.facts.load_people(people)
        seats = Prefetch("seats", Seat.objects.defer("route_lines"))
        rows = self.rota.allocations.defer("route_lines").prefetch_related(seats)
        for allocation in rows if people is None else rows.filter(person__in=people):
            self.allocations.setdefault(allocation.person_id, allocation)

    def open_periods(self, person: Person, asked: Collection[int] = ()) -> frozenset[int]:
        """The periods of their pattern: that of their planned periods, or else of `asked`."""
        allocation = self.allocations.get(person.pk)
        return self._week.open_periods(person, (allocation and allocation.periods) or asked)

    @cached_property
    def cohorts(self) -> dict[int, list[Allocation]]:
        """By period of the cycle, as planned."""
        cohorts = defaultdict(list)
        for _person, allocation in sorted(self.allocations.items(), key=lambda item: item[0] or 0):
            for index in allocation.periods:
                cohorts[index].append(allocation)
        return cohorts

    @cached_property
    def timed_periods(self) -> set[int]:
        """The periods of the cycle in which anyone is given times to arrive and leave."""
        if self._complete:
            times = [allocation.times for allocation in self.allocations.values()]
        else:
            times = list(self.rota.allocations.values_list("times", flat=True))
        return {int(index) for each in times for index in each}

    def planned_on(self, day: Period) -> set[str]:
        """The keys of the places that the rota fills at any time on the day of this period."""
        if (day.week, day.day) not in self._planned_on:
            periods = self.rota.timetable.periods
            indexes = [p.index for p in periods if (p.week, p.day) == (day.week, day.day)]
            places = (self.workplace(a.placement_in(i)) for i in indexes for a in self.cohorts[i])
            self._planned_on[day.week, day.day] = {place.key for place in places if place}
        return self._planned_on[day.week, day.day]

    def workplace(self, placement: Placement) -> Workplace | None:
        """None once its room or its desk has gone."""
        if placement.desk_name and placement.desk_id is None:
            return None
        return self.rules.workplaces.find(placement.office_id, placement.desk_id)

    def usual(self, person: Person, index: int) -> Placement | None:
        """What the rota gives them in a period of the cycle, or would if they were in."""
        allocation = self.allocations.get(person.pk)
        return allocation.placement_in(index) if allocation else None

    def options(
        self, person: Person, closed: frozenset[str], owned: frozenset[str] = NOTHING
    ) -> dict[str, Workplace]:
        """By key, the open places that are theirs to use."""
        key = person.office_id, person.desk_id, tuple(person.pools), closed, owned
        if key not in self._options:
            places = workplaces_for(person, self.rules.workplaces, owned, closed)
            self._options[key] = {place.key: place for place in places}
        return self._options[key]

    def holds(self, placement: Placement, person: Person, conditions: Conditions) -> bool:
        """Whether a placement is still theirs, open, and right in every word."""
        place = self.workplace(placement)
        return (
            place is not None
            and place.key in self.options(person, conditions.closed)
            and self._is_current(placement, place, person)
            and barred_segments(self.policy, person, conditions.closed).isdisjoint(
                placement.route_segments
            )
        )

    def places(
        self, person: Person, conditions: Conditions, near: Workplace | None
    ) -> Sequence[Workplace]:
        """Where they could be seated, the nearest to `near` first."""
        places = self.options(person, conditions.closed)
        if len(places) > 1:
            spare = self.options(person, conditions.closed, self.facts.owned(conditions))
            places = spare | ({near.key: near} if near and near.key in places else {})
        if near is None:
            return list(places.values())
        return sorted(
            places.values(),
            key=lambda place: (
                abs(place.office.floor.level - near.office.floor.level),
                place.office.pk != near.office.pk,
                math.dist(place.point, near.point),
            ),
        )

    def why_nowhere(self, person: Person) -> Reason:
        """For someone who has no place."""
        return Reason.CLOSED if person.office_id or person.pools else Reason.NO_PLACE

    def at(
        self, place: Workplace, person: Person, conditions: Conditions, usual: Placement | None
    ) -> Iterator[Placement]:
        """A placement for each route from a place, their usual one first."""
        same_place = usual is not None and self.workplace(usual) is place
        if usual and same_place and self.holds(usual, person, conditions):
            yield usual
        for route in routes_to(self.policy, place.key, person, conditions.closed):
            yield self._placement(person, place, route)

    def entrance(self, placement: Placement, conditions: Conditions) -> Visit | None:
        """The visit to an entrance on a placement's route, or on the most like it."""
        if placement.revision == self._revision and placement.route_entrance is not None:
            return stored_entrance(placement)
        key = id(placement), conditions.closed
        if key not in self._entrances:
            place, found = self.workplace(placement), None
            person = self.facts.person(allocation_of(placement).person_id, conditions)
            for closed in dict.fromkeys([conditions.closed, NOTHING]):
                routes = routes_to(self.policy, place.key, person, closed) if place else ()
                walked = set(placement.route_segments)
                found = found or next((r for r in routes if r.segments == walked), None)
            if place and not found:
                found = next(routes_to(self.policy, place.key, person, NOTHING), None)
            # The placement is kept, so that no other comes to have its id.
            self._entrances[key] = placement, found.entrance if found else None
        return self._entrances[key][1]

    def save_renumbered(self) -> None:
        for model in (Allocation, Seat):
            rows = [row for row in self._renumbered if isinstance(row, model) and row.pk]
            model.objects.bulk_update(rows, _NUMBERED, batch_size=200)  # type: ignore[arg-type]

    def _placement(self, person: Person, place: Workplace, route: Route) -> Placement:
        allocation, building = self.allocations.get(person.pk), self.rota.building
        if allocation is None:
            fields = placement_fields(place, route, building)
            self.allocations[person.pk] = Allocation(rota=self.rota, person=person, **fields)
            return self.allocations[person.pk]
        if person.pk not in self._seats:
            stored = allocation.seats.all() if allocation.pk else ()
            self._seats[person.pk] = [
                *allocation.other_seats,
                *(s for s in stored if not s.periods),
            ]
        seats, words = self._seats[person.pk], route.words()
        for known in (allocation, *seats):
            if (
                self.workplace(known) is place
                and known.route_words == words
                and self._is_current(known, place, person)
                and route.segments == set(known.route_segments)
            ):
                return known
        seats.append(Seat(allocation=allocation, **placement_fields(place, route, building)))
        return seats[-1]

    def _is_current(self, placement: Placement, place: Workplace, person: Person) -> bool:
        """Whether it was copied from today's floor plan, or would be the same if it were."""
        if placement.revision != self._revision and id(placement) not in self._examined:
            self._examined.add(id(placement))
            self._renumber(placement, place, person)
        return placement.revision == self._revision

    def _renumber(self, placement: Placement, place: Workplace, person: Person) -> None:
        read = "floor", "room", "desk_name", "route_words", "route_lines"
        for route in routes_to(self.policy, place.key, person, NOTHING):
            if route.words() != placement.route_words:
                continue
            fields = placement_fields(place, route, self.rota.building)
            if all(_drawn(fields[name]) == _drawn(getattr(placement, name)) for name in read):
                for name in _NUMBERED:
                    setattr(placement, name, fields[name])
                self._renumbered.append(placement)
                return


def allocation_of(placement: Placement) -> Allocation:
    allocation = placement.allocation if isinstance(placement, Seat) else placement
    assert isinstance(allocation, Allocation)
    return allocation


def _drawn(value: object) -> object:
    """A route's lines are in the order of their segments' numbers, which says nothing."""
    if isinstance(value, dict):
        return {floor: sorted(lines) for floor, lines in value.items()}
    return value
