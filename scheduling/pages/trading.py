"""Giving up, claiming and swapping."""

import datetime as dt
from collections.abc import Iterator
from contextlib import contextmanager

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from scheduling.models import Person, Slot, Swap
from scheduling.pages.access import NoSuchPage, chosen_week, personal_page, show
from scheduling.privacy.visibility import Viewer
from scheduling.slots.weeks import Week, dated_period, nearest_published_day
from scheduling.trading import claims, swaps
from scheduling.trading.openings import TradingError, openings


@personal_page
def free_periods(request: HttpRequest, viewer: Viewer, person: Person) -> HttpResponse:
    building = viewer.building
    week = chosen_week(request, building, nearest_published_day(building, building.today()))
    context = {"week": week, "openings": openings(person, week.periods)}
    return show(request, viewer, "free_periods", context)


@require_POST
@personal_page
def claim(
    request: HttpRequest, viewer: Viewer, person: Person, date: dt.date, part: int
) -> HttpResponse:
    with _reporting(request, _("The slot is yours.")):
        claims.claim(person, date, part)
    return _to_my_week(viewer, date)


@personal_page
def give_up(request: HttpRequest, viewer: Viewer, person: Person, pk: int) -> HttpResponse:
    slot = _own_slot(person, pk)
    if request.method != "POST":
        week = Week.containing(viewer.building, slot.date)
        return show(request, viewer, "give_up", {"slot": slot, "week": week})
    with _reporting(request, _("You have given up that slot.")):
        claims.give_up(slot)
    return _to_my_week(viewer, slot.date)


@personal_page
def swap_period(request: HttpRequest, viewer: Viewer, person: Person, pk: int) -> HttpResponse:
    slot = _own_slot(person, pk)
    week = chosen_week(request, viewer.building, slot.date)
    possible = [each for each in openings(person, week.periods) if each.stay or each.crowded]
    return show(request, viewer, "swap_period", {"slot": slot, "week": week, "openings": possible})


@personal_page
def swap_partner(
    request: HttpRequest, viewer: Viewer, person: Person, pk: int, date: dt.date, part: int
) -> HttpResponse:
    slot = _own_slot(person, pk)
    if (period := dated_period(viewer.building, date, part)) is None:
        raise NoSuchPage(_("The published rota has no such period."))
    if request.method != "POST":
        partners = [(each, viewer.name_of(each.person)) for each in swaps.partners(slot, period)]
        context = {"slot": slot, "period": period, "partners": partners}
        return show(request, viewer, "swap_partner", context)
    chosen = request.POST.get("wanted")
    wanted = next((each for each in period.slots() if str(each.pk) == chosen), None)
    with _reporting(request, _("Your offer is sent. You keep your slot until it is accepted.")):
        if wanted is None:
            raise TradingError(_("One of those slots is over, or has changed."))
        swaps.offer(slot, wanted)
    return _to_my_week(viewer, slot.date)


@require_POST
@personal_page
def answer_swap(
    request: HttpRequest, viewer: Viewer, person: Person, pk: int, answer: str
) -> HttpResponse:
    answers = {
        "accept": ("wanted__person", swaps.accept, _("You have swapped.")),
        "decline": ("wanted__person", swaps.decline, _("You have declined the offer.")),
        "withdraw": ("offered__person", swaps.withdraw, _("You have withdrawn your offer.")),
    }
    if answer not in answers:
        raise Http404
    whose, act, done = answers[answer]
    swap = get_object_or_404(Swap, pk=pk, **{whose: person})
    with _reporting(request, done):
        act(swap)
    return _to_my_week(viewer, swap.wanted.date if answer == "decline" else swap.offered.date)


def _own_slot(person: Person, pk: int) -> Slot:
    if slot := person.slots.confirmed().filter(pk=pk, end__gt=timezone.now()).first():
        return slot
    raise NoSuchPage(_("That slot is over, or is no longer yours."))


@contextmanager
def _reporting(request: HttpRequest, success: str) -> Iterator[None]:
    try:
        yield
    except TradingError as error:
        messages.error(request, _("Nothing was changed. %(why)s") % {"why": error})
    else:
        messages.success(request, success)


def _to_my_week(viewer: Viewer, date: dt.date) -> HttpResponse:
    page = reverse("my_week", args=[viewer.building.slug])
    return redirect(f"{page}?week={Week.containing(viewer.building, date)}")
