"""A rota's result: the building period by period, and its figures."""

from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext as _

from buildings.admin.job_page import job_url
from scheduling.admin.picture import Moment, Picture, chosen_moment
from scheduling.admin.rota.base import RotaPage
from scheduling.admin.rota.figures import Overlap, Spread, left_out_of
from scheduling.attendance.cohort_drawing import occupants_in
from scheduling.attendance.fullness import at_most, most_allowed
from scheduling.attendance.rota_tables import cycle_table
from scheduling.downloads import table_file
from scheduling.planning.comparing import Measures, measure
from scheduling.planning.quality import more_time_may_help, saving_words
from scheduling.publishing.release import restore
from scheduling.tasks.planning import start_planning


class WeekPage(RotaPage):
    template_name = "admin/scheduling/rota/week.html"
    tab = "week"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        rota, (measures,) = self.rota, measure([self.rota])
        picture = self._picture(measures)
        if "svg" in request.GET:
            return picture.download()
        left_out = left_out_of(rota)
        context = self.get_context_data(
            picture=picture,
            measures=measures,
            everyone=measures.people + len(left_out),
            left_out=left_out,
            overlap=Overlap(measures),
            spread=Spread(rota),
            notes=self._notes(),
        )
        return self.render_to_response(context)

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        rota = self.rota
        if not rota.is_draft:
            return redirect("admin:rota", self.building.pk, restore(rota).pk)
        if rota.policy is None:
            raise Http404
        return redirect(
            job_url(self.building, start_planning(rota.policy, user=self.user, around=rota))
        )

    def _picture(self, measures: Measures) -> Picture:
        rota, timetable = self.rota, self.rota.timetable
        most, floors = most_allowed(rota)
        moments = [
            Moment(
                id=str(period.index),
                caption=timetable.label(period),
                week=_("Week %d") % (period.week + 1) if timetable.cycle > 1 else "",
                day=str(WEEKDAYS_ABBR[period.day]),
                hours=str(period.hours),
                fullness=at_most(count, most),
            )
            for period, count in zip(timetable.periods, measures.head_counts, strict=True)
        ]
        index = chosen_moment(self.request, moments)
        return Picture(
            self.request, self.building, moments, index, occupants_in(rota, index), floors
        )

    def _notes(self) -> list[str]:
        rota = self.rota
        left_out = set(rota.left_out.values())
        notes = [warning for warning in rota.warnings if warning not in left_out]
        if rota.is_draft and more_time_may_help(rota):
            notes.append(
                _("Time ran out while the plan was still improving. Solve again for more.")
            )
        return [*notes, *filter(None, [saving_words(rota)])]


class RotaFile(RotaPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return table_file(cycle_table(self.rota), self.rota.name, kwargs["extension"])
