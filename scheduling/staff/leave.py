"""Taking leave, and taking it back."""

import datetime as dt
from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.mail.notices import tell
from scheduling.models import Leave, Slot
from scheduling.slots.changes import Change, cancel
from scheduling.slots.weeks import dated_periods
from scheduling.trading.claims import take
from scheduling.trading.openings import Attendance

LONGEST_LEAVE = dt.timedelta(days=3 * 366)


def validate_leave_length(first: dt.date, last: dt.date) -> None:
    if last - first > LONGEST_LEAVE:
        raise ValidationError({"ends_on": _("Enter at most three years of leave at a time.")})


@transaction.atomic
def take_leave(leave: Leave) -> Sequence[Change]:
    """Save leave, and cancel the slots that it covers. Raises `ValidationError`."""
    person = leave.person
    person.building.lock()
    leave.full_clean()
    validate_leave_length(leave.starts_on, leave.ends_on)
    leave.save()
    dates = leave.starts_on, leave.ends_on
    changes = cancel(person.slots.filter(date__range=dates, end__gt=timezone.now()))
    tell(person.building, changes, _("Your leave has been recorded."))
    return changes


@transaction.atomic
def cancel_leave(leave: Leave) -> Sequence[Change]:
    """Delete leave, and give back the slots that it took, where they are still free."""
    building = leave.person.building
    building.lock()
    Leave.objects.filter(pk=leave.pk).delete()
    person = building.people.get(pk=leave.person_id)
    periods = dated_periods(building, max(leave.starts_on, building.today()), leave.ends_on)
    allocations = person.allocations.filter(rota__in={period.rota for period in periods})
    planned = dict(allocations.values_list("rota", "periods"))
    slots = person.slots.values_list("date", "part")
    given_up = set(slots.filter(state=Slot.State.GIVEN_UP))
    claimed = set(slots.filter(state=Slot.State.CANCELLED, claimed=True))
    periods = [
        period
        for period in periods
        if period.key in claimed
        or (period.period.index in planned.get(period.rota.pk, ()) and period.key not in given_up)
    ]
    if not periods:
        return []
    attendance = Attendance(periods, person)
    openings = [attendance.opening(person, period) for period in periods]
    changes = [
        take(attendance, person, each, claimed=each.period.key in claimed)
        for each in openings
        if each.stay
    ]
    tell(building, changes, _("Your leave has been removed."))
    return changes
