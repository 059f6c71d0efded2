"""Who was near a person, by the rota. It says where people were meant to be, and tracks nobody."""

import datetime as dt
import math
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from scheduling.attendance.rota_tables import Listing
from scheduling.models import Allocation, Look, Person, Seat
from scheduling.planning.workplaces import workplaces_of

LONGEST_LOOK = dt.timedelta(days=92)

Stretch = tuple[str, tuple[tuple[float, ...], ...]]


class Whereabouts(NamedTuple):
    """A placement, with its room as the floor plan has it now."""

    floor: str
    room: str
    desk: str
    #: Empty once the room has gone.
    key: str
    zone: str
    walls: Collection[str]
    route: frozenset[Stretch]


@dataclass
class Contact:
    """What one colleague shared with the person. Times are hours in the same periods."""

    person: Person
    places: dict[Whereabouts, None] = field(default_factory=dict)
    dates: set[dt.date] = field(default_factory=set)
    hours: float = 0
    room_hours: float = 0
    wall_hours: float = 0
    zone_hours: float = 0
    #: The most of the person's route that they shared in one period, in metres and as a share.
    route_metres: float = 0
    route_share: float = 0

    @property
    def closeness(self) -> tuple[float, ...]:
        return self.room_hours, self.wall_hours, self.zone_hours, self.route_share * self.hours

    @property
    def where(self) -> str:
        words = (" ".join(filter(None, [each.room, each.desk])) for each in self.places)
        return ", ".join(dict.fromkeys(words))


class Nearby(NamedTuple):
    #: The person's own.
    places: list[Whereabouts]
    periods: int
    #: The closest first.
    contacts: list[Contact]

    def table(self) -> Listing:
        header = ["name", "email", "where", "hours", "room_hours", "wall_hours", "zone_hours"]
        rows = [
            [
                *(str(c.person), c.person.email, c.where),
                *(round(each, 2) for each in (c.hours, c.room_hours, c.wall_hours, c.zone_hours)),
                *(round(c.route_metres, 1), round(100 * c.route_share)),
                *("; ".join(map(str, sorted(c.dates))), "rota, not tracking"),
            ]
            for c in self.contacts
        ]
        return Listing([*header, "route_metres", "route_percent", "dates", "source"], rows)


def look_near(person: Person, first: dt.date, last: dt.date, *, user: User) -> Nearby:
    """Those who shared a room, a wall, a ventilation zone or part of a route. The look is logged.

    The caller has made sure that `user` is on the committee. Raises `ValidationError`.
    """
    if last < first:
        raise ValidationError(_("The last day cannot be before the first."))
    if last - first >= LONGEST_LOOK:
        raise ValidationError(_("Ask about at most %d days at a time.") % LONGEST_LOOK.days)
    building = person.building
    Look.objects.create(building=building, user=user, person=person, starts_on=first, ends_on=last)

    slots = building.slots.confirmed().filter(date__range=(first, last))
    columns = "date", "part", "start", "end", "allocation", "seat"
    own = list(slots.filter(person=person).values_list(*columns))
    cohorts = {
        (date, part): list(
            slots.filter(date=date, part=part).values_list("person", "allocation", "seat")
        )
        for date, part, *_rest in own
    }
    places = _whereabouts(person, {row[1:] for rows in cohorts.values() for row in rows})
    people, contacts = building.people.in_bulk(), dict[int, Contact]()
    lengths: dict[Stretch, float] = {}
    for date, part, start, end, *placement in own:
        here, hours = places[tuple(placement)], (end - start) / dt.timedelta(hours=1)
        lengths |= {stretch: _length(stretch) for stretch in here.route}
        walked = sum(lengths[stretch] for stretch in here.route)
        for pk, *theirs in cohorts[date, part]:
            there = places[tuple(theirs)]
            room = (there.floor, there.room) == (here.floor, here.room)
            wall = there.key in here.walls
            zone = bool(here.zone) and there.zone == here.zone
            metres = sum(lengths[stretch] for stretch in here.route & there.route)
            if pk == person.pk or not (room or wall or zone or metres):
                continue
            contact = contacts.setdefault(pk, Contact(people[pk]))
            contact.places[there] = None
            contact.dates.add(date)
            contact.hours += hours
            contact.room_hours += hours * room
            contact.wall_hours += hours * wall
            contact.zone_hours += hours * zone
            contact.route_metres = max(contact.route_metres, metres)
            contact.route_share = max(contact.route_share, metres / walked if metres else 0)
    by_name = sorted(contacts.values(), key=lambda contact: contact.person.name)
    closest = sorted(by_name, key=lambda contact: contact.closeness, reverse=True)
    return Nearby(list(dict.fromkeys(places[row[4:]] for row in own)), len(own), closest)


def _whereabouts(
    person: Person, wanted: set[tuple[int, ...]]
) -> dict[tuple[int, ...], Whereabouts]:
    """By the ids of allocation and seat. Routes are compared as drawn, which outlives a refit."""
    workplaces, walls = workplaces_of(person.building), defaultdict[str, set[str]](set)
    for key, each in workplaces.items():
        for other in () if each.desk else each.office.shares_wall_with:
            walls[key].add(other)
            walls[other].add(key)
    allocations = Allocation.objects.in_bulk([pk for pk, seat in wanted if not seat])
    seats = Seat.objects.in_bulk([seat for _pk, seat in wanted if seat])
    found = {}
    for ids in wanted:
        placement = seats.get(ids[1]) or allocations[ids[0]]
        place = workplaces.find(placement.office_id)
        key, zone = (place.key, place.office.zone) if place else ("", "")
        route = frozenset(
            (floor, tuple(map(tuple, line)))
            for floor, lines in placement.route_lines.items()
            for line in lines
        )
        names = placement.floor, placement.room, placement.desk_name
        found[ids] = Whereabouts(*names, key, zone, frozenset(walls[key]), route)
    return found


def _length(stretch: Stretch) -> float:
    return sum(math.dist(first, second) for first, second in pairwise(stretch[1]))
