"""Drafts side by side, ranked by the committee's weights, with their trade-offs as charts."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from django import forms
from django.db.models import Count
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.formats import number_format
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from buildings.admin.pages import BuildingPage
from buildings.units import METRES_PER_UNIT
from scheduling.admin.checks import checks_at_once
from scheduling.admin.rota.figures import corridor_words, shared_corridor
from scheduling.charts import Axis, Dot, draw_chart
from scheduling.models import Allocation, Rota
from scheduling.models.weights import HEAVIEST, Weights
from scheduling.planning.comparing import MORE_IS_BETTER, Measures, compare_drafts
from scheduling.planning.quality import proof_words
from scheduling.publishing.status import faults_of


class WeightsForm(forms.ModelForm):
    class Meta:
        model = Weights
        fields = list(MORE_IS_BETTER)
        widgets = {
            name: forms.NumberInput({"type": "range", "max": HEAVIEST}) for name in MORE_IS_BETTER
        }


@dataclass(frozen=True)
class Candidate:
    #: Its place in the ranking, from 1, by which the charts know it.
    place: int
    measures: Measures
    score: float
    faults: list[str]
    #: Today's staff who have no part in it.
    left_out: int
    #: What has changed since it was planned.
    outdated: str

    @property
    def rota(self) -> Rota:
        return self.measures.rota

    @property
    def proof(self) -> str:
        return proof_words(self.rota)

    @property
    def url(self) -> str:
        return reverse("admin:rota", args=[self.rota.building_id, self.rota.pk])


class ComparePage(BuildingPage):
    template_name = "admin/scheduling/rota/compare.html"
    title = gettext_lazy("Compare drafts")
    step = "compare"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        weights = Weights.of(self.building)
        comparison = compare_drafts(self.building, weights)
        checking = not checks_at_once(self.request, self.building)
        candidates = self._candidates(comparison.ranked, check=not checking)
        form = WeightsForm(instance=weights)
        moot = {
            "changes": comparison.published is None,
            "wishes": all(each.measures.wishes is None for each in candidates),
        }
        return super().get_context_data(
            candidates=candidates,
            checking=checking,
            best=next((each for each in candidates if not each.faults), None),
            rows=[
                {"field": form[name], "cells": self._cells(candidates, name)}
                for name in MORE_IS_BETTER
                if not moot.get(name)
            ],
            unused=[form[name] for name, is_moot in moot.items() if is_moot],
            charts=self._charts(candidates) if len(candidates) > 1 else (),
            older=comparison.older,
        )

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        form = WeightsForm(request.POST, instance=Weights.of(self.building))
        if form.is_valid():
            form.save()
        return redirect(request.path)

    def _candidates(
        self, ranked: Sequence[tuple[Measures, float]], *, check: bool
    ) -> list[Candidate]:
        rotas = [measures.rota for measures, _score in ranked]
        staff = self.building.people.current(self.building.today())
        keys = {f"p{pk}" for pk in staff.values_list("pk", flat=True)}
        rows = Allocation.objects.filter(rota__in=rotas, person__in=staff).order_by()
        planned = dict(rows.values_list("rota").annotate(Count("pk")))
        policies, faults = (
            self.building.policies.in_bulk(),
            faults_of(self.building, rotas if check else ()),
        )
        candidates = []
        for place, (measures, score) in enumerate(ranked, 1):
            rota, outdated = measures.rota, ""
            left_out = len(keys) - planned.get(rota.pk, 0)
            policy = policies.get(rota.policy_id)
            if left_out > len(keys & rota.left_out.keys()):
                outdated = _("People have joined since it was planned.")
            elif policy and policy.rules() != rota.as_planned.rules():
                outdated = _("Its rules have changed since it was planned.")
            candidates.append(
                Candidate(place, measures, score, faults.get(rota.pk, []), left_out, outdated)
            )
        return candidates

    def _cells(self, candidates: Sequence[Candidate], name: str) -> list[dict[str, Any]]:
        values = [each.measures.ranked_on(name) for each in candidates]
        best = (max if MORE_IS_BETTER[name] else min)(values, default=0)
        cells = []
        for each, value in zip(candidates, values, strict=True):
            cell = {"text": _text(each, name), "best": value == best and len(set(values)) > 1}
            if name == "overlap":
                shared = corridor_words(shared_corridor(each.measures), self.building)
                cell["text"] = _above(value, best)
                cell["note"] = _("%s with an average colleague") % shared
            cells.append(cell)
        return cells

    def _charts(self, candidates: Sequence[Candidate]) -> list[tuple[str, SafeString]]:
        units = self.building.units
        costs: list[tuple[str, str, Callable[[Measures], float]]] = [
            (_("Hours against contacts"), _("Colleagues met in a week"), lambda m: m.colleagues),
            (
                _("Hours against corridor shared"),
                _("Shared with an average colleague (%s)") % units,
                lambda m: (shared_corridor(m) or 0) / METRES_PER_UNIT[units],
            ),
        ]
        return [(title, _chart(candidates, title, label, cost)) for title, label, cost in costs]


def _text(candidate: Candidate, name: str) -> str:
    measures = candidate.measures
    if name == "served":
        people = measures.people + candidate.left_out
        return _("%(served)d of %(people)d") % {"served": measures.served, "people": people}
    value = measures.hours if name == "slots" else getattr(measures, name)
    if name in ("fairness", "wishes"):
        return "–" if value is None else f"{value:.0f}%"
    return number_format(round(value, 1) if value % 1 else int(value), force_grouping=True)


def _above(value: float, least: float) -> str:
    """A total overlap means nothing by itself, so it is shown against the least."""
    if value == least:
        return _("least in all")
    return _("%+.1f%% in all") % (100 * (value / least - 1)) if least else _("more in all")


def _chart(
    candidates: Sequence[Candidate], title: str, label: str, cost: Callable[[Measures], float]
) -> SafeString:
    points = [(each.measures.hours, cost(each.measures)) for each in candidates]
    x = Axis.around(_("Hours a week"), [hours for hours, _cost in points])
    y = Axis.around(label, [cost for _hours, cost in points])
    # Drafts that would cover each other share one label.
    together = defaultdict(list)
    for each, point in zip(candidates, points, strict=True):
        cell = (
            round(12 * (v - a.least) / (a.most - a.least or 1))
            for v, a in zip(point, (x, y), strict=True)
        )
        together[tuple(cell)].append((each, point))
    dots = [
        Dot(
            *point,
            note=each.rota.name,
            url=each.url,
            label=", ".join(str(other.place) for other, _point in group) if n == 0 else "",
            chosen=each.place == 1 and not each.faults,
            hollow=bool(each.faults),
        )
        for group in together.values()
        for n, (each, point) in enumerate(group)
    ]
    return draw_chart(title, x, y, dots=dots)
