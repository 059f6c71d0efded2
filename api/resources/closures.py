from api.framework.endpoints import Editable
from api.framework.fields import BuildingReference, RowSerializer
from api.framework.filters import ByBuilding, ByDates
from api.framework.history import OnRecord
from scheduling.models import Closure
from scheduling.publishing.days_off import close


class ClosureSerializer(RowSerializer):
    building = BuildingReference()

    class Meta:
        model = Closure
        fields = ["id", "building", "office", "starts_on", "ends_on", "reason"]


class ClosureFilter(ByBuilding, ByDates):
    pass


class Closures(OnRecord, Editable):
    """Dates on which a building or an office is shut. Saving one cancels the slots it covers."""

    queryset = Closure.objects.select_related("building")
    serializer_class = ClosureSerializer
    filterset_class = ClosureFilter

    def save_row(self, row: Closure) -> None:
        close(row)
