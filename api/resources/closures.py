from api.framework.endpoints import Editable
from api.framework.fields import BuildingReference, RowSerializer, numbers
from api.framework.filters import ByBuilding, ByDates
from api.framework.history import OnRecord
from scheduling.models import Closure
from scheduling.publishing.days_off import close, reopen


class ClosureSerializer(RowSerializer):
    building = BuildingReference()
    spaces = numbers(required=False, help_text="Ids of rooms, corridors, stairs and lifts.")
    desks = numbers(required=False, help_text="Ids of desks.")

    class Meta:
        model = Closure
        fields = [
            *("id", "building", "office", "starts_on", "ends_on", "reason"),
            *("starts_at", "ends_at", "floor", "zone", "spaces", "desks"),
        ]


class ClosureFilter(ByBuilding, ByDates):
    pass


class Closures(OnRecord, Editable):
    """Times when parts of a building, or all of it if none is named, are shut. Slots follow."""

    queryset = Closure.objects.select_related("building")
    serializer_class = ClosureSerializer
    filterset_class = ClosureFilter

    def save_row(self, row: Closure) -> None:
        close(row)

    def delete_row(self, row: Closure) -> None:
        reopen(row)
