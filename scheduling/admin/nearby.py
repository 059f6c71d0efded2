"""Who was near a person, as a table, on the plan and as a file."""

import datetime as dt
from collections.abc import Iterator
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from buildings.admin.fields import DayField
from buildings.admin.pages import BuildingPage
from buildings.drawing import ACCENT, SHADES, Mark, Trace
from scheduling.attendance.cohort_drawing import draw_places, place_key
from scheduling.attendance.nearby import Nearby, look_near
from scheduling.downloads import table_file

_MOST_CONTACTS_SHOWN, _MOST_LOOKS_SHOWN = 200, 30
_USUAL_DAYS = dt.timedelta(days=14)
_ROUTE_ONLY = "#6b787e"
#: From the least close to the closest.
_KEY = [
    (_ROUTE_ONLY, _("Shared part of the route")),
    (SHADES[2], _("Same ventilation zone")),
    (SHADES[4], _("Same room, or through a wall")),
    (ACCENT, _("The person, and their route")),
]


class PersonChoice(forms.ModelChoiceField):
    def label_from_instance(self, person: Any) -> str:
        return f"{person} ({person.email})" if person.email else str(person)


class NearbyForm(forms.Form):
    person = PersonChoice(None, label=_("Person"))
    first = DayField(label=_("From"))
    last = DayField(label=_("To"))


class NearbyPage(BuildingPage):
    template_name = "admin/scheduling/nearby.html"
    title = _("Who was near?")
    step = "nearby"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        today = self.building.today()
        form: Any = NearbyForm(
            request.GET or None, initial={"first": today - _USUAL_DAYS, "last": today}
        )
        form.fields["person"].queryset = self.building.people.staff()
        context: dict[str, Any] = {}
        if form.is_valid():
            try:
                nearby = look_near(**form.cleaned_data, user=self.user)
            except ValidationError as error:
                form.add_error(None, error)
            else:
                if "csv" in request.GET:
                    name = "near {person} {first} to {last}".format_map(form.cleaned_data)
                    return table_file(nearby.table(), name, "csv")
                context = {
                    "nearby": nearby,
                    "contacts": nearby.contacts[:_MOST_CONTACTS_SHOWN],
                    "drawings": list(self._drawings(nearby, str(form.cleaned_data["person"]))),
                    "key": _KEY[::-1],
                }
        looks = self.building.looks.select_related("user", "person")[:_MOST_LOOKS_SHOWN]
        return self.render_to_response(self.get_context_data(form=form, looks=looks, **context))

    def _drawings(self, nearby: Nearby, name: str) -> Iterator[tuple[str, str]]:
        marks = {}
        for each in reversed(nearby.contacts):
            rank = 2 if each.room_hours or each.wall_hours else 1 if each.zone_hours else 0
            for place in each.places:
                marks[place_key(*place[:3])] = Mark(str(each.person), _KEY[rank][0])
        marks |= {place_key(*place[:3]): Mark(name, focus=True) for place in nearby.places}
        route = {stretch for place in nearby.places for stretch in place.route}
        floors = self.building.floors.filter(name__in={place.floor for place in nearby.places})
        for floor in floors.values_list("name", flat=True):
            lines = [Trace(line, ACCENT) for on, line in sorted(route) if on == floor]
            title = _("Floor %(floor)s, with those who were near") % {"floor": floor}
            yield floor, draw_places(self.building, floor, marks, lines, title=title)
