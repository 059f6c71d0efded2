"""Draws a cohort, on one floor or in the whole building: the places in use and their routes."""

import uuid
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import chain
from typing import Any, NamedTuple

from django.db.models import F, QuerySet
from django.utils.safestring import SafeString

from buildings import store
from buildings.drawing import Mark, Tower, Trace, draw_floor, draw_stack, shade_key, shaded_by_load
from buildings.floorplan import desk_key, space_key
from buildings.models import Building
from scheduling.models import Allocation, Rota, Seat
from scheduling.models.slot import SlotQuerySet, placed

RouteLines = Mapping[str, list[list[list[float]]]]
Stretch = tuple[tuple[float, ...], ...]


class Occupant(NamedTuple):
    """One person in one period, at their place."""

    name: str
    floor: str
    room: str
    desk_name: str
    #: Each stretch that they walk, after its floor.
    route: Sequence[tuple[str, Stretch]]


def occupants_of(building: Building, slots: SlotQuerySet) -> list[Occupant]:
    return _occupants(building, slots, "person__name", placed)


def occupants_in(rota: Rota, period: int) -> list[Occupant]:
    """Those of one period of a rota's cycle, each where they sit then."""
    seats = Seat.objects.filter(allocation__rota=rota)
    rows = seats.values_list("pk", "allocation", "periods")
    here = {pk: allocation for pk, allocation, periods in rows if period in periods}
    elsewhere = set(here.values())
    planned = rota.allocations.values_list("pk", "periods")
    usual = [pk for pk, periods in planned if period in periods and pk not in elsewhere]
    return [
        *_occupants(rota.building, rota.allocations.filter(pk__in=usual), "person__name", F),
        *_occupants(rota.building, seats.filter(pk__in=here), "allocation__person__name", F),
    ]


def _occupants(
    building: Building, rows: QuerySet, name: str, column: Callable[[str], Any]
) -> list[Occupant]:
    """A route's stored lines are slow to read, so its segments serve while the plan is the same."""
    who = name, *map(column, ("floor", "room", "desk_name"))
    found = list(rows.values_list(*who, column("revision"), column("route_segments")))
    if any(row[4] != building.revision for row in found):
        stored = rows.values_list(*who, column("route_lines"))
        return [Occupant._make((*row[:4], _stretches(row[4]))) for row in stored]
    known = _segment_stretches(building, building.revision)
    return [Occupant._make((*row[:4], [known[n] for n in row[5] if n in known])) for row in found]


@lru_cache(maxsize=8)
def _segment_stretches(building: Building, revision: uuid.UUID) -> dict[int, tuple[str, Stretch]]:
    segments = store.load(building)[1].segments
    return {s.id: (s.floor, tuple(s.line.coords)) for s in segments if s.to_floor is None}


def _stretches(route: RouteLines) -> list[tuple[str, Stretch]]:
    return [(floor, tuple(map(tuple, line))) for floor, lines in route.items() for line in lines]


def place_key(floor: str, room: str, desk_name: str = "") -> str:
    """What a drawing marks for someone: their desk if they have one, or else their room."""
    return desk_key(floor, desk_name) if desk_name else space_key(floor, room)


@dataclass(frozen=True)
class CohortDrawing:
    """With names and every route, so for the committee only."""

    building: Building
    occupants: Sequence[Occupant]

    def floor(self, name: str, *, title: str) -> SafeString:
        lines = shaded_by_load(self._walkers[name], self._most)
        return draw_places(self.building, name, self._marks, lines, title=title)

    def stack(self, *, title: str) -> list[Tower]:
        lines = {name: shaded_by_load(each, self._most) for name, each in self._walkers.items()}
        return draw_stack(*store.load(self.building), title=title, marks=self._marks, strokes=lines)

    @property
    def shades(self) -> list[tuple[str, str]]:
        return shade_key(self._most)

    @cached_property
    def _marks(self) -> dict[str, Mark]:
        names = defaultdict(list)
        for name, floor, room, desk_name, _route in self.occupants:
            names[place_key(floor, room, desk_name)].append(name)
        return {key: Mark(", ".join(filter(None, each))) for key, each in names.items()}

    @cached_property
    def _walkers(self) -> dict[str, Counter[Stretch]]:
        return _count(occupant.route for occupant in self.occupants)

    @cached_property
    def _most(self) -> int:
        return max((n for each in self._walkers.values() for n in each.values()), default=0)


def walkers(routes: Iterable[RouteLines]) -> dict[str, Counter[Stretch]]:
    """By floor, how many of these routes run along each stretch."""
    return _count(map(_stretches, routes))


def _count(routes: Iterable[Sequence[tuple[str, Stretch]]]) -> dict[str, Counter[Stretch]]:
    counts: dict[str, Counter[Stretch]] = defaultdict(Counter)
    for (floor, stretch), count in Counter(chain.from_iterable(routes)).items():
        counts[floor][stretch] = count
    return counts


def draw_places(
    building: Building,
    floor: str,
    marks: Mapping[str, Mark],
    lines: Sequence[Trace] = (),
    *,
    title: str,
    close_up: bool = False,
) -> SafeString:
    """Draw a floor of a stored building, in its units and with the names that directions use."""
    plan, network = store.load(building)
    return draw_floor(
        plan,
        floor,
        title=title,
        marks=marks,
        strokes=lines,
        close_up=close_up,
        network=network,
        units=building.units,
    )


def draw_cohort(
    building: Building, floor: str, cohort: Iterable[Allocation], *, title: str
) -> SafeString:
    """Draw these people at their usual places, for the committee."""
    occupants = [
        Occupant(a.person.name, a.floor, a.room, a.desk_name, _stretches(a.route_lines))
        for a in cohort
    ]
    return CohortDrawing(building, occupants).floor(floor, title=title)


def draw_offices(
    building: Building,
    floor: str,
    notes: Mapping[str, str],
    routes: Iterable[RouteLines],
    *,
    title: str,
    close_up: bool = False,
) -> SafeString:
    """Mark the rooms that have `notes`, and shade each stretch by the people who walk it."""
    here = walkers(routes)[floor]
    marks = {space_key(floor, room): Mark(note) for room, note in notes.items()}
    lines = shaded_by_load(here, max(here.values(), default=0))
    return draw_places(building, floor, marks, lines, title=title, close_up=close_up)
