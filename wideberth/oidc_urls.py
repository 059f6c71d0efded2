"""The two steps of single sign-on. The project has its own pages for the rest of allauth's."""

import logging
from collections.abc import Callable

from allauth.socialaccount.providers.openid_connect import views
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import path
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

logger = logging.getLogger(__name__)


def _without_a_crash(step: Callable[..., HttpResponse]) -> Callable[..., HttpResponse]:
    """allauth lets a provider that is down, or whose answer lacks a key, raise."""

    def view(request: HttpRequest, provider_id: str) -> HttpResponse:
        try:
            return step(request, provider_id)
        except (OSError, KeyError) as error:
            logger.warning("Single sign-on failed: OIDC_ISSUER cannot be read: %r", error)
            messages.error(request, _("The sign-in service cannot be reached. Try again later."))
            return redirect("login")

    return view


leave_for_provider = require_POST(_without_a_crash(views.login))
come_back = _without_a_crash(views.callback)

urlpatterns = [
    path("<slug:provider_id>/login/", leave_for_provider, name="openid_connect_login"),
    path("<slug:provider_id>/login/callback/", come_back, name="openid_connect_callback"),
]
