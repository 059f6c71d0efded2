"""A building's staff as a table that imports again without a change."""

from buildings.floorplan import Kind
from buildings.models import Building, Desk, Space
from scheduling.staff.table.columns import COLUMNS, FURTHER_COLUMNS
from spreadsheets import write_csv

Cells = list[object]


def export_staff(building: Building) -> str:
    """As CSV."""
    return write_csv(*staff_table(building))


def staff_table(building: Building) -> tuple[list[str], list[Cells]]:
    """The header and the rows: COLUMNS, then those of FURTHER_COLUMNS that anyone needs."""
    people = building.people.staff().values_list(
        *("employee_id", "desk__name", "pools", "prefers", "avoids", "pattern"),
        *("starts_on", "ends_on", "active"),
    )
    further = [
        [
            number,
            desk,
            "; ".join(pools),
            *wishes,
            str(first or ""),
            str(last or ""),
            "" if active else "no",
        ]
        for number, desk, pools, *wishes, first, last, active in people
    ]
    used = [place for place, cells in enumerate(zip(*further, strict=True)) if any(cells)]
    return [*COLUMNS, *(FURTHER_COLUMNS[place] for place in used)], [
        [*row, *(more[place] for place in used)]
        for row, more in zip(staff_rows(building), further, strict=True)
    ]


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


def starter_table(building: Building) -> tuple[list[str], list[Cells]]:
    """The header and a row for each desk, which is named where the floor plan names it."""
    desks = Desk.objects.filter(floor__building=building, space__isnull=False, closed=False)
    named = desks.order_by("floor__level", "room", "position").values_list(
        "room", "floor__name", "name"
    )
    if not named:
        return [*COLUMNS], starter_rows(building)
    furnished = {(room, floor) for room, floor, _name in named}
    between = [""] * (len(COLUMNS) - len(("name", "email", "office", "floor")))
    rows = [row for row in starter_rows(building) if tuple(row[2:]) not in furnished]
    for room, floor, name in named:
        rows.append(["", "", room, floor, *between, name])
    return [*COLUMNS, "desk"], rows


def starter_rows(building: Building) -> list[Cells]:
    """A row under COLUMNS for each desk, to be filled in or left empty."""
    offices = Space.objects.filter(floor__building=building, kind=Kind.OFFICE)
    desks = offices.order_by("floor__level", "room").values_list("room", "floor__name", "capacity")
    return [["", "", room, floor] for room, floor, count in desks for _desk in range(count or 1)]


def _plain(number: float) -> float:
    return int(number) if number.is_integer() else number
