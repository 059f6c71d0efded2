"""Giving up a slot, and claiming a free one."""

import datetime as dt
from collections.abc import Mapping

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from buildings.models import Building
from scheduling.mail.notices import Reasons
from scheduling.models import Person, Slot
from scheduling.planning.workplaces import workplaces_of
from scheduling.publishing.following import Amendment
from scheduling.slots.admission import AdmissionCheck
from scheduling.slots.changes import SlotKey
from scheduling.slots.derivation import Claim, place_id
from scheduling.slots.reasons import Reason
from scheduling.slots.weeks import DatedPeriod, dated_period
from scheduling.trading.openings import Opening, TradingError, attendance_on


@transaction.atomic
def give_up(slot: Slot) -> None:
    """Free a slot, which stays given up when the rota is published again. Raises `TradingError`."""
    slot.building.lock()
    live = Slot.objects.confirmed().filter(pk=slot.pk, end__gt=timezone.now())
    if not (key := live.values_list(*SlotKey._fields).first()):
        raise TradingError(_("That slot is over, or is no longer yours."))
    reasons = Reasons(gettext_lazy("You gave up a slot."), own_doing=True)
    choose(slot.building, {SlotKey(*key): None}, {slot.person_id: reasons})
    slot.refresh_from_db()


@transaction.atomic
def claim(
    person: Person, date: dt.date, part: int, *, office: int | None = None, desk: int | None = None
) -> Slot:
    """Book a free period, at the desk or office with this id or else at the best that is free.

    The building's lock serialises claims. Raises `TradingError`.
    """
    building = person.building
    building.lock()
    person = current(person)
    period = published_period(person, date, part)
    place = workplaces_of(building).find(office, desk)
    if (office or desk) and place is None:
        raise TradingError(Reason.NOT_YOURS)
    opening = attendance_on(period, person).opening(person, period, place=place)
    if place and opening.crowded:
        raise TradingError(_("That place has just been taken, or is too close to one that has."))
    reasons = Reasons(gettext_lazy("You claimed a slot."), own_doing=True)
    choose(building, {SlotKey(person.pk, date, part): opening}, {person.pk: reasons})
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


def choose(
    building: Building,
    chosen: Mapping[SlotKey, Opening | None],
    personally: Mapping[int, Reasons],
) -> None:
    """Take these openings, and give up the slots that have None: all or nothing.

    The caller is in a transaction, and has held the lock since before it found the openings.
    """
    choices = {key: _claim_of(opening) if opening else None for key, opening in chosen.items()}
    Amendment(choices=choices, personally=personally).apply(building)
    for key, opening in chosen.items():
        if opening:
            _check(key.person, opening.period)


def _claim_of(opening: Opening) -> Claim:
    if opening.place is None:
        raise TradingError(opening.why_not)
    return Claim(opening.period.rota.version or 0, 0, place_id(opening.place))


def _check(person: int, period: DatedPeriod) -> None:
    """Put the cohort that a claim has made before the independent checker."""
    slots = period.slots().select_related("allocation__person", "seat__allocation__person")
    slots = slots.defer("allocation__route_lines", "seat__route_lines")
    cohort = {slot.person_id: slot.placement for slot in slots}
    if (joiner := cohort.pop(person, None)) is None:
        raise TradingError(Reason.NO_TIME)
    if faults := AdmissionCheck(period.rota.as_planned).obstacles(joiner, cohort.values()):
        raise RuntimeError(f"A claim fails its check: {faults[0].text}")
