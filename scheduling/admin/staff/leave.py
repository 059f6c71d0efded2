"""A person's leave and moves, on their page. Adding or removing one changes their slots."""

from typing import Any

from django import forms
from django.contrib import admin
from django.db.models import ForeignKey
from django.http import HttpRequest
from django.utils.translation import gettext_lazy as _

from buildings.admin.scoped import CommitteeAccess
from buildings.models import Desk, Space
from scheduling.models import Leave, Move, Person
from scheduling.models.person import WAYS_THROUGH
from scheduling.staff.leave import cancel_leave, take_leave, validate_leave_length
from scheduling.staff.moves import cancel_move, known_pools, plan_move, validate_moving_day


class LeaveForm(forms.ModelForm):
    def clean(self) -> None:
        super().clean()
        first, last = self.cleaned_data.get("starts_on"), self.cleaned_data.get("ends_on")
        if first and last:
            validate_leave_length(first, last)


class LeaveFormSet(forms.BaseInlineFormSet):
    def save_new(self, form: Any, commit: bool = True) -> Leave:
        leave = super().save_new(form, commit=False)
        take_leave(leave)
        return leave

    def delete_existing(self, obj: Leave, commit: bool = True) -> None:
        cancel_leave(obj)


class LeaveInline(CommitteeAccess, admin.TabularInline):
    model = Leave
    form = LeaveForm
    formset = LeaveFormSet
    extra = 0

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        """Leave is removed and added again."""
        return False


class MoveForm(forms.ModelForm):
    pools = forms.CharField(label=_("Or shares desks in"), required=False)

    def clean_pools(self) -> list[str]:
        return [name.strip() for name in self.cleaned_data["pools"].split(";") if name.strip()]


class MoveFormSet(forms.BaseInlineFormSet):
    def clean(self) -> None:
        super().clean()
        for form in self.extra_forms:
            if form.is_valid() and form.cleaned_data and self.instance.building_id:
                try:
                    validate_moving_day(form.cleaned_data["starts_on"], self.instance.building)
                    known_pools(form.cleaned_data["pools"], self.instance.building)
                except forms.ValidationError as error:
                    form.add_error(None, error)

    def save_new(self, form: Any, commit: bool = True) -> Move:
        move = super().save_new(form, commit=False)
        plan_move(move)
        return move

    def delete_existing(self, obj: Move, commit: bool = True) -> None:
        cancel_move(obj)


class MoveInline(LeaveInline):
    model: Any = Move
    form: Any = MoveForm
    formset: Any = MoveFormSet

    def formfield_for_foreignkey(
        self, db_field: ForeignKey, request: HttpRequest, **kwargs: Any
    ) -> Any:
        people: Any = self.admin_site.get_model_admin(Person)
        within = {"floor__building": people.building_for(request)}
        if db_field.related_model is Desk:
            kwargs["queryset"] = Desk.objects.filter(**within).select_related("floor")
        elif db_field.related_model is Space:
            rooms = Space.objects.filter(**within).exclude(kind__in=WAYS_THROUGH)
            kwargs["queryset"] = rooms.select_related("floor").defer("shape", "floor__outline")
        return super().formfield_for_foreignkey(db_field, request, **kwargs)
