"""Giving up, claiming, waiting and swapping."""

import datetime as dt
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from buildings.drawing import Mark
from scheduling.attendance.cohort_drawing import draw_places
from scheduling.models import Person, Slot, Swap
from scheduling.pages.access import NoSuchPage, chosen_week, personal_page, show
from scheduling.privacy.visibility import Viewer
from scheduling.slots.derivation import place_id
from scheduling.slots.weeks import DatedPeriod, Week, dated_period, nearest_published_day
from scheduling.trading import claims, swaps, waiting
from scheduling.trading.openings import TradingError, free_places, openings


@personal_page
def free_periods(request: HttpRequest, viewer: Viewer, person: Person) -> HttpResponse:
    building = viewer.building
    week = chosen_week(request, building, nearest_published_day(building, building.today()))
    waits = set(person.waits.values_list("date", flat=True))
    context = {
        "week": week,
        "openings": [
            (each, waiting.turn_of(person, each.period) if each.period.date in waits else None)
            for each in openings(person, week.periods)
        ],
    }
    return show(request, viewer, "free_periods", context)


@personal_page
def claim(
    request: HttpRequest, viewer: Viewer, person: Person, date: dt.date, part: int
) -> HttpResponse:
    """Shows the places that are free and safe, and books one of them."""
    if request.method != "POST":
        return _choose_place(request, viewer, person, _period(viewer, date, part))
    office, _slash, desk = request.POST.get("place", "").partition("/")
    with _reporting(request, _("The slot is yours.")):
        claims.claim(person, date, part, office=_id(office), desk=_id(desk))
        office = ""
    # Whoever lost a race for a desk chooses again.
    return redirect(request.path) if office else _to_my_week(viewer, date)


@require_POST
@personal_page
def wait(
    request: HttpRequest, viewer: Viewer, person: Person, date: dt.date, part: int
) -> HttpResponse:
    if "stop" in request.POST:
        if waited := waiting.wait_for(person, _period(viewer, date, part)):
            waiting.stop_waiting(waited)
        messages.success(request, _("You are no longer waiting for that period."))
    else:
        with _reporting(request, _("If room comes free, the slot is booked and you are told.")):
            waiting.start_waiting(person, date, part)
    page = reverse("free_periods", args=[viewer.building.slug])
    return redirect(f"{page}?week={Week.containing(viewer.building, date)}")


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
    possible = swaps.swappable(slot, week.periods)
    return show(request, viewer, "swap_period", {"slot": slot, "week": week, "openings": possible})


@personal_page
def swap_partner(
    request: HttpRequest, viewer: Viewer, person: Person, pk: int, date: dt.date, part: int
) -> HttpResponse:
    slot = _own_slot(person, pk)
    period = _period(viewer, date, part)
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
    done = {
        "accept": _("You have swapped."),
        "decline": _("You have declined the offer."),
        "withdraw": _("You have withdrawn your offer."),
    }
    if answer not in done:
        raise Http404
    swap = get_object_or_404(Swap.objects.involving(person), pk=pk)
    try:
        with _reporting(request, done[answer]):
            swaps.answer(swap, answer, [person])
    except PermissionDenied:
        raise Http404 from None
    return _to_my_week(viewer, swap.wanted.date if answer == "decline" else swap.offered.date)


def _choose_place(
    request: HttpRequest, viewer: Viewer, person: Person, period: DatedPeriod
) -> HttpResponse:
    building, places = viewer.building, free_places(person, period)
    floors = list(dict.fromkeys(place.floor for place in places))
    context: dict[str, Any] = {"period": period, "week": Week.containing(building, period.date)}
    if floors:
        floor = asked if (asked := request.GET.get("floor", "")) in floors else floors[0]
        here = [place for place in places if place.floor == floor]
        marks = {place.key: Mark(_("free"), focus=place is here[0]) for place in here}
        title = _("Plan of floor %(floor)s, with the places that are free") % {"floor": floor}
        context |= {
            "floors": floors,
            "floor": floor,
            "places": [(place_id(place), place) for place in here],
            "drawing": draw_places(building, floor, marks, title=title, close_up=True),
        }
    return show(request, viewer, "claim", context)


def _period(viewer: Viewer, date: dt.date, part: int) -> DatedPeriod:
    if (period := dated_period(viewer.building, date, part)) is None:
        raise NoSuchPage(_("The published rota has no such period."))
    return period


def _id(text: str) -> int | None:
    return int(text[:18]) if text.isdecimal() else None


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
