from typing import Any

from django import forms
from django.contrib import messages
from django.contrib.auth.mixins import LoginRequiredMixin
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.decorators import method_decorator
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.generic import FormView

from api.models import Token
from api.tokens.feeds import count_feeds, renew_feeds


class TokenForm(forms.ModelForm):
    class Meta:
        model = Token
        fields = ["name", "can_write"]


@method_decorator(never_cache, "dispatch")
class TokensPage(LoginRequiredMixin, FormView):
    """The staff pages and the admin each show this in their own frame."""

    template_name = "api/staff_tokens.html"
    form_class = TokenForm

    @property
    def tokens(self) -> QuerySet[Token]:
        return Token.objects.filter(user=self.request.user.pk)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        exposed = "revoked" in self.request.GET and count_feeds(self.request.user)
        usual = {"title": _("API tokens"), "tokens": self.tokens, "exposed_feeds": exposed}
        return super().get_context_data(**usual, **kwargs)

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "renew_feeds" in request.POST:
            renew_feeds(request.user)
            messages.success(request, _("Your calendars have new addresses. Subscribe again."))
            return redirect(request.path)
        if "revoke" not in request.POST:
            return super().post(request, *args, **kwargs)
        for token in self.tokens:
            if str(token.pk) == request.POST["revoke"]:
                token.delete()
                messages.success(request, _("“%(name)s” no longer works.") % {"name": token})
        return redirect(f"{request.path}?revoked" if count_feeds(request.user) else request.path)

    def form_valid(self, form: TokenForm) -> HttpResponse:
        # No redirect: the secret would have to wait in a cookie or in the session table.
        secret = form.instance.issue(self.request.user)
        context = self.get_context_data(form=TokenForm(), made=form.instance, secret=secret)
        return self.render_to_response(context)
