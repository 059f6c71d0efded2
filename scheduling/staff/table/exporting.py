"""A building's staff as a table that imports again without a change."""

from buildings.floorplan import Kind
from buildings.models import Building, Space
from scheduling.staff.table.columns import COLUMNS
from spreadsheets import write_csv

Cells = list[object]


def export_staff(building: Building) -> str:
    """As CSV."""
    return write_csv(COLUMNS, staff_rows(building))


def staff_rows(building: Building) -> list[Cells]:
    """Under COLUMNS."""
    people = building.people.staff().values_list(
        "name",
        "email",
        "office__room",
        "office__floor__name",
        "priority",
        "minimum",
        "wanted",
        "team__name",
        "unavailable",
        "step_free",
    )
    return [
        [*who, _plain(priority), minimum, wanted, team, away, "yes" if step_free else "no"]
        for *who, priority, minimum, wanted, team, away, step_free in people
    ]


def starter_rows(building: Building) -> list[Cells]:
    """A row under COLUMNS for each desk, to be filled in or left empty."""
    offices = Space.objects.filter(floor__building=building, kind=Kind.OFFICE)
    desks = offices.order_by("floor__level", "room").values_list("room", "floor__name", "capacity")
    return [["", "", room, floor] for room, floor, count in desks for _desk in range(count or 1)]


def _plain(number: float) -> float:
    return int(number) if number.is_integer() else number
