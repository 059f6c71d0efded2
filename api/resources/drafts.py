"""Working on a draft: checking it, adjusting it by hand and solving again around its pins."""

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

import optimization
from api.framework.errors import Refused
from api.framework.fields import Reference, Strict, words
from api.resources.jobs import ACCEPTED, accepted
from api.resources.policies import PlanningSerializer
from api.resources.rotas import OfRota
from buildings.models import Desk
from scheduling.models import Person
from scheduling.planning.adjusting import Action, Adjustment, adjust, obstacles
from scheduling.planning.checking import review
from scheduling.planning.quality import journeys_to_save
from scheduling.tasks.planning import start_planning


class ShortfallSerializer(serializers.Serializer):
    person = serializers.IntegerField(allow_null=True)
    why = serializers.CharField()


class ReviewSerializer(serializers.Serializer):
    faults = words(help_text="The rules that it breaks now. A draft with any is not published.")
    shortfalls = ShortfallSerializer(many=True, help_text="Why people got less than they want.")
    journeys_to_save = serializers.IntegerField(help_text="A week, at most, by `fewest_journeys`.")


class WhoSerializer(Strict):
    person = Reference(queryset=Person.objects.all())


class AdjustmentSerializer(WhoSerializer):
    action = serializers.ChoiceField([each.value for each in Action])
    period = serializers.IntegerField(min_value=0, help_text="An index into the rota's `periods`.")
    to = serializers.IntegerField(min_value=0, required=False, help_text="Where a move goes.")
    desk = Reference(queryset=Desk.objects.all(), required=False, help_text="For `seat`.")
    insist = serializers.BooleanField(
        default=False, help_text="Make and pin it though it breaks a rule, then plan again."
    )


class ObstacleSerializer(serializers.Serializer):
    period = serializers.IntegerField()
    faults = words(help_text="Empty where they could be added.")


class ObstaclesSerializer(serializers.Serializer):
    periods = ObstacleSerializer(many=True)


class Drafts(OfRota):
    @extend_schema(responses=ReviewSerializer)
    @action(detail=True)
    def review(self, request: Request, pk: int) -> Response:
        """Check the rota against the building, the staff and its rules as they are now."""
        checked = review(self.get_object())
        reasons = optimization.shortfalls(
            checked.posed.problem, checked.cohorts, checked.choices, checked.seats
        )
        people = checked.posed.people
        shortfalls = [{"person": people[key].pk, "why": why} for key, why in reasons.items()]
        found = {
            "faults": checked.faults,
            "shortfalls": shortfalls,
            "journeys_to_save": journeys_to_save(checked.rota),
        }
        return Response(self.shown(found, ReviewSerializer))

    @extend_schema(parameters=[WhoSerializer], responses=ObstaclesSerializer)
    @action(detail=True)
    def obstacles(self, request: Request, pk: int) -> Response:
        """For each period that a person is not in, the rules that adding them would break."""
        rota = self.get_object()
        found = obstacles(review(rota), self.query(WhoSerializer)["person"])
        periods = [{"period": period, "faults": faults} for period, faults in found.items()]
        return Response(self.shown({"periods": periods}, ObstaclesSerializer))

    @extend_schema(request=AdjustmentSerializer)
    @action(detail=True, methods=["post"])
    def adjust(self, request: Request, pk: int) -> Response:
        """Add, remove, move, pin, unpin or reseat one person's period, checked by every rule."""
        with self.changing() as draft:
            asked = self.body(AdjustmentSerializer)
            if asked["person"].building_id != draft.building_id:
                raise serializers.ValidationError({"person": _("They are in another building.")})
            desk = asked.get("desk")
            place = desk.key if desk and desk.floor.building_id == draft.building_id else ""
            adjustment = Adjustment(
                Action(asked["action"]), asked["period"], asked.get("to"), place
            )
            adjust(draft, asked["person"], adjustment, insist=asked["insist"], user=self.user)
        return Response(self.shown(self.get_object()))

    @extend_schema(request=PlanningSerializer, responses=ACCEPTED)
    @action(detail=True, methods=["post"])
    def plan(self, request: Request, pk: int) -> Response:
        """Solve again around this draft's pins, with few changes. The job makes a new draft."""
        with self.changing() as draft:
            if draft.policy is None:
                raise Refused(_("This rota has no policy to plan by."))
            options = self.body(PlanningSerializer)
            job = start_planning(draft.policy, user=self.user, around=draft, **options)
        return accepted(job, draft.building, request)
