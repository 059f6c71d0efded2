"""Swapping periods with a colleague: one offers, and the other accepts or declines."""

from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.functional import lazy
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from scheduling.languages import in_language_of
from scheduling.mail.notices import Reasons, send
from scheduling.models import Notice, Person, Slot, Swap
from scheduling.privacy.visibility import Viewer
from scheduling.slots.changes import SlotKey
from scheduling.slots.weeks import DAY, DatedPeriod
from scheduling.slots.wording import when_words
from scheduling.trading.claims import choose, current, published_period
from scheduling.trading.openings import Attendance, Opening, TradingError

#: Each offer mails a colleague, so one person cannot make them without end.
MOST_OFFERS_A_DAY = 30
MOST_PARTNERS = 8
#: Where a whole building is full, anyone in it could make room. They are read so many at a time.
_BATCH = 24


def partners(offered: Slot, period: DatedPeriod) -> list[Slot]:
    """Colleagues' slots in `period` that could be swapped for `offered`, the nearest first."""
    attendance, own = _around(offered, [period])
    people = list(islice(_partners(attendance, offered, own, period), MOST_PARTNERS))
    slots = period.slots().filter(person__in=people).select_related("person", "allocation", "seat")
    return sorted(slots, key=lambda slot: people.index(slot.person_id))


def swappable(offered: Slot, periods: Sequence[DatedPeriod]) -> list[Opening]:
    """The person's openings in those of `periods` that have a partner for this slot."""
    attendance, own = _around(offered, periods)
    return [
        attendance.opening(offered.person, period)
        for period in periods
        if any(_partners(attendance, offered, own, period))
    ]


@transaction.atomic
def offer(offered: Slot, wanted: Slot) -> Swap:
    """Offer one's own slot for a colleague's. Raises `TradingError`."""
    building = offered.building
    building.lock()
    live = building.slots.confirmed().filter(end__gt=timezone.now(), person__unnamed=False)
    slots = live.in_bulk([offered.pk, wanted.pk])
    if len(slots) < 2:
        raise TradingError(_("One of those slots is over, or has changed."))
    offered, wanted = slots[offered.pk], slots[wanted.pk]
    if existing := Swap.objects.open().filter(offered=offered, wanted=wanted).first():
        return existing
    today = Swap.objects.filter(offered__person=offered.person, created_at__gt=timezone.now() - DAY)
    if today.count() >= MOST_OFFERS_A_DAY:
        raise TradingError(_("You can offer at most %d swaps a day.") % MOST_OFFERS_A_DAY)

    attendance, own, other = _attendance(offered, wanted)
    opening = attendance.opening(offered.person, other, in_place_of=wanted.person)
    if opening.stay is None:
        raise TradingError(opening.why_not)
    if not _might_suit(attendance, wanted.person, own, offered.person):
        raise TradingError(_("Your colleague cannot come in your period."))
    swap = Swap.objects.create(
        offered=offered,
        wanted=wanted,
        offered_sequence=offered.sequence,
        wanted_sequence=wanted.sequence,
    )
    text = gettext_lazy("%(who)s offers you %(offered)s in exchange for your %(wanted)s.")
    _write_to(wanted.person, swap, gettext_lazy("A swap is offered to you"), text)
    return swap


@transaction.atomic
def accept(swap: Swap) -> None:
    """Check both periods as they are now, and move both people or neither."""
    answered = _answer(swap, Swap.State.ACCEPTED)
    offered, wanted = answered.offered, answered.wanted
    attendance, own, other = _attendance(offered, wanted)
    offerer, accepter = offered.person, wanted.person
    for_offerer = attendance.opening(offerer, other, in_place_of=accepter)
    if for_offerer.stay is None:
        raise TradingError(_("Your colleague can no longer take your period."))
    for_accepter = attendance.opening(accepter, own, in_place_of=offerer)
    chosen = {
        SlotKey(offerer.pk, *own.key): None,
        SlotKey(accepter.pk, *other.key): None,
        SlotKey(accepter.pk, *own.key): for_accepter,
        SlotKey(offerer.pk, *other.key): for_offerer,
    }
    personally = {
        offerer.pk: Reasons(_swapped_with(accepter), accepter),
        accepter.pk: Reasons(_swapped_with(offerer), offerer, own_doing=True),
    }
    choose(offered.building, chosen, personally)
    swap.refresh_from_db()


@transaction.atomic
def decline(swap: Swap) -> None:
    answered = _answer(swap, Swap.State.DECLINED)
    text = gettext_lazy("%(who)s would rather keep %(wanted)s. You keep %(offered)s.")
    _write_to(answered.offered.person, answered, gettext_lazy("Your swap was declined"), text)
    swap.refresh_from_db()


@transaction.atomic
def withdraw(swap: Swap) -> None:
    answered = _answer(swap, Swap.State.WITHDRAWN)
    text = gettext_lazy("%(who)s no longer offers %(offered)s. You keep %(wanted)s.")
    _write_to(answered.wanted.person, answered, gettext_lazy("A swap was withdrawn"), text)
    swap.refresh_from_db()


def answer(swap: Swap, how: str, people: Collection[Person]) -> None:
    """Accept, decline or withdraw, as one of `people`.

    Raises `PermissionDenied` unless that answer is theirs to give, or else `TradingError`.
    """
    act, side = {
        "accept": (accept, "wanted"),
        "decline": (decline, "wanted"),
        "withdraw": (withdraw, "offered"),
    }[how]
    if getattr(swap, side).person not in people:
        raise PermissionDenied(_("Only the owner of the %s slot can do this.") % side)
    act(swap)


def colleague(person: Person) -> str:
    """What the other side of a swap may call them."""
    return Viewer(person.building).name_of(person) or _("A colleague")


def _answer(swap: Swap, state: Swap.State) -> Swap:
    swap.offered.building.lock()
    if not Swap.objects.open().filter(pk=swap.pk).update(state=state):
        raise TradingError(_("That offer has been answered, or one of its slots has changed."))
    return Swap.objects.get(pk=swap.pk)


def _attendance(offered: Slot, wanted: Slot) -> tuple[Attendance, DatedPeriod, DatedPeriod]:
    people = current(offered.person), current(wanted.person)
    own, other = (published_period(people[0], slot.date, slot.part) for slot in (offered, wanted))
    return Attendance(sorted([own, other], key=lambda period: period.key), *people), own, other


def _around(offered: Slot, periods: Sequence[DatedPeriod]) -> tuple[Attendance, DatedPeriod]:
    own = published_period(offered.person, offered.date, offered.part)
    return Attendance(sorted({own, *periods}, key=lambda each: each.key), offered.person), own


def _partners(
    attendance: Attendance, offered: Slot, own: DatedPeriod, period: DatedPeriod
) -> Iterator[int]:
    """Their ids, those on the same floor first."""
    person, occupants = offered.person, attendance.occupants[period.key]
    opening = attendance.opening(person, period)
    if not (opening.stay or opening.crowded):
        return
    floor = offered.placement.floor

    def nearness(pk: int) -> tuple[bool, str]:
        place = occupants[pk].place
        return (place.floor != floor, place.office.room) if place else (True, "")

    candidates = set(attendance.would_make_room(person, period)) - set(
        attendance.occupants[own.key]
    )
    ordered = sorted(sorted(candidates), key=nearness)
    for start in range(0, len(ordered), _BATCH):
        attendance.include(batch := ordered[start : start + _BATCH])
        for pk in batch:
            other = attendance.facts.person(pk, attendance.facts.conditions(own))
            if (
                not other.unnamed
                and _might_suit(attendance, other, own, person)
                and attendance.opening(person, period, in_place_of=other).stay
            ):
                yield pk


def _might_suit(attendance: Attendance, other: Person, period: DatedPeriod, leaver: Person) -> bool:
    """Whether they are on leave is for them to say, by declining."""
    return bool(attendance.opening(other, period, in_place_of=leaver, discreet=True).stay)


def _swapped_with(partner: Person) -> StrOrPromise:
    return lazy(lambda: _("%(who)s and you have swapped.") % {"who": colleague(partner)}, str)()


def _write_to(person: Person, swap: Swap, subject: StrOrPromise, text: StrOrPromise) -> None:
    building = person.building
    partner = swap.offered.person if person == swap.wanted.person else swap.wanted.person
    with in_language_of(person):
        words = {
            "who": colleague(partner),
            "offered": when_words(swap.offered.start, swap.offered.end, building.zone),
            "wanted": when_words(swap.wanted.start, swap.wanted.end, building.zone),
        }
        notice = Notice(person=person, mentions=partner, subject=str(subject), text=text % words)
    send(building, [notice])
