"""Choosing a language, which then serves someone's pages, mail and feeds."""

from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.contrib.auth.signals import user_logged_in
from django.dispatch import receiver
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_POST
from django.views.i18n import set_language

from scheduling.privacy.visibility import people_of


@require_POST
def choose_language(request: HttpRequest) -> HttpResponse:
    """Set Django's cookie, and store the choice wherever the user is on the staff."""
    if (language := request.POST.get("language")) in dict(settings.LANGUAGES):
        people_of(request.user).update(language=language)
    return set_language(request)


@receiver(user_logged_in)
def adopt_language(request: HttpRequest | None, user: User, **kwargs: Any) -> None:
    """Mail has no browser to ask, so someone who has not chosen keeps their browser's language."""
    language = getattr(request, "LANGUAGE_CODE", settings.LANGUAGE_CODE)
    # The default may only mean that the browser asked for none of ours.
    if language != settings.LANGUAGE_CODE:
        people_of(user).filter(language="").update(language=language)
