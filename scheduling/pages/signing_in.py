"""Signing in, and setting a password: from an invitation, after forgetting it, or at will."""

from typing import Any

from django import forms
from django.conf import settings
from django.contrib.auth import views
from django.contrib.auth.forms import AuthenticationForm
from django.contrib.auth.models import User
from django.contrib.messages.views import SuccessMessageMixin
from django.db import transaction
from django.http import HttpResponse
from django.urls import reverse_lazy
from django.utils.translation import gettext_lazy as _
from django.views.generic import FormView

from scheduling.accounts.invitations import request_reset
from scheduling.accounts.matching import account_with, address_proven
from scheduling.mail.links import Purpose, purpose_of

_LONGEST_EMAIL = 254


class SignInForm(AuthenticationForm):
    error_messages = {
        **AuthenticationForm.error_messages,
        "invalid_login": _("That email and password do not match. Check both, and try again."),
    }

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        field = self.fields["username"]
        field.label = _("Email or user name")
        field.widget.attrs["maxlength"] = field.max_length = _LONGEST_EMAIL  # type: ignore[attr-defined]

    def clean_username(self) -> str:
        typed = self.cleaned_data["username"]
        account = account_with(typed)
        return account.username if account else typed


class ResetForm(forms.Form):
    email = forms.EmailField(label=_("Email"), widget=forms.EmailInput({"autocomplete": "email"}))


class PlainLabels:
    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"label_suffix": ""}  # type: ignore[misc]


class SignIn(PlainLabels, views.LoginView):
    template_name = "staff/sign_in.html"
    form_class = SignInForm

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        provider = settings.OIDC_NAME if settings.OIDC_ENABLED else None
        return super().get_context_data(provider=provider, **kwargs)


class ForgottenPassword(PlainLabels, SuccessMessageMixin, FormView):
    template_name = "staff/forgotten_password.html"
    form_class = ResetForm
    success_url = reverse_lazy("login")
    success_message = _("If that address is known here, a link is on its way to it.")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(can_mail=settings.MAIL_ENABLED, **kwargs)

    def form_valid(self, form: ResetForm) -> HttpResponse:
        request_reset(form.cleaned_data["email"])
        return super().form_valid(form)


class _Links:
    """Stands in for Django's token generator, whose links all last equally long."""

    def check_token(self, user: User | None, token: str | None) -> bool:
        return purpose_of(user, token) is not None


class SetPassword(PlainLabels, views.PasswordResetConfirmView):
    template_name = "staff/set_password.html"
    token_generator = _Links()
    post_reset_login = True
    post_reset_login_backend = "django.contrib.auth.backends.ModelBackend"
    success_url = reverse_lazy("home")

    @transaction.atomic
    def form_valid(self, form: Any) -> HttpResponse:
        # The form has not touched the password yet, so the token still reads.
        token = self.request.session[views.INTERNAL_RESET_SESSION_TOKEN]
        if purpose_of(form.user, token) in (Purpose.INVITATION, Purpose.RESET):
            address_proven(form.user)
        return super().form_valid(form)


class ChangePassword(PlainLabels, SuccessMessageMixin, views.PasswordChangeView):
    template_name = "staff/change_password.html"
    success_url = reverse_lazy("home")
    success_message = _("Your password is changed.")
