"""Use over time, as charts, a table and a file."""

from collections import defaultdict
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.http import HttpRequest, HttpResponse
from django.utils.formats import date_format
from django.utils.translation import gettext_lazy as _

from buildings.admin.fields import DayField
from buildings.admin.pages import BuildingPage
from scheduling.attendance.usage import MEASURES, Use, usage, usage_table, usual_span
from scheduling.charts import Column, draw_columns
from scheduling.downloads import table_file
from scheduling.publishing.status import running_out

_LABELS = (_("Planned"), _("Given up"), _("Claimed"), _("Unused"), _("Booked"))


class UsageForm(forms.Form):
    first = DayField(label=_("From"))
    last = DayField(label=_("To"))
    by = forms.ChoiceField(
        label=_("By"), choices=[("week", _("Week")), ("floor", _("Floor")), ("team", _("Team"))]
    )


class UsagePage(BuildingPage):
    template_name = "admin/scheduling/usage.html"
    title = _("Use over time")
    step = "usage"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        first, last = usual_span(self.building)
        form = UsageForm({"first": first, "last": last, "by": "week"} | request.GET.dict())
        context: dict[str, Any] = {}
        if form.is_valid():
            try:
                rows, by = usage(self.building, **form.cleaned_data), form.cleaned_data["by"]
            except ValidationError as error:
                form.add_error(None, error)
            else:
                if "csv" in request.GET:
                    return table_file(usage_table(rows, by), f"{self.building.slug} by {by}", "csv")
                context = _summary(rows, by) if rows else {}
        return self.render_to_response(
            self.get_context_data(form=form, running_out=running_out(self.building), **context)
        )


def _summary(rows: list[Use], by: str) -> dict[str, Any]:
    """Hours by week, or else by floor or team over all the weeks."""
    sums: dict[Any, list[float]] = defaultdict(lambda: [0.0] * len(MEASURES))
    for row in rows:
        key = row.week if by == "week" else row.group
        sums[key] = [total + hours for total, hours in zip(sums[key], row[2:], strict=True)]
    named = [
        (date_format(key, "j M") if by == "week" else key or str(_("No team")), hours)
        for key, hours in sorted(sums.items())
    ]

    def chart(index: int) -> str:
        columns = [Column(name, each[index], f"{name}: {each[index]:,.0f}") for name, each in named]
        return draw_columns(str(_LABELS[index]), columns, str(_("hours")))

    totals = [sum(hours[index] for _name, hours in named) for index in range(len(MEASURES))]
    return {
        "labels": _LABELS,
        "rows": named,
        "totals": list(zip(_LABELS, totals, strict=True)),
        "charts": [(label, chart(index)) for index, label in enumerate(_LABELS[:4])],
    }
