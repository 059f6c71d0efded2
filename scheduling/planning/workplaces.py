"""Where people can sit, and which of those places are open to each person."""

import uuid
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

from django.utils.translation import gettext as _

from buildings import store
from buildings.floorplan import Kind
from buildings.models import Building, Desk, Space
from buildings.pools import ANY, folded
from scheduling.models import Person


@dataclass(frozen=True, eq=False)
class Workplace:
    """A desk, or a room as a whole. To the solver either is an office."""

    office: Space
    desk: Desk | None = None
    #: How many people it holds at once.
    capacity: int = 1
    #: Its middle: metres east and north.
    point: tuple[float, float] = (0.0, 0.0)

    def __str__(self) -> str:
        words = _("Desk %(place)s") if self.desk else _("Office %(place)s")
        return words % {"place": self.desk or self.office}

    @cached_property
    def key(self) -> str:
        return (self.desk or self.office).key

    @property
    def name(self) -> str:
        return self.desk.name if self.desk else self.office.room

    @property
    def floor(self) -> str:
        return self.office.floor.name

    @property
    def closed(self) -> bool:
        return self.office.closed or bool(self.desk and self.desk.closed)

    @property
    def pools(self) -> list[str]:
        return [*self.office.pools, *(self.desk.pools if self.desk else ())]


class Workplaces(Mapping[str, Workplace]):
    """Every room and desk of a building by its key, closed ones too."""

    def __init__(self, places: Iterable[Workplace]) -> None:
        self._places = {place.key: place for place in places}
        self._rooms = {p.office.pk: p for p in self._places.values() if not p.desk}
        self._desks = {p.desk.pk: p for p in self._places.values() if p.desk}
        self._in_room: dict[int, list[Workplace]] = defaultdict(list)
        for place in self._desks.values():
            self._in_room[place.office.pk].append(place)
        #: What people sit in: the desks, and the offices that have none.
        self.seats = [
            place
            for room in self._rooms.values()
            for place in self.desks_in(room.office) or [room] * (room.office.kind == Kind.OFFICE)
        ]
        self._painted: dict[str, list[Workplace]] = defaultdict(list)
        self._by_floor: dict[str, list[Workplace]] = defaultdict(list, {ANY: list(self.seats)})
        for place in self.seats:
            self._by_floor[folded(place.floor)].append(place)
            for pool in {folded(pool) for pool in place.pools}:
                self._painted[pool].append(place)

    def __getitem__(self, key: str) -> Workplace:
        return self._places[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._places)

    def __len__(self) -> int:
        return len(self._places)

    def find(self, office: int | None, desk: int | None = None) -> Workplace | None:
        """The desk with this row, or else the room, if the floor plan still has it."""
        return self._desks.get(desk or 0) or self._rooms.get(office or 0)

    def desks_in(self, office: Space) -> Sequence[Workplace]:
        return self._in_room.get(office.pk, ())

    def in_pool(self, name: str, owned: Collection[str]) -> Sequence[Workplace]:
        """A painted pool has all of its places. A floor and `ANY` spare those that are `owned`."""
        return self._painted.get(folded(name)) or _spare(
            self._by_floor.get(folded(name), ()), owned
        )


def workplaces_of(building: Building) -> Workplaces:
    """Repeated calls cost nothing until the floor plan changes."""
    return _workplaces(building, building.revision)


def workplaces_for(
    person: Person,
    workplaces: Workplaces,
    owned: Collection[str] = frozenset(),
    closed: Collection[str] = frozenset(),
) -> list[Workplace]:
    """Where a person may sit: their own desk, else any desk of their room, else in their pools.

    Each of those stands in for the one before it where that is closed, in the floor plan or by its
    key in `closed`. `owned` is from `owned_places`.
    """

    def choices() -> Iterator[Sequence[Workplace]]:
        if own := workplaces.find(person.office_id, person.desk_id):
            desks = workplaces.desks_in(own.office)
            if own.desk or not desks:
                yield [own]
            yield _spare(desks, owned)
        yield [place for pool in person.pools for place in workplaces.in_pool(pool, owned)]

    for places in choices():
        if found := [
            place
            for place in dict.fromkeys(places)
            if not (place.closed or place.key in closed or place.office.key in closed)
        ]:
            return found
    return []


def owned_places(people: Iterable[Person], workplaces: Workplaces) -> frozenset[str]:
    """The keys of the desks and offices that are wholly given to people as their own."""
    owners = Counter(workplaces.find(person.office_id, person.desk_id) for person in people)
    return frozenset(p.key for p, count in owners.items() if p and count >= p.capacity)


def _spare(places: Sequence[Workplace], owned: Collection[str]) -> Sequence[Workplace]:
    """Those that are nobody's own. Where all are, they are shared while their owners are out."""
    return [place for place in places if place.key not in owned and not place.closed] or places


@lru_cache(maxsize=8)
def _workplaces(building: Building, revision: uuid.UUID) -> Workplaces:
    plan = store.load(building)[0]
    middles = {space.key: space.shape.centroid for space in plan.spaces}
    middles |= {desk.key: desk.point for desk in plan.desks}
    floors = building.floors.defer("outline").in_bulk()
    rooms = Space.objects.filter(floor__building=building).defer("shape").in_bulk()
    desks = list(Desk.objects.filter(space__in=rooms).defer("point"))
    for row in (*rooms.values(), *desks):
        row.floor = floors[row.floor_id]
    open_desks = Counter(desk.space_id for desk in desks if not desk.closed)
    with_desks = {desk.space_id for desk in desks}

    def place(office: Space, desk: Desk | None, capacity: int) -> Iterator[Workplace]:
        # A row that the plan lacks was saved a moment ago, under a newer revision.
        if middle := middles.get((desk or office).key):
            yield Workplace(office, desk, capacity, (middle.x, middle.y))

    places: list[Workplace] = []
    for room in rooms.values():
        held = open_desks[room.pk] if room.pk in with_desks else room.capacity
        held = 1 if held is None else held
        places += place(room, None, held if room.limit is None else min(held, room.limit))
    for desk in desks:
        desk.space = rooms[desk.space_id or 0]
        places += place(desk.space, desk, 1)
    return Workplaces(places)
