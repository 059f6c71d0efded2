"""A building's own page: the steps to a first rota, and from then on the building today."""

import datetime as dt
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from buildings.admin.pages import BuildingPage
from buildings.models import Building
from jobs.models import Job
from scheduling.admin.attention import needing_attention
from scheduling.admin.checks import checks_at_once
from scheduling.admin.picture import Moment, Picture, chosen_moment
from scheduling.admin_site.navigation import url_of
from scheduling.admin_site.steps import SetupProgress
from scheduling.attendance.cohort_drawing import occupants_of
from scheduling.attendance.fullness import against_rules
from scheduling.attendance.occupancy import Occupancy, how_full, who_is_in
from scheduling.mail.stuck import send_now
from scheduling.models import Rota
from scheduling.publishing.days_off import shut_days
from scheduling.slots.weeks import DAY, WEEK, dated_periods, nearest_published_day
from scheduling.slots.wording import when_words

RECENT_JOBS = 3
MOST_DAYS_OFF, DAYS_OFF_AHEAD = 4, 8 * WEEK


class HomePage(BuildingPage):
    template_name = "admin/scheduling/home.html"
    step = "home"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        context = self.get_context_data()
        if "svg" in request.GET:
            return context["picture"].download()
        return self.render_to_response(context)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        building = self.building
        progress = SetupProgress(SetupProgress.annotate(Building.objects.all()).get(pk=building.pk))
        jobs = Job.objects.filter(scope=building.job_scope).select_related("created_by")
        rota = building.rotas.published().first()
        return super().get_context_data(
            title=building.name,
            progress=progress,
            jobs=jobs.defer("arguments", "result").order_by("-pk")[:RECENT_JOBS],
            **self._running(progress, rota)
            if rota
            else {"picture": Picture(self.request, building)},
        )

    def _running(self, progress: SetupProgress, latest: Rota) -> dict[str, Any]:
        building, today, now = self.building, self.building.today(), timezone.now()
        first = max(today, nearest_published_day(building, today) or today)
        last = first + WEEK - DAY
        week = list(map(against_rules, how_full(dated_periods(building, first, last))))
        shut = shut_days(building, today, max(last, today + DAYS_OFF_AHEAD))
        moments = [self._moment(each, today, shut) for each in week]
        # The period under way, or else the next in which anyone is in.
        coming = (
            n for n, each in enumerate(week) if each.period.end > now and each.building.people
        )
        soonest = next(coming, 0)
        picture = Picture(self.request, building)
        if week:
            index = chosen_moment(self.request, moments, soonest)
            limits = {name: each.limit for name, each in week[index].floors.items()}
            occupants = occupants_of(building, week[index].period.slots())
            picture = Picture(self.request, building, moments, index, occupants, limits)
        people = who_is_in(building, first, last).values("person").distinct()
        return {
            "rota": latest,
            "separation": building.format_length(latest.as_planned.separation),
            "today": today,
            "starts_later": first > today,
            "picture": picture,
            "soonest": week and week[soonest],
            "under_way": week and week[soonest].period.start <= now < week[soonest].period.end,
            "in_today": who_is_in(building, today, today).values("person").distinct().count(),
            "shut_today": today in shut and (shut[today] or _("Closed")),
            "in_this_week": people.count(),
            "days_off": sorted(shut.items())[:MOST_DAYS_OFF],
            "closures_url": url_of("scheduling_closure_changelist", building),
            "checking": (checking := not checks_at_once(self.request, building)),
            "attention": needing_attention(progress, latest, check=not checking),
        }

    def _moment(self, occupancy: Occupancy, today: dt.date, shut: dict[dt.date, str]) -> Moment:
        period = occupancy.period
        return Moment(
            id=f"{period.date}-{period.part}",
            caption=when_words(period.start, period.end, self.building.zone),
            week="",
            day=date_format(period.date, _("D j")),
            hours=str(period.period.hours),
            fullness=occupancy.building,
            is_today=period.date == today,
            shut=shut[period.date] or _("Closed") if period.date in shut else "",
        )


class SendMailNow(BuildingPage):
    http_method_names = ["post"]

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        send_now(self.building)
        messages.success(request, _("The mail is being tried again."))
        return redirect("admin:building_home", self.building.pk)
