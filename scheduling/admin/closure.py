"""Closing the building or parts of it, and opening them again."""

from typing import Any

from django import forms
from django.contrib import admin, messages
from django.contrib.admin.widgets import FilteredSelectMultiple
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from buildings import store
from buildings.admin.scoped import ScopedAdmin
from buildings.floorplan import Kind
from buildings.models import Building
from buildings.routing import find_shafts
from scheduling.admin.previewing import Previewed, previewed
from scheduling.models import Closure
from scheduling.planning.workplaces import workplaces_of
from scheduling.publishing.days_off import closed_parts, closing, reopening


def _ids(label: Any, widget: Any) -> forms.TypedMultipleChoiceField:
    return forms.TypedMultipleChoiceField(label=label, coerce=int, required=False, widget=widget)


class ClosureForm(forms.ModelForm):
    #: Set by the admin.
    building_known: Building | None = None

    zone = forms.ChoiceField(label=_("Ventilation zone"), required=False)
    shafts = _ids(_("Stairs and lifts"), forms.CheckboxSelectMultiple)
    spaces = _ids(_("Rooms"), FilteredSelectMultiple(_("rooms"), is_stacked=False))
    desks = _ids(_("Desks"), FilteredSelectMultiple(_("desks"), is_stacked=False))

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        building, fields = self.building_known, dict[str, Any](self.fields)
        places = workplaces_of(building) if building else {}
        shafts = [s for s in find_shafts(*store.load(building)) if s.spaces] if building else []
        in_shafts = {key for shaft in shafts for key in shaft.spaces}
        rooms = [p.office for key, p in places.items() if not p.desk and key not in in_shafts]
        desks = [place.desk for place in places.values() if place.desk]
        zones = sorted({room.zone for room in rooms} - {""})
        choices = {
            "zone": [("", "–"), *zip(zones, zones, strict=True)] if zones else [],
            "shafts": [(places[shaft.spaces[0]].office.pk, shaft.name) for shaft in shafts],
            "spaces": [
                (r.pk, str(r) if r.kind == Kind.OFFICE else f"{r}: {r.name or r.kind}")
                for r in rooms
            ],
            "desks": [(desk.pk, str(desk)) for desk in desks],
        }
        for name, options in choices.items():
            fields[name].choices = options
            if not options:
                fields[name].widget = fields[name].hidden_widget()
        self.initial["shafts"] = [
            places[shaft.spaces[0]].office.pk
            for shaft in shafts
            if any(places[key].office.pk in self.instance.spaces for key in shaft.spaces)
        ]
        self.initial["spaces"] = [room.pk for room in rooms if room.pk in self.instance.spaces]
        # The list of rooms has taken its place.
        if not self.instance.office_id:
            fields["office"].widget = forms.HiddenInput()

    def clean(self) -> None:
        super().clean()
        data = self.cleaned_data
        data["spaces"] = [*data.get("spaces", ()), *data.get("shafts", ())]
        # A model form would leave a field with a default alone when its last choice is removed.
        self.instance.spaces, self.instance.desks = data["spaces"], data.get("desks", [])


@admin.register(Closure)
class ClosureAdmin(Previewed, ScopedAdmin):
    step = "closures"
    form = ClosureForm
    fieldsets = [
        (None, {"fields": ["building", "reason"]}),
        (_("When"), {"fields": [("starts_on", "ends_on"), ("starts_at", "ends_at")]}),
        (
            _("What is closed"),
            {
                "description": _(
                    "Choose nothing to close the whole building. A floor or a zone keeps its "
                    "corridors, stairs and lifts open. You will see what changes before it does."
                ),
                "fields": ["floor", "zone", "shafts", "office", "spaces", "desks"],
            },
        ),
    ]
    list_display = ["when", "parts", "reason"]
    list_select_related = ["building"]
    actions = None

    class Media:
        css = {"all": ["css/slots.css"]}

    @admin.display(description=_("when"), ordering="starts_on")
    def when(self, closure: Closure) -> str:
        return closure.when

    @admin.display(description=_("what is closed"))
    def parts(self, closure: Closure) -> str:
        return closed_parts(closure)

    def get_form(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        form: Any = super().get_form(request, *args, **kwargs)
        form.building_known = self.building_for(request)
        return form

    def save_model(self, request: HttpRequest, obj: Closure, form: Any, change: bool) -> None:
        words = {"parts": closed_parts(obj), "when": obj.when}
        vars(request)["previewed_as"] = _("Closing %(parts)s: %(when)s.") % words
        for sentence in closing(obj).apply(obj.building).sentences():
            messages.warning(request, sentence)

    def delete_view(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        view = super().delete_view
        return previewed(request, self.step, lambda: view(request, *args, **kwargs))

    def delete_model(self, request: HttpRequest, obj: Closure) -> None:
        words = {"parts": closed_parts(obj), "when": obj.when}
        vars(request)["previewed_as"] = _("Opening %(parts)s again: %(when)s.") % words
        for sentence in reopening(obj).apply(obj.building).sentences():
            messages.info(request, sentence)
