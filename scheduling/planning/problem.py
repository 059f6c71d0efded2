"""States a building, its staff and a policy as a problem for the solver."""

import datetime as dt
import uuid
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from django.utils.translation import gettext as _

import optimization
from buildings import store
from buildings.models import Building, Space
from buildings.routing import Route
from scheduling.models import Person, Policy
from scheduling.planning.offices import Offices
from scheduling.planning.seating import Choice, KnownRoute, Seating, router_for
from scheduling.planning.space_rules import space_rules
from scheduling.planning.weeks import Week
from scheduling.planning.workplaces import Workplace, owned_places, workplaces_of

Periods = Mapping[str, frozenset[int]]
#: For each period, the office of each person. Only those who share desks need be in it.
Seats = Sequence[Mapping[str, str]]


class PlanningError(ValueError):
    """There is nothing to plan, or what was planned no longer applies."""


@dataclass(frozen=True)
class Posed:
    """A problem, with the way back from its ids to the building."""

    policy: Policy
    problem: optimization.Problem
    revision: uuid.UUID
    #: By id. Unnamed people who have never been on a rota are not saved yet.
    people: Mapping[str, Person]
    #: The room of each of the problem's offices.
    offices: Mapping[str, Space]
    #: By person id, in the order of the problem's routes. In a pool, those from its first place.
    routes: Mapping[str, tuple[Route, ...]]
    #: By person id, a sentence on why they are not in the problem.
    left_out: Mapping[str, str]
    warnings: tuple[str, ...]
    #: The desk or room behind each of the problem's offices.
    workplaces: Mapping[str, Workplace] = field(default_factory=dict)
    #: By person id, where they may sit.
    choices: Mapping[str, Choice] = field(default_factory=dict)
    #: The first and the last day that it is meant for, where these are known.
    on: dt.date | None = None
    until: dt.date | None = None

    def place_of(self, key: str, seats: Mapping[str, str]) -> Workplace:
        """Where someone sits, given one period's seats. With none, the first open to them."""
        routes = self.choices[key].routes
        seat = self.workplaces.get(seats.get(key, ""))
        return seat if seat and seat in routes else next(iter(routes))

    def route_of(self, key: str, place: Workplace, choices: Mapping[str, int]) -> Route:
        """The route that a plan's `choices` give someone from a place."""
        routes = self.choices[key].routes[place]
        return routes[min(choices.get(key, 0), len(routes) - 1)]


def people_to_plan(
    building: Building, on: dt.date | None = None, until: dt.date | None = None
) -> list[Person]:
    """The staff or, as in the paper, one unnamed person at each desk and in each office without.

    Staff are seated as they will be `on` the first day, which is today if it is past or not given.
    Those who have left by then, or who join after the last day, are not among them.
    """
    people = building.people.select_related("office__floor", "desk__floor", "team").defer(
        "office__floor__outline", "desk__floor__outline"
    )
    if staff := list(people.filter(unnamed=False).prefetch_related("moves").order_by("pk")):
        date = max(on or dt.date.min, building.today())
        last = max(until or dt.date.max, date)
        return [
            person.on(date)
            for person in staff
            if person.active
            and (person.ends_on or date) >= date
            and (person.starts_on or last) <= last
        ]
    saved = {person.key: person for person in people}
    return [
        saved.get(place.key) or unnamed_person(building, place)
        for place in workplaces_of(building).seats
        if not place.closed
    ]


def unnamed_person(building: Building, place: Workplace) -> Person:
    """Someone who stands for a desk or an office, not yet saved."""
    # A room has at most one unnamed person of its own, so those at its desks have no office.
    office = None if place.desk else place.office
    return Person(building=building, office=office, desk=place.desk, unnamed=True)


def pose(
    policy: Policy,
    *,
    people: Iterable[Person] | None = None,
    floor: str | None = None,
    pinned: Periods | None = None,
    previous: Periods | None = None,
    on: dt.date | None = None,
    until: dt.date | None = None,
    whole_rooms: bool = False,
    known: KnownRoute | None = None,
) -> Posed:
    """The problem for `people_to_plan`, or for `people`, or for those of them on one floor.

    With `whole_rooms`, a room with desks is one office that holds as many people.
    """
    building, rules, week = policy.building, space_rules(policy), Week(policy)
    if floor is not None:
        _require_floor(building, floor)
    if people is None:
        people = owners = people_to_plan(building, on, until)
    else:
        people = list(people)
        may_share = any(p.pools for p in people) or store.load(building)[0].desks
        owners = people_to_plan(building, on, until) if may_share else []
    owned = owned_places(owners, workplaces_of(building))
    seating = Seating(policy, owned, floor=floor, whole_rooms=whole_rooms, known=known)
    choices, left_out = seating.seat(people)
    seated = {person.key: person for person in people if person.key in choices}

    places = Offices(rules, choices.values())
    entries = tuple(
        replace(
            places.seat(week.person(person), choices[key]),
            pinned=(pinned or {}).get(key, frozenset()),
        )
        for key, person in seated.items()
    )
    timetable = week.timetable
    problem = replace(
        places.problem(entries, seated, choices),
        periods=len(timetable.periods),
        period_names=tuple(map(timetable.label, timetable.periods)),
        days=week.days,
        fewest_journeys=policy.fewest_journeys,
        patterns=week.patterns,
        access=optimization.Access(policy.access),
        teams=week.teams(seated.values(), {entry.id for entry in entries if entry.pool}),
        previous={key: periods for key, periods in (previous or {}).items() if key in seated},
    )
    missing = [
        _("The building has no usable %(kind)s, so no route visits one.") % {"kind": kind}
        for kind in router_for(policy).missing
    ]
    return Posed(
        policy=policy,
        problem=problem,
        revision=building.revision,
        people=seated,
        offices={id_: place.office for place, id_ in places.ids.items()},
        routes={key: next(iter(choice.routes.values())) for key, choice in choices.items()},
        left_out=left_out,
        warnings=(*missing, *week.warnings(seated.values()), *left_out.values()),
        workplaces={id_: place for place, id_ in places.ids.items()},
        choices=choices,
        on=on,
        until=until,
    )


def _require_floor(building: Building, floor: str) -> None:
    names = [known.name for known in store.load(building)[0].floors]
    if floor not in names:
        raise PlanningError(
            _("%(building)s has no floor “%(floor)s”. Its floors are: %(floors)s.")
            % {"building": building, "floor": floor, "floors": ", ".join(names)}
        )
