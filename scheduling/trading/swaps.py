"""Swapping periods with a colleague: one offers, and the other accepts or declines."""

from collections.abc import Sequence
from itertools import islice

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from scheduling.mail.notices import send, tell
from scheduling.models import Notice, Person, Slot, Swap
from scheduling.privacy.visibility import Viewer
from scheduling.slots.changes import cancel
from scheduling.slots.weeks import DAY, DatedPeriod
from scheduling.slots.wording import when_words
from scheduling.trading.claims import current, published_period, take
from scheduling.trading.openings import Attendance, Opening, TradingError

#: Each offer mails a colleague, so one person cannot make them without end.
MOST_OFFERS_A_DAY = 30
MOST_PARTNERS = 8
#: Where a whole building is full, anyone in it could make room. Only the nearest are tried.
_MOST_TRIED = 24


def partners(offered: Slot, period: DatedPeriod) -> list[Slot]:
    """Colleagues' slots in `period` that could be swapped for `offered`, the nearest first."""
    person = offered.person
    own = published_period(person, offered.date, offered.part)
    theirs = period.slots().filter(person__unnamed=False).select_related("person", "allocation")
    if not (blockers := _blockers(person, period)):
        return []
    floor = offered.allocation.floor
    candidates = sorted(
        (slot for slot in theirs.defer("allocation__route_lines") if slot.person.key in blockers),
        key=lambda slot: (slot.allocation.floor != floor, slot.allocation.room),
    )[:_MOST_TRIED]
    periods = sorted([own, period], key=lambda each: each.key)
    attendance = Attendance(periods, person, *(slot.person for slot in candidates))
    possible = (
        slot
        for slot in candidates
        if _might_suit(attendance, slot.person, own, person)
        and attendance.opening(person, period, in_place_of=slot.person).stay
    )
    return list(islice(possible, MOST_PARTNERS))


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
        raise TradingError(_("Your colleague's office cannot be used in your period."))
    swap = Swap.objects.create(
        offered=offered,
        wanted=wanted,
        offered_sequence=offered.sequence,
        wanted_sequence=wanted.sequence,
    )
    text = _("%(who)s offers you %(offered)s in exchange for your %(wanted)s.")
    _write_to(wanted.person, swap, _("A swap is offered to you"), text)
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
    moves: Sequence[tuple[Slot, Opening, Person]] = (
        (wanted, for_accepter, offerer),
        (offered, for_offerer, accepter),
    )
    for slot, opening, partner in moves:
        gone = cancel(Slot.objects.filter(pk=slot.pk), Slot.State.GIVEN_UP)
        changes = [*gone, take(attendance, slot.person, opening)]
        why = _("%(who)s and you have swapped.") % {"who": colleague(partner)}
        tell(slot.building, changes, why, mentions=partner, own_doing=slot == wanted)
    swap.refresh_from_db()


@transaction.atomic
def decline(swap: Swap) -> None:
    answered = _answer(swap, Swap.State.DECLINED)
    text = _("%(who)s would rather keep %(wanted)s. You keep %(offered)s.")
    _write_to(answered.offered.person, answered, _("Your swap was declined"), text)
    swap.refresh_from_db()


@transaction.atomic
def withdraw(swap: Swap) -> None:
    answered = _answer(swap, Swap.State.WITHDRAWN)
    text = _("%(who)s no longer offers %(offered)s. You keep %(wanted)s.")
    _write_to(answered.wanted.person, answered, _("A swap was withdrawn"), text)
    swap.refresh_from_db()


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


def _blockers(person: Person, period: DatedPeriod) -> set[str]:
    """The ids of those whose leaving would make room: they have a part in every broken rule."""
    attendance = Attendance([period], person)
    if (joiner := attendance.allocation(person, period.rota)) is None:
        return set()
    cohort = [allocation for allocation, _times in attendance.present(period)]
    obstacles = attendance.doorkeeper(period.rota).obstacles(joiner, cohort)
    everyone = {allocation.person.key for allocation in cohort}
    return everyone.intersection(*(obstacle.people for obstacle in obstacles))


def _might_suit(attendance: Attendance, other: Person, period: DatedPeriod, leaver: Person) -> bool:
    """Whether they are on leave is for them to say, by declining."""
    allocation = attendance.allocation(other, period.rota)
    if allocation is None or attendance.has(other, period):
        return False
    return attendance.fit(allocation, period, leaver).stay is not None


def _write_to(person: Person, swap: Swap, subject: str, text: str) -> None:
    building = person.building
    partner = swap.offered.person if person == swap.wanted.person else swap.wanted.person
    words = {
        "who": colleague(partner),
        "offered": when_words(swap.offered.start, swap.offered.end, building.zone),
        "wanted": when_words(swap.wanted.start, swap.wanted.end, building.zone),
    }
    send(building, [Notice(person=person, mentions=partner, subject=subject, text=text % words)])
