"""How files are asked for, and how the schema describes them."""

from drf_spectacular.types import OpenApiTypes
from rest_framework import serializers

from api.framework.fields import Strict
from scheduling.downloads import XLSX

SVG = "image/svg+xml"
TABLE_RESPONSES = {(200, "text/csv"): OpenApiTypes.STR, (200, XLSX): OpenApiTypes.BINARY}


class TableQuery(Strict):
    extension = serializers.ChoiceField(["csv", "xlsx"], default="csv")
