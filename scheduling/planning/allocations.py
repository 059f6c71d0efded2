"""Writes a plan's cohorts, seats and routes into a rota's allocations."""

import uuid
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from django.db.models import Prefetch, QuerySet

from buildings import store
from buildings.models import Building
from buildings.routing import Route, Visit
from buildings.routing.route import ENTRANCE
from scheduling.models import Allocation, Rota, Seat
from scheduling.models.rota import Placement
from scheduling.planning.problem import Posed, Seats
from scheduling.planning.workplaces import Workplace

# Centimetres are finer than any drawing of a route needs.
_DECIMALS = 2
_COPIED = [field.name for field in Placement._meta.fields]
_OF_AN_ENTRANCE = ("place", "floor", "there", "back", "length")

Line = list[list[float]]


@dataclass(frozen=True, kw_only=True)
class StoredRoute(Route):
    """A route as a placement keeps it: its segments, its directions and its entrance."""

    directions: str

    @classmethod
    def kept_in(cls, placement: Placement) -> "StoredRoute":
        entrance = stored_entrance(placement)
        return cls(
            segments=frozenset(placement.route_segments),
            length=placement.route_length,
            visits=(entrance,) if entrance else (),
            directions=placement.route_words,
        )

    def words(self) -> str:
        return self.directions


def stored_entrance(placement: Placement) -> Visit | None:
    if not (kept := placement.route_entrance):
        return None
    return Visit(kind=ENTRANCE, **kept | {walk: tuple(kept[walk]) for walk in ("there", "back")})


def allocations_for(
    rota: Rota,
    posed: Posed,
    cohorts: Sequence[Iterable[str]],
    choices: Mapping[str, int],
    seats: Seats = (),
) -> list[Allocation]:
    """One for everybody in the problem, unsaved. Those with no period may still claim one.

    An allocation's own place is where the person sits most. The rest are its `other_seats`.
    """
    sittings: dict[str, dict[Workplace, list[int]]] = defaultdict(lambda: defaultdict(list))
    for index, cohort in enumerate(cohorts):
        for key in cohort:
            sittings[key][posed.place_of(key, seats[index] if seats else {})].append(index)
    fields = cache(lambda place, route: placement_fields(place, route, rota.building))

    def placed(key: str, place: Workplace) -> dict[str, Any]:
        return fields(place, posed.route_of(key, place, choices))

    allocations = []
    for entry in posed.problem.people:
        sitting = sittings[entry.id]
        by_use = sorted(sitting, key=lambda place: -len(sitting[place]))
        usual, *others = by_use or [posed.place_of(entry.id, {})]
        allocation = Allocation(
            rota=rota,
            person=posed.people[entry.id],
            periods=sorted(index for periods in sitting.values() for index in periods),
            pinned=sorted(entry.pinned),
            **placed(entry.id, usual),
        )
        allocation.other_seats = [
            Seat(allocation=allocation, periods=sitting[place], **placed(entry.id, place))
            for place in others
        ]
        allocations.append(allocation)
    return allocations


def placement_fields(place: Workplace, route: Route, building: Building) -> dict[str, Any]:
    """What an allocation or a seat copies of a place and of the route from it."""
    drawn = _drawn_segments(building, building.revision)
    lines, visit = defaultdict(list), route.entrance
    for floor, line in filter(None, map(drawn, sorted(route.segments))):
        lines[floor].append(line)
    return {
        "office": place.office,
        "floor": place.floor,
        "room": place.office.room,
        "desk": place.desk,
        "desk_name": place.desk.name if place.desk else "",
        "route_words": route.words(),
        "route_length": route.length,
        "route_segments": sorted(route.segments),
        "route_lines": dict(lines),
        "route_entrance": {name: getattr(visit, name) for name in _OF_AN_ENTRANCE} if visit else {},
        "revision": building.revision,
    }


def save_allocations(allocations: Sequence[Allocation]) -> None:
    """Add them and their seats to their rota, in place of any that the same people have there."""
    seats = [seat for allocation in allocations for seat in allocation.other_seats]
    Allocation.objects.bulk_create(
        allocations,
        update_conflicts=True,
        unique_fields=["rota", "person"],
        update_fields=["periods", "pinned", "times", *_COPIED],
    )
    replaced = Seat.objects.filter(allocation__in=allocations).exclude(
        pk__in=[seat.pk for seat in seats if seat.pk]
    )
    replaced.filter(slots__isnull=True).delete()
    replaced.update(periods=[])
    Seat.objects.bulk_create(seat for seat in seats if seat.pk is None)


def copy_allocations(source: Rota, draft: Rota) -> None:
    """Give a new draft the periods, seats and routes of another rota."""
    allocations = list(source.allocations.prefetch_related("seats"))
    for allocation in allocations:
        seats = allocation.other_seats
        allocation.pk, allocation.rota = None, draft
        for seat in seats:
            seat.pk, seat.allocation = None, allocation
    save_allocations(allocations)


def stored_allocations(rota: Rota) -> QuerySet[Allocation]:
    """With their people and seats, but without the lines of their routes."""
    seats = Prefetch("seats", Seat.objects.defer("route_lines"))
    rows = rota.allocations.select_related("person__office__floor", "person__desk__floor")
    unread = (f"person__{place}__floor__outline" for place in ("office", "desk"))
    return rows.defer("route_lines", "person__office__shape", *unread).prefetch_related(seats)


def stored_seats(
    posed: Posed, rota: Rota, allocations: Iterable[Allocation]
) -> list[dict[str, str]]:
    """For each period of a rota, the offices of those who share desks, where these still exist."""
    ids = {(p.office.pk, p.desk and p.desk.pk): id_ for id_, p in posed.workplaces.items()}
    seats: list[dict[str, str]] = [{} for _period in rota.timetable.periods]
    for allocation in allocations:
        key = allocation.person.key
        if key in posed.choices and posed.choices[key].is_pool:
            for index in allocation.periods:
                placement = allocation.placement_in(index)
                if id_ := ids.get((placement.office_id or 0, placement.desk_id)):
                    seats[index][key] = id_
    return seats


def route_choice(allocation: Placement, routes: Sequence[Route]) -> int:
    """Which of a person's routes they were given. After a refit, the nearest match."""
    if len(routes) == 1:
        return 0
    matches = [
        (route.segments == set(allocation.route_segments), route.words() == allocation.route_words)
        for route in routes
    ]
    return matches.index(max(matches))


@lru_cache(maxsize=4)
def _drawn_segments(
    building: Building, revision: uuid.UUID
) -> Callable[[int], tuple[str, Line] | None]:
    """By a segment's number, its floor and points. Most segments are on many routes."""
    segments = {segment.id: segment for segment in store.load(building)[1].segments}

    @cache
    def drawn(number: int) -> tuple[str, Line] | None:
        segment = segments[number]
        points = [[round(x, _DECIMALS), round(y, _DECIMALS)] for x, y in segment.line.coords]
        return (segment.floor, points) if segment.to_floor is None else None

    return drawn
