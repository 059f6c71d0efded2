"""What other systems ask about a building: who is in, and how full it is."""

import datetime as dt
from typing import Any

from django.http import HttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework.downloads import TABLE_RESPONSES, TableQuery
from api.framework.fields import Day, Strict, named
from api.resources.buildings import OfBuilding
from buildings.models import Building
from scheduling.attendance.cohorts import cohorts_seen_by
from scheduling.attendance.occupancy import how_full, who_is_in
from scheduling.attendance.rota_tables import slot_table
from scheduling.downloads import table_file
from scheduling.privacy.visibility import Viewer
from scheduling.slots.weeks import dated_periods


class DaysQuery(Strict):
    date = Day(required=False, help_text="By default today, by the building's clocks.")
    days = serializers.IntegerField(min_value=1, max_value=31, default=1, help_text="From `date`.")


class FloorQuery(DaysQuery):
    floor = serializers.CharField(required=False, help_text="Only this floor, by name.")


class WhoQuery(FloorQuery):
    team = serializers.CharField(required=False, help_text="Only this team, by name.")


class SlotTableQuery(DaysQuery, TableQuery):
    days = serializers.IntegerField(min_value=1, max_value=371, default=7, help_text="From `date`.")


def days_asked(query: dict[str, Any], building: Building) -> tuple[dt.date, dt.date]:
    first = query.get("date") or building.today()
    return first, first + dt.timedelta(days=query["days"] - 1)


class DatedPeriodSerializer(serializers.Serializer):
    date = serializers.DateField(source="period.date")
    part = serializers.IntegerField(source="period.part")
    start = serializers.DateTimeField(source="period.start")
    end = serializers.DateTimeField(source="period.end")


class AttendeeSerializer(serializers.Serializer):
    name = serializers.CharField()
    floor = serializers.CharField()
    room = serializers.CharField()


class CohortSerializer(DatedPeriodSerializer):
    people = AttendeeSerializer(source="cohort.named", many=True)
    hidden = serializers.IntegerField(
        source="cohort.hidden", help_text="How many more are in, whose names you may not see."
    )


class AttendanceSerializer(serializers.Serializer):
    periods = CohortSerializer(many=True)


class FullnessSerializer(serializers.Serializer):
    people = serializers.IntegerField()
    limit = serializers.IntegerField(allow_null=True)
    full = serializers.BooleanField()


class PeriodOccupancySerializer(DatedPeriodSerializer):
    building = FullnessSerializer()
    floors = serializers.DictField(child=FullnessSerializer())


class OccupancySerializer(serializers.Serializer):
    periods = PeriodOccupancySerializer(many=True)


class Attendance(OfBuilding):
    open_to_staff = {"attendance", "occupancy"}

    @extend_schema(parameters=[WhoQuery], responses=AttendanceSerializer)
    @action(detail=True)
    def attendance(self, request: Request, slug: str) -> Response:
        """Who is in during each period. Colleagues see only the names that are not hidden."""
        building, query = self.get_object(), self.query(WhoQuery)
        days, viewer = days_asked(query, building), Viewer.of(self.user, building)
        floor, team = named(building, "floor", query), named(building, "team", query)
        slots = who_is_in(building, *days, floor=floor and floor.name, team=team)
        cohorts = cohorts_seen_by(viewer, slots)
        periods = [{"period": p, "cohort": cohorts[p.key]} for p in dated_periods(building, *days)]
        return Response(self.shown({"periods": periods}, AttendanceSerializer))

    @extend_schema(parameters=[FloorQuery], responses=OccupancySerializer)
    @action(detail=True)
    def occupancy(self, request: Request, slug: str) -> Response:
        """How full the building and each floor are in each period, against their limits."""
        building, query = self.get_object(), self.query(FloorQuery)
        periods = how_full(dated_periods(building, *days_asked(query, building)))
        if floor := named(building, "floor", query):
            for period in periods:
                for other in period.floors.keys() - {floor.name}:
                    del period.floors[other]
        return Response(self.shown({"periods": periods}, OccupancySerializer))

    @extend_schema(parameters=[SlotTableQuery], responses=TABLE_RESPONSES)
    @action(detail=True, url_path="slot-table")
    def slot_table(self, request: Request, slug: str) -> HttpResponse:
        """The published slots as CSV or XLSX, by the building's clocks."""
        building, query = self.get_object(), self.query(SlotTableQuery)
        first, last = days_asked(query, building)
        name = f"{building.slug} {first} to {last}"
        return table_file(slot_table(building, first, last), name, query["extension"])
