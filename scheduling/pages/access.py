"""What every page of a building starts with: who is looking, and at which week."""

import datetime as dt
from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils import translation
from django.views.decorators.cache import never_cache

from buildings.models import Building
from scheduling.languages import language_of
from scheduling.periods.timetable import parse_week
from scheduling.privacy.visibility import Viewer, visible_buildings
from scheduling.slots.weeks import Week, nearest_published_day

View = Callable[..., HttpResponse]


class NoSuchPage(Http404):
    """Its message is meant for the reader, and is shown within the building's pages."""


def building_page(view: View) -> View:
    """Calls `view(request, viewer)`. To anyone else, the building does not exist."""

    @wraps(view)
    def page(request: HttpRequest, slug: str, **arguments: Any) -> HttpResponse:
        building = get_object_or_404(visible_buildings(request.user), slug=slug)
        viewer = Viewer.of(request.user, building)
        if viewer.person and viewer.person.language:
            translation.activate(language_of(viewer.person))
        try:
            return view(request, viewer, **arguments)
        except NoSuchPage as error:
            return show(request, viewer, "no_such_page", {"reason": error}, status=404)

    return login_required(never_cache(page))


def personal_page(view: View) -> View:
    """Calls `view(request, viewer, person)` for someone who works in the building."""

    @wraps(view)
    def page(request: HttpRequest, viewer: Viewer, **arguments: Any) -> HttpResponse:
        if viewer.person is None:
            raise Http404
        return view(request, viewer, viewer.person, **arguments)

    return building_page(page)


def show(
    request: HttpRequest, viewer: Viewer, page: str, context: dict[str, Any], status: int = 200
) -> HttpResponse:
    around = {
        "page": page,
        "viewer": viewer,
        "building": viewer.building,
        "today": viewer.building.today(),
        "has_other_buildings": visible_buildings(request.user).count() > 1,
    }
    return render(request, f"staff/{page}.html", around | context, status=status)


def chosen_week(request: HttpRequest, building: Building, otherwise: dt.date | None) -> Week:
    """The week in the address, or that of `otherwise`, or this one."""
    if not (text := request.GET.get("week")):
        return Week.containing(building, otherwise or building.today())
    try:
        return Week.containing(building, parse_week(text))
    except ValueError as error:
        raise NoSuchPage(error) from None


def published_week(request: HttpRequest, building: Building) -> Week:
    """The week in the address, or else the published one that is nearest to today."""
    return chosen_week(request, building, nearest_published_day(building, building.today()))
