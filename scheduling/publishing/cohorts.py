"""Who is in on each date under a rota: its slots once published, or those that it would give."""

import copy
import datetime as dt
from collections import defaultdict
from collections.abc import Iterator, Sequence

from scheduling.models import Allocation, Person, Rota, Seat
from scheduling.models.rota import Placement
from scheduling.slots.derivation import derive
from scheduling.slots.facts import Facts
from scheduling.slots.placing import Placer
from scheduling.slots.weeks import DatedPeriod, cycle_start, dated_periods, periods_under

Cohorts = Iterator[tuple[DatedPeriod, Sequence[tuple[Person, Placement]]]]


def dated_cohorts(rota: Rota, first: dt.date, last: dt.date) -> Cohorts:
    """Each period with its people, in the order of their ids."""
    return _of_draft(rota, first, last) if rota.is_draft else _published(rota, first, last)


def _of_draft(draft: Rota, first: dt.date, last: dt.date) -> Cohorts:
    rota, facts = copy.copy(draft), Facts(draft.building, first, last)
    rota.starts_on, rota.ends_on, rota.cycle_starts_on = first, last, cycle_start(draft, first)
    placer = Placer.stored(rota, facts)
    for period in periods_under([rota], first, last):
        conditions = facts.conditions(period)
        admitted = sorted(derive(placer, period, conditions, {}).admitted.items())
        yield period, [(facts.person(pk, conditions), each.placement) for pk, each in admitted]


def _published(rota: Rota, first: dt.date, last: dt.date) -> Cohorts:
    slots = rota.building.slots.confirmed().filter(date__range=(first, last))
    allocations = Allocation.objects.filter(pk__in=slots.values("allocation"))
    own = allocations.select_related("person").defer("route_lines").in_bulk()
    seats = Seat.objects.filter(pk__in=slots.values("seat")).defer("route_lines").in_bulk()
    cohorts = defaultdict(list)
    columns = "date", "part", "allocation", "seat"
    for date, part, allocation, seat in slots.order_by("person").values_list(*columns):
        cohorts[date, part].append((own[allocation].person, seats.get(seat) or own[allocation]))
    for period in dated_periods(rota.building, first, last):
        yield period, cohorts[period.key]
