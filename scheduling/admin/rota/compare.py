"""Drafts side by side, ranked by the committee's weights."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext_lazy as _

from buildings.admin.pages import BuildingPage
from scheduling.models.weights import HEAVIEST, Weights
from scheduling.planning.comparing import MORE_IS_BETTER, Measures, compare_drafts


class WeightsForm(forms.ModelForm):
    class Meta:
        model = Weights
        fields = list(MORE_IS_BETTER)
        widgets = {
            name: forms.NumberInput({"type": "range", "max": HEAVIEST}) for name in MORE_IS_BETTER
        }


class ComparePage(BuildingPage):
    template_name = "admin/scheduling/rota/compare.html"
    title = _("Compare drafts")
    step = "compare"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        weights = Weights.of(self.building)
        comparison = compare_drafts(self.building, weights)
        ranked, published = comparison.ranked, comparison.published
        form = WeightsForm(instance=weights)
        measures = [measures for measures, _score in ranked]
        rows = [
            {"field": form[name], "cells": self._cells(measures, name)}
            for name in MORE_IS_BETTER
            if published or name != "changes"
        ]
        return super().get_context_data(
            ranked=ranked,
            rows=rows,
            unused=None if published else form["changes"],
            older=comparison.older,
        )

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        form = WeightsForm(request.POST, instance=Weights.of(self.building))
        if form.is_valid():
            form.save()
        return redirect(request.path)

    def _cells(self, measures: list[Measures], name: str) -> list[dict[str, Any]]:
        values = [each.ranked_on(name) for each in measures]
        best = (max if MORE_IS_BETTER[name] else min)(values, default=None)
        return [
            {"text": self._text(each, name), "best": value == best and len(set(values)) > 1}
            for each, value in zip(measures, values, strict=True)
        ]

    def _text(self, measures: Measures, name: str) -> str:
        if name == "served":
            return _("%(served)d of %(people)d") % vars(measures)
        if name == "overlap":
            return self.building.format_total(measures.overlap)
        if name in ("fairness", "wishes"):
            return "–" if getattr(measures, name) is None else f"{getattr(measures, name):.0f}%"
        value = measures.hours if name == "slots" else getattr(measures, name)
        return f"{round(value, 1):g}"
