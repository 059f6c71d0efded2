from typing import Any

from django.db.models import QuerySet
from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework.endpoints import Editable, Endpoint
from api.framework.fields import RowSerializer, words
from api.framework.history import OnRecord
from buildings import store
from buildings.importers.formats.building_file import write_building_file
from buildings.models import Building
from scheduling.accounts.committee import add_building
from scheduling.periods.holiday_regions import holiday_regions
from scheduling.privacy.visibility import visible_buildings
from scheduling.publishing.following import save_settings
from scheduling.staff.erasure import erase_building


class BuildingSerializer(RowSerializer):
    guesses = words(read_only=True, help_text="What the import of the floor plan guessed.")
    warnings = words(read_only=True)

    class Meta:
        model = Building
        fields = [
            *("slug", "name", "timezone", "units", "holiday_region", "show_names"),
            *("longitude", "latitude", "revision", "guesses", "warnings"),
        ]
        extra_kwargs = {
            "slug": {"required": False, "help_text": "By default made from the name."},
            "holiday_region": {"help_text": "Such as DE, or DE-SN for a part of a country."},
            "longitude": {"help_text": "Of the origin of the local metres, where it is known."},
            "revision": {"help_text": "Changes whenever the floor plan does."},
        }

    def validate_holiday_region(self, region: str) -> str:
        if region and region not in holiday_regions():
            raise serializers.ValidationError(_("Give a country or region such as DE or DE-SN."))
        return region


class OfBuilding(Endpoint):
    """For the addresses under /buildings/{slug}/."""

    queryset = Building.objects.all()
    serializer_class = BuildingSerializer
    lookup_field = "slug"
    lookup_value_converter = "slug"

    def visible(self, rows: Any) -> QuerySet:
        return visible_buildings(self.user)

    def building_of(self, row: Building) -> Building:
        return row


class Buildings(OfBuilding, OnRecord, Editable):
    """The buildings that you work in or manage. Whoever adds one is its first committee."""

    open_to_staff = {"list", "retrieve"}

    def save_row(self, row: Building) -> None:
        if row.pk is None:
            add_building(row, self.user)
        else:
            stored = Building.objects.get(pk=row.pk)
            names = BuildingSerializer.Meta.fields
            save_settings(
                row, [name for name in names if getattr(row, name) != getattr(stored, name)]
            )

    def delete_row(self, row: Building) -> None:
        erase_building(row)

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def file(self, request: Request, slug: str) -> HttpResponse:
        """The whole floor plan as a building file, which imports as the same building."""
        return Response(write_building_file(*store.load(self.get_object())))
