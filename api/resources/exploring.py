"""The explorer's questions about one period. Each takes a few seconds at most; a job, longer."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

import optimization
from api.framework.fields import Reference, Strict, named, words
from api.resources.buildings import OfBuilding
from api.resources.jobs import ACCEPTED, accepted
from buildings.models import Building
from scheduling.exploring.answers import Answers
from scheduling.exploring.reports import separations_to_json
from scheduling.exploring.study import Study, default_policy
from scheduling.exploring.usable_desks import usable_desks
from scheduling.models import Policy
from scheduling.models.policy import LENGTH_RANGE
from scheduling.tasks.exploring import TIME_LIMIT, start_exploring
from scheduling.tasks.planning import LONGEST_JOB


class StudyQuery(Strict):
    policy = Reference(
        queryset=Policy.objects.all(), required=False, help_text="By default, a new one's rules."
    )
    floor = serializers.CharField(required=False, help_text="By default the whole building.")
    separation = serializers.FloatField(
        required=False, validators=LENGTH_RANGE, help_text="In place of the policy's."
    )


class SeparationsQuery(StudyQuery):
    offices = serializers.IntegerField(
        min_value=1, required=False, help_text="How many should fit. By default the policy's limit."
    )


class PointQuery(StudyQuery):
    benefit = serializers.FloatField(help_text="The frontier's nearest point is taken.")


class ExploringSerializer(StudyQuery):
    time_limit = serializers.FloatField(
        min_value=0.1, max_value=LONGEST_JOB, default=TIME_LIMIT, help_text="Seconds."
    )


class PointSerializer(serializers.Serializer):
    people = words(help_text="p12 is the person with id 12. Without staff, each is an office.")
    offices = words()
    benefit = serializers.FloatField(help_text="The sum of their priorities.")
    overlap = serializers.FloatField()
    overlap_bound = serializers.FloatField()
    proven = serializers.BooleanField()


class FrontierPointSerializer(PointSerializer):
    knee = serializers.BooleanField()
    weights = serializers.ListField(
        child=serializers.FloatField(),
        allow_null=True,
        help_text="The range of weights for which a weighted sum finds it, if any does.",
    )


class FrontierSerializer(serializers.Serializer):
    points = FrontierPointSerializer(many=True)
    complete = serializers.BooleanField(help_text="False if time ran out. A job has longer.")
    seconds = serializers.FloatField()


class AlternativesSerializer(serializers.Serializer):
    points = PointSerializer(many=True)


class StepSerializer(serializers.Serializer):
    below = serializers.FloatField(allow_null=True)
    offices = words(help_text="They fit at any separation `from` this one and `below` that.")
    bound = serializers.IntegerField()
    proven = serializers.BooleanField()

    def get_fields(self) -> dict[str, Any]:
        return {"from": serializers.FloatField(), **super().get_fields()}


class SeparationsSerializer(serializers.Serializer):
    steps = StepSerializer(many=True)
    offices = serializers.IntegerField(allow_null=True)
    fit_below = serializers.FloatField(
        allow_null=True, help_text="So many fit at any separation below."
    )
    walls_apart_from = serializers.FloatField(
        allow_null=True, help_text="The least separation that parts offices that share a wall."
    )
    sufficient = serializers.FloatField(
        allow_null=True, help_text="The least that also admits no more than `offices`."
    )
    seconds = serializers.FloatField()


class RotationSerializer(serializers.Serializer):
    periods = serializers.IntegerField(allow_null=True, help_text="Null if time ran out.")
    bound = serializers.IntegerField()
    proven = serializers.BooleanField()
    cohorts = serializers.ListField(child=words())
    left_out = words()


class DesksQuery(Strict):
    separation = serializers.FloatField(validators=LENGTH_RANGE, help_text="In a straight line.")
    floor = serializers.CharField(required=False, help_text="By default the whole building.")


class _DeskName(serializers.CharField):
    def to_representation(self, value: Any) -> str:
        return str(value.name)


class RoomOfDesksSerializer(serializers.Serializer):
    floor = serializers.CharField(source="room.floor")
    room = serializers.CharField(source="room.room")
    usable = serializers.ListField(child=_DeskName(), help_text="The desks to use, by name.")
    unused = serializers.ListField(child=_DeskName())
    bound = serializers.IntegerField(help_text="No more can be used at once.")
    proven = serializers.BooleanField()


class UsableDesksSerializer(serializers.Serializer):
    rooms = RoomOfDesksSerializer(many=True)


class Exploring(OfBuilding):
    @extend_schema(parameters=[StudyQuery], responses=FrontierSerializer)
    @action(detail=True)
    def frontier(self, request: Request, slug: str) -> Response:
        """The least overlap for each number of people."""
        frontier = Answers(_study(self.get_object(), self.query(StudyQuery))).frontier
        return Response(self.shown(optimization.frontier_to_json(frontier), FrontierSerializer))

    @extend_schema(parameters=[PointQuery], responses=AlternativesSerializer)
    @action(detail=True)
    def alternatives(self, request: Request, slug: str) -> Response:
        """Other choices of people that do nearly as well as one point of the frontier."""
        building, query = self.get_object(), self.query(PointQuery)
        answers = Answers(_study(building, query))
        point = answers.frontier.nearest(query["benefit"])
        found = map(optimization.point_to_json, answers.alternatives(point) if point else ())
        return Response(self.shown({"points": found}, AlternativesSerializer))

    @extend_schema(parameters=[SeparationsQuery], responses=SeparationsSerializer)
    @action(detail=True)
    def separations(self, request: Request, slug: str) -> Response:
        """The most offices that can be used at every separation."""
        building, query = self.get_object(), self.query(SeparationsQuery)
        study = _study(building, query)
        found = separations_to_json(study, Answers(study).curve, query.get("offices", study.cap))
        return Response(self.shown(found, SeparationsSerializer))

    @extend_schema(parameters=[StudyQuery], responses=RotationSerializer)
    @action(detail=True)
    def rotation(self, request: Request, slug: str) -> Response:
        """The fewest periods in which everyone gets a turn."""
        rotation = Answers(_study(self.get_object(), self.query(StudyQuery))).rotation()
        return Response(self.shown(rotation, RotationSerializer))

    @extend_schema(parameters=[DesksQuery], responses=UsableDesksSerializer)
    @action(detail=True, url_path="usable-desks")
    def usable_desks(self, request: Request, slug: str) -> Response:
        """The most desks of each room that can be used at a separation, and which."""
        building, query = self.get_object(), self.query(DesksQuery)
        floor = named(building, "floor", query)
        rooms = usable_desks(building, query["separation"], floor=floor and floor.name)
        return Response(self.shown({"rooms": rooms}, UsableDesksSerializer))

    @extend_schema(request=ExploringSerializer, responses=ACCEPTED)
    @action(detail=True, methods=["post"])
    def explore(self, request: Request, slug: str) -> Response:
        """Take longer over it. The job's result has the `frontier` and the `separations`."""
        building, asked = self.get_object(), self.body(ExploringSerializer)
        study = _study(building, asked)
        job = start_exploring(study, user=self.user, time_limit=asked["time_limit"])
        return accepted(job, building, request)


def _study(building: Building, asked: dict[str, Any]) -> Study:
    policy = asked.get("policy") or default_policy(building)
    if policy.building_id != building.pk:
        raise serializers.ValidationError({"policy": _("That policy is another building's.")})
    floor = named(building, "floor", asked)
    return Study(policy, floor=floor and floor.name, separation=asked.get("separation"))
