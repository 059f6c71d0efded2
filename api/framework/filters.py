"""Filters for lists. One that is misspelt is refused, lest the whole list pass for its answer."""

from collections.abc import Collection
from typing import Any

from django import forms
from django.db.models import BigIntegerField, QuerySet
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema_field
from rest_framework.exceptions import ValidationError
from rest_framework.request import Request

from api.framework.pagination import Pages


def refuse_unknown(given: Collection[str], known: Collection[str]) -> None:
    if unknown := [name for name in given if name not in known]:
        message = _("This is not known here. Choose from: %(known)s.") % {"known": ", ".join(known)}
        raise ValidationError({name[:50]: message for name in unknown[:10]})


class Backend(filters.DjangoFilterBackend):
    def filter_queryset(self, request: Request, queryset: QuerySet, view: Any) -> QuerySet:
        if view.action != "list":
            return queryset
        filterset = self.get_filterset_class(view, queryset)
        known = [*(filterset.base_filters if filterset else ()), *Pages.parameters]
        refuse_unknown(request.query_params, known)
        return super().filter_queryset(request, queryset, view)


@extend_schema_field(int)
class IdFilter(filters.Filter):
    field_class = forms.IntegerField

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, min_value=0, max_value=BigIntegerField.MAX_BIGINT, **kwargs)


class _FlagField(forms.Field):
    def to_python(self, value: str | None) -> bool | None:
        if value and value.lower() not in ("true", "false"):
            raise forms.ValidationError(_("Write true or false."))
        return value.lower() == "true" if value else None


@extend_schema_field(bool)
class FlagFilter(filters.Filter):
    """Unlike BooleanFilter, it does not take a word that it cannot read for “either”."""

    field_class = _FlagField


def building_filter(path: str = "building") -> filters.CharFilter:
    return filters.CharFilter(f"{path}__slug", help_text="The building's slug.")


class ByBuilding(filters.FilterSet):
    building = building_filter()


class ByDates(filters.FilterSet):
    """For rows with a first and a last day."""

    since = filters.DateFilter("ends_on", "gte", help_text="Ending on this date or later.")
    until = filters.DateFilter("starts_on", "lte", help_text="Starting on this date or earlier.")
