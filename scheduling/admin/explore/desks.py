"""How many desks can be used at a separation and which, as a page that prints as a sheet."""

from itertools import groupby
from typing import Any

from django import forms
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from buildings.admin.pages import BuildingPage
from buildings.drawing import Mark
from buildings.units import METRES_PER_UNIT
from scheduling.admin.policy_form import LengthField
from scheduling.attendance.cohort_drawing import draw_places
from scheduling.exploring.usable_desks import FIRST_DESK_SEPARATION, RoomOfDesks, usable_desks
from scheduling.models.policy import LENGTH_RANGE


class DesksForm(forms.Form):
    separation = LengthField(
        label=gettext_lazy("Keep desks further apart than"),
        validators=LENGTH_RANGE,
        widget=forms.TextInput({"size": 8}),
    )


class DesksPage(BuildingPage):
    template_name = "admin/scheduling/explore/desks.html"
    title = gettext_lazy("Which desks can we use?")
    step = "explore"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        building, separation = self.building, self._usual_separation()
        form = DesksForm(self.request.GET or None, initial={"separation": separation})
        form.fields["separation"].unit = building.units  # type: ignore[attr-defined]
        if form.is_valid():
            separation = form.cleaned_data["separation"]
        rooms = usable_desks(building, separation)
        words = building.format_length(separation)
        return super().get_context_data(
            form=form,
            separation=f"{separation:f}",
            separation_words=words,
            floors=[
                self._floor(floor, list(here), words)
                for floor, here in groupby(rooms, lambda each: each.room.floor)
            ],
            **_totals(rooms),
        )

    def _usual_separation(self) -> float:
        units = self.building.units
        policy = self.building.policies.filter(desk_separation__gt=0).first()
        return (
            policy.desk_separation
            if policy
            else FIRST_DESK_SEPARATION[units] * METRES_PER_UNIT[units]
        )

    def _floor(self, floor: str, rooms: list[RoomOfDesks], distance: str) -> dict[str, Any]:
        title = _("Floor %(floor)s: the desks to use, more than %(distance)s apart")
        title %= {"floor": floor, "distance": distance}
        marks = {desk.key: Mark(_("use")) for room in rooms for desk in room.usable}
        drawing = draw_places(self.building, floor, marks, (), title=title, close_up=True)
        return {"title": title, "rooms": rooms, "drawing": drawing, **_totals(rooms)}


def _totals(rooms: list[RoomOfDesks]) -> dict[str, int]:
    return {
        "usable": sum(len(room.usable) for room in rooms),
        "bound": sum(room.bound for room in rooms),
        "desks": sum(len(room.desks) for room in rooms),
    }
