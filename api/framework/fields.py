"""What the serializers share: references that stay within scope, and the models' own checks."""

import copy
import datetime as dt
from collections.abc import Callable
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import BigIntegerField, Model, QuerySet
from django.utils.translation import gettext_lazy as _
from rest_framework import serializers

from api.framework.filters import refuse_unknown
from api.framework.reach import managed
from buildings.models import Building

# Far enough inside what Python can hold that weeks and time zones can be added to them.
FIRST_YEAR, LAST_YEAR = 1900, 2999


class Day(serializers.DateField):
    default_validators = [
        MinValueValidator(dt.date(FIRST_YEAR, 1, 1)),
        MaxValueValidator(dt.date(LAST_YEAR, 12, 31)),
    ]


class Instant(serializers.DateTimeField):
    default_validators = [
        MinValueValidator(dt.datetime(FIRST_YEAR, 1, 1, tzinfo=dt.UTC)),
        MaxValueValidator(dt.datetime(LAST_YEAR, 12, 31, tzinfo=dt.UTC)),
    ]


class _WithinReach(serializers.RelatedField):
    """A row that the user manages, or that `reach` allows. Any other reads as if it were not."""

    def __init__(self, *, reach: Callable[..., QuerySet] = managed, **kwargs: Any) -> None:
        super().__init__(**kwargs)
        self._reach = reach

    def get_queryset(self) -> QuerySet:
        return self._reach(super().get_queryset(), self.context["request"].user)


class Reference(_WithinReach, serializers.PrimaryKeyRelatedField):
    default_error_messages = {"does_not_exist": _("There is nothing of yours with id {pk_value}.")}

    def __init__(self, **kwargs: Any) -> None:
        ids = serializers.IntegerField(min_value=0, max_value=BigIntegerField.MAX_BIGINT)
        super().__init__(pk_field=ids, **kwargs)


class BuildingReference(_WithinReach, serializers.SlugRelatedField):
    default_error_messages = {"does_not_exist": _("No building of yours is called “{value}”.")}

    def __init__(self, **kwargs: Any) -> None:
        super().__init__(slug_field="slug", queryset=Building.objects.all(), **kwargs)


class Strict(serializers.Serializer):
    """Refuses a field that it does not know, which is a misspelling more often than not."""

    def to_internal_value(self, data: Any) -> Any:
        if isinstance(data, dict):
            refuse_unknown(data, self.fields)
        return super().to_internal_value(data)


class RowSerializer(Strict, serializers.ModelSerializer):
    """Holds a row to its model's `clean` and constraints, as the admin's forms do."""

    serializer_related_field = Reference
    #: Set when the row is made, and never after.
    fixed = ("building",)

    def get_validators(self) -> list[Any]:
        """The model's constraints have better messages than those that DRF derives from them."""
        return []

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        for name in self.fixed:
            if self.instance and name in attrs and attrs[name] != getattr(self.instance, name):
                raise serializers.ValidationError({name: _("This cannot be changed.")})
        row = self.changed_row(attrs)
        row.clean()
        row.validate_constraints()
        return attrs

    def changed_row(self, attrs: dict[str, Any]) -> Model:
        """The row as it would be, unsaved."""
        row = copy.copy(self.instance) or self.Meta.model()  # type: ignore[misc]
        for name, value in attrs.items():
            setattr(row, name, value)
        return row


class SpanSerializer(Strict):
    starts_on = Day(help_text="The first day.")
    ends_on = Day(help_text="The last day.")


def words(**kwargs: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.CharField(), **kwargs)


def numbers(**kwargs: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.IntegerField(min_value=0), **kwargs)


def named(building: Building, thing: str, query: dict[str, Any]) -> Any:
    """The floor or team that the query names, if it names one."""
    if thing not in query:
        return None
    rows = {row.name: row for row in getattr(building, f"{thing}s").all()}
    if query[thing] not in rows:
        message = _("There is none of that name. Choose from: %s.") % ", ".join(rows)
        raise serializers.ValidationError({thing: message})
    return rows[query[thing]]
