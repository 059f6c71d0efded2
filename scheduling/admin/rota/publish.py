"""Publishing a draft after a look at whose slots change, and the versions so far."""

import datetime as dt
from typing import Any

from django import forms
from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from buildings.admin.fields import DayField
from buildings.admin.job_page import job_url
from buildings.admin.pages import BuildingPage
from scheduling.admin.rota.base import RotaPage
from scheduling.attendance.rota_tables import slot_table
from scheduling.downloads import table_file
from scheduling.planning.problem import PlanningError
from scheduling.publishing.dates import usual_dates, validate_first_day
from scheduling.publishing.days_off import shut_days
from scheduling.publishing.release import (
    Past,
    Publication,
    PublishingError,
    is_large,
    latest_version,
    publish,
)
from scheduling.publishing.status import out_of_date
from scheduling.tasks.publishing import start_catching_up, start_publishing


class DatesForm(forms.Form):
    first = DayField(label=_("From"))
    last = DayField(label=_("To"))
    after_version = forms.IntegerField(required=False)

    def __init__(self, data: Any, *, today: dt.date) -> None:
        super().__init__(data)
        self.today = today

    def clean_first(self) -> dt.date:
        validate_first_day(self.cleaned_data["first"], self.today)
        return self.cleaned_data["first"]


class PublishPage(RotaPage):
    template_name = "admin/scheduling/rota/publish.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.rota.is_draft:
            return redirect("admin:rota", self.building.pk, self.rota.pk)
        return self._preview(request.GET or usual_dates(self.rota)._asdict())

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        form = DatesForm(request.POST, today=self.building.today())
        if not form.is_valid():
            return self._preview(request.POST)
        asked = form.cleaned_data
        if self.rota.is_draft and is_large(self.rota, asked["first"], asked["last"]):
            job = start_publishing(self.rota, **asked, user=self.user)
            return redirect(job_url(self.building, job))
        try:
            publish(self.rota, **asked, user=self.user, past=Past.KEEP)
        except PublishingError as error:
            return self._preview(request.POST, error)
        messages.success(request, _("“%(rota)s” is published.") % {"rota": self.rota})
        return redirect("admin:versions", self.building.pk)

    def _preview(self, dates: Any, error: PublishingError | None = None) -> HttpResponse:
        form = DatesForm(dates, today=self.building.today())
        context: dict[str, Any] = {"after_version": latest_version(self.building)}
        if form.is_valid():
            first, last = form.cleaned_data["first"], form.cleaned_data["last"]
            try:
                publication = Publication(self.rota, first, last, Past.KEEP)
            except PublishingError as refusal:
                error = refusal
            else:
                effects = publication.effects
                context |= {"people": effects.people, "slots": effects.slots}
                context["warnings"] = publication.checked.warnings
                context["shut"] = sorted(shut_days(self.building, first, last).items())
        title = _("Publish “%(rota)s”") % {"rota": self.rota}
        return self.render_to_response(
            self.get_context_data(title=title, form=form, error=error, **context)
        )


class CatchUp(BuildingPage):
    """Plans the published rota again with the fewest changes, and leads to its preview."""

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return redirect("admin:versions", self.building.pk)

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        try:
            job = start_catching_up(self.building, user=self.user)
        except PlanningError as error:
            messages.error(request, str(error))
            return self.get(request)
        return redirect(job_url(self.building, job))


class VersionsPage(BuildingPage):
    template_name = "admin/scheduling/rota/versions.html"
    title = _("Publish")
    step = "publish"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        rotas = self.building.rotas
        return super().get_context_data(
            concerns=out_of_date(self.building),
            drafts=rotas.drafts(),
            versions=rotas.published().select_related("published_by"),
            current=rotas.in_force(self.building.today()),
        )


class SlotsFile(RotaPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        first, last = self.rota.starts_on, self.rota.ends_on
        if first is None or last is None:
            raise Http404
        name = f"{self.building.slug} {first} to {last}"
        return table_file(slot_table(self.building, first, last), name, kwargs["extension"])
