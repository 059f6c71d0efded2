from functools import partial
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework import reach
from api.framework.endpoints import Deletable
from api.framework.fields import Reference
from api.framework.filters import ByBuilding, IdFilter, building_filter
from api.resources.slots import PlaceSerializer
from scheduling.models import Person, Wait
from scheduling.trading.waiting import start_waiting, stop_waiting


class WaitSerializer(serializers.ModelSerializer):
    class Meta:
        model = Wait
        fields = ["id", "person", "date", "hours", "created_at"]
        read_only_fields = fields


class NewWaitSerializer(PlaceSerializer):
    person = Reference(queryset=Person.objects.all(), reach=partial(reach.own, person="pk"))


class WaitFilter(ByBuilding):
    building = building_filter("person__building")
    person = IdFilter()


class Waits(Deletable):
    """Places on waiting lists. When room comes free, the slot is booked and the place goes."""

    queryset = Wait.objects.all()
    serializer_class = WaitSerializer
    filterset_class = WaitFilter
    building_path = "person.building"
    open_to_staff = {"list", "retrieve", "create", "destroy"}

    def visible(self, rows: Any) -> QuerySet:
        return reach.own_or_managed(rows, self.user, building="person__building")

    @extend_schema(request=NewWaitSerializer, summary="Wait for a full period")
    def create(self, request: Request) -> Response:
        wait = start_waiting(**self.body(NewWaitSerializer))
        return Response(self.shown(wait), status.HTTP_201_CREATED)

    def delete_row(self, row: Wait) -> None:
        stop_waiting(row)
