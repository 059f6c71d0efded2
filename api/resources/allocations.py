from django.db.models import Prefetch
from rest_framework import serializers

from api.framework.endpoints import Readable
from api.framework.fields import numbers
from api.framework.filters import ByBuilding, IdFilter, building_filter
from scheduling.models import Allocation, Seat


class RouteSerializer(serializers.Serializer):
    words = serializers.CharField(source="route_words")
    length = serializers.FloatField(source="route_length")
    segments = numbers(source="route_segments", help_text="Their numbers when it was planned.")


class SeatSerializer(serializers.ModelSerializer):
    periods = numbers(help_text="Those of the allocation's periods that are spent here.")
    route = RouteSerializer(source="*")

    class Meta:
        model = Seat
        fields = ["office", "floor", "room", "desk", "desk_name", "periods", "route"]
        read_only_fields = fields


class AllocationSerializer(serializers.ModelSerializer):
    name = serializers.CharField(source="person.name")
    periods = numbers(help_text="Indexes into the rota's `periods`.")
    pinned = numbers()
    seats = SeatSerializer(
        source="other_seats", many=True, help_text="Where they sit when not in their usual place."
    )
    route = RouteSerializer(source="*")

    class Meta:
        model = Allocation
        fields = [
            *("id", "rota", "person", "name", "office", "floor", "room"),
            *("periods", "pinned", "route", "desk", "desk_name", "seats"),
        ]
        read_only_fields = fields


class AllocationFilter(ByBuilding):
    building = building_filter("rota__building")
    rota = IdFilter()
    person = IdFilter()


class Allocations(Readable):
    """What each person has in a rota: their periods of the cycle, their office and their route."""

    queryset = (
        Allocation.objects.select_related("person")
        .defer("route_lines")
        .prefetch_related(Prefetch("seats", Seat.objects.defer("route_lines")))
    )
    serializer_class = AllocationSerializer
    filterset_class = AllocationFilter
