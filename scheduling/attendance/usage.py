"""How the building is used over time: hours planned, given up, claimed and left unused."""

import datetime as dt
from collections import Counter, defaultdict
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.db.models import Count, Exists, F, OuterRef, Q, Value
from django.utils.translation import gettext as _

from buildings.models import Building
from scheduling.attendance.rota_tables import Listing
from scheduling.models import Leave, Slot
from scheduling.models.slot import placed
from scheduling.slots.weeks import DAY, WEEK, Week

LONGEST_REPORT = dt.timedelta(weeks=54)
#: What the hours of each week can be divided by.
GROUPINGS = ("week", "floor", "team")


class Use(NamedTuple):
    """Hours, summed over people."""

    #: The first day of the working week.
    week: dt.date
    #: The name of the floor or team. Empty for the whole building, or for those in no team.
    group: str
    #: Given by the rota, outside closures.
    planned: float
    #: Of those, freed by their owner, by a swap or by leave.
    given_up: float
    claimed: float
    #: Given up, and taken by nobody of the same group in the same period.
    unused: float
    #: Planned, less given up, and claimed.
    booked: float


MEASURES = Use._fields[2:]


def usual_span(building: Building) -> tuple[dt.date, dt.date]:
    """The last eight weeks, this one and the next three."""
    first = Week.containing(building, building.today()).first
    return first - 8 * WEEK, first + 4 * WEEK - DAY


def usage(building: Building, first: dt.date, last: dt.date, by: str = "week") -> list[Use]:
    """A row for each week, or each floor or team in each week. Raises `ValidationError`."""
    if not dt.timedelta() <= last - first < LONGEST_REPORT:
        weeks = LONGEST_REPORT.days // 7
        raise ValidationError(_("Give a first day, and a last within %d weeks of it.") % weeks)
    groups: dict[str, Any] = {
        "week": Value(""),
        "floor": placed("floor"),
        "team": F("person__team__name"),
    }
    date = OuterRef("date")
    leave = Leave.objects.filter(person=OuterRef("person"), starts_on__lte=date, ends_on__gte=date)
    confirmed = Q(state=Slot.State.CONFIRMED)
    freed = Q(state=Slot.State.GIVEN_UP) | Q(Exists(leave), state=Slot.State.CANCELLED)
    counts = (
        building.slots.filter(date__range=(first, last))
        .values_list("date", "start", "end", groups[by])
        .annotate(
            kept=Count("pk", filter=confirmed & Q(claimed=False)),
            freed=Count("pk", filter=freed & Q(claimed=False)),
            taken=Count("pk", filter=confirmed & Q(claimed=True)),
        )
    )
    origin = Week.containing(building, building.today()).first
    totals: dict[tuple[dt.date, str], Counter[str]] = defaultdict(Counter)
    for day, start, end, group, kept, given_up, claimed in counts:
        slots = kept + given_up, given_up, claimed, max(0, given_up - claimed), kept + claimed
        if any(slots):
            minutes = (end - start) // dt.timedelta(minutes=1)
            week = day - (day - origin).days % 7 * DAY
            for measure, count in zip(MEASURES, slots, strict=True):
                totals[week, group or ""][measure] += count * minutes
    return [
        Use(*key, *(round(total[measure] / 60, 2) for measure in MEASURES))
        for key, total in sorted(totals.items())
    ]


def usage_table(rows: list[Use], by: str) -> Listing:
    header = ["week", *([] if by == "week" else [by]), *(f"{each}_hours" for each in MEASURES)]
    return Listing(header, [[str(row.week), *row[2 if by == "week" else 1 :]] for row in rows])
