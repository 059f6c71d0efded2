"""Who is in during a period, as a function of the rota, the facts and what people chose.

People are let in one at a time while they break no rule, in this order:

1. claims made under this rota, the latest first, since each was checked against all before it;
2. those whom the rota plans, where their place and route still hold;
3. the rest of those, by another route or at another of their desks;
4. claims that were made under an earlier rota, or whose place is no longer theirs;
5. the waiting list.

Nothing depends on the slots that people have now, so taking a fact back undoes what it did.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from scheduling.models import Person
from scheduling.models.rota import Placement
from scheduling.planning.arrivals import Times
from scheduling.planning.workplaces import Workplace
from scheduling.slots.facts import Conditions
from scheduling.slots.joining import NoRoom, Present, RunningCount, Search, arrival_times
from scheduling.slots.placing import Placer
from scheduling.slots.reasons import Reason
from scheduling.slots.weeks import DatedPeriod


class Claim(NamedTuple):
    """A period that a person took for themselves."""

    #: That of the rota which was then in force.
    version: int
    #: Higher for a later claim in the same period.
    turn: int
    #: From `place_id`. Empty means their usual place.
    place: str


#: What a person chose: to come, or with None, to stay away.
Choices = Mapping[int, Claim | None]


class Admitted(NamedTuple):
    placement: Placement
    times: Times | None


@dataclass
class Outcome:
    """By person's id."""

    admitted: dict[int, Admitted] = field(default_factory=dict)
    #: Why those who are planned, or have claimed it, are not in.
    refused: dict[int, Reason] = field(default_factory=dict)
    #: What those who were let in from the waiting list now hold.
    served: dict[int, Claim] = field(default_factory=dict)


def place_id(place: Workplace) -> str:
    """Names a workplace by its rows, which outlive renumbering."""
    return f"{place.office.pk}/{place.desk.pk if place.desk else ''}"


def derive(
    placer: Placer,
    period: DatedPeriod,
    conditions: Conditions,
    choices: Choices,
    waiting: Sequence[int] = (),
) -> Outcome:
    """The cohort of one period. `waiting` has the ids of people, in the order to serve them."""
    cohort = _Cohort(placer, period, conditions)
    planned = [allocation.person_id for allocation in placer.cohorts[period.period.index]]
    claims = sorted(((c, pk) for pk, c in choices.items() if c), reverse=True)
    cohort.outcome.refused = {pk: Reason.GIVEN_UP for pk, c in choices.items() if c is None}
    claimed = {pk: claim for claim, pk in claims}

    for person in cohort.free(pk for claim, pk in claims if claim.version == period.rota.version):
        cohort.seat(person, claimed[person.pk], elsewhere=False)
    for person in cohort.free(planned):
        cohort.seat_as_planned(person)
    for elsewhere in (False, True):
        for person in cohort.free(planned):
            cohort.seat(person, None, elsewhere=elsewhere)
    for person in cohort.free(claimed):
        if cohort.keeps_pattern(person):
            cohort.seat(person, claimed[person.pk], elsewhere=True)
    cohort.set_times([*planned, *reversed(claimed)])

    turn = max((claim.turn for claim in claimed.values()), default=0)
    for pk in waiting:
        if place := cohort.serve(pk):
            turn += 1
            cohort.outcome.served[pk] = Claim(period.rota.version or 0, turn, place_id(place))
    return cohort.outcome


class _Cohort:
    def __init__(self, placer: Placer, period: DatedPeriod, conditions: Conditions) -> None:
        self.outcome = Outcome()
        self._placer, self._period, self._conditions = placer, period, conditions
        self._index = period.period.index
        self._check = RunningCount(placer.rules)
        self._untimed: set[int] = set()

    def free(self, people: Iterable[int]) -> Iterable[Person]:
        """Those who are not in yet, and whom only the rules on space could keep out."""
        facts, refused = self._placer.facts, self.outcome.refused
        for pk in people:
            if pk not in self.outcome.admitted and refused.get(pk) != Reason.GIVEN_UP:
                person = facts.person(pk, self._conditions)
                if reason := facts.bar(person, self._conditions):
                    refused[pk] = reason
                else:
                    yield person

    def keeps_pattern(self, person: Person) -> bool:
        if self._index in self._placer.open_periods(person):
            return True
        self.outcome.refused.setdefault(person.pk, Reason.PATTERN)
        return False

    def seat_as_planned(self, person: Person) -> None:
        usual = self._placer.usual(person, self._index)
        if usual and self._placer.holds(usual, person, self._conditions):
            place = self._placer.workplace(usual)
            if place and not self._check.obstacle(place.key, usual.route_segments):
                self._admit(person, place, usual, usual)

    def seat(self, person: Person, claim: Claim | None, *, elsewhere: bool) -> Workplace | None:
        """At the place that they claimed or usually have, or else at the nearest that is free."""
        placer, usual = self._placer, self._placer.usual(person, self._index)
        wanted = placer.workplace(usual) if usual else None
        if claim and claim.place:
            wanted = placer.rules.workplaces.find(*(int(pk or 0) for pk in claim.place.split("/")))
        if elsewhere:
            places = self._quietest_first(placer.places(person, self._conditions, wanted), wanted)
        else:
            theirs = placer.options(person, self._conditions.closed)
            places = [wanted] if wanted and wanted.key in theirs else []
        search = Search(placer, self._check, person, self._conditions)
        for place, placement in search.among(places, usual):
            self._admit(person, place, placement, usual)
            return place
        self.outcome.refused[person.pk] = search.reason
        return None

    def serve(self, pk: int) -> Workplace | None:
        """Let in someone who is waiting, even for a period that they once gave up."""
        before = self.outcome.refused.pop(pk, None)
        for person in self.free([pk]):
            if self.keeps_pattern(person) and (place := self.seat(person, None, elsewhere=True)):
                self.set_times([pk])
                if pk in self.outcome.admitted:
                    return place
        self.outcome.refused.pop(pk, None)
        self.outcome.refused |= {pk: before} if before else {}
        return None

    def set_times(self, order: Iterable[int]) -> None:
        """Fit the arrivals of those who are not in as planned between those of the others."""
        admitted = self.outcome.admitted
        if not self._untimed:
            return
        present: Present = [entry for pk, entry in admitted.items() if pk not in self._untimed]
        for pk in filter(self._untimed.__contains__, order):
            self._untimed.remove(pk)
            placement = admitted[pk].placement
            try:
                times = arrival_times(
                    self._placer, self._period, self._conditions, placement, lambda: present
                )
            except NoRoom:
                place = self._placer.workplace(admitted.pop(pk).placement)
                assert place
                self._check.add(place.key, placement.route_segments, people=-1)
                self.outcome.refused[pk] = Reason.NO_TIME
            else:
                admitted[pk] = Admitted(placement, times)
                present.append(admitted[pk])

    def _admit(
        self, person: Person, place: Workplace, placement: Placement, usual: Placement | None
    ) -> None:
        allocation, times = self._placer.allocations[person.pk], None
        if placement is usual and self._index in allocation.periods:
            times = allocation.times.get(str(self._index))
        else:
            self._untimed.add(person.pk)
        self._check.add(place.key, placement.route_segments)
        self.outcome.admitted[person.pk] = Admitted(placement, times)
        self.outcome.refused.pop(person.pk, None)

    def _quietest_first(
        self, places: Sequence[Workplace], wanted: Workplace | None
    ) -> Sequence[Workplace]:
        """A desk that is planned for nobody that day can be kept all day, whoever comes back."""
        if len(places) < 2:
            return places
        busy = self._placer.planned_on(self._period.period)
        return sorted(places, key=lambda place: place is not wanted and place.key in busy)
