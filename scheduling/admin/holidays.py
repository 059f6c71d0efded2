"""Ticking the holidays on which the building is closed."""

from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from buildings.admin.pages import BuildingPage
from scheduling.admin.previewing import previewed
from scheduling.periods.holiday_regions import holiday_regions
from scheduling.periods.holidays import ELSEWHERE, PUBLIC
from scheduling.publishing.days_off import choosing_holidays, holidays_to_come

_HEADINGS = {PUBLIC: _("Public holidays"), ELSEWHERE: _("In parts of the country")}


class HolidaysPage(BuildingPage):
    template_name = "admin/scheduling/holidays.html"
    title = _("Holidays")
    step = "holidays"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        groups: dict[Any, list[Any]] = {heading: [] for heading in _HEADINGS.values()}
        for holiday, closed in holidays_to_come(self.building):
            other = _("Other days: %s") % holiday.category.replace("_", " ")
            groups.setdefault(_HEADINGS.get(holiday.category, other), []).append((holiday, closed))
        return super().get_context_data(
            region=holiday_regions().get(self.building.holiday_region),
            groups=[(heading, days) for heading, days in groups.items() if days],
        )

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        return previewed(request, self.step, self._save)

    def _save(self) -> HttpResponse:
        amendment = choosing_holidays(self.building, self.request.POST.getlist("closed"))
        sentences = amendment.apply(self.building).sentences()
        messages.success(self.request, " ".join([str(_("The holidays are saved.")), *sentences]))
        return redirect("admin:holidays", self.building.pk)
