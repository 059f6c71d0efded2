"""Joining and leaving the waiting list of a full period. `slots.waiting` has its order."""

import datetime as dt

from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.models import Person, Wait
from scheduling.slots.waiting import in_turn
from scheduling.slots.weeks import DatedPeriod
from scheduling.trading.claims import current, published_period
from scheduling.trading.openings import Attendance, TradingError

#: For one person: five weeks of half days.
MOST_WAITS = 50


@transaction.atomic
def start_waiting(person: Person, date: dt.date, part: int) -> Wait:
    """Ask for a full period. The slot is booked when room comes free. Raises `TradingError`."""
    person.building.lock()
    person = current(person)
    period = published_period(person, date, part)
    opening = Attendance([period], person).opening(person, period)
    if not opening.crowded:
        raise TradingError(opening.why_not or _("That period is free. Claim it."))
    if wait := wait_for(person, period):
        return wait
    if person.waits.filter(date__gte=person.building.today()).count() >= MOST_WAITS:
        raise TradingError(_("You can wait for at most %d periods at a time.") % MOST_WAITS)
    return person.waits.create(date=date, hours=str(period.hours))


@transaction.atomic
def stop_waiting(wait: Wait) -> None:
    wait.person.building.lock()
    Wait.objects.filter(pk=wait.pk).delete()


def wait_for(person: Person, period: DatedPeriod) -> Wait | None:
    return next((w for w in person.waits.filter(date=period.date) if w.is_for(period.hours)), None)


def turn_of(person: Person, period: DatedPeriod) -> int | None:
    """Their place on a period's waiting list, from 1."""
    waits = Wait.objects.filter(person__building=person.building, date=period.date)
    order = in_turn([wait for wait in waits if wait.is_for(period.hours)], period)
    return order.index(person.pk) + 1 if person.pk in order else None
