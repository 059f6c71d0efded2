"""A person's leave, on their page. Adding or removing it changes their published slots."""

from typing import Any

from django import forms
from django.contrib import admin
from django.http import HttpRequest

from buildings.admin.scoped import CommitteeAccess
from scheduling.models import Leave
from scheduling.staff.leave import cancel_leave, take_leave, validate_leave_length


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
        """Leave is removed and added again, so that the slots of its old dates come back."""
        return False
