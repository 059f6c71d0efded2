"""Giving up a slot, and claiming a free one."""

import datetime as dt

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.mail.notices import tell
from scheduling.models import Person, Slot
from scheduling.slots.changes import Change, Place, cancel
from scheduling.slots.weeks import DatedPeriod, dated_period
from scheduling.trading.openings import Attendance, Opening, TradingError


@transaction.atomic
def give_up(slot: Slot) -> None:
    """It stays given up when the rota is published again. Raises `TradingError`."""
    slot.building.lock()
    changes = cancel(Slot.objects.filter(pk=slot.pk, end__gt=timezone.now()), Slot.State.GIVEN_UP)
    if not changes:
        raise TradingError(_("That slot is over, or is no longer yours."))
    tell(slot.building, changes, _("You gave up a slot."), own_doing=True)
    slot.refresh_from_db()


@transaction.atomic
def claim(person: Person, date: dt.date, part: int) -> Slot:
    """Of two claims that conflict, the second finds the first. Raises `TradingError`."""
    person.building.lock()
    person = current(person)
    period = published_period(person, date, part)
    attendance = Attendance([period], person)
    change = take(attendance, person, attendance.opening(person, period))
    tell(person.building, [change], _("You claimed a slot."), own_doing=True)
    return person.slots.get(date=date, part=part)


def current(person: Person) -> Person:
    """The person as they are now that the lock is held."""
    if fresh := person.building.people.filter(pk=person.pk).first():
        return fresh
    raise TradingError(_("You are no longer on this building's staff."))


def published_period(person: Person, date: dt.date, part: int) -> DatedPeriod:
    if period := dated_period(person.building, date, part):
        return period
    raise TradingError(_("The published rota has no such period."))


def take(
    attendance: Attendance, person: Person, opening: Opening, *, claimed: bool = True
) -> Change:
    """Write the slot. The caller has held the building's lock since before `attendance`."""
    period, stay = opening.period, opening.stay
    allocation = attendance.allocation(person, period.rota)
    if stay is None or allocation is None:
        raise TradingError(opening.why_not)
    if allocation.pk is None:
        allocation.save()
    slot = person.slots.filter(date=period.date, part=period.part).first()
    if slot is None:
        slot = Slot(building=person.building, person=person, date=period.date, part=period.part)
    else:
        slot.sequence += 1
    slot.allocation = allocation
    slot.start, slot.end, slot.arrive, slot.leave = stay.start, stay.end, stay.arrive, stay.leave
    slot.state, slot.claimed, slot.changed_at = Slot.State.CONFIRMED, claimed, timezone.now()
    slot.save()
    return Change(Place(person.pk, period.date, period.part), None, stay)
