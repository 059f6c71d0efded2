"""Drafts and published rotas."""

from django.db.models import OuterRef, Subquery
from django.http import HttpResponse
from django.utils.translation import gettext as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request

from api.framework.downloads import SVG, TABLE_RESPONSES, TableQuery
from api.framework.endpoints import Changeable, Deletable, Endpoint
from api.framework.fields import RowSerializer, Strict, named, words
from api.framework.filters import ByBuilding, FlagFilter, IdFilter
from api.framework.history import OnRecord
from api.resources.policies import RulesSerializer
from scheduling.attendance.cohort_drawing import CohortDrawing, occupants_in
from scheduling.attendance.rota_tables import cycle_table
from scheduling.downloads import attachment, table_file
from scheduling.models import Rota
from scheduling.planning.quality import proof_words
from scheduling.publishing.release import discard


class PeriodSerializer(serializers.Serializer):
    index = serializers.IntegerField(help_text="What an allocation's `periods` refer to.")
    week = serializers.IntegerField(help_text="Of the cycle, from 0.")
    day = serializers.IntegerField(help_text="Monday is 0.")
    part = serializers.IntegerField(help_text="Which of the day's periods it is, from 0.")
    hours = serializers.CharField()


class RotaSerializer(RowSerializer):
    building = serializers.CharField(source="building.slug", read_only=True)
    draft = serializers.BooleanField(source="is_draft", read_only=True)
    rules = RulesSerializer(source="as_planned", read_only=True)
    periods = PeriodSerializer(source="timetable.periods", many=True, read_only=True)
    changed_at = serializers.DateTimeField(read_only=True, allow_null=True)
    warnings = words(read_only=True)
    proof = serializers.SerializerMethodField(
        help_text="How near the best possible it is, in words."
    )
    left_out = serializers.DictField(
        child=serializers.CharField(),
        read_only=True,
        help_text="Why each could not be planned for.",
    )

    class Meta:
        model = Rota
        fields = [
            *("id", "building", "name", "policy", "draft", "version", "starts_on", "ends_on"),
            *("published_at", "created_at", "changed_at", "status", "overlap", "overlap_bound"),
            *("overlap_on_shortest_routes", "seconds", "warnings", "rules", "periods"),
            *("journeys", "journeys_bound", "proof", "left_out"),
        ]
        read_only_fields = [name for name in fields if name != "name"]

    def get_proof(self, rota: Rota) -> str:
        return proof_words(rota)


class DrawingQuery(Strict):
    floor = serializers.CharField(help_text="By name.")
    period = serializers.IntegerField(min_value=0, help_text="An index into the rota's `periods`.")


class RotaFilter(ByBuilding):
    draft = FlagFilter("version", "isnull")
    policy = IdFilter()


class OfRota(Endpoint):
    """For the addresses under /rotas/{id}/."""

    # Adjusting a draft may change nothing but its allocations. This gives it a new ETag even so.
    queryset = Rota.objects.select_related("building").annotate(
        changed_at=Subquery(Rota.history.filter(id=OuterRef("pk")).values("history_date")[:1])
    )
    serializer_class = RotaSerializer


class Rotas(OfRota, OnRecord, Changeable, Deletable):
    """Drafts and published versions, newest first. Planning a policy makes a draft."""

    filterset_class = RotaFilter
    ordering = ("-pk",)

    def save_row(self, row: Rota) -> None:
        row.save(update_fields=["name"])

    def delete_row(self, row: Rota) -> None:
        discard(row)

    @extend_schema(parameters=[DrawingQuery], responses={(200, SVG): OpenApiTypes.STR})
    @action(detail=True)
    def drawing(self, request: Request, pk: int) -> HttpResponse:
        """One floor in one period as SVG, with the occupied offices and their routes."""
        rota, query = self.get_object(), self.query(DrawingQuery)
        floor, index = named(rota.building, "floor", query).name, query["period"]
        if index >= len(rota.timetable.periods):
            raise serializers.ValidationError({"period": _("The rota has no such period.")})
        drawing = CohortDrawing(rota.building, occupants_in(rota, index))
        label = rota.timetable.label(rota.timetable.periods[index])
        title = _("Floor %(floor)s, %(period)s") % {"floor": floor, "period": label}
        return attachment(drawing.floor(floor, title=title), f"{title}.svg", SVG)

    @extend_schema(parameters=[TableQuery], responses=TABLE_RESPONSES)
    @action(detail=True)
    def table(self, request: Request, pk: int) -> HttpResponse:
        """A row for each person in each period of the cycle, as CSV or XLSX."""
        rota = self.get_object()
        return table_file(cycle_table(rota), rota.name, **self.query(TableQuery))
