from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _

from buildings.admin.pages import BuildingPage
from scheduling.accounts.committee import add_member, remove_member
from scheduling.accounts.matching import AccountError


class MemberForm(forms.Form):
    email = forms.EmailField(label=_("Email"), max_length=254)


class CommitteePage(BuildingPage):
    step = "committee"
    template_name = "admin/scheduling/committee.html"
    title = _("Committee")

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        members = self.building.committee.order_by("username")
        return super().get_context_data(**{"form": MemberForm(), "members": members} | kwargs)

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        form, added, link = MemberForm(request.POST), None, ""
        try:
            if "member" in kwargs:
                member = get_object_or_404(self.building.committee, pk=kwargs["member"])
                remove_member(self.building, member, by=self.user)
                if member == self.user:
                    return redirect("/")
            elif form.is_valid():
                added, link = add_member(self.building, form.cleaned_data["email"], by=self.user)
        except AccountError as error:
            messages.error(request, str(error))
        if "member" in kwargs:
            return redirect("admin:committee", self.building.pk)
        form = MemberForm() if added else form
        return self.render_to_response(self.get_context_data(form=form, added=added, link=link))
