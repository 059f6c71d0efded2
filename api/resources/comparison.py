"""A building's drafts side by side, and the weights that rank them."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework.fields import RowSerializer, numbers
from api.resources.buildings import OfBuilding
from scheduling.models.weights import Weights
from scheduling.planning.comparing import MORE_IS_BETTER, compare_drafts


class WeightsSerializer(RowSerializer):
    class Meta:
        model = Weights
        fields = list(MORE_IS_BETTER)


class MeasuresSerializer(serializers.Serializer):
    rota = serializers.IntegerField(source="rota.pk")
    name = serializers.CharField(source="rota.name")
    score = serializers.FloatField(help_text="Out of 100, by the building's weights.")
    people = serializers.IntegerField()
    served = serializers.IntegerField(help_text="People with at least one period.")
    slots = serializers.FloatField(help_text="A week.")
    fairness = serializers.FloatField(help_text="The percentage of slots split as priority says.")
    overlap = serializers.FloatField(help_text="A week.")
    peak = serializers.IntegerField(help_text="The most people in at once.")
    changes = serializers.FloatField(allow_null=True, help_text="From the published rota, a week.")
    head_counts = numbers(help_text="By period.")
    hours = serializers.FloatField(help_text="A week, added over people. `slots` weighs this.")
    changed_hours = serializers.FloatField(allow_null=True, help_text="`changes`, as hours.")
    journeys = serializers.FloatField(help_text="A week, for each person who gets a turn.")
    wishes = serializers.FloatField(allow_null=True, help_text="The percentage that are met.")
    colleagues = serializers.FloatField(help_text="Those whom a person meets in a week.")


class ComparisonSerializer(serializers.Serializer):
    drafts = MeasuresSerializer(many=True)


class Comparison(OfBuilding):
    @extend_schema(responses=ComparisonSerializer)
    @action(detail=True)
    def comparison(self, request: Request, slug: str) -> Response:
        """The newest drafts, the best first."""
        building = self.get_object()
        ranked = compare_drafts(building, Weights.of(building)).ranked
        scored = [{**vars(measures), "score": score} for measures, score in ranked]
        return Response(self.shown({"drafts": scored}, ComparisonSerializer))

    @extend_schema(responses=WeightsSerializer)
    @action(detail=True)
    def weights(self, request: Request, slug: str) -> Response:
        """How much the committee cares about each measure, from 0 to 10."""
        return Response(self.tagged(self.get_object()))

    @extend_schema(request=WeightsSerializer, responses=WeightsSerializer)
    @weights.mapping.patch
    def change_weights(self, request: Request, slug: str) -> Response:
        """Change some of the weights."""
        with self.changing() as building:
            weights = WeightsSerializer(Weights.of(building), data=request.data, partial=True)
            weights.is_valid(raise_exception=True)
            weights.save()
        return Response(weights.data)

    def tagged(self, row: Any) -> Any:
        return self.shown(Weights.of(row), WeightsSerializer)
