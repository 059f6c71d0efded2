"""The separation explorer and the frontier, beside the floor plan. Its state is the query."""

from collections import Counter
from functools import cached_property
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from buildings.admin.job_page import job_url
from buildings.admin.pages import BuildingPage
from buildings.drawing import draw_key, shade_key
from jobs.models import Job
from optimization import Point
from optimization.reasons.outcomes import why_no_points
from scheduling.admin.explore.form import ExploreForm
from scheduling.downloads import attachment, table_file
from scheduling.exploring import pictures, tables, wording
from scheduling.exploring.answers import Answers
from scheduling.exploring.study import Study, default_policy, floors_to_study
from scheduling.models import Policy
from scheduling.planning.problem import PlanningError
from scheduling.tasks import exploring

#: Before anyone names a number of offices, the page speaks of one in so many.
ONE_IN = 4


class ExplorePage(BuildingPage):
    template_name = "admin/scheduling/explore/page.html"
    title = gettext_lazy("Explore")
    step = "explore"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        try:
            study = self.answers.study
        except PlanningError as error:
            return self.render_to_response(self.get_context_data(problem=str(error)))
        if "save" in request.GET:
            return self._file(request.GET["save"])
        if "turns" in request.GET:
            words = wording.rotation_words(self.answers.rotation())
            return HttpResponse(words, "text/plain; charset=utf-8")
        context = {"study": study, **self._separations(), **self._trade_offs()}
        if request.headers.get("X-Requested-With") == "fetch":
            template = "admin/scheduling/explore/answer.html"
            response = render(request, template, context | {"view": self})
        else:
            response = self.render_to_response(self.get_context_data(**context))
        response["Vary"] = "X-Requested-With"
        return response

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        try:
            job = exploring.start_exploring(self.answers.study, user=self.user)
        except PlanningError:
            return redirect(request.get_full_path())
        return redirect(job_url(self.building, job))

    # What is asked

    @cached_property
    def form(self) -> ExploreForm:
        form = ExploreForm(self.request.GET, self.building)
        form.full_clean()
        return form

    @cached_property
    def policies(self) -> list[Policy]:
        return [*self.building.policies.all(), default_policy(self.building)]

    @cached_property
    def policy(self) -> Policy:
        unasked = self.policies[-1 if "policy" in self.request.GET else 0]
        return self.form.cleaned_data.get("policy") or unasked

    @cached_property
    def floors(self) -> list[str]:
        return floors_to_study(self.building)

    @cached_property
    def floor(self) -> str | None:
        """None is the whole building, which is asked for with an empty name."""
        return self.request.GET.get("floor", next(iter(self.floors), "")) or None

    @cached_property
    def answers(self) -> Answers:
        asked = self.form.cleaned_data
        study = Study(self.policy, floor=self.floor, separation=asked.get("separation"))
        jobs = Job.objects.filter(scope=self.building.job_scope, kind=exploring.KIND)
        return Answers(
            study, jobs.filter(pk=asked.get("job") or 0).values_list("result", flat=True).first()
        )

    @cached_property
    def point(self) -> Point | None:
        """The one nearest to the benefit asked for, or else the fullest."""
        return self.answers.frontier.nearest(self.form.cleaned_data.get("point"))

    # What is answered

    def _separations(self) -> dict[str, Any]:
        study, curve = self.answers.study, self.answers.curve
        offices = self.form.cleaned_data.get("offices") or study.cap
        offices = offices or max(2, len(study.posed.offices) // ONE_IN)
        add = reverse("admin:scheduling_policy_add")

        def link(metres: float) -> str:
            return self._link(separation=_plain(metres / study.unit), point=None)

        return {
            "separation": _plain(study.separation / study.unit),
            "separation_words": self.building.format_length(study.separation),
            "slider_end": _plain(pictures.separation_axis(study, curve).ticks[-1]),
            "use_url": f"{add}?building={self.building.pk}&separation={_plain(study.separation)}",
            "curve": curve,
            "fitting": curve.at(study.separation),
            "offices": offices,
            "findings": [
                (finding.text, None if finding.separation is None else link(finding.separation))
                for finding in wording.findings(study, curve, offices)
            ],
            "curve_chart": pictures.draw_curve(study, curve, link),
            "distances_chart": pictures.draw_distances(study),
        }

    def _trade_offs(self) -> dict[str, Any]:
        study, frontier, point = self.answers.study, self.answers.frontier, self.point
        if point is None:
            return {"frontier": frontier, "no_points": why_no_points(frontier)}

        def link(benefit: float) -> str:
            return self._link(point=_plain(benefit))

        rows = [
            {
                "point": each,
                "url": link(each.benefit),
                "overlap": self.building.format_total(each.overlap),
            }
            for each in frontier.points
        ]
        place = frontier.points.index(point)
        return {
            "frontier": frontier,
            "frontier_chart": pictures.draw_frontier(study, frontier, point, link),
            "weighted": pictures.is_weighted(study),
            "point": point,
            "knee": frontier.knee,
            "rows": rows,
            "fewer": rows[place - 1] if place else None,
            "more": next(iter(rows[place + 1 :]), None),
            **self._floor_plan(point),
        }

    def _floor_plan(self, point: Point) -> dict[str, Any]:
        study, asked = self.answers.study, self.form.cleaned_data.get("alternative")
        choices = [point, *(self.answers.alternatives(point) if asked is not None else ())]
        number = (asked or 0) % len(choices)
        shown = choices[number]
        offices = [study.posed.offices[office] for office in shown.offices]
        counts = Counter(office.floor.name for office in offices)
        floor = study.floor or self.request.GET.get("plan")
        if floor is None or (study.floor is None and floor not in self.floors):
            floor = max(counts, key=counts.__getitem__)
        caption = _("Floor %(floor)s, with %(people)d in") % {
            "floor": floor,
            "people": len(shown.people),
        }
        return {
            "shown": shown,
            "overlap": self.building.format_total(shown.overlap),
            "alternative": number,
            "choices": None if asked is None else len(choices),
            "next_alternative": 1 if asked is None else (number + 1) % len(choices),
            "plan": floor,
            "rooms": [office.room for office in offices if office.floor.name == floor],
            "plans": [] if study.floor else [(name, counts[name]) for name in self.floors],
            "drawing": pictures.draw_point(study, shown, floor, title=caption),
            "key": draw_key(),
            "shades": shade_key(max(pictures.walkers_on(study, shown, floor).values(), default=0)),
        }

    def _file(self, name: str) -> HttpResponse:
        answers, study = self.answers, self.answers.study
        stem, _dot, extension = name.partition(".")
        saved_as = " ".join(filter(None, [self.building.slug, study.floor, stem]))
        if name == "frontier.csv":
            return table_file(tables.frontier_table(study, answers.frontier), saved_as, extension)
        if name == "separations.csv":
            return table_file(tables.curve_table(study, answers.curve), saved_as, extension)
        return attachment(self._picture(name), f"{saved_as}.svg", "image/svg+xml")

    def _picture(self, name: str) -> SafeString:
        study = self.answers.study
        match name:
            case "separations.svg":
                return pictures.draw_curve(study, self.answers.curve)
            case "distances.svg":
                return pictures.draw_distances(study)
            case "frontier.svg":
                return pictures.draw_frontier(study, self.answers.frontier, self.point)
            case "plan.svg" if self.point:
                return SafeString(self._floor_plan(self.point)["drawing"])
        raise Http404

    def _link(self, **changes: str | None) -> str:
        """This page with another point or separation, which has alternatives of its own."""
        query = self.request.GET.copy()
        for name, value in (changes | {"alternative": None}).items():
            query.setlist(name, [] if value is None else [value])
        return f"?{query.urlencode()}"


def _plain(number: float) -> str:
    return f"{number:.6f}".rstrip("0").rstrip(".")
