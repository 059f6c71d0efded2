"""Where people land: their own week, or the buildings that they may see."""

import datetime as dt
from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from buildings.drawing import Mark, Trace
from buildings.models import Building
from buildings.models.scoping import may_manage
from scheduling.attendance.cohort_drawing import draw_places
from scheduling.attendance.occupancy import slots_after
from scheduling.attendance.own_week import Block, Day, days_of
from scheduling.models import Person, Slot, Swap
from scheduling.models.rota import Placement
from scheduling.pages.access import chosen_week, personal_page, show
from scheduling.privacy.visibility import Viewer, people_of, visible_buildings
from scheduling.publishing.days_off import shut_days
from scheduling.publishing.status import why_no_slots
from scheduling.slots.weeks import Week


@login_required
def home(request: HttpRequest) -> HttpResponse:
    if slug := people_of(request.user).values_list("building__slug", flat=True).first():
        return my_week(request, slug)
    slugs = visible_buildings(request.user).values_list("slug", flat=True)
    return redirect("calendar", slugs[0]) if len(slugs) == 1 else buildings(request)


@login_required
def buildings(request: HttpRequest) -> HttpResponse:
    context = {
        "buildings": visible_buildings(request.user),
        "works_in": set(people_of(request.user).values_list("building", flat=True)),
        "may_manage": may_manage(request.user),
    }
    return render(request, "staff/buildings.html", context)


@personal_page
def my_week(request: HttpRequest, viewer: Viewer, person: Person) -> HttpResponse:
    building, now = viewer.building, timezone.now()
    upcoming = slots_after(person, now).select_related("allocation", "seat").first()
    week = chosen_week(request, building, upcoming.date if upcoming else None)
    days = days_of(person, week)
    swaps = (
        Swap.objects.open().involving(person).select_related("offered__person", "wanted__person")
    )
    away, is_in = _days_away(person, week), any(day.is_in for day in days)
    context = {
        "week": week,
        "now": now,
        "offers_in": [
            (s, viewer.name_of(s.offered.person)) for s in swaps if s.wanted.person == person
        ],
        "offers_out": [
            (s, viewer.name_of(s.wanted.person)) for s in swaps if s.offered.person == person
        ],
        "unread": person.notices.filter(read=False).count(),
        "upcoming": upcoming,
        # The afternoon belongs to the answer to "when am I next in?" too.
        "next_block": upcoming and _block_of(person, upcoming, week, days),
        "why_none": week.periods and not is_in and why_no_slots(person, week.first, week.last),
        "days": [(day, away.get(day.date)) for day in days],
        "route": upcoming and _route(building, upcoming.placement, request.GET.get("floor")),
    }
    return show(request, viewer, "my_week", context)


def _block_of(person: Person, slot: Slot, week: Week, days: list[Day]) -> Block:
    if slot.date not in week:
        days = days_of(person, Week.containing(week.building, slot.date))
    return next(block for day in days for block in day.blocks if slot in block.slots)


def _days_away(person: Person, week: Week) -> dict[dt.date, str]:
    """Why they cannot come at all, by date."""
    leaves = person.leaves.filter(starts_on__lte=week.last, ends_on__gte=week.first)
    away = {
        period.date: _("On leave")
        for leave in leaves
        for period in week.periods
        if leave.starts_on <= period.date <= leave.ends_on
    }
    shut = shut_days(week.building, week.first, week.last)
    return away | {date: why or _("Closed") for date, why in shut.items()}


def _route(building: Building, placement: Placement, floor: str | None) -> dict[str, Any]:
    """A drawing of the place's floor, or of another on which the route is walked."""
    walked = building.floors.filter(name__in=[placement.floor, *placement.route_lines])
    floors = list(walked.values_list("name", flat=True))
    if floor is None or floor not in floors:
        floor = placement.floor
    drawing = draw_places(
        building,
        floor,
        {placement.place_key: Mark(_("your place"), focus=True)},
        list(map(Trace, placement.route_lines.get(floor, ()))),
        title=_("Plan of floor %(floor)s, with your route") % {"floor": floor},
        close_up=True,
    )
    return {"floors": floors, "floor": floor, "drawing": drawing}
