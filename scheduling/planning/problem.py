"""States a building, its staff and a policy as a problem for the solver."""

import uuid
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

import optimization
from buildings import store
from buildings.floorplan import Kind
from buildings.models import Building, Space
from buildings.routing import Route, Router, Unreachable
from scheduling.models import Person, Policy
from scheduling.periods.absences import parse_absences
from scheduling.planning.conflicts import conflict_words, conflicting_offices
from scheduling.planning.limits import head_count_limits, passages

Periods = Mapping[str, frozenset[int]]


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
    offices: Mapping[str, Space]
    #: By person id, in the order of the problem's routes.
    routes: Mapping[str, tuple[Route, ...]]
    #: By person id, a sentence on why they are not in the problem.
    left_out: Mapping[str, str]
    warnings: tuple[str, ...]


def people_to_plan(building: Building) -> list[Person]:
    """The staff or, as in the paper, one unnamed person in each office."""
    people = building.people.select_related("office__floor", "team").defer("office__floor__outline")
    if staff := list(people.filter(unnamed=False).order_by("pk")):
        return staff
    saved = {person.office_id: person for person in people}
    offices = Space.objects.filter(floor__building=building, kind=Kind.OFFICE, closed=False)
    return [
        saved.get(office.pk) or Person(building=building, office=office, unnamed=True)
        for office in offices.select_related("floor")
    ]


def pose(
    policy: Policy,
    *,
    people: Iterable[Person] | None = None,
    floor: str | None = None,
    pinned: Periods | None = None,
    previous: Periods | None = None,
) -> Posed:
    """The problem for everyone, or for `people`, or for those of them on one floor."""
    building = policy.building
    people = people_to_plan(building) if people is None else list(people)
    if floor is not None:
        _require_floor(building, floor)
        people = [p for p in people if p.office and p.office.floor.name == floor]

    router = router_for(policy)
    routes, left_out = _route_everyone(people, router)
    seated = [(p, p.office) for p in people if p.office and p.key in routes]
    office_ids = _office_ids(office for _person, office in seated)
    network = store.load(building)[1]
    limited = passages(policy)

    def segments_of(route: Route) -> frozenset[str]:
        passed = {p.id for segment in route.segments for p in limited.get(segment, ())}
        return frozenset({f"s{segment}" for segment in route.segments} | passed)

    timetable = policy.timetable
    entries = tuple(
        optimization.Person(
            id=person.key,
            name=person.name,
            office=office_ids[office.key],
            priority=person.priority,
            minimum=person.minimum * policy.cycle,
            wanted=None if person.wanted is None else person.wanted * policy.cycle,
            unavailable=frozenset(
                period.index
                for absence in parse_absences(person.unavailable)
                for period in timetable.periods
                if absence.covers(period)
            ),
            pinned=(pinned or {}).get(person.key, frozenset()),
            routes=tuple(map(segments_of, routes[person.key])),
        )
        for person, office in seated
    )
    used = {segment for entry in entries for route in entry.routes for segment in route}
    used_passages = dict.fromkeys(p for group in limited.values() for p in group if p.id in used)
    problem = optimization.Problem(
        periods=len(timetable.periods),
        access=optimization.Access(policy.access),
        people=entries,
        segments={f"s{s.id}": s.length for s in network.segments if f"s{s.id}" in used}
        | {passage.id: 0.0 for passage in used_passages},
        conflicts=tuple(
            (office_ids[first], office_ids[second])
            for first, second in conflicting_offices(policy, office_ids)
        ),
        conflict_words=conflict_words(policy),
        office_capacity={
            office_ids[office.key]: office.capacity
            for _person, office in seated
            if office.capacity not in (None, 1)
        },
        limits=head_count_limits(policy, seated),
        segment_limits={passage.id: passage.most for passage in used_passages},
        segment_names={passage.id: passage.name for passage in used_passages},
        teams=_teams(policy, (person for person, _office in seated)),
        previous={key: periods for key, periods in (previous or {}).items() if key in routes},
        period_names=tuple(map(timetable.label, timetable.periods)),
    )
    missing = [
        _("The building has no usable %(kind)s, so no route visits one.") % {"kind": kind}
        for kind in router.missing
    ]
    return Posed(
        policy=policy,
        problem=problem,
        revision=building.revision,
        people={person.key: person for person, _office in seated},
        offices={office_ids[office.key]: office for _person, office in seated},
        routes=routes,
        left_out=left_out,
        warnings=(*missing, *left_out.values()),
    )


def router_for(policy: Policy) -> Router:
    return store.router(policy.building, policy.visits, policy.detour)


def _require_floor(building: Building, floor: str) -> None:
    names = [known.name for known in store.load(building)[0].floors]
    if floor not in names:
        raise PlanningError(
            _("%(building)s has no floor “%(floor)s”. Its floors are: %(floors)s.")
            % {"building": building, "floor": floor, "floors": ", ".join(names)}
        )


def _route_everyone(
    people: Sequence[Person], router: Router
) -> tuple[dict[str, tuple[Route, ...]], dict[str, str]]:
    routes, left_out = {}, {}
    for person in people:
        office = person.office
        if office is None:
            why = _("They have no office.")
        elif office.closed:
            why = _("Office %(office)s is closed.") % {"office": office}
        else:
            try:
                team = person.team.name if person.team else ""
                routes[person.key] = router.routes(
                    office.key, step_free=person.step_free, team=team
                )
                continue
            except Unreachable as error:
                why = str(error)
        who = person.name or _("Office %(office)s") % {"office": office}
        left_out[person.key] = _("%(who)s is left out. %(why)s") % {"who": who, "why": why}
    return routes, left_out


def _office_ids(offices: Iterable[Space]) -> dict[str, str]:
    """Messages quote these, so they are plain room numbers unless floors share a number."""
    rooms = {office.key: office.room for office in offices}
    floors_with = Counter(rooms.values())
    return {key: room if floors_with[room] == 1 else key for key, room in rooms.items()}


def _teams(policy: Policy, people: Iterable[Person]) -> tuple[optimization.Team, ...]:
    members = defaultdict(set)
    for person in people:
        if person.team:
            members[person.team].add(person.key)
    return tuple(
        optimization.Team(name=team.name, people=frozenset(keys), together=weekly * policy.cycle)
        for team, keys in members.items()
        if (weekly := policy.together if team.together is None else team.together)
    )
