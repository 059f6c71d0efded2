"""What is known about some dates: closures, holidays, leave, moves and who is on the staff."""

import datetime as dt
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple, TypeVar

from django.db.models import Model

from buildings import store
from buildings.models import Building
from buildings.routing import find_shafts
from scheduling.models import Closure, HolidayChoice, Leave, Move, Person, Wait
from scheduling.models.person import WAYS_THROUGH
from scheduling.periods.holidays import closed_days
from scheduling.planning.workplaces import Workplaces, owned_places, workplaces_of
from scheduling.slots.reasons import Reason
from scheduling.slots.weeks import DAY, DatedPeriod, days_between

Row = TypeVar("Row", bound=Model)


class Conditions(NamedTuple):
    """All that the facts say of one period. Equal conditions give equal cohorts."""

    shut: bool
    #: The keys of the spaces and desks that are closed.
    closed: frozenset[str]
    #: The ids of the people on leave.
    away: frozenset[int]
    #: The latest date on which anyone joined, left or moved.
    staff_since: dt.date


class Facts:
    """The stored facts from `first` to `last`, as if some rows were saved and others deleted."""

    def __init__(
        self,
        building: Building,
        first: dt.date,
        last: dt.date,
        *,
        saving: Collection[Model] = (),
        deleting: Collection[Model] = (),
    ) -> None:
        self.building, self.first, self.last = building, first, last
        self._saving, self._deleting = saving, deleting
        self._touching = {"starts_on__lte": last, "ends_on__gte": first}
        self._people: dict[int, Person] = {}
        self._closed_by: dict[int, frozenset[str]] = {}
        self._owned: dict[dt.date, frozenset[str]] = {}

    def conditions(self, period: DatedPeriod) -> Conditions:
        date, hours = period.date, period.hours
        closures = [closure for closure in self.closures if closure.covers(date, hours)]
        return Conditions(
            shut=date in self.holidays or any(closure.whole_building for closure in closures),
            closed=frozenset().union(*map(self.closed_by, closures)),
            away=frozenset(
                each.person_id for each in self._leaves[date] if each.covers(date, hours)
            ),
            staff_since=self._turns[bisect_right(self._turns, date) - 1],
        )

    def bar(self, person: Person, conditions: Conditions) -> Reason | None:
        """What keeps a person out whoever else is in."""
        if conditions.shut:
            return Reason.SHUT
        if not person.employed_on(conditions.staff_since):
            return Reason.NOT_EMPLOYED
        return Reason.LEAVE if person.pk in conditions.away else None

    def load_people(self, ids: Collection[int] | None = None) -> None:
        """Read these people, or everyone, in one query rather than one each."""
        rows = self.building.people.select_related("team").order_by()
        rows = rows if ids is None else rows.filter(pk__in=set(ids) - self._people.keys())
        self._people |= {person.pk: person for person in self._amended(Person, rows)}

    def person(self, pk: int, conditions: Conditions) -> Person:
        """As they are seated then."""
        if pk not in self._people:
            self.load_people([pk])
        return self._people[pk].on(conditions.staff_since, self._moves.get(pk, ()))

    def owned(self, conditions: Conditions) -> frozenset[str]:
        """The keys of the places that are somebody's own then."""
        date = conditions.staff_since
        if date not in self._owned:
            columns = "building", "office", "desk", "active", "starts_on", "ends_on"
            rows = self.building.people.exclude(office=None).only(*columns).order_by()
            people = (p for p in self._amended(Person, rows) if p.employed_on(date))
            seated = (person.on(date, self._moves.get(person.pk, ())) for person in people)
            self._owned[date] = owned_places(seated, self.workplaces)
        return self._owned[date]

    def waiting(self, period: DatedPeriod) -> list[Wait]:
        return [wait for wait in self._waits[period.date] if wait.is_for(period.hours)]

    @cached_property
    def workplaces(self) -> Workplaces:
        return workplaces_of(self.building)

    @cached_property
    def closures(self) -> list[Closure]:
        return self._amended(Closure, self.building.closures.filter(**self._touching))

    @cached_property
    def holidays(self) -> dict[dt.date, str]:
        rows = self._amended(HolidayChoice, self.building.holiday_choices.all())
        choices = {choice.name: choice.closed for choice in rows}
        return closed_days(self.building.holiday_region, choices, self.first, self.last)

    def shut_days(self) -> dict[dt.date, str]:
        """Why the whole building is shut all day, by date. A closure may give no reason."""
        shut = dict(self.holidays)
        for closure in self.closures:
            if closure.whole_building and closure.whole_days:
                shut |= dict.fromkeys(self._days_of(closure), closure.reason)
        return shut

    def closed_by(self, closure: Closure) -> frozenset[str]:
        """The keys of the spaces and desks that a closure names.

        A floor or a zone keeps its corridors, stairs and lifts, which others may need to pass.
        A stair or a lift that is named is closed on every floor.
        """
        if id(closure) in self._closed_by:
            return self._closed_by[id(closure)]
        named, desks, keys = {closure.office_id, *closure.spaces}, set(closure.desks), set()
        for key, place in self.workplaces.items():
            room = place.office
            within = room.floor_id == closure.floor_id or (room.zone and room.zone == closure.zone)
            if place.desk:
                keys |= {key} if place.desk.pk in desks else set()
            elif room.pk in named or (within and room.kind not in WAYS_THROUGH):
                keys.add(key)
        if any(self.workplaces[key].office.kind in WAYS_THROUGH for key in keys):
            shafts = find_shafts(*store.load(self.building))
            keys.update(*(shaft.spaces for shaft in shafts if not keys.isdisjoint(shaft.spaces)))
        return self._closed_by.setdefault(id(closure), frozenset(keys))

    @cached_property
    def _leaves(self) -> dict[dt.date, list[Leave]]:
        rows = Leave.objects.filter(person__building=self.building, **self._touching)
        by_date = defaultdict(list)
        for leave in self._amended(Leave, rows):
            for date in self._days_of(leave):
                by_date[date].append(leave)
        return by_date

    @cached_property
    def _moves(self) -> dict[int, list[Move]]:
        rows = Move.objects.filter(person__building=self.building, starts_on__lte=self.last)
        by_person = defaultdict(list)
        for move in self._amended(Move, rows):
            by_person[move.person_id].append(move)
        return by_person

    @cached_property
    def _waits(self) -> dict[dt.date, list[Wait]]:
        dates = self.first, self.last
        rows = Wait.objects.filter(person__building=self.building, date__range=dates)
        by_date = defaultdict(list)
        for wait in self._amended(Wait, rows):
            by_date[wait.date].append(wait)
        return by_date

    @cached_property
    def _turns(self) -> Sequence[dt.date]:
        """The dates on which the staff or their places differ from the day before."""
        dated = self.building.people.exclude(starts_on=None, ends_on=None).order_by()
        people = self._amended(Person, dated.only("building", "starts_on", "ends_on"))
        dates = {self.first}
        dates.update(p.starts_on for p in people if p.starts_on)
        dates.update(p.ends_on + DAY for p in people if p.ends_on and p.ends_on < self.last)
        dates.update(move.starts_on for moves in self._moves.values() for move in moves)
        return sorted(date for date in dates if date >= self.first)

    def _days_of(self, span: Closure | Leave) -> list[dt.date]:
        return days_between(max(span.starts_on, self.first), min(span.ends_on, self.last))

    def _amended(self, model: type[Row], stored: Iterable[Row]) -> list[Row]:
        saving = [row for row in self._saving if isinstance(row, model)]
        gone = {row.pk for row in (*saving, *self._deleting) if isinstance(row, model)}
        return [row for row in stored if row.pk not in gone] + saving
