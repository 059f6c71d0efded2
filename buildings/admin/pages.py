"""The base of the admin's guided pages, each of which is about one building."""

from functools import cached_property
from typing import Any, cast

from django.contrib import admin
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.views.generic import TemplateView

from buildings.models import Building


def building_context(request: HttpRequest, building: Building | None, step: str) -> dict[str, Any]:
    """The building and the step that the menu shows as current."""
    if building is None:
        return {}
    return {"building": building, "step": step}


class BuildingPage(TemplateView):
    """Answers 404 to anyone who is not on the committee of the building in the URL."""

    title: Any = ""
    #: The step that this page belongs to.
    step = ""

    @property
    def user(self) -> User:
        """The admin lets no anonymous request this far."""
        return cast(User, self.request.user)

    @cached_property
    def building(self) -> Building:
        managed = Building.objects.managed_by(self.request.user)
        return get_object_or_404(managed, pk=self.kwargs["building"])

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        self.frame = building_context(request, self.building, self.step)
        return super().dispatch(request, *args, **kwargs)

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        # The URL's arguments are ids, which must not hide the rows of the same names.
        return self.render_to_response(self.get_context_data())

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return {
            **admin.site.each_context(self.request),
            **self.frame,
            "title": self.title,
            "view": self,
            **kwargs,
        }
