"""Floors, spaces, desks, doors and the walking network, as GeoJSON."""

from typing import Any

from django.db.models import QuerySet
from django_filters import rest_framework as filters
from rest_framework import serializers

from api.framework.endpoints import Readable
from api.framework.fields import words
from api.framework.filters import FlagFilter, building_filter
from api.framework.geojson import Coordinates, FeatureSerializer, Geometry
from api.framework.pagination import FeaturePages
from buildings.models import Desk, Door, Floor, Segment, Space
from scheduling.privacy.visibility import visible_buildings


class FloorPropertiesSerializer(serializers.ModelSerializer):
    building = serializers.CharField(source="building.slug")

    class Meta:
        model = Floor
        fields = ["building", "name", "level", "elevation"]


class OnFloorSerializer(serializers.ModelSerializer):
    building = serializers.CharField(source="floor.building.slug")
    floor = serializers.CharField(source="floor.name")


class SpacePropertiesSerializer(OnFloorSerializer):
    pools = words()

    class Meta:
        model = Space
        fields = [
            *("building", "floor", "room", "kind", "name", "category", "capacity", "zone", "team"),
            *("at_once", "one_way", "closed", "derived", "guessed", "why_unreachable"),
            *("limit", "pools"),
        ]


class DeskPropertiesSerializer(OnFloorSerializer):
    pools = words(help_text="Its own. It is also in those of its space.")

    class Meta:
        model = Desk
        fields = [
            "building",
            "floor",
            "name",
            "room",
            "space",
            "pools",
            "closed",
            "why_unreachable",
        ]


class DoorPropertiesSerializer(OnFloorSerializer):
    class Meta:
        model = Door
        fields = ["building", "floor", "room", "name", "entrance", "at_once", "derived"]


class SegmentPropertiesSerializer(OnFloorSerializer):
    to_floor = serializers.CharField(source="to_floor.name", allow_null=True)

    class Meta:
        model = Segment
        fields = [
            *("building", "floor", "to_floor", "number", "start", "end", "length", "way"),
            *("one_way", "closed", "capacity", "through_room", "assumed"),
        ]
        extra_kwargs = {
            "number": {"help_text": "What a route's `segments` refer to."},
            "start": {"help_text": "A node. Segments that share a node are joined."},
        }


class FloorSerializer(FeatureSerializer):
    geometry = Geometry("outline", building="building")
    properties = FloorPropertiesSerializer(source="*")


class SpaceSerializer(FeatureSerializer):
    geometry = Geometry("shape")
    properties = SpacePropertiesSerializer(source="*")


class DeskSerializer(FeatureSerializer):
    geometry = Geometry("point")
    properties = DeskPropertiesSerializer(source="*")


class DoorSerializer(FeatureSerializer):
    geometry = Geometry("point")
    properties = DoorPropertiesSerializer(source="*")


class SegmentSerializer(FeatureSerializer):
    geometry = Geometry("line")
    properties = SegmentPropertiesSerializer(source="*")


class FloorFilter(Coordinates):
    building = building_filter()


class OnFloorFilter(Coordinates):
    building = building_filter("floor__building")
    floor = filters.CharFilter("floor__name", help_text="The floor's name.")


class SpaceFilter(OnFloorFilter):
    kind = filters.CharFilter()
    room = filters.CharFilter()
    zone = filters.CharFilter()
    reachable = FlagFilter(method="by_reach", help_text="Whether it has a walk to an entrance.")

    def by_reach(self, rows: QuerySet, name: str, reachable: bool) -> QuerySet:
        return rows.filter(why_unreachable="") if reachable else rows.exclude(why_unreachable="")


class DeskFilter(OnFloorFilter):
    room = filters.CharFilter()
    name = filters.CharFilter()
    closed = FlagFilter()


class Features(Readable):
    open_to_staff = {"list", "retrieve"}
    pagination_class = FeaturePages
    filterset_class: type[Coordinates] = OnFloorFilter
    building_lookup = "floor__building"

    def visible(self, rows: Any) -> QuerySet:
        return rows.filter(**{f"{self.building_lookup}__in": visible_buildings(self.user)})


# A join would repeat the floor's outline and the building's warnings in every row.
_FLOOR = "floor__building"


class Floors(Features):
    """Each floor, with its outline where the plan has one."""

    queryset = Floor.objects.select_related("building")
    serializer_class = FloorSerializer
    filterset_class = FloorFilter
    building_lookup = "building"
    ordering = ("building_id", "level", "pk")


class Spaces(Features):
    """Rooms and corridors. A space keeps its id when the floor plan is imported again."""

    queryset = Space.objects.prefetch_related(_FLOOR)
    serializer_class = SpaceSerializer
    filterset_class = SpaceFilter


class Desks(Features):
    """Desks. One keeps its id when it is edited, and when an import has its name again."""

    queryset = Desk.objects.prefetch_related(_FLOOR)
    serializer_class = DeskSerializer
    filterset_class = DeskFilter


class Doors(Features):
    """Doors and entrances. Their ids last until the floor plan next changes."""

    queryset = Door.objects.filter(removed=False).prefetch_related(_FLOOR)
    serializer_class = DoorSerializer


class Network(Features):
    """The segments of the walking network. Their ids last until the floor plan next changes."""

    queryset = Segment.objects.select_related("to_floor").prefetch_related(_FLOOR)
    serializer_class = SegmentSerializer
