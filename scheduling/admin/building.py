"""Adding a building, and its settings."""

from typing import Any
from zoneinfo import available_timezones

from django import forms
from django.contrib import admin, messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from buildings.admin.scoped import ScopedAdmin
from buildings.models import Building
from scheduling.accounts.committee import add_building
from scheduling.admin.previewing import Previewed
from scheduling.periods.holiday_regions import holiday_regions
from scheduling.publishing.following import save_settings
from scheduling.staff.erasure import erase_building


def _time_zones() -> list[tuple[str, str]]:
    return [(name, name.replace("_", " ")) for name in sorted(available_timezones())]


def _regions() -> list[tuple[str, Any]]:
    return [("", _("None")), *holiday_regions().items()]


def _as_field(name: str, choices: Any) -> forms.ChoiceField:
    field: Any = Building._meta.get_field(name)
    label, required = field.verbose_name.capitalize(), not field.blank
    return forms.ChoiceField(
        choices=choices,
        label=label,
        required=required,
        help_text=field.help_text,
        initial=field.get_default(),
    )


class BuildingForm(forms.ModelForm):
    timezone = _as_field("timezone", _time_zones)
    holiday_region = _as_field("holiday_region", _regions)

    class Media:
        js = ["js/time_zone.js"]


@admin.register(Building)
class BuildingAdmin(Previewed, ScopedAdmin):
    step = "settings"
    form = BuildingForm
    view_on_site = False

    def building_for(self, request: HttpRequest) -> Building | None:
        route = request.resolver_match
        return super().building_for(request) if route and (route.args or route.kwargs) else None

    def get_fields(self, request: HttpRequest, obj: Building | None = None) -> list[Any]:
        fields = ["name", "timezone", "units", "holiday_region"]
        return [*fields, "show_names", "slug"] if obj else fields

    def save_model(self, request: HttpRequest, obj: Building, form: Any, change: bool) -> None:
        if not change:
            add_building(obj, request.user)  # type: ignore[arg-type]
            return
        for sentence in save_settings(obj, form.changed_data):
            messages.warning(request, sentence)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """A summary, where the admin would list every door and slot."""
        building = objs[0]
        counts = {
            _("floors"): building.floors.count(),
            _("staff"): building.people.staff().count(),
            _("rotas"): building.rotas.count(),
        }
        return [str(building)], counts, set(), []

    def delete_model(self, request: HttpRequest, obj: Building) -> None:
        erase_building(obj)

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        return redirect("admin:index")

    def response_add(self, request: HttpRequest, obj: Building, *args: Any) -> HttpResponse:
        return redirect("admin:floor_plan_upload", obj.pk)

    def response_change(self, request: HttpRequest, obj: Building) -> HttpResponse:
        messages.success(request, _("The settings are saved."))
        return redirect("admin:building_home", obj.pk)
