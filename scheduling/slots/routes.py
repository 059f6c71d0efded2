"""The routes that are open to a person while some spaces are closed."""

import uuid
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from buildings import store
from buildings.floorplan import Kind, Way
from buildings.models import Building
from buildings.routing import Route, Router, Unreachable
from scheduling.models import Person, Policy
from scheduling.models.person import WAYS_THROUGH
from scheduling.planning.seating import visits_of

NOTHING: frozenset[str] = frozenset()


def routes_to(policy: Policy, key: str, person: Person, closed: frozenset[str]) -> Iterator[Route]:
    """The shortest route from a workplace, then the others. None at all if it is cut off.

    Finding the others takes many times as long, and is put off until they are asked for.
    """
    shortest = None
    for detour in dict.fromkeys([0.0, policy.detour]):
        router = router_round(policy, closed, detour)
        try:
            routes = router.routes(key, step_free=person.step_free, team=team_of(person))
        except Unreachable:
            return
        yield from (route for route in routes if route.segments != shortest)
        shortest = routes[0].segments


def router_round(policy: Policy, closed: frozenset[str], detour: float = 0.0) -> Router:
    building, visits = policy.building, visits_of(policy)
    if not closed:
        return store.router(building, visits, detour)
    return _router_round(building, building.revision, visits, detour, closed)


def team_of(person: Person) -> str:
    return person.team.name if person.team else ""


def barred_segments(policy: Policy, person: Person, closed: frozenset[str]) -> frozenset[int]:
    """What no route of this person's may touch: closed ways, stairs, and others' facilities."""
    building, visits = policy.building, visits_of(policy)
    needs = person.step_free, team_of(person).strip().casefold()
    return _barred(building, building.revision, visits, closed, *needs)


@lru_cache(maxsize=8)
def _router_round(
    building: Building,
    revision: uuid.UUID,
    visits: tuple[str, ...],
    detour: float,
    closed: frozenset[str],
) -> Router:
    plan, network = store.load(building)
    spaces = tuple(replace(s, closed=True) if s.key in closed else s for s in plan.spaces)
    return Router(replace(plan, spaces=spaces), network, visits=visits, detour=detour)


@lru_cache(maxsize=2048)
def _barred(
    building: Building,
    revision: uuid.UUID,
    visits: tuple[str, ...],
    closed: frozenset[str],
    step_free: bool,
    team: str,
) -> frozenset[int]:
    plan, network = store.load(building)
    kept = _kept_for_teams(building, revision)
    if team and team not in kept.values():
        # Most teams have no facility of their own, and share one answer.
        return _barred(building, revision, visits, closed, step_free, "")
    shut = closed | {key for key, owner in kept.items() if owner != team}
    # A visit ends at a facility's door, so the step to the door is all that gives it away.
    doors = {
        node
        for space in plan.spaces
        if space.kind in visits and space.kind not in WAYS_THROUGH and space.key in shut
        for node in network.access.get(space.key, ())
    }
    return frozenset(
        segment.id
        for segment in network.segments
        if segment.space in closed
        or (step_free and segment.way == Way.STAIRS)
        or segment.start in doors
        or segment.end in doors
    )


@lru_cache(maxsize=8)
def _kept_for_teams(building: Building, revision: uuid.UUID) -> dict[str, str]:
    spaces = store.load(building)[0].spaces
    return {s.key: s.team.strip().casefold() for s in spaces if s.team and s.kind != Kind.OFFICE}
