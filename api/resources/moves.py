from api.framework.endpoints import Addable, Deletable
from api.framework.fields import Day, Reference, RowSerializer, words
from api.framework.filters import ByBuilding, IdFilter, building_filter
from scheduling.models import Move, Person
from scheduling.staff.moves import cancel_move, plan_move


class MoveSerializer(RowSerializer):
    person = Reference(queryset=Person.objects.filter(unnamed=False))
    starts_on = Day()
    pools = words(required=False)

    class Meta:
        model = Move
        fields = ["id", "person", "starts_on", "office", "desk", "pools"]


class MoveFilter(ByBuilding):
    building = building_filter("person__building")
    person = IdFilter()


class Moves(Addable, Deletable):
    """A person's office, desk or pools from a date on. On that day they become their own."""

    queryset = Move.objects.all()
    serializer_class = MoveSerializer
    filterset_class = MoveFilter
    building_path = "person.building"

    def save_row(self, row: Move) -> None:
        plan_move(row)

    def delete_row(self, row: Move) -> None:
        cancel_move(row)
