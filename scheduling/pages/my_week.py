"""Where people land: their own week, or the buildings that they may see."""

from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _

from buildings.models import Building
from buildings.models.scoping import may_manage
from scheduling.attendance.cohort_drawing import draw_offices
from scheduling.attendance.occupancy import slots_after
from scheduling.models import Allocation, Person, Swap
from scheduling.pages.access import chosen_week, personal_page, show
from scheduling.privacy.visibility import Viewer, people_of, visible_buildings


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
    upcoming = slots_after(person, now).select_related("allocation").first()
    week = chosen_week(request, building, upcoming.date if upcoming else None)
    slots = person.slots.confirmed().filter(date__range=(week.first, week.last))
    swaps = (
        Swap.objects.open().involving(person).select_related("offered__person", "wanted__person")
    )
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
        "slots": slots.select_related("allocation").order_by("date", "part"),
        "route": upcoming and _route(building, upcoming.allocation, request.GET.get("floor")),
    }
    return show(request, viewer, "my_week", context)


def _route(building: Building, allocation: Allocation, floor: str | None) -> dict[str, Any]:
    """A drawing of the office's floor, or of another on which the route is walked."""
    lines = allocation.route_lines
    walked = building.floors.filter(name__in=[allocation.floor, *lines])
    floors = list(walked.values_list("name", flat=True))
    if floor is None or floor not in floors:
        floor = allocation.floor
    office = {allocation.room: _("your office")} if floor == allocation.floor else {}
    title = _("Plan of floor %(floor)s, with your route") % {"floor": floor}
    drawing = draw_offices(building, floor, office, [lines], title=title, close_up=True)
    return {"floors": floors, "floor": floor, "drawing": drawing}
