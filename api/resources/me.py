"""What members of staff decide and do for themselves."""

from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework import reach
from api.framework.endpoints import Endpoint
from api.framework.fields import Strict, words
from api.framework.previews import StaySerializer
from api.resources.attendance import DatedPeriodSerializer, DaysQuery, days_asked
from api.resources.people import People, PersonSerializer
from api.resources.slots import PlaceSerializer, SlotSerializer
from buildings.models import Building
from scheduling.models import Person
from scheduling.slots.weeks import dated_periods
from scheduling.staff.preferences import OWN_FIELDS, save_preferences
from scheduling.trading.claims import claim, published_period
from scheduling.trading.openings import free_places, openings


class MeSerializer(serializers.Serializer):
    username = serializers.CharField()
    email = serializers.CharField()
    manages = words(help_text="The slugs of the buildings on whose committee you are.")
    people = PersonSerializer(many=True, help_text="You, in each building that you work in.")


class Me(Endpoint):
    queryset = People.queryset
    serializer_class = MeSerializer
    open_to_staff = {"retrieve"}

    def visible(self, rows: Any) -> QuerySet:
        return reach.own(rows, self.user, "pk")

    @extend_schema(summary="Who you are")
    def retrieve(self, request: Request) -> Response:
        """The account that this token or session belongs to."""
        me = {
            "username": self.user.username,
            "email": self.user.email,
            "manages": Building.objects.managed_by(self.user).values_list("slug", flat=True),
            "people": self.get_queryset(),
        }
        return Response(self.shown(me))


class PreferencesSerializer(Strict, serializers.ModelSerializer):
    class Meta:
        model = Person
        fields = OWN_FIELDS


class OpeningSerializer(DatedPeriodSerializer):
    stay = StaySerializer(allow_null=True, help_text="What a claim would give you, if it can.")
    why_not = serializers.CharField()
    crowded = serializers.BooleanField(help_text="Only colleagues are in the way: wait, or swap.")


class OpeningsSerializer(serializers.Serializer):
    periods = OpeningSerializer(many=True)


class ClaimSerializer(PlaceSerializer):
    office = serializers.IntegerField(min_value=1, required=False, help_text="From `free-places`.")
    desk = serializers.IntegerField(min_value=1, required=False, help_text="By default the best.")


class WorkplaceSerializer(serializers.Serializer):
    office = serializers.IntegerField(source="office.pk")
    desk = serializers.IntegerField(source="desk.pk", allow_null=True)
    name = serializers.CharField()
    floor = serializers.CharField()
    room = serializers.CharField(source="office.room")


class FreePlacesSerializer(serializers.Serializer):
    places = WorkplaceSerializer(many=True)


class OwnChoices(Endpoint):
    """Not even the committee makes these for someone else."""

    queryset = Person.objects.select_related("building")
    serializer_class = PreferencesSerializer
    open_to_staff = {"preferences", "change_preferences", "openings", "free_places", "claim"}

    def visible(self, rows: Any) -> QuerySet:
        return reach.own(rows, self.user, "pk")

    @action(detail=True)
    def preferences(self, request: Request, pk: int) -> Response:
        """Your own preferences."""
        return Response(self.shown(self.get_object()))

    @preferences.mapping.patch
    def change_preferences(self, request: Request, pk: int) -> Response:
        """Change your own preferences. All but `step_free` count from the next rota."""
        with self.changing() as person:
            asked = self.get_serializer(person, data=request.data, partial=True)
            asked.is_valid(raise_exception=True)
            save_preferences(person, **asked.validated_data)
        return Response(self.shown(person))

    @extend_schema(parameters=[DaysQuery], responses=OpeningsSerializer)
    @action(detail=True)
    def openings(self, request: Request, pk: int) -> Response:
        """Which periods you could claim. The others say why not."""
        person = self.get_object()
        days = days_asked(self.query(DaysQuery), person.building)
        found = openings(person, dated_periods(person.building, *days))
        return Response(self.shown({"periods": found}, OpeningsSerializer))

    @extend_schema(parameters=[PlaceSerializer], responses=FreePlacesSerializer)
    @action(detail=True, url_path="free-places")
    def free_places(self, request: Request, pk: int) -> Response:
        """The desks or offices that you could claim in one period, the best first."""
        person = self.get_object()
        places = free_places(person, published_period(person, **self.query(PlaceSerializer)))
        return Response(self.shown({"places": places}, FreePlacesSerializer))

    @extend_schema(request=ClaimSerializer, responses={201: SlotSerializer})
    @action(detail=True, methods=["post"])
    def claim(self, request: Request, pk: int) -> Response:
        """Take a free period for yourself. It is checked against every rule."""
        slot = claim(self.get_object(), **self.body(ClaimSerializer))
        return Response(self.shown(slot, SlotSerializer), status.HTTP_201_CREATED)
