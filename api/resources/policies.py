from typing import Any

from django.http import HttpResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework.endpoints import Editable
from api.framework.fields import BuildingReference, RowSerializer, Strict, words
from api.framework.filters import ByBuilding
from api.framework.history import OnRecord
from api.resources.jobs import ACCEPTED, accepted
from optimization.watch import DEFAULT_TIME_LIMIT
from scheduling.downloads import attachment
from scheduling.models import Policy
from scheduling.planning.limits import HeadCounts
from scheduling.policies.policy_file import write_policy
from scheduling.policies.values import cycle_for, read_rule
from scheduling.tasks.planning import LONGEST_JOB, start_planning

# The rules that are words, which can be spelt in more than one way.
_WRITTEN = {"days", "periods", "visits", "patterns"}


def _listed(name: str, example: str) -> serializers.ListField:
    """The model's JSON column, with its checks, as the list of words that it is."""
    column = Policy._meta.get_field(name)
    return words(
        required=False,
        allow_empty=column.blank,  # type: ignore[union-attr]
        validators=column.validators,  # type: ignore[union-attr]
        help_text=f"Such as {example}.",
    )


class RulesSerializer(RowSerializer):
    days = _listed("days", '["Mon", "Tue"]')
    periods = _listed("periods", '["08:00-12:00", "13:00-17:00"]')
    visits = _listed("visits", '["restroom", "entrance"]')
    patterns = serializers.DictField(
        child=serializers.CharField(),
        required=False,
        help_text='Fixed cohorts, such as {"A": "Mon-Tue", "B": "Wed-Fri"} or "week 1".',
    )

    class Meta:
        model = Policy
        fields = Policy.rule_names()
        extra_kwargs = {
            name: {"help_text": 'A head count, a share of the desks such as "25%", or empty.'}
            for name in fields
            if name.endswith("_limit")
        }

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        for name in attrs.keys() & _WRITTEN:
            try:
                attrs[name] = read_rule(name, attrs[name])
            except ValueError as error:
                raise serializers.ValidationError({name: str(error)}) from None
        if "patterns" in attrs and "cycle" not in attrs:
            attrs["cycle"] = cycle_for(attrs["patterns"], getattr(self.instance, "cycle", 1))
        return super().validate(attrs)


class PolicySerializer(RulesSerializer):
    building = BuildingReference()

    class Meta(RulesSerializer.Meta):
        fields = ["id", "building", "name", *Policy.rule_names()]


class HeadCountsSerializer(serializers.Serializer):
    building = serializers.IntegerField(allow_null=True)
    floors = serializers.DictField(child=serializers.IntegerField())
    zones = serializers.DictField(child=serializers.IntegerField())


class PlanningSerializer(Strict):
    time_limit = serializers.FloatField(
        min_value=0.1, max_value=LONGEST_JOB, default=DEFAULT_TIME_LIMIT, help_text="Seconds."
    )


class FreshPlanningSerializer(PlanningSerializer):
    fresh = serializers.BooleanField(
        allow_null=True,
        default=None,
        help_text="Plan with no regard to the published rota. By default `keep_published` decides.",
    )


class Policies(OnRecord, Editable):
    """The committee's rules. Lengths are metres, and speeds metres a second."""

    queryset = Policy.objects.select_related("building")
    serializer_class = PolicySerializer
    filterset_class = ByBuilding

    @extend_schema(responses={(200, "application/toml"): OpenApiTypes.STR})
    @action(detail=True)
    def file(self, request: Request, pk: int) -> HttpResponse:
        """The policy as a file for the command line."""
        policy = self.get_object()
        return attachment(write_policy(policy), f"{policy.name}.toml", "application/toml")

    @extend_schema(request=FreshPlanningSerializer, responses=ACCEPTED)
    @action(detail=True, methods=["post"])
    def plan(self, request: Request, pk: int) -> Response:
        """Start planning. The job's result has a `status`, and a draft as `rota` or `reasons`."""
        with self.changing() as policy:
            job = start_planning(policy, user=self.user, **self.body(FreshPlanningSerializer))
        return accepted(job, policy.building, request)

    @extend_schema(responses=HeadCountsSerializer)
    @action(detail=True, url_path="head-counts")
    def head_counts(self, request: Request, pk: int) -> Response:
        """The most people in a period that the policy's limits come to."""
        return Response(self.shown(HeadCounts.under(self.get_object()), HeadCountsSerializer))
