"""Running a published rota: how it stands, its holidays, its use, and who was near whom."""

from typing import Any

from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework.endpoints import Endpoint
from api.framework.fields import Day, SpanSerializer, Strict, words
from api.resources.buildings import OfBuilding
from api.resources.jobs import ACCEPTED, accepted
from buildings.models import Building
from scheduling.attendance.nearby import look_near
from scheduling.attendance.usage import GROUPINGS, usage, usual_span
from scheduling.models import Person
from scheduling.publishing.days_off import choosing_holidays, holidays_to_come
from scheduling.publishing.status import out_of_date, runs_out_on
from scheduling.tasks.publishing import start_catching_up


class ConcernSerializer(serializers.Serializer):
    text = serializers.CharField()
    since = serializers.DateField(help_text="The first day that it affects.")


class RotaStatusSerializer(serializers.Serializer):
    runs_out_on = serializers.DateField(allow_null=True)
    concerns = ConcernSerializer(many=True, help_text="What `catch-up` would see to.")


class HolidaySerializer(serializers.Serializer):
    name = serializers.CharField()
    dates = serializers.ListField(child=serializers.DateField())
    category = serializers.CharField()
    closed = serializers.BooleanField()


class HolidaysSerializer(serializers.Serializer):
    holidays = HolidaySerializer(many=True)


class HolidayChoiceSerializer(Strict):
    close = words(default=list, help_text="The names of holidays on which to close.")
    open = words(default=list, help_text="The names of those on which to stay open.")


class UsageQuery(Strict):
    starts_on = Day(required=False, help_text="By default eight weeks ago.")
    ends_on = Day(required=False, help_text="By default in three weeks.")
    by = serializers.ChoiceField(GROUPINGS, default="week")


class UseSerializer(serializers.Serializer):
    week = serializers.DateField(help_text="Its first working day.")
    group = serializers.CharField(help_text="The floor or the team.")
    planned = serializers.FloatField()
    given_up = serializers.FloatField(help_text="By choice, by a swap or by leave.")
    claimed = serializers.FloatField()
    unused = serializers.FloatField(help_text="Given up, and claimed by nobody.")
    booked = serializers.FloatField()


class UsageSerializer(serializers.Serializer):
    hours = UseSerializer(many=True)


class Running(OfBuilding):
    @extend_schema(responses=RotaStatusSerializer)
    @action(detail=True, url_path="rota-status")
    def rota_status(self, request: Request, slug: str) -> Response:
        """What is out of date about the published rota, and when it runs out."""
        building = self.get_object()
        found = {"runs_out_on": runs_out_on(building), "concerns": out_of_date(building)}
        return Response(self.shown(found, RotaStatusSerializer))

    @extend_schema(request=None, responses=ACCEPTED)
    @action(detail=True, methods=["post"], url_path="catch-up")
    def catch_up(self, request: Request, slug: str) -> Response:
        """Plan again with the fewest changes. The job's result has a draft and dates for it."""
        building = self.get_object()
        return accepted(start_catching_up(building, user=self.user), building, request)

    @extend_schema(responses=HolidaysSerializer)
    @action(detail=True)
    def holidays(self, request: Request, slug: str) -> Response:
        """The next two years' holidays in the building's region, and which of them close it."""
        return self._holidays(self.get_object())

    @extend_schema(request=HolidayChoiceSerializer, responses=HolidaysSerializer)
    @holidays.mapping.patch
    def choose_holidays(self, request: Request, slug: str) -> Response:
        """Close or open on some holidays, in every year."""
        with self.changing() as building:
            asked = self.body(HolidayChoiceSerializer)
            known = {holiday.name: closed for holiday, closed in holidays_to_come(building)}
            for field, names in asked.items():
                if unknown := set(names) - known.keys():
                    message = _("No holiday there is called “%s”.") % min(unknown)
                    raise serializers.ValidationError({field: message})
                known |= dict.fromkeys(names, field == "close")
            choosing_holidays(building, [name for name in known if known[name]]).apply(building)
        return self._holidays(building)

    @extend_schema(parameters=[UsageQuery], responses=UsageSerializer)
    @action(detail=True)
    def usage(self, request: Request, slug: str) -> Response:
        """Hours planned, given up, claimed and unused in each week."""
        building, query = self.get_object(), self.query(UsageQuery)
        first, last = usual_span(building)
        rows = usage(
            building, query.get("starts_on", first), query.get("ends_on", last), query["by"]
        )
        return Response(self.shown({"hours": rows}, UsageSerializer))

    def tagged(self, row: Building) -> Any:
        return self._holidays(row).data

    def _holidays(self, building: Building) -> Response:
        found = [each._asdict() | {"closed": closed} for each, closed in holidays_to_come(building)]
        return Response(self.shown({"holidays": found}, HolidaysSerializer))


class ContactSerializer(serializers.Serializer):
    person = serializers.IntegerField(source="person.pk")
    name = serializers.CharField(source="person.name")
    where = serializers.CharField()
    hours = serializers.FloatField(help_text="In which they shared any of the following.")
    room_hours = serializers.FloatField()
    wall_hours = serializers.FloatField()
    zone_hours = serializers.FloatField()
    route_metres = serializers.FloatField(help_text="The most in one period.")
    route_share = serializers.FloatField(help_text="Of the person's route, from 0 to 1.")


class NearbySerializer(serializers.Serializer):
    periods = serializers.IntegerField(help_text="How many the person had.")
    contacts = ContactSerializer(many=True, help_text="The closest first.")


class Nearby(Endpoint):
    queryset = Person.objects.select_related("building")
    serializer_class = NearbySerializer

    @extend_schema(parameters=[SpanSerializer])
    @action(detail=True)
    def nearby(self, request: Request, pk: int) -> Response:
        """Who was near this person, by the rota and not by tracking. Each look is logged."""
        person, span = self.get_object(), self.query(SpanSerializer)
        found = look_near(person, span["starts_on"], span["ends_on"], user=self.user)
        return Response(self.shown(found))
