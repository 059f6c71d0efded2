"""Who is in, how full the building is, and whether someone may be in now."""

import datetime as dt
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import Count
from django.utils import timezone

from buildings.models import Building
from scheduling.models import Allocation, Person, Rota, Seat, Slot, Team
from scheduling.models.slot import SlotQuerySet, placed
from scheduling.planning.limits import Desks, HeadCounts
from scheduling.slots.weeks import DAY, DatedPeriod


@dataclass(frozen=True)
class Fullness:
    people: int
    #: None where the rules set no limit.
    limit: int | None

    @property
    def full(self) -> bool:
        return self.limit is not None and self.people >= self.limit


@dataclass(frozen=True)
class Occupancy:
    """One period's head counts, against the limits of the rota in force."""

    period: DatedPeriod
    building: Fullness
    #: By name, from the lowest: each floor that has desks or people.
    floors: dict[str, Fullness]


def who_is_in(
    building: Building,
    first: dt.date,
    last: dt.date,
    *,
    floor: str | None = None,
    team: Team | None = None,
) -> SlotQuerySet:
    """The confirmed slots. Put their names through `privacy.Viewer` before showing them."""
    return slots_between(building, first, last, floor=floor, team=team).confirmed()


def slots_between(
    building: Building,
    first: dt.date,
    last: dt.date,
    *,
    floor: str | None = None,
    team: Team | None = None,
) -> SlotQuerySet:
    """In any state."""
    slots = Slot.objects.filter(date__range=(first, last))
    # A floor or team is found from its own few rows. Given the building too, SQLite would read
    # every slot of those dates.
    if floor is not None:
        allocations = Allocation.objects.filter(rota__building=building, floor=floor)
        seats = Seat.objects.filter(allocation__rota__building=building, floor=floor)
        candidates = (
            allocations.order_by().values("pk").union(seats.order_by().values("allocation"))
        )
        slots = slots.filter(allocation__in=candidates).on_floor(floor)
    if team is not None:
        slots = slots.filter(person__in=building.people.filter(team=team).values("pk"))
    return slots.filter(building=building) if floor is None and team is None else slots


def limits_during(periods: Sequence[DatedPeriod], desks: Desks) -> dict[Rota, HeadCounts]:
    rotas = {period.rota for period in periods}
    return {rota: HeadCounts.under(rota.as_planned, desks) for rota in rotas}


def how_full(periods: Sequence[DatedPeriod]) -> list[Occupancy]:
    """For one building's periods, in order, as `weeks.dated_periods` gives them."""
    if not periods:
        return []
    building = periods[0].rota.building
    slots = who_is_in(building, periods[0].date, periods[-1].date)
    counts: dict[tuple[dt.date, int], Counter[str]] = defaultdict(Counter)
    rows = slots.values_list("date", "part", placed("floor")).annotate(people=Count("*"))
    for date, part, floor, people in rows:
        counts[date, part][floor] = people
    desks = Desks.of(building)
    floors = dict.fromkeys([*desks.floors, *(name for each in counts.values() for name in each)])
    limits = limits_during(periods, desks)
    return [
        Occupancy(
            period,
            Fullness(counts[period.key].total(), limits[period.rota].building),
            {
                name: Fullness(counts[period.key][name], limits[period.rota].floors.get(name))
                for name in floors
            },
        )
        for period in periods
    ]


def slot_at(person: Person, moment: dt.datetime | None = None) -> Slot | None:
    """The slot that lets a person be in at that moment, which is now unless it is given."""
    moment = moment or timezone.now()
    return slots_after(person, moment).filter(start__lte=moment).first()


def slots_after(person: Person, moment: dt.datetime) -> SlotQuerySet:
    """A person's confirmed slots that are not over at that moment, the soonest first."""
    # The date adds nothing but the use of an index. No zone is more than a day from another.
    slots = person.slots.confirmed().filter(date__gte=moment.date() - 2 * DAY, end__gt=moment)
    return slots.order_by("date", "part")
