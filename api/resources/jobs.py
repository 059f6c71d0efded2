from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.reverse import reverse

from api.framework.endpoints import Readable
from api.framework.errors import Refused
from buildings.models import Building
from jobs import queue
from jobs.models import Job


class JobSummarySerializer(serializers.ModelSerializer):
    building = serializers.SerializerMethodField()
    finished = serializers.BooleanField()
    figures = serializers.DictField(help_text="What the job has to show so far.")

    class Meta:
        model = Job
        fields = [
            *("id", "building", "kind", "title", "state", "finished", "stage", "fraction"),
            *("figures", "error", "attempt", "created_at", "started_at", "finished_at"),
        ]
        read_only_fields = fields

    def get_building(self, job: Job) -> str:
        return self.context["buildings"][job.scope].slug


class JobSerializer(JobSummarySerializer):
    result = serializers.DictField(help_text="Once it is done. It depends on the kind.")

    class Meta(JobSummarySerializer.Meta):
        fields = [*JobSummarySerializer.Meta.fields, "result"]


def accepted(job: Job, building: Building, request: Request) -> Response:
    """The answer of every view that starts a job."""
    shown = JobSerializer(job, context={"buildings": {job.scope: building}}).data
    address = reverse("api:job-detail", [job.pk], request=request)
    return Response(shown, status.HTTP_202_ACCEPTED, headers={"Location": address})


ACCEPTED = {status.HTTP_202_ACCEPTED: JobSerializer}


class JobFilter(filters.FilterSet):
    building = filters.CharFilter(method="by_building", help_text="The building's slug.")
    kind = filters.CharFilter()
    state = filters.ChoiceFilter(choices=Job.State.choices)

    def by_building(self, rows: QuerySet, name: str, slug: str) -> QuerySet:
        return rows.filter(scope__in=[b.job_scope for b in Building.objects.filter(slug=slug)])


class Jobs(Readable):
    """Background work, newest first. Read a job until it is `finished`."""

    queryset = Job.objects.defer("arguments", "result")
    serializer_class = JobSerializer
    filterset_class = JobFilter
    ordering = ("-pk",)

    @cached_property
    def buildings(self) -> dict[str, Building]:
        return {b.job_scope: b for b in Building.objects.managed_by(self.user).only("slug")}

    def managed(self, rows: Any) -> QuerySet:
        return rows.filter(scope__in=list(self.buildings))

    def building_of(self, row: Job) -> Building:
        return self.buildings[row.scope]

    def get_serializer_class(self) -> type[JobSummarySerializer]:
        """A result can run to megabytes."""
        return JobSummarySerializer if self.action == "list" else JobSerializer

    def get_serializer_context(self) -> dict[str, Any]:
        known = {} if getattr(self, "swagger_fake_view", False) else self.buildings
        return {**super().get_serializer_context(), "buildings": known}

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: int) -> Response:
        """Stop a job. It stores nothing."""
        with self.changing() as job:
            if not queue.cancel(job) and job.state != Job.State.CANCELLED:
                raise Refused(_("This job has finished already."))
        return Response(self.shown(job))
