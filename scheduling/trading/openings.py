"""The periods in which a person's office could be used without breaking a rule."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.attendance.occupancy import who_is_in
from scheduling.models import Allocation, Person, Rota
from scheduling.planning.allocations import allocations_for
from scheduling.planning.problem import pose
from scheduling.publishing.days_off import DaysOff
from scheduling.slots.changes import Stay
from scheduling.slots.joining import Doorkeeper, NoRoom, Present, stay_of
from scheduling.slots.weeks import DatedPeriod


class TradingError(ValueError):
    """Nothing was changed. The message says why, and gives away nothing about a colleague."""


@dataclass(frozen=True)
class Opening:
    period: DatedPeriod
    #: What the person would get, if they can claim it.
    stay: Stay | None = None
    why_not: str = ""
    #: Only colleagues stand in the way, so a swap may help.
    crowded: bool = False


class Attendance:
    """Who is in during some periods of one building, in order, and who else would fit."""

    def __init__(self, periods: Sequence[DatedPeriod], *joiners: Person) -> None:
        building = periods[0].rota.building
        first, last = periods[0].date, periods[-1].date
        slots = who_is_in(building, first, last).filter(date__in={p.date for p in periods})
        rotas = {period.rota for period in periods}
        rows = Allocation.objects.select_related("person__team", "office__floor").defer(
            "route_lines", "office__shape", "office__floor__outline"
        )
        wanted = rows.filter(pk__in=slots.values("allocation"))
        self._allocations = (wanted | rows.filter(rota__in=rotas, person__in=joiners)).in_bulk()
        self._present: dict[tuple[dt.date, int], Present] = defaultdict(list)
        columns = "date", "part", "allocation", "start", "arrive", "leave", "end"
        for date, part, pk, start, arrive, leave, end in slots.values_list(*columns):
            times = arrive and leave and [(arrive - start).seconds, (end - leave).seconds]
            if pk in self._allocations:
                self._present[date, part].append((self._allocations[pk], times))
        self.days_off = DaysOff(building, first, last)
        self.allocation = cache(self._allocation)
        self.doorkeeper = cache(self._doorkeeper)
        self._joiners = joiners

    def present(self, period: DatedPeriod, *, without: Person | None = None) -> Present:
        leaver = without.pk if without else None
        return [entry for entry in self._present[period.key] if entry[0].person_id != leaver]

    def has(self, person: Person, period: DatedPeriod) -> bool:
        return any(allocation.person_id == person.pk for allocation, _t in self.present(period))

    def opening(
        self, person: Person, period: DatedPeriod, *, in_place_of: Person | None = None
    ) -> Opening:
        """For one of the joiners."""
        allocation = self.allocation(person, period.rota)
        if period.end <= timezone.now():
            return Opening(period, why_not=_("That period is over."))
        if self.has(person, period):
            return Opening(period, why_not=_("You are in then already."))
        if allocation is None:
            why = _("The rota does not have your present office and route. Ask the committee.")
            return Opening(period, why_not=why)
        if period.date in self.days_off.shut:
            return Opening(period, why_not=_("The building is closed then."))
        if self.days_off.bars(allocation, period.date):
            return Opening(period, why_not=_("You are on leave then, or your office is closed."))
        return self.fit(allocation, period, in_place_of)

    def fit(self, joiner: Allocation, period: DatedPeriod, leaver: Person | None) -> Opening:
        """By the rules on space alone."""
        present = self.present(period, without=leaver)
        try:
            times = self.doorkeeper(period.rota).admit(joiner, period.period, present)
        except NoRoom as error:
            return Opening(period, why_not=str(error), crowded=True)
        return Opening(period, stay_of(joiner, period.start, period.end, times))

    def _allocation(self, person: Person, rota: Rota) -> Allocation | None:
        """Unsaved for someone who came after the rota. None if it no longer suits them."""
        posed = pose(rota.as_planned, people=[person])
        if person.key not in posed.people:
            return None
        for stored in self._allocations.values():
            if (stored.person_id, stored.rota_id) == (person.pk, rota.pk):
                routes = [route.words() for route in posed.routes[person.key]]
                stairs = person.step_free and stored.route_words not in routes
                return None if stairs or stored.office_id != person.office_id else stored
        return allocations_for(rota, posed, [], {})[0]

    def _doorkeeper(self, rota: Rota) -> Doorkeeper:
        theirs = [a for a in self._allocations.values() if a.rota_id == rota.pk]
        joiners = filter(None, (self.allocation(person, rota) for person in self._joiners))
        return Doorkeeper(rota.as_planned, [*theirs, *joiners])


def openings(person: Person, periods: Sequence[DatedPeriod]) -> list[Opening]:
    """For each period that is not over and not theirs already: can they claim it, or why not."""
    periods = [period for period in periods if period.end > timezone.now()]
    if not periods:
        return []
    attendance = Attendance(periods, person)
    return [attendance.opening(person, p) for p in periods if not attendance.has(person, p)]
