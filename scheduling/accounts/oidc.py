"""Single sign-on: an identity is matched by its verified email, and nobody can sign up."""

import logging
from typing import Any, NoReturn

from allauth.core.exceptions import ImmediateHttpResponse
from allauth.socialaccount.adapter import DefaultSocialAccountAdapter
from allauth.socialaccount.models import SocialLogin
from django.contrib import messages
from django.db import transaction
from django.http import HttpRequest
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from scheduling.accounts import matching

logger = logging.getLogger(__name__)

_LONGEST_CAUSE = 600


class VerifiedEmailAdapter(DefaultSocialAccountAdapter):
    @transaction.atomic
    def pre_social_login(self, request: HttpRequest, sociallogin: SocialLogin) -> None:
        # The address is matched at every sign-in, so no link to the identity is stored.
        verified = [address.email for address in sociallogin.email_addresses if address.verified]
        if not verified:
            given = [address.email for address in sociallogin.email_addresses]
            cause = (
                f"the provider does not say that {given[0]} is verified (see OIDC_TRUST_EMAIL)"
                if given
                else "the provider gave no email claim"
            )
            _refuse(request, _("Your sign-in service has not verified your email address."), cause)
        user = matching.account_if_on_staff(verified[0])
        if user is None or not user.is_active:
            message = _("%(email)s is not on any staff list. Ask your building's committee.")
            cause = f"{verified[0]} is on no staff list, or the account is not active"
            _refuse(request, message % {"email": verified[0]}, cause)
        if matching.address_proven(user):
            user.set_unusable_password()
            user.save(update_fields=["password"])
        sociallogin.user = user
        sociallogin.state["process"] = "login"

    def is_open_for_signup(self, request: HttpRequest, sociallogin: SocialLogin) -> bool:
        return False

    def on_authentication_error(
        self, request: HttpRequest, *args: Any, exception: Exception | None = None, **kwargs: Any
    ) -> NoReturn:
        if exception:
            cause = " from ".join(map(repr, filter(None, [exception, exception.__cause__])))
        elif "error" in request.GET:
            cause = f"{request.GET['error']} {request.GET.get('error_description', '')}"
        else:
            cause = "the answer has no code, or is for a session that this browser no longer has"
        _refuse(request, _("Signing in through that service did not work. Try again."), cause)


def _refuse(request: HttpRequest, message: str, cause: str) -> NoReturn:
    """The person gets the message, and the log the cause."""
    logger.warning("Single sign-on failed: %s", " ".join(cause.split())[:_LONGEST_CAUSE])
    messages.error(request, message)
    raise ImmediateHttpResponse(redirect("login"))
