"""Floor plans come in as the admin takes them: uploaded, read, perhaps read again, confirmed."""

import dataclasses
from typing import Any

from django.db import transaction
from django.db.models import Prefetch
from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.exceptions import NotFound
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework.downloads import SVG
from api.framework.endpoints import Readable
from api.framework.errors import Refused
from api.framework.fields import Strict, words
from api.framework.filters import ByBuilding
from api.framework.parsers import MultiPartParser
from api.resources.buildings import OfBuilding
from api.resources.jobs import ACCEPTED, accepted
from buildings.floorplan import FloorPlanError
from buildings.importers import ImportOptions, limits
from buildings.importers.kinds.mapping import typed_kind
from buildings.importers.scale import RATIOS, SCALES
from buildings.models import Upload, UploadedFile
from buildings.revisions.uploads import keep_upload
from buildings.tasks import start_adding_all, start_import, start_preview
from scheduling.downloads import attachment


def _option(help_text: str) -> serializers.CharField:
    return serializers.CharField(required=False, allow_blank=True, help_text=help_text)


def _factor(limits: tuple[float, float], help_text: str) -> serializers.FloatField:
    least, most = limits
    return serializers.FloatField(
        required=False, allow_null=True, min_value=least, max_value=most, help_text=help_text
    )


class OptionsSerializer(Strict):
    """Whatever is left out or empty is worked out from the files."""

    units = _option("Of the coordinates, such as mm, m or ft.")
    crs = _option("Of GIS data, such as EPSG:25833.")
    building = _option("Its name in the files, where they hold several.")
    layers = words(required=False, help_text="The layers to read.")
    floor_field = _option("The attribute that holds the floor.")
    room_field = _option("The attribute that holds the room number.")
    kind_field = _option("The attribute that holds the kind of room.")
    scale = _factor(SCALES, "Metres of the building to one unit or pixel of a drawing.")
    ratio = _factor(RATIOS, "The 100 of a drawing at 1:100.")
    wall_pens = words(required=False, help_text="The pens of a drawing that draw walls.")
    door_pens = words(required=False, help_text="The pens that draw doors.")
    ignored_pens = words(required=False, help_text="The pens to leave out.")


class FilesSerializer(OptionsSerializer):
    files = serializers.ListField(child=serializers.FileField(), allow_empty=False)
    kinds = serializers.FileField(required=False, help_text="A table of what each room is for.")


class RereadingSerializer(OptionsSerializer):
    categories = serializers.DictField(
        child=serializers.CharField(max_length=100),
        required=False,
        help_text='A kind for categories of the files, such as {"Büro": "office"}.',
    )
    keep_corrections = serializers.BooleanField(
        required=False, help_text="Apply earlier edits to the new plan. They are by default."
    )


class FloorReportSerializer(serializers.Serializer):
    floor = serializers.CharField()
    rooms = serializers.IntegerField()
    offices = serializers.IntegerField()
    unreachable = words()
    desks = serializers.IntegerField(required=False)
    behind_offices = words(required=False)


class QuestionSerializer(serializers.Serializer):
    option = serializers.CharField()
    choices = words()


class DoubtSerializer(serializers.Serializer):
    floor = serializers.CharField()
    point = serializers.ListField(child=serializers.FloatField(), help_text="x and y, in metres.")
    text = serializers.CharField()
    topic = serializers.CharField()


class ReadingSerializer(serializers.Serializer):
    floors = FloorReportSerializer(many=True, default=[])
    guesses = words(default=[])
    warnings = words(default=[])
    doubts = DoubtSerializer(many=True, default=[])
    changes = words(default=[], help_text="How the rooms differ from those stored.")
    consequences = words(default=[], help_text="For staff and for published slots.")
    choices = serializers.DictField(default={}, help_text="Layers, attributes, categories, units.")
    error = serializers.CharField(default="", help_text="Why the files could not be read.")
    question = QuestionSerializer(allow_null=True, help_text="An option that would mend that.")


class UploadSerializer(serializers.ModelSerializer):
    building = serializers.CharField(source="building.slug")
    files = serializers.StringRelatedField(many=True)  # type: ignore[var-annotated]
    options = OptionsSerializer()
    preview = ReadingSerializer()

    class Meta:
        model = Upload
        fields = [
            *("id", "building", "files", "options", "keep_corrections", "preview"),
            *("created_at", "confirmed_at"),
        ]
        read_only_fields = fields


class FloorNameQuery(Strict):
    floor = serializers.CharField(help_text="As the preview names it.")


class NewUploads(OfBuilding):
    largest_upload = limits.MOST_BYTES

    @extend_schema(request=FilesSerializer, responses=ACCEPTED)
    @action(detail=True, methods=["post"], parser_classes=[MultiPartParser])
    def uploads(self, request: Request, slug: str) -> Response:
        """Upload a floor plan. A job reads it, and gives the `upload` to look at and confirm."""
        building, asked = self.get_object(), self.body(FilesSerializer)
        files, kinds = asked.pop("files"), asked.pop("kinds", None)
        options = ImportOptions.from_json(asked)
        with transaction.atomic():
            upload = keep_upload(building, files, user=self.user, options=options, kinds=kinds)
            return accepted(start_preview(upload, self.user), building, request)


class Uploads(Readable):
    """Each building's latest floor-plan uploads, with what was read from them."""

    queryset = Upload.objects.select_related("building").prefetch_related(
        Prefetch("files", UploadedFile.objects.defer("content"))
    )
    serializer_class = UploadSerializer
    filterset_class = ByBuilding
    ordering = ("-pk",)

    @extend_schema(parameters=[FloorNameQuery], responses={(200, SVG): OpenApiTypes.STR})
    @action(detail=True)
    def drawing(self, request: Request, pk: int) -> HttpResponse:
        """One floor of the preview as SVG."""
        drawings = {f["floor"]: f["drawing"] for f in self.get_object().preview.get("floors", ())}
        if (floor := self.query(FloorNameQuery)["floor"]) not in drawings:
            raise NotFound(_("The preview has no such floor."))
        return attachment(drawings[floor], f"floor {floor}.svg", SVG)

    @extend_schema(request=RereadingSerializer, responses=ACCEPTED)
    @action(detail=True, methods=["post"])
    def reread(self, request: Request, pk: int) -> Response:
        """Read the same files again, with some options changed."""
        with self.changing() as upload:
            asked = self.body(RereadingSerializer)
            upload.keep_corrections = asked.pop("keep_corrections", upload.keep_corrections)
            upload.options = _with_changes(upload.options, **asked).to_json()
            return accepted(start_preview(upload, self.user), upload.building, request)

    @extend_schema(request=None, responses=ACCEPTED)
    @action(detail=True, methods=["post"])
    def confirm(self, request: Request, pk: int) -> Response:
        """Store what the preview shows as the building's floor plan."""
        with self.changing() as upload:
            try:
                return accepted(start_import(upload, self.user), upload.building, request)
            except FloorPlanError as error:
                raise Refused(upload.preview.get("error") or str(error)) from None

    @extend_schema(request=None, responses=ACCEPTED)
    @action(detail=True, methods=["post"], url_path="add-all")
    def add_all(self, request: Request, pk: int) -> Response:
        """Add each building that the files hold as one of its own. The job gives their slugs."""
        with self.changing() as upload:
            try:
                return accepted(start_adding_all(upload, self.user), upload.building, request)
            except FloorPlanError as error:
                raise Refused(str(error)) from None


def _with_changes(
    stored: dict[str, Any], categories: dict[str, str] | None = None, **changes: Any
) -> ImportOptions:
    options = ImportOptions.from_json(stored | changes)
    typed = {name: typed_kind(kind) for name, kind in (categories or {}).items()}
    kinds = dataclasses.replace(options.kinds, categories={**options.kinds.categories, **typed})
    return dataclasses.replace(options, kinds=kinds)
