"""Adjusting one person's periods and desks in a draft by hand."""

from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _

from scheduling.admin.rota.base import RotaPage
from scheduling.models import Allocation, Person
from scheduling.planning.adjusting import Action, Adjustment, AdjustmentRefused, adjust, obstacles
from scheduling.planning.reseating import free_seats
from scheduling.planning.workplaces import Workplace


class AdjustmentForm(forms.Form):
    action = forms.TypedChoiceField(choices=[(a.value, a.value) for a in Action], coerce=Action)
    period = forms.IntegerField()
    to = forms.IntegerField(required=False)
    place = forms.CharField(required=False, strip=False)


class AdjustPage(RotaPage):
    template_name = "admin/scheduling/rota/adjust.html"
    tab = "people"

    @cached_property
    def person(self) -> Person:
        return get_object_or_404(self.building.people, pk=self.kwargs["person"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        allocation = self.rota.allocations.filter(person=self.person).first() or Allocation()
        in_the_way = obstacles(self.checked, self.person)
        timetable = self.rota.timetable
        periods = [
            {
                "index": period.index,
                "label": timetable.label(period),
                "attends": period.index in allocation.periods,
                "pinned": period.index in allocation.pinned,
                "obstacles": in_the_way.get(period.index),
                "placement": allocation.placement_in(period.index),
                "other_places": self._other_places(allocation, period.index),
            }
            for period in timetable.periods
        ]
        context = super().get_context_data(periods=periods, **kwargs)
        return context | {"person": self.person}

    def _other_places(self, allocation: Allocation, index: int) -> list[Workplace]:
        """Where else someone who shares desks could sit for the whole of that period's day."""
        posed, key = self.checked.posed, self.person.key
        if index not in allocation.periods or key not in posed.people:
            return []
        if not (self.rota.is_draft and posed.choices[key].is_pool):
            return []
        day = next(day for day in posed.problem.days if index in day)
        free = free_seats(self.checked, key, day.intersection(allocation.periods))
        places = (posed.workplaces[office] for office in free)
        return [place for place in places if place.key != allocation.placement_in(index).place_key]

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        form = AdjustmentForm(request.POST)
        if form.is_valid():
            adjustment, insist = Adjustment(**form.cleaned_data), "insist" in request.POST
            try:
                adjust(self.rota, self.person, adjustment, insist=insist, user=self.user)
            except AdjustmentRefused as refusal:
                context = self.get_context_data(refusal=refusal, adjustment=adjustment)
                return self.render_to_response(context)
            messages.success(request, _("The draft is changed."))
        return redirect(request.path)
