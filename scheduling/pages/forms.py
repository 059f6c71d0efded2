"""The forms on a building's staff pages."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from buildings.models import Building
from scheduling.models import Person, Policy
from scheduling.staff.preferences import unavailable_periods, unavailable_text, weekly_periods


class SubscriptionForm(forms.Form):
    subject = forms.ChoiceField(label=_("Floor or team"))

    def __init__(self, building: Building, data: QueryDict | None) -> None:
        super().__init__(data, label_suffix="")
        floors = {f"floor-{floor.pk}": floor for floor in building.floors.defer("outline")}
        teams = {f"team-{team.pk}": team for team in building.teams.all()}
        self._subjects = floors | teams
        self.fields["subject"].choices = [  # type: ignore[attr-defined]
            *((key, _("Floor %(floor)s") % {"floor": floor.name}) for key, floor in floors.items()),
            *((key, team.name) for key, team in teams.items()),
        ]

    def clean_subject(self) -> dict[str, Any]:
        """The field of a `Feed` that is to be set."""
        key = self.cleaned_data["subject"]
        return {key.partition("-")[0]: self._subjects[key]}


class PreferencesForm(forms.Form):
    unavailable = forms.MultipleChoiceField(label=_("Periods that I cannot attend"), required=False)
    wanted = forms.IntegerField(
        label=_("Periods that I want each week"),
        help_text=_("Leave this empty for as many as possible."),
        min_value=0,
        required=False,
    )
    step_free = forms.BooleanField(label=_("I need a step-free route"), required=False)
    hide_name = forms.BooleanField(label=_("Hide my name from colleagues"), required=False)

    def __init__(self, person: Person, data: QueryDict | None) -> None:
        building, self._person = person.building, person
        rules = building.rotas.published().first() or building.policies.first() or Policy()
        self._timetable = rules.timetable
        self._periods = {f"{p.day} {p.hours}": p for p in weekly_periods(self._timetable)}
        absent = unavailable_periods(person.unavailable, self._timetable)
        initial = {name: getattr(person, name) for name in self.base_fields}
        initial["unavailable"] = [key for key, period in self._periods.items() if period in absent]
        super().__init__(data, initial=initial, label_suffix="")
        self.fields["unavailable"].choices = [(key, key) for key in self._periods]  # type: ignore[attr-defined]

    def grid(self) -> list[dict[str, Any]]:
        ticked = self["unavailable"].value() or ()
        return [
            {"value": key, "period": period, "ticked": key in ticked}
            for key, period in self._periods.items()
        ]

    def clean_unavailable(self) -> str:
        periods = {self._periods[key] for key in self.cleaned_data["unavailable"]}
        return unavailable_text(periods, self._timetable, self._person.unavailable)

    def clean_wanted(self) -> int | None:
        wanted, minimum = self.cleaned_data["wanted"], self._person.minimum
        if wanted is not None and wanted < minimum:
            raise forms.ValidationError(_("The committee has set a minimum of %d.") % minimum)
        return wanted


def _date_field(label: Any) -> forms.DateField:
    return forms.DateField(label=label, widget=forms.DateInput({"type": "date"}, "%Y-%m-%d"))


class LeaveForm(forms.Form):
    starts_on = _date_field(_("First day"))
    ends_on = _date_field(_("Last day"))
