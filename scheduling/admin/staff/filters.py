"""Filters of the staff list. Django's own would offer every building's teams and floors."""

from typing import Any

from django.contrib import admin
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from buildings.models import Floor
from scheduling.admin.staff.invitations import NOT_YET_IN
from scheduling.models import Team


class _WithinBuilding(admin.SimpleListFilter):
    """Shown once a building is chosen."""

    model: type[Team | Floor]
    path: str

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[Any, str]]:
        rows = self.model.objects.filter(building=model_admin.building_for(request))
        return list(rows.values_list("pk", "name"))

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        if (pk := self.value()) is None:
            return queryset
        offered = {str(choice) for choice, _name in self.lookup_choices}
        return queryset.filter(**{self.path: pk}) if pk in offered else queryset.none()


class TeamFilter(_WithinBuilding):
    title = _("team")
    parameter_name = path = "team"
    model = Team


class FloorFilter(_WithinBuilding):
    title = _("floor")
    parameter_name = "floor"
    path = "office__floor"
    model = Floor


class SituationFilter(admin.SimpleListFilter):
    title = _("situation")
    parameter_name = "situation"
    situations = {
        "no-office": (_("No office"), Q(office=None, pools=[])),
        "shares": (_("Shares desks"), Q(office=None) & ~Q(pools=[])),
        "inactive": (_("Not active"), Q(active=False)),
        "unreachable": (_("Office cannot be reached"), Q(office__why_unreachable__gt="")),
        "step-free": (_("Needs a step-free route"), Q(step_free=True)),
        "no-email": (_("No email"), Q(email="")),
        "not-in": (_("Has not signed in yet"), NOT_YET_IN),
    }

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[str, Any]]:
        return [(name, label) for name, (label, _condition) in self.situations.items()]

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        situation = self.situations.get(self.value() or "")
        return queryset.filter(situation[1]) if situation else queryset
