"""The periods in which a person could come in without breaking a rule, and at which desks."""

import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

from django.db.models import Value
from django.utils import timezone

from scheduling.models import Person, Rota, Slot
from scheduling.models.rota import Placement
from scheduling.models.slot import placed
from scheduling.planning.workplaces import Workplace
from scheduling.slots.changes import SlotDetails, details_of
from scheduling.slots.facts import Facts
from scheduling.slots.joining import NoRoom, Present, RunningCount, Search, arrival_times
from scheduling.slots.placing import Placer
from scheduling.slots.reasons import Reason
from scheduling.slots.weeks import DatedPeriod, dated_periods


class TradingError(ValueError):
    """Nothing was changed. The message says why, and gives away nothing about a colleague."""


@dataclass(frozen=True)
class Opening:
    period: DatedPeriod
    #: What the person would get, if they can claim it.
    stay: SlotDetails | None = None
    why_not: str = ""
    #: Only colleagues stand in the way, so waiting or a swap may help.
    crowded: bool = False
    place: Workplace | None = None
    #: They share desks or offices, so others may be free as well.
    shares: bool = False

    @classmethod
    def refused(cls, period: DatedPeriod, reason: Reason) -> "Opening":
        return cls(period, why_not=str(reason), crowded=reason.crowded)


class Occupant(NamedTuple):
    place: Workplace | None
    #: Read only where a corridor or a stair has a limit.
    segments: Sequence[int]


class Attendance:
    """Who is in during some periods of one building, in order, and who else would fit."""

    def __init__(self, periods: Sequence[DatedPeriod], *joiners: Person) -> None:
        self._building, self._periods = periods[0].rota.building, periods
        self.facts = Facts(self._building, periods[0].date, periods[-1].date)
        rotas, people = {period.rota for period in periods}, [person.pk for person in joiners]
        self._placers = {rota: Placer.stored(rota, self.facts, people) for rota in rotas}
        self.occupants = self._read_occupants()
        self._checks = cache(self._check)
        self._open_periods = cache(self._pattern)

    def include(self, people: Sequence[int]) -> None:
        """Read more joiners, by id, all at once."""
        for placer in self._placers.values():
            placer.include(people)

    def has(self, person: Person, period: DatedPeriod) -> bool:
        return person.pk in self.occupants[period.key]

    def opening(
        self,
        person: Person,
        period: DatedPeriod,
        *,
        in_place_of: Person | None = None,
        place: Workplace | None = None,
        discreet: bool = False,
    ) -> Opening:
        """For one of the joiners: at `place`, or at the best that is free.

        With `discreet`, their leave is ignored, because a colleague is asking.
        """
        if reason := self._bar(person, period, discreet=discreet):
            return Opening.refused(period, reason)
        with self._without(period, in_place_of):
            search, places, usual = self._search(person, period)
            if place is not None and place not in places:
                return Opening.refused(period, Reason.NOT_YOURS)
            for found, placement in search.among([place] if place else places, usual):
                try:
                    details = self._details(placement, period, in_place_of)
                except NoRoom:
                    return Opening.refused(period, Reason.NO_TIME)
                return Opening(period, details, place=found, shares=len(places) > 1)
            return Opening.refused(period, search.reason)

    def free_places(self, person: Person, period: DatedPeriod) -> list[Workplace]:
        """Those that a joiner could claim, the best first."""
        if self._bar(person, period, discreet=False):
            return []
        search, places, usual = self._search(person, period)
        return [place for place, _placement in search.among(places, usual)]

    def would_make_room(self, person: Person, period: DatedPeriod) -> list[int]:
        """The ids of those without whom one of a joiner's places would break no rule."""
        check, places, found = self._checks(period), self._search(person, period)[1], []
        for pk, (place, segments) in self.occupants[period.key].items():
            if place:
                check.add(place.key, segments, people=-1)
                found += [pk] if any(not check.obstacle(each.key) for each in places) else []
                check.add(place.key, segments)
        return found

    def _bar(self, person: Person, period: DatedPeriod, *, discreet: bool) -> Reason | None:
        if period.end <= timezone.now():
            return Reason.OVER
        if self.has(person, period):
            return Reason.IN_ALREADY
        conditions = self.facts.conditions(period)
        reason = self.facts.bar(self.facts.person(person.pk, conditions), conditions)
        if reason and not (discreet and reason == Reason.LEAVE):
            return reason
        keeps = period.period.index in self._open_periods(person, period.rota)
        return None if keeps else Reason.PATTERN

    def _search(
        self, person: Person, period: DatedPeriod
    ) -> tuple[Search, Sequence[Workplace], Placement | None]:
        placer, conditions = self._placers[period.rota], self.facts.conditions(period)
        person = self.facts.person(person.pk, conditions)
        usual = placer.usual(person, period.period.index)
        # People keep one desk all day where they can.
        today = (
            self.occupants[p.key].get(person.pk) for p in self._periods if p.date == period.date
        )
        near = next(
            (each.place for each in today if each), placer.workplace(usual) if usual else None
        )
        search = Search(placer, self._checks(period), person, conditions)
        return search, placer.places(person, conditions, near), usual

    def _details(
        self, placement: Placement, period: DatedPeriod, leaver: Person | None
    ) -> SlotDetails:
        def present() -> Present:
            slots = period.slots().exclude(person=leaver).select_related("allocation", "seat")
            slots = slots.defer("allocation__route_lines", "seat__route_lines")
            return [(slot.placement, _times(slot)) for slot in slots]

        conditions = self.facts.conditions(period)
        times = arrival_times(self._placers[period.rota], period, conditions, placement, present)
        return details_of(placement, period.start, period.end, times)

    @contextmanager
    def _without(self, period: DatedPeriod, leaver: Person | None) -> Iterator[None]:
        place, segments = self.occupants[period.key].get(leaver.pk if leaver else 0, (None, ()))
        if place:
            self._checks(period).add(place.key, segments, people=-1)
        try:
            yield
        finally:
            if place:
                self._checks(period).add(place.key, segments)

    def _read_occupants(self) -> dict[tuple[dt.date, int], dict[int, Occupant]]:
        occupants: dict[tuple[dt.date, int], dict[int, Occupant]] = defaultdict(dict)
        limited = any(placer.rules.passages for placer in self._placers.values())
        route = placed("route_segments") if limited else Value("")
        find = self.facts.workplaces.find
        for date in {period.date for period in self._periods}:
            slots = self._building.slots.confirmed().filter(date=date)
            for part, pk, office, desk, segments in slots.values_list(
                "part", "person", placed("office"), placed("desk"), route
            ):
                occupants[date, part][pk] = Occupant(find(office, desk), segments)
        return occupants

    def _check(self, period: DatedPeriod) -> RunningCount:
        check = RunningCount(self._placers[period.rota].rules)
        for place, segments in self.occupants[period.key].values():
            if place:
                check.add(place.key, segments)
        return check

    def _pattern(self, person: Person, rota: Rota) -> frozenset[int]:
        """Someone whom the rota gives no period is in the pattern of those that they asked for."""
        placer = self._placers[rota]
        asked = set()
        if placer.policy.patterns and rota.starts_on and rota.ends_on:
            claimed = person.slots.filter(claimed=True).exclude(state=Slot.State.GIVEN_UP)
            keys, waits = set(claimed.values_list("date", "part")), list(person.waits.all())
            asked = {
                p.period.index
                for p in (
                    dated_periods(self._building, rota.starts_on, rota.ends_on)
                    if keys or waits
                    else ()
                )
                if p.rota == rota
                and (p.key in keys or any(w.date == p.date and w.is_for(p.hours) for w in waits))
            }
        return placer.open_periods(person, asked)


def openings(person: Person, periods: Sequence[DatedPeriod]) -> list[Opening]:
    """For each period that is not over and not theirs already: can they claim it, or why not."""
    periods = [period for period in periods if period.end > timezone.now()]
    if not periods:
        return []
    attendance = Attendance(periods, person)
    return [attendance.opening(person, p) for p in periods if not attendance.has(person, p)]


def free_places(person: Person, period: DatedPeriod) -> list[Workplace]:
    """The desks or offices that are free and safe for a person to claim, the best first."""
    return attendance_on(period, person).free_places(person, period)


def attendance_on(period: DatedPeriod, person: Person) -> Attendance:
    """That of the period's whole day, so that a desk which the person has then comes first."""
    return Attendance(dated_periods(person.building, period.date, period.date), person)


def _times(slot: Slot) -> list[int] | None:
    if slot.arrive and slot.leave:
        return [(slot.arrive - slot.start).seconds, (slot.end - slot.leave).seconds]
    return None
