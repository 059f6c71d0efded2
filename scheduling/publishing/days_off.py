"""The dates that a publication skips: public holidays, closures and leave."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence

import holidays
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from buildings.models import Building
from scheduling.mail.notices import tell
from scheduling.models import Allocation, Closure, Leave
from scheduling.slots.changes import Change, cancel


def shut_days(building: Building, first: dt.date, last: dt.date) -> dict[dt.date, str]:
    """Why the whole building is shut, by date. A closure may give no reason."""
    shut = _public_holidays(building.holiday_region, first, last)
    for closure in building.closures.filter(office=None, starts_on__lte=last, ends_on__gte=first):
        shut |= dict.fromkeys(_dates(closure, first, last), closure.reason)
    return shut


class DaysOff:
    def __init__(self, building: Building, first: dt.date, last: dt.date) -> None:
        #: Why the whole building is shut, by date.
        self.shut = shut_days(building, first, last)
        self._offices: dict[int | None, set[dt.date]] = defaultdict(set)
        self._people: dict[int, set[dt.date]] = defaultdict(set)
        touching = {"starts_on__lte": last, "ends_on__gte": first}
        for closure in building.closures.filter(office__isnull=False, **touching):
            self._offices[closure.office_id].update(_dates(closure, first, last))
        for leave in Leave.objects.filter(person__building=building, **touching):
            self._people[leave.person_id].update(_dates(leave, first, last))

    def bars(self, allocation: Allocation, date: dt.date) -> bool:
        return (
            date in self.shut
            or date in self._offices.get(allocation.office_id, ())
            or date in self._people.get(allocation.person_id, ())
        )


@transaction.atomic
def close(closure: Closure) -> Sequence[Change]:
    """Save a closure and cancel the published slots that it covers and that are not over."""
    closure.building.lock()
    closure.save()
    slots = closure.building.slots.filter(
        date__range=(closure.starts_on, closure.ends_on), end__gt=timezone.now()
    )
    changes = cancel(slots.filter(allocation__office=closure.office) if closure.office else slots)
    why = (
        _("Your office is closed on some days.")
        if closure.office
        else _("The building is closed on some days.")
    )
    tell(closure.building, changes, f"{why} {closure.reason}".strip())
    return changes


def _dates(span: Closure | Leave, first: dt.date, last: dt.date) -> list[dt.date]:
    start, end = max(span.starts_on, first), min(span.ends_on, last)
    return [start + dt.timedelta(days) for days in range((end - start).days + 1)]


def _public_holidays(region: str, first: dt.date, last: dt.date) -> dict[dt.date, str]:
    if not region:
        return {}
    country, _dash, part = region.partition("-")
    years = range(first.year, last.year + 1)
    calendar = holidays.country_holidays(country, subdiv=part or None, years=years)
    return {date: name for date, name in calendar.items() if first <= date <= last}
