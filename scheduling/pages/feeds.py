"""Subscribing to calendar feeds, and the feeds themselves."""

from typing import cast

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_control
from django.views.decorators.http import conditional_page, require_POST, require_safe

from scheduling.feeds.events import feed_calendar
from scheduling.models import Feed
from scheduling.pages.access import building_page, show
from scheduling.pages.forms import SubscriptionForm
from scheduling.privacy.visibility import Viewer


@require_safe
@cache_control(private=True, no_cache=True)
@conditional_page
def feed(request: HttpRequest, secret: str) -> HttpResponse:
    found = get_object_or_404(Feed.objects.select_related("user", "building"), secret=secret)
    if (calendar := feed_calendar(found)) is None:
        raise Http404
    return HttpResponse(calendar, content_type="text/calendar; charset=utf-8")


@building_page
def feeds(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    building, user = viewer.building, cast("User", request.user)
    if viewer.person:
        building.feeds.get_or_create(user=user, team=None, floor=None)
    form = SubscriptionForm(building, request.POST or None)
    if form.is_valid():
        building.feeds.get_or_create(user=user, **form.cleaned_data["subject"])
        return redirect("feeds", building.slug)
    own = building.feeds.filter(user=user).select_related("team", "floor")
    context = {
        "form": form,
        "feeds": [(each, request.build_absolute_uri(each.path)) for each in own],
    }
    return show(request, viewer, "feeds", context)


@require_POST
@building_page
def change_feed(request: HttpRequest, viewer: Viewer, pk: int) -> HttpResponse:
    chosen = get_object_or_404(viewer.building.feeds, pk=pk, user=request.user)
    if "remove" in request.POST:
        chosen.delete()
        messages.success(request, _("That address no longer works."))
    else:
        chosen.renew()
        messages.success(request, _("The old address no longer works. Subscribe to the new one."))
    return redirect("feeds", viewer.building.slug)
