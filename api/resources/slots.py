from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from rest_framework import serializers

from api.framework import reach
from api.framework.endpoints import Readable
from api.framework.fields import Day, Strict
from api.framework.filters import ByBuilding, IdFilter
from api.resources.allocations import RouteSerializer
from scheduling.models import Slot


class SlotSerializer(serializers.ModelSerializer):
    uid = serializers.CharField(help_text="As in calendar feeds.")
    building = serializers.CharField(source="building.slug")
    rota = serializers.IntegerField(source="allocation.rota_id")
    name = serializers.CharField(source="person.name")
    floor = serializers.CharField(source="placement.floor")
    room = serializers.CharField(source="placement.room")
    desk = serializers.IntegerField(source="placement.desk_id", allow_null=True)
    desk_name = serializers.CharField(source="placement.desk_name")
    route = RouteSerializer(source="placement")

    class Meta:
        model = Slot
        fields = [
            *("id", "uid", "building", "rota", "person", "name", "floor", "room", "date", "part"),
            *("start", "end", "arrive", "leave", "route", "state", "claimed", "changed_at"),
            *("desk", "desk_name"),
        ]
        read_only_fields = fields
        extra_kwargs = {
            "part": {"help_text": "Which of the day's periods it is, from 0."},
            "arrive": {"help_text": "When to enter the building, where arrivals are staggered."},
            "leave": {"help_text": "When to leave the office, where departures are staggered."},
            "claimed": {"help_text": "They took it themselves, by a claim or a swap."},
        }


class PlaceSerializer(Strict):
    date = Day()
    part = serializers.IntegerField(min_value=0, help_text="Which of the day's periods, from 0.")


class SlotFilter(ByBuilding):
    person = IdFilter()
    team = IdFilter("person__team")
    floor = filters.CharFilter(method="by_floor")
    date = filters.DateFilter()
    since = filters.DateFilter("date", "gte")
    until = filters.DateFilter("date", "lte")
    changed_since = filters.IsoDateTimeFilter("changed_at", "gte")
    state = filters.ChoiceFilter(
        choices=[*Slot.State.choices, ("any", "Any")],
        method="by_state",
        help_text="By default confirmed. To keep a copy in step, ask for any, with changed_since.",
    )

    def filter_queryset(self, queryset: Any) -> QuerySet:
        chosen = self.form.cleaned_data["state"]
        return super().filter_queryset(queryset if chosen else queryset.confirmed())

    def by_floor(self, rows: Any, name: str, floor: str) -> QuerySet:
        return rows.on_floor(floor)

    def by_state(self, rows: QuerySet, name: str, state: str) -> QuerySet:
        return rows if state == "any" else rows.filter(state=state)


class Slots(Readable):
    """Published slots by date: your own, and those of the buildings that you manage."""

    queryset = (
        Slot.objects.select_related("person", "allocation", "seat")
        .defer("allocation__route_lines", "seat__route_lines")
        .prefetch_related("building")
    )
    serializer_class = SlotSerializer
    filterset_class = SlotFilter
    ordering = ("date", "part", "pk")
    open_to_staff = {"list", "retrieve"}

    def visible(self, rows: Any) -> QuerySet:
        return reach.own_or_managed(rows, self.user)
