"""Model admins that show a committee only its own buildings' rows."""

from typing import Any
from urllib.parse import urlencode

from django import forms
from django.contrib import admin
from django.db.models import DateField, ForeignKey, QuerySet, TimeField
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.utils.translation import gettext_lazy as _
from simple_history.admin import SimpleHistoryAdmin

from buildings.admin.fields import ClockInput, DayField, DayInput
from buildings.admin.pages import building_context
from buildings.floorplan import Kind
from buildings.models import Building, Desk, Space
from buildings.models.scoping import may_manage


class BuildingFilter(admin.SimpleListFilter):
    title = _("building")
    parameter_name = "building"

    def lookups(self, request: HttpRequest, model_admin: Any) -> list[tuple[Any, str]]:
        return list(Building.objects.managed_by(request.user).values_list("pk", "name"))

    def queryset(self, request: HttpRequest, queryset: QuerySet) -> QuerySet:
        if self.value() is None:
            return queryset
        return queryset.filter(building__in=_managed(request, self.value()))


class CommitteeAccess:
    """Being on a committee takes the place of Django's permissions. The queryset does the rest."""

    formfield_overrides: Any = {
        DateField: {"form_class": DayField, "widget": DayInput},
        TimeField: {"widget": ClockInput},
    }

    def has_module_permission(self, request: HttpRequest) -> bool:
        return may_manage(request.user)

    def has_view_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return may_manage(request.user)

    has_add_permission = has_change_permission = has_delete_permission = has_view_permission

    def get_queryset(self, request: HttpRequest) -> QuerySet:
        return super().get_queryset(request).managed_by(request.user)  # type: ignore[misc]


class ScopedAdmin(CommitteeAccess, SimpleHistoryAdmin):
    """For a model with a `building` and a history. `?building=3` picks the building."""

    #: The step that these pages belong to.
    step = ""
    list_filter: Any = [BuildingFilter]
    show_facets = admin.ShowFacets.NEVER
    show_full_result_count = False

    def building_for(self, request: HttpRequest) -> Building | None:
        """That of the row being edited, or the one asked for, or the user's only building."""
        if not hasattr(request, "building"):
            request.building = self._find_building(request)  # type: ignore[attr-defined]
        return request.building  # type: ignore[attr-defined]

    def _find_building(self, request: HttpRequest) -> Building | None:
        route = request.resolver_match
        if pk := route and (route.kwargs.get("object_id") or next(iter(route.args), None)):
            row = self.get_object(request, pk)
            return getattr(row, "building", row)
        kept = QueryDict(request.GET.get("_changelist_filters", ""))
        asked = request.POST.get("building") or request.GET.get("building") or kept.get("building")
        found = _managed(request, asked)[:2]
        return found[0] if len(found) == 1 else None

    def formfield_for_foreignkey(
        self, db_field: ForeignKey, request: HttpRequest, **kwargs: Any
    ) -> Any:
        building = self.building_for(request)
        rows = db_field.related_model.objects.managed_by(request.user)  # type: ignore[attr-defined]
        if db_field.related_model is Building:
            if building:
                rows = rows.filter(pk=building.pk)
                kwargs |= {"initial": building.pk, "widget": forms.HiddenInput}
        elif db_field.related_model is Space:
            rows = rows.filter(floor__building=building).exclude(kind=Kind.CORRIDOR)
            rows = rows.select_related("floor").defer("shape").order_by("floor__level", "room")
        elif db_field.related_model is Desk:
            rows = rows.filter(floor__building=building).select_related("floor")
        else:
            rows = rows.filter(building=building)
        return super().formfield_for_foreignkey(db_field, request, queryset=rows, **kwargs)

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> Any:
        if db_field.name == "building":
            # Without the admin's links to add and edit a building beside it.
            return self.formfield_for_foreignkey(db_field, request, **kwargs)
        return super().formfield_for_dbfield(db_field, request, **kwargs)

    def _framed(self, request: HttpRequest, extra: dict[str, Any] | None) -> dict[str, Any]:
        return building_context(request, self.building_for(request), self.step) | (extra or {})

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        title = {"title": self.opts.verbose_name_plural.capitalize()}
        return super().changelist_view(request, title | self._framed(request, extra_context))

    def changeform_view(
        self,
        request: HttpRequest,
        object_id: Any = None,
        form_url: str = "",
        extra_context: Any = None,
    ) -> HttpResponse:
        context = self._framed(request, extra_context)
        return super().changeform_view(request, object_id, form_url, context)

    def get_preserved_filters(self, request: HttpRequest) -> str:
        """The list to which a form goes back is that of its building, however it was reached."""
        building = self.building_for(request)
        within = {"_changelist_filters": f"building={building.pk}"} if building else {}
        return super().get_preserved_filters(request) or urlencode(within)

    def delete_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> Any:
        return super().delete_view(request, object_id, self._framed(request, extra_context))

    def history_view(self, request: HttpRequest, object_id: str, extra_context: Any = None) -> Any:
        # The library would fall back on the history table, which no committee scopes.
        if self.get_object(request, object_id) is None:
            raise Http404
        return super().history_view(request, object_id, self._framed(request, extra_context))

    def history_form_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        """History is a record to read. Reverting would go round the checks on each change."""
        raise Http404

    object_history_list_template = "admin/history_list.html"

    def revert_disabled(self, request: HttpRequest, obj: Any = None) -> bool:
        return True


def _managed(request: HttpRequest, pk: str | None) -> QuerySet[Building]:
    buildings = Building.objects.managed_by(request.user)
    if pk is None:
        return buildings
    return buildings.filter(pk=pk) if pk.isdecimal() else buildings.none()
