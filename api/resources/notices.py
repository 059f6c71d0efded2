from typing import Any

from django.db.models import QuerySet

from api.framework import reach
from api.framework.endpoints import Changeable
from api.framework.fields import RowSerializer
from api.framework.filters import ByBuilding, FlagFilter, building_filter
from scheduling.models import Notice


class NoticeSerializer(RowSerializer):
    class Meta:
        model = Notice
        fields = ["id", "person", "subject", "text", "created_at", "read"]
        read_only_fields = ["person", "subject", "text"]


class NoticeFilter(ByBuilding):
    building = building_filter("person__building")
    read = FlagFilter()


class Notices(Changeable):
    """What you have been told of changes to your slots, newest first."""

    queryset = Notice.objects.all()
    serializer_class = NoticeSerializer
    filterset_class = NoticeFilter
    ordering = ("-pk",)
    building_path = "person.building"
    open_to_staff = {"list", "retrieve", "partial_update"}

    def visible(self, rows: Any) -> QuerySet:
        return reach.own(rows, self.user)
