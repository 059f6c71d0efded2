from functools import partial
from typing import Any

from django.db.models import QuerySet

from api.framework import reach
from api.framework.endpoints import Addable, Deletable
from api.framework.fields import Day, Reference, RowSerializer
from api.framework.filters import ByDates, IdFilter, building_filter
from scheduling.models import Leave, Person
from scheduling.staff.leave import cancel_leave, take_leave


class LeaveSerializer(RowSerializer):
    person = Reference(
        queryset=Person.objects.filter(unnamed=False),
        reach=partial(reach.own_or_managed, person="pk"),
    )
    starts_on = Day()
    ends_on = Day()

    class Meta:
        model = Leave
        fields = ["id", "person", "starts_on", "ends_on", "starts_at", "ends_at"]


class LeaveFilter(ByDates):
    building = building_filter("person__building")
    person = IdFilter()


class Leaves(Addable, Deletable):
    """Dates away. Adding leave cancels its slots; deleting it gives back those still free."""

    queryset = Leave.objects.all()
    serializer_class = LeaveSerializer
    filterset_class = LeaveFilter
    building_path = "person.building"
    open_to_staff = {"list", "retrieve", "create", "destroy"}

    def visible(self, rows: Any) -> QuerySet:
        return reach.own_or_managed(rows, self.user, building="person__building")

    def save_row(self, row: Leave) -> None:
        take_leave(row)

    def delete_row(self, row: Leave) -> None:
        cancel_leave(row)
