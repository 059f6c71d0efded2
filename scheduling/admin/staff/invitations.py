"""Letting staff in: invitations by mail, or links that the committee passes on itself."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.db.models import Q, QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from buildings.admin.pages import BuildingPage
from buildings.models import Building
from scheduling.accounts.invitations import Invitation, invite, link_to_copy, links_to_copy
from scheduling.accounts.matching import AccountError
from scheduling.attendance.rota_tables import Listing
from scheduling.downloads import table_file
from scheduling.mail.links import Purpose
from scheduling.models import Person

NOT_YET_IN = Q(user=None) | Q(
    user__last_login=None, user__password__startswith=UNUSABLE_PASSWORD_PREFIX
)


def send_invitations(request: HttpRequest, people: QuerySet[Person]) -> None:
    """Mail them, and tell the committee how it went."""
    try:
        sent = sum(
            invite(building, people.filter(building=building))
            for building in Building.objects.filter(pk__in=people.values("building"))
        )
    except AccountError as error:
        messages.error(request, str(error))
        return
    text = ngettext("%d invitation is on its way.", "%d invitations are on their way.", sent)
    messages.success(request, text % sent)
    if left := people.filter(email="").count():
        text = ngettext("%d person has no email.", "%d people have no email.", left)
        messages.warning(request, text % left)


class InvitationsPage(BuildingPage):
    """About everyone who has not signed in yet, or with `person` in the address, about one."""

    template_name = "admin/scheduling/person/invitations.html"
    title = _("Invitations")
    step = "staff"

    def _people(self) -> QuerySet[Person]:
        staff = self.building.people.staff()
        if "person" not in self.kwargs:
            return staff.filter(NOT_YET_IN).exclude(email="")
        if not (one := staff.filter(pk=self.kwargs["person"])):
            raise Http404
        return one

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        staff = self.building.people.staff()
        return super().get_context_data(
            invited=self._people().get() if "person" in self.kwargs else None,
            waiting=self._people().count(),
            signed_in=staff.exclude(NOT_YET_IN).count(),
            without_email=staff.filter(NOT_YET_IN, email="").count(),
            can_mail=settings.MAIL_ENABLED,
            days=Purpose.INVITATION.lifetime.days,
            **kwargs,
        )

    def post(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if "send" in request.POST:
            send_invitations(request, self._people())
            return redirect(request.path)
        user = self.user
        links = links_to_copy(self.building, self._people(), by=user)
        if "person" in kwargs:
            (invitation,) = links
            if user.is_superuser and (account := invitation.person.user):
                # Without mail, this is the only way to reset a forgotten password.
                invitation = Invitation(invitation.person, link_to_copy(account, by=user))
            return self.render_to_response(self.get_context_data(invitation=invitation))
        rows = [[each.person.name, each.person.email, each.link, each.note] for each in links]
        table = Listing(["name", "email", "link", "note"], rows)
        return table_file(
            table, f"{self.building.slug}-invitations", request.POST.get("format", "")
        )
