"""Rows as GeoJSON features, in local metres or on the globe."""

from operator import attrgetter
from typing import Any

import numpy as np
import shapely
from django.contrib.gis.geos import GEOSGeometry
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from buildings.importers.plane import projection
from buildings.models import Building

# Both come to about a millimetre.
_DECIMALS_OF_METRES, _DECIMALS_OF_DEGREES = 3, 8


class Coordinates(filters.FilterSet):
    coordinates = filters.ChoiceFilter(
        choices=[("local", "metres from the building's origin"), ("wgs84", "degrees")],
        method=lambda rows, _name, _value: rows,
        help_text="By default local. With wgs84, a building not placed on the globe has no shapes.",
    )


@extend_schema_field(
    {
        "type": "object",
        "nullable": True,
        "required": ["type", "coordinates"],
        "properties": {"type": {"type": "string"}, "coordinates": {"type": "array", "items": {}}},
    }
)
class Geometry(serializers.Field):
    def __init__(self, column: str, *, building: str = "floor.building") -> None:
        super().__init__(source="*", read_only=True)
        self._parts = attrgetter(column, building)

    def to_representation(self, value: Any) -> dict[str, Any] | None:
        stored, building = self._parts(value)
        in_degrees = self.context["request"].query_params.get("coordinates") == "wgs84"
        if stored is None or (in_degrees and building.longitude is None):
            return None
        return _geometry(stored, building if in_degrees else None)


def _geometry(stored: GEOSGeometry, placed: Building | None) -> dict[str, Any]:
    def move(xy: np.ndarray) -> np.ndarray:
        if placed is None:
            return xy.round(_DECIMALS_OF_METRES)
        degrees = projection((placed.longitude, placed.latitude))(xy[:, 0], xy[:, 1], inverse=True)
        return np.column_stack(degrees).round(_DECIMALS_OF_DEGREES)

    # RFC 7946 has outer rings run anticlockwise.
    shape = shapely.orient_polygons(shapely.from_wkb(bytes(stored.wkb)))
    return shapely.transform(shape, move).__geo_interface__


class FeatureSerializer(serializers.Serializer):
    """Subclasses add `geometry` and `properties`."""

    type = serializers.SerializerMethodField()
    id = serializers.IntegerField()

    @extend_schema_field({"type": "string", "enum": ["Feature"]})
    def get_type(self, row: Any) -> str:
        return "Feature"
