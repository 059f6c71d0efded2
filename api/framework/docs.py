"""The schema, the page that shows it, and the answer for an address that is not in it."""

from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.decorators import method_decorator
from django.utils.translation import gettext as _
from django.views.decorators.cache import cache_page
from django.views.decorators.http import require_safe
from drf_spectacular.views import SpectacularAPIView
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.views import APIView

# It takes a second to write, and anyone may ask for it.
_SCHEMA_CACHED_SECONDS = 600


@method_decorator(cache_page(_SCHEMA_CACHED_SECONDS), "dispatch")
class Schema(SpectacularAPIView):
    schema = None


@require_safe
def docs(request: HttpRequest) -> HttpResponse:
    """The library's own page has inline styles, which the content security policy forbids."""
    return render(request, "api/docs.html")


class Nowhere(APIView):
    schema = None

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        raise NotFound(_("There is no such address. /api/v1/docs/ lists them; all end in a slash."))
