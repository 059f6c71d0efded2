"""Turn a problem into arrays, and a plan's arrays back into names."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import fsum

import numpy as np

from optimization.arrays import Flags, Ints
from optimization.cliques import conflict_cliques
from optimization.goals import GOALS
from optimization.instance import NONE, Assignment, Instance, Patterns, Pools, Teams
from optimization.patterns import pattern_groups
from optimization.pools.places import Places, offices_in_use
from optimization.problem import Problem, Routes
from optimization.segments import members, membership, merge_segments, users_by_segment

Cohorts = tuple[tuple[str, ...], ...]
#: For each period, each person's office.
Seats = tuple[dict[str, str], ...]


def compile_problem(problem: Problem) -> Instance:
    people, periods = problem.people, problem.periods
    offices, places = offices_in_use(problem), Places(problem)
    own_routes = [
        (frozenset(),) * len(places.choices_of[p.id])
        if p.pool
        else problem.routes_at(p, p.office) or (frozenset(),)
        for p in people
    ]
    columns = [route for own in own_routes for route in own] + [p.route for p in places.all]

    def by_period(chosen: Sequence[frozenset[int]]) -> Flags:
        return membership(chosen, periods).toarray() > 0

    available = ~by_period([person.unavailable for person in people])
    pinned = by_period([person.pinned for person in people])
    patterns = _patterns(problem, by_period(list(problem.patterns.values())))
    attendable = available.sum(axis=1)
    if problem.patterns:
        allowed = patterns.allowed[patterns.group]
        attendable = (available.astype(int) @ patterns.periods.T * allowed).max(axis=1)
        available &= allowed @ patterns.periods | pinned
    wanted = np.array([periods if p.wanted is None else p.wanted for p in people], int)
    cliques = conflict_cliques(
        (offices[a], offices[b]) for a, b in problem.conflicts if a in offices and b in offices
    )
    caps = _caps(problem, own_routes, places)
    shared = {
        column
        for column, place in enumerate(places.all, len(columns) - len(places.all))
        if problem.office_capacity.get(place.office, 1) > 1
    }
    uses, lengths = merge_segments(columns, problem.segments, shared)
    alone = set(range(periods)).difference(*problem.days)
    return Instance(
        goals=tuple(goal for goal in GOALS if goal.applies(problem)),
        priority=np.array([person.priority for person in people], float),
        had=np.array([person.had for person in people], float),
        least=np.maximum(np.array([p.minimum for p in people], int), pinned.sum(axis=1)),
        most=np.minimum(wanted, attendable),
        office=np.array([NONE if p.pool else offices[p.office] for p in people], int),
        route_count=np.array([len(own) for own in own_routes], int),
        available=available,
        pinned=pinned,
        previous=by_period([problem.previous.get(person.id, frozenset()) for person in people]),
        liking=by_period([p.prefers for p in people]) * 1 - by_period([p.avoids for p in people]),
        days=by_period([*filter(None, problem.days), *(frozenset([t]) for t in sorted(alone))]),
        cliques=membership(cliques, len(offices)),
        desks=np.array([problem.office_capacity.get(office, 1) for office in offices], int),
        caps=membership(list(caps), len(columns)),
        room=np.array(list(caps.values()), int),
        teams=_teams(problem),
        patterns=patterns,
        pools=_pools(problem, places, offices, own_routes),
        uses=uses,
        lengths=lengths,
        detour=np.array(
            [extra for own in own_routes for extra in _detours(problem, own)]
            + [place.detour for place in places.all]
        ),
    )


def _teams(problem: Problem) -> Teams:
    index = {person.id: i for i, person in enumerate(problem.people)}
    teams = [team for team in problem.teams if team.people and team.together]
    days = membership([team.periods or range(problem.periods) for team in teams], problem.periods)
    return Teams(
        members=membership([[index[id_] for id_ in team.people] for team in teams], len(index)),
        together=np.array([team.together for team in teams], int),
        quorum=np.array([team.quorum for team in teams], int),
        days=days.toarray() > 0,
    )


def _patterns(problem: Problem, periods: Flags) -> Patterns:
    groups = pattern_groups(problem)
    number = {person.id: i for i, group in enumerate(groups) for person in group.people}
    allowed = [[name in group.allowed for name in problem.patterns] for group in groups]
    return Patterns(
        periods=periods,
        group=np.array([number.get(person.id, NONE) for person in problem.people], int),
        allowed=np.array(allowed, bool).reshape(len(groups), len(periods)),
    )


def _pools(
    problem: Problem, places: Places, offices: Mapping[str, int], own_routes: Sequence[Routes]
) -> Pools:
    previous = np.full((len(problem.people), problem.periods), NONE)
    for period, seats in enumerate(problem.previous_seats):
        previous[:, period] = [
            offices.get(seats[p.id], NONE) if p.pool and p.id in seats else NONE
            for p in problem.people
        ]
    choice = [
        each
        for person, own in zip(problem.people, own_routes, strict=True)
        for each in places.choices_of.get(person.id, [NONE] * len(own))
    ]
    return Pools(
        office=np.array([offices[place.office] for place in places.all], int),
        choices=membership(places.choices, len(places.all)),
        choice=np.array(choice, int),
        previous=previous,
    )


def _detours(problem: Problem, routes: Routes) -> list[float]:
    if len(routes) == 1:
        return [0.0]
    walks = [fsum(problem.segments[segment] for segment in route) for route in routes]
    return [walk - min(walks) for walk in walks]


def _caps(
    problem: Problem, own_routes: Sequence[Routes], places: Places
) -> dict[tuple[int, ...], int]:
    """Give the tightest head count on each set of columns, where it can be reached at all."""
    walker = [p for p, own in zip(problem.people, own_routes, strict=True) for _ in own]
    routes_of: dict[str, list[int]] = defaultdict(list)
    inside: dict[str, list[int]] = defaultdict(list)
    for route, person in enumerate(walker):
        routes_of[person.id].append(route)
        if not person.pool:
            inside[person.office].append(route)
    place_at = dict(enumerate(places.all, len(walker)))
    for column, place in place_at.items():
        inside[place.office].append(column)

    def under_limit(number: int) -> list[int]:
        limit = problem.limits[number]
        by_office = (column for office in limit.offices for column in inside.get(office, ()))
        return [
            *{route for id_ in limit.people for route in routes_of[id_]}.union(
                c for c in by_office if c not in place_at or number not in place_at[c].counted_in
            )
        ]

    def most_heads(group: list[int]) -> int:
        at_places = (places.most_heads[c - len(walker)] for c in group if c in place_at)
        return len({walker[c].id for c in group if c not in place_at}) + sum(at_places)

    columns = [route for own in own_routes for route in own] + [p.route for p in places.all]
    users = users_by_segment(route.intersection(problem.segment_limits) for route in columns)
    head_counts = [
        *((group, problem.office_capacity.get(office, 1)) for office, group in inside.items()),
        *((under_limit(number), limit.most) for number, limit in enumerate(problem.limits)),
        *((users.get(segment, []), most) for segment, most in problem.segment_limits.items()),
    ]
    caps: dict[tuple[int, ...], int] = {}
    for group, most in head_counts:
        if most_heads(group) > most:
            key = tuple(sorted(group))
            caps[key] = min(most, caps.get(key, most))
    return caps


def cohorts_and_routes(problem: Problem, plan: Assignment) -> tuple[Cohorts, dict[str, int]]:
    """Turn a plan's arrays back into the problem's own terms."""
    people = problem.people
    cohorts = tuple(tuple(people[i].id for i in np.flatnonzero(each)) for each in plan.present.T)
    routed = {
        pool for pool, own in problem.pools.items() if not own.isdisjoint(problem.office_routes)
    }
    routed.update(problem.pool_routes)
    routes = {
        p.id: int(route)
        for p, route in zip(people, plan.route, strict=True)
        if p.pool in routed or problem.routes_at(p, p.office)
    }
    return cohorts, routes


def seats_in(problem: Problem, instance: Instance, plan: Assignment) -> Seats:
    """Give the office of everyone who is in, for each period."""
    names = list(offices_in_use(problem))
    return tuple(
        {problem.people[i].id: names[offices[i]] for i in np.flatnonzero(offices != NONE)}
        for offices in instance.offices_in(plan).T
    )


def patterns_in(problem: Problem, instance: Instance, plan: Assignment) -> dict[str, str]:
    """Give the pattern that each person keeps to."""
    if not (names := list(problem.patterns)):
        return {}
    taken = instance.patterns.fitting(plan.present).argmax(axis=1)[instance.patterns.group]
    return {person.id: names[each] for person, each in zip(problem.people, taken, strict=True)}


def assignment_of(problem: Problem, instance: Instance, seats: Seats, route: Ints) -> Assignment:
    """Turn valid seats into arrays. This is how a plan passes between related problems."""
    offices, pools = offices_in_use(problem), instance.pools
    index = {person.id: i for i, person in enumerate(problem.people)}
    place_at = [
        dict(zip(pools.office[own].tolist(), own.tolist(), strict=True))
        for own in (members(pools.choices, each) for each in range(pools.choices.shape[0]))
    ]
    choice = pools.choice[instance.first_route + route]
    present, place = np.zeros_like(instance.available), np.full(instance.available.shape, NONE)
    for period, cohort in enumerate(seats):
        for id_, office in cohort.items():
            present[person := index[id_], period] = True
            if choice[person] != NONE:
                place[person, period] = place_at[choice[person]][offices[office]]
    return Assignment(present, route, place)
