"""The one way in which slots change: amend the facts, take the difference, store it, and tell."""

import datetime as dt
import gc
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.db import transaction
from django.db.models import Model
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from buildings.models import Building, Desk
from scheduling.mail.notices import Mail, Reasons, compose, warn_committee
from scheduling.models import Allocation, Closure, Leave, Move, Person, Slot, Wait
from scheduling.publishing.effects import Effects
from scheduling.slots.changes import SlotKey
from scheduling.slots.derivation import Claim
from scheduling.slots.difference import Difference
from scheduling.slots.facts import Facts
from scheduling.slots.weeks import DAY, DatedPeriod, dated_periods

#: For those who gain or lose by what happened to somebody else.
KNOCK_ON = _("Your slots have changed to keep every rule, or because room has come free.")
FROM_WAITING = _("A period that you were waiting for has come free. Give it up if you cannot come.")
#: Where `rehearsal` collects what is committed.
recorded: ContextVar[list[Effects] | None] = ContextVar("recorded", default=None)


class Work(NamedTuple):
    """What is ready to be stored."""

    difference: Difference
    mail: Mail
    #: Stores the facts themselves.
    save: Callable[[], None]


@contextmanager
def _uncollected() -> Iterator[None]:
    """Pause the search for cycles, which would go through a year's rows again and again."""
    collecting = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if collecting:
            gc.enable()


class Pending:
    """Work that is done without the building's lock, and again under it only if it has to be."""

    @_uncollected()
    def __init__(self, building: Building, work_out: Callable[[], Work]) -> None:
        building.refresh_from_db()
        self._building, self._work_out = building, work_out
        self._lock_count, self._work = building.lock_count, self._work_out()
        self._work.difference.get_ready()

    @_uncollected()
    @transaction.atomic
    def commit(self) -> Effects:
        building, work = self._building, self._work
        building.lock()
        crossed = building.lock_count != self._lock_count + 1
        if crossed or work.difference.holds_until <= timezone.now():
            work = self._work_out()
        work.save()
        work.difference.write()
        work.mail.send()
        effects = Effects.of(work.difference)
        warn_committee(building, effects.cut_off)
        if (steps := recorded.get()) is not None:
            steps.append(effects)
        return effects


@dataclass(frozen=True, kw_only=True)
class Amendment:
    """Facts that change together. With none, it brings the slots in line with those stored."""

    #: Closures, leave, moves, people, holiday choices and waits.
    saving: Collection[Model] = ()
    deleting: Collection[Model] = ()
    #: Claims, and with None, slots that are given up.
    choices: Mapping[SlotKey, Claim | None] = field(default_factory=dict)
    #: The opening sentence of the message, and any other for some people, by id.
    why: StrOrPromise = KNOCK_ON
    personally: Mapping[int, Reasons] = field(default_factory=dict)

    def preview(self, building: Building) -> Effects:
        """What it would do. `building` may have settings that are not saved yet."""
        return Effects.of(self._difference(building))

    def apply(self, building: Building) -> Effects:
        return Pending(building, lambda: self._work_out(building)).commit()

    def _work_out(self, building: Building) -> Work:
        difference = self._difference(building)
        return Work(difference, mail_of(difference, self.why, self.personally), self._save)

    def _save(self) -> None:
        for row in self.deleting:
            # A copy, so that the caller's row keeps its id and its history names the user.
            for stored in type(row)._default_manager.filter(pk=row.pk):
                stored.delete()
        for row in self.saving:
            row.save()

    def _difference(self, building: Building) -> Difference:
        rows = [*self.saving, *self.deleting]
        rows += [old for row in self.saving if (old := _stored(row))]
        spans = [*map(_dates, rows), *((key.date, key.date) for key in self.choices)]
        # Yesterday's last period may still be running if the time zone has just been changed.
        first = max(min((span[0] for span in spans), default=dt.date.min), building.today() - DAY)
        last = max((span[1] for span in spans), default=dt.date.max)
        periods = dated_periods(building, first, last)
        if self.choices and not rows:
            periods = [p for p in periods if any(key[1:] == p.key for key in self.choices)]
        elif people := _only_concerns(building, rows):
            periods = _involving(people, periods)
        first, last = (periods[0].date, periods[-1].date) if periods else (first, first)
        facts = Facts(building, first, last, saving=self.saving, deleting=self.deleting)
        return Difference(facts, periods, choices=self.choices)


def follow(building: Building, why: StrOrPromise = KNOCK_ON) -> Effects:
    """Bring every slot to come in line with the stored facts, and tell those affected."""
    return Amendment(why=why).apply(building)


def preview(building: Building, *, saving: Collection[Model] = ()) -> Effects:
    """What saving these rows would do to the slots."""
    return Amendment(saving=saving).preview(building)


def follow_staff(building: Building, people: Iterable[Person] | None = None) -> list[str]:
    """Call after saving people in bulk. Returns sentences for the committee."""
    building.feeds.mark_edited()
    return follow(building, _("The committee has updated the list of staff.")).sentences()


@transaction.atomic
def save_settings(building: Building, fields: Collection[str]) -> list[str]:
    """Save these fields of a building alone, so that an import meanwhile is not half undone."""
    building.save(update_fields=fields)
    if {"timezone", "holiday_region"}.isdisjoint(fields):
        return []
    why = _("The committee has changed the building's time zone or its holidays.")
    return follow(building, why).sentences()


def mail_of(
    difference: Difference, why: StrOrPromise, personally: Mapping[int, Reasons] | None = None
) -> Mail:
    reasons = dict.fromkeys(difference.served, Reasons(FROM_WAITING)) | dict(personally or {})
    building = difference.building
    return Mail(
        building, compose(building, difference.changes, Reasons(why), reasons, difference.losses)
    )


def _stored(row: Model) -> Model | None:
    return type(row)._default_manager.filter(pk=row.pk).first() if row.pk else None


def _dates(row: Any) -> tuple[dt.date, dt.date]:
    match row:
        case Closure() | Leave():
            return row.starts_on, row.ends_on
        case Move():
            return row.starts_on, dt.date.max
        case Wait():
            return row.date, row.date
    return dt.date.min, dt.date.max


def _only_concerns(building: Building, rows: Sequence[Any]) -> set[int]:
    """The people, if these facts matter only in periods that they have or want."""
    if not all(isinstance(row, Leave | Move | Person) for row in rows):
        return set()
    # Where people share, whose own a place is decides where others are seated.
    if not all(isinstance(row, Leave) for row in rows) and (
        Desk.objects.filter(floor__building=building).exists()
        or building.people.exclude(pools=[]).exists()
    ):
        return set()
    return {(row.pk if isinstance(row, Person) else row.person_id) or 0 for row in rows}


def _involving(people: set[int], periods: Sequence[DatedPeriod]) -> list[DatedPeriod]:
    rotas = {period.rota.pk for period in periods}
    allocations = Allocation.objects.filter(person__in=people, rota__in=rotas)
    planned = {(rota, i) for rota, own in allocations.values_list("rota", "periods") for i in own}
    held = set(Slot.objects.filter(person__in=people).values_list("date", "part"))
    waited = set(Wait.objects.filter(person__in=people).values_list("date", flat=True))
    return [
        period
        for period in periods
        if (period.rota.pk, period.period.index) in planned
        or period.key in held
        or period.date in waited
    ]
