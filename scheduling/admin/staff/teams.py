from typing import Any

from django.contrib import admin
from django.db.models import Count, QuerySet
from django.http import HttpRequest
from django.urls import reverse
from django.utils.html import format_html
from django.utils.translation import gettext_lazy as _
from django.utils.translation import ngettext

from buildings.admin.scoped import ScopedAdmin
from scheduling.admin.staff.list_form import ListForm
from scheduling.models import Team


@admin.register(Team)
class TeamAdmin(ScopedAdmin):
    step = "staff"
    fields = ["building", "name", "meets_on", "together", "at_least", "pattern"]
    list_display = ["name", "members", "meets_on", "at_least", "together"]
    list_editable = ["together"]
    list_select_related = ["building"]
    ordering = ["name", "pk"]
    search_fields = ["name"]

    class Media:
        css = {"all": ["css/staff_admin.css"]}

    @admin.display(description=_("members"), ordering="size")
    def members(self, team: Team) -> str:
        size = team.size  # type: ignore[attr-defined]
        return format_html(
            '<a href="{}?building={}&amp;team={}">{}</a>',
            reverse("admin:scheduling_person_changelist"),
            team.building_id,
            team.pk,
            ngettext("%d person", "%d people", size) % size,
        )

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return super().get_queryset(request).annotate(size=Count("people"))

    def get_list_display(self, request: HttpRequest) -> Any:
        return self.list_display if self.building_for(request) else [*self.list_display, "building"]

    def get_changelist_form(self, request: HttpRequest, **kwargs: Any) -> Any:
        return super().get_changelist_form(request, form=ListForm, **kwargs)
