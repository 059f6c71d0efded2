"""A rota's result: its figures, the week grid, and the floor plans period by period."""

import math
from collections import Counter
from itertools import groupby
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from buildings.admin.job_page import job_url
from buildings.drawing import draw_key
from scheduling.admin.rota.base import RotaPage
from scheduling.attendance.cohort_drawing import draw_cohort
from scheduling.attendance.rota_tables import cycle_table
from scheduling.downloads import attachment, table_file
from scheduling.models import Rota
from scheduling.planning.comparing import measure
from scheduling.planning.limits import HeadCounts
from scheduling.publishing.release import restore
from scheduling.tasks.planning import start_planning


class WeekPage(RotaPage):
    template_name = "admin/scheduling/rota/week.html"
    tab = "week"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        chosen = self._chosen_floor_plan()
        if "svg" in request.GET:
            return attachment(chosen["drawing"], f"{chosen['caption']}.svg", "image/svg+xml")
        return self.render_to_response(self.get_context_data(**chosen, **self._figures()))

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        rota = self.rota
        if not rota.is_draft:
            return redirect("admin:rota", self.building.pk, restore(rota).pk)
        if rota.policy is None:
            raise Http404
        return redirect(
            job_url(self.building, start_planning(rota.policy, user=self.user, around=rota))
        )

    def _figures(self) -> dict[str, Any]:
        rota = self.rota
        measures = measure([rota])[0]
        periods = zip(rota.timetable.periods, measures.head_counts, strict=True)
        weeks = [list(week) for _week, week in groupby(periods, key=lambda pair: pair[0].week)]
        gap = _percent_below(rota.overlap_bound, rota.overlap)
        parts = len(rota.timetable.hours)
        return {
            "measures": measures,
            "overlap": self.building.format_total(measures.overlap),
            # Rounded up, because the page says "at most".
            "gap": gap and math.ceil(100 * gap) / 100,
            "saving": _percent_below(rota.overlap, rota.overlap_on_shortest_routes),
            "weeks": [[week[part::parts] for part in range(parts)] for week in weeks],
        }

    def _chosen_floor_plan(self) -> dict[str, Any]:
        timetable, query = self.rota.timetable, self.request.GET
        periods = {str(period.index): period for period in timetable.periods}
        period = periods.get(query.get("period", ""), timetable.periods[0])
        cohort = _cohort(self.rota, period.index)
        counts = Counter(allocation.floor for allocation in cohort)
        names = list(self.building.floors.values_list("name", flat=True))
        floor = query.get("floor")
        if floor not in names:
            floor = next((name for name in names if counts[name]), names[0])
        limits = HeadCounts.under(self.rota.as_planned).floors
        caption = _("Floor %(floor)s, %(period)s") % {
            "floor": floor,
            "period": timetable.label(period),
        }
        return {
            "period": period,
            "floor": floor,
            "floors": [{"name": n, "count": counts[n], "most": limits.get(n)} for n in names],
            "caption": caption,
            "key": draw_key(),
            "drawing": draw_cohort(self.building, floor, cohort, title=caption),
            "here": [allocation for allocation in cohort if allocation.floor == floor],
        }


class RotaFile(RotaPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return table_file(cycle_table(self.rota), self.rota.name, kwargs["extension"])


def _cohort(rota: Rota, index: int) -> list[Any]:
    ids = [pk for pk, periods in rota.allocations.values_list("pk", "periods") if index in periods]
    return list(rota.allocations.filter(pk__in=ids).select_related("person").order_by("room"))


def _percent_below(low: float | None, high: float | None) -> float | None:
    return 100 * (high - low) / high if low is not None and high and low < high else None
