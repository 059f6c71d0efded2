"""The difference between the slots that people have and those that a draft gives them."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from django.db.models import OuterRef, Subquery

from scheduling.models import Allocation, Policy, Rota, Slot
from scheduling.publishing.days_off import DaysOff
from scheduling.slots.changes import STAY_COLUMNS, Change, Place, Stay, cancel
from scheduling.slots.joining import Doorkeeper, NoRoom, Present, stay_of
from scheduling.slots.writing import Confirmation, confirm

_BATCH = 5000


class _Stored(NamedTuple):
    pk: int
    state: str
    claimed: bool
    stay: Stay


class Difference:
    """What people chose is respected: a slot given up stays so, and a claim stands if it fits."""

    def __init__(
        self,
        draft: Rota,
        policy: Policy,
        allocations: Sequence[Allocation],
        first: dt.date,
        last: dt.date,
    ) -> None:
        self._draft, self._policy = draft, policy
        self._allocations = {a.person_id: a for a in allocations}
        self._slots = draft.building.slots.filter(date__range=(first, last))
        columns = (*Place._fields, *_Stored._fields[:3], *STAY_COLUMNS)
        self._stored = {
            Place(*row[:3]): _Stored(*row[3:6], Stay(*row[6:]))  # type: ignore[call-arg]
            for row in self._slots.order_by("changed_at", "pk").values_list(*columns)
        }
        self._claims: set[Place] = set()
        stays = self._stays(first, last)
        before = {p: s.stay for p, s in self._stored.items() if s.state == Slot.State.CONFIRMED}
        self.changes = [
            Change(place, before.get(place), stays.get(place))
            for place in sorted(before.keys() | stays.keys())
            if before.get(place) != stays.get(place)
        ]

    def write(self) -> None:
        """The caller holds the building's lock, and has saved the allocations."""
        gone = iter([self._stored[c.place].pk for c in self.changes if c.after is None])
        while batch := list(islice(gone, _BATCH)):
            cancel(Slot.objects.filter(pk__in=batch))
        confirm(
            self._draft.building_id,
            (
                Confirmation(
                    place, after, self._allocations[place.person].pk, place in self._claims
                )
                for place, _before, after in self.changes
                if after
            ),
        )
        theirs = self._draft.allocations.filter(person=OuterRef("person")).values("pk")
        self._slots.filter(state=Slot.State.CONFIRMED).exclude(allocation__rota=self._draft).update(
            allocation=Subquery(theirs)
        )

    @cached_property
    def _doorkeeper(self) -> Doorkeeper:
        return Doorkeeper(self._policy, self._allocations.values())

    def _stays(self, first: dt.date, last: dt.date) -> dict[Place, Stay]:
        building = self._draft.building
        days_off = DaysOff(building, first, last)
        cohorts = defaultdict(list)
        for allocation in self._allocations.values():
            for index in allocation.periods:
                cohorts[index].append(allocation)
        given_up = {p for p, s in self._stored.items() if s.state == Slot.State.GIVEN_UP}
        claimants = defaultdict(list)
        for place, stored in self._stored.items():
            if stored.claimed and stored.state == Slot.State.CONFIRMED:
                claimants[place.date, place.part].append(self._allocations.get(place.person))

        stays = {}
        cycle_start = self._draft.cycle_starts_on or first
        for date, period in self._draft.timetable.dated(first, last, cycle_start=cycle_start):
            present: Present = [
                (allocation, allocation.times.get(str(period.index)))
                for allocation in cohorts[period.index]
                if not days_off.bars(allocation, date)
                and (allocation.person_id, date, period.part) not in given_up
            ]
            for claimant in filter(None, claimants[date, period.part]):
                if period.index not in claimant.periods and not days_off.bars(claimant, date):
                    with suppress(NoRoom):
                        times = self._doorkeeper.admit(claimant, period, present)
                        present.append((claimant, times))
                        self._claims.add(Place(claimant.person_id, date, period.part))
            start, end = period.hours.on(date, building.zone)
            for allocation, times in present:
                place = Place(allocation.person_id, date, period.part)
                stays[place] = stay_of(allocation, start, end, times)
        return stays
