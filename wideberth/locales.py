"""Chooses each request's language."""

from django.conf import settings
from django.http import HttpRequest
from django.middleware import locale
from django.utils import translation

# The catalogues cover what staff see, so these would be in two languages at once.
_UNTRANSLATED = ("/admin/", "/api/")


class LocaleMiddleware(locale.LocaleMiddleware):
    """Follows the browser, except on the committee's pages and in the API."""

    def process_request(self, request: HttpRequest) -> None:
        super().process_request(request)
        if request.path_info.startswith(_UNTRANSLATED):
            translation.activate(settings.LANGUAGE_CODE)
            request.LANGUAGE_CODE = settings.LANGUAGE_CODE
