"""Chooses each request's language."""

from django.conf import settings
from django.http import HttpRequest
from django.middleware import locale
from django.utils import translation

_NOT_FOR_STAFF = ("/admin/", "/api/")


class LocaleMiddleware(locale.LocaleMiddleware):
    """Follows the browser, except where that would give a page in two languages at once."""

    def process_request(self, request: HttpRequest) -> None:
        super().process_request(request)
        complete = request.LANGUAGE_CODE in settings.COMMITTEE_LANGUAGES
        if request.path_info.startswith(_NOT_FOR_STAFF) and not complete:
            translation.activate(settings.LANGUAGE_CODE)
            request.LANGUAGE_CODE = settings.LANGUAGE_CODE
