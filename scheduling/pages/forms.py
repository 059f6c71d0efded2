"""The forms on a building's staff pages."""

from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from buildings.models import Building
from scheduling.models import Person, Policy
from scheduling.models.person import WEEKLY_FIELDS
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
    prefers = forms.MultipleChoiceField(label=_("Would like"), required=False)
    avoids = forms.MultipleChoiceField(label=_("Rather not"), required=False)
    unavailable = forms.MultipleChoiceField(label=_("Cannot attend"), required=False)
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
        initial = {name: getattr(person, name) for name in self.base_fields}
        for name in WEEKLY_FIELDS:
            ticked = unavailable_periods(initial[name], self._timetable)
            initial[name] = [key for key, period in self._periods.items() if period in ticked]
        super().__init__(data, initial=initial, label_suffix="")
        for name in WEEKLY_FIELDS:
            self.fields[name].choices = [(key, key) for key in self._periods]  # type: ignore[attr-defined]

    def columns(self) -> list[forms.BoundField]:
        return [self[name] for name in WEEKLY_FIELDS]

    def grid(self) -> list[dict[str, Any]]:
        """A row for each period of the week, with a box in each of the `columns`."""
        return [
            {
                "value": key,
                "period": period,
                "boxes": [(field, key in (field.value() or ())) for field in self.columns()],
            }
            for key, period in self._periods.items()
        ]

    def clean(self) -> None:
        ticked = {name: self.cleaned_data.pop(name, []) for name in WEEKLY_FIELDS}
        if set(ticked["prefers"]) & set(ticked["avoids"]):
            raise forms.ValidationError(_("Tick either “Would like” or “Rather not” for a period."))
        for name, keys in ticked.items():
            periods, before = {self._periods[key] for key in keys}, getattr(self._person, name)
            self.cleaned_data[name] = unavailable_text(periods, self._timetable, before)

    def clean_wanted(self) -> int | None:
        wanted, minimum = self.cleaned_data["wanted"], self._person.minimum
        if wanted is not None and wanted < minimum:
            raise forms.ValidationError(_("The committee has set a minimum of %d.") % minimum)
        return wanted
