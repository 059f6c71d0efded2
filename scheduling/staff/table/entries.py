"""The rows of a staff table as values for people's fields."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any, cast

from django.core.exceptions import ValidationError
from django.db.models import Field

from scheduling.models import Person, Team
from scheduling.staff.table import cells
from scheduling.staff.table.changes import RowError, StaffChanges
from scheduling.staff.table.offices import OfficeFinder
from spreadsheets import Row, Table

_PARSERS: dict[str, Callable[[str], Any]] = {
    "name": str,
    "email": cells.parse_email,
    "priority": cells.parse_number,
    "minimum": cells.parse_count,
    "wanted": cells.parse_wanted,
    "team": cells.parse_team,
    "unavailable": cells.parse_unavailable,
    "step_free": cells.parse_yes_or_no,
}


@dataclass(frozen=True)
class Entry:
    row: int
    #: By field of Person, but with the team as its name. A column that is absent or in error is
    #: absent here.
    values: dict[str, Any]

    @property
    def name(self) -> str:
        return self.values.get("name", "")

    @property
    def email(self) -> str:
        return self.values.get("email", "")


def read_entries(table: Table, offices: OfficeFinder, changes: StaffChanges) -> list[Entry]:
    """Errors and warnings are added to `changes`."""
    # Most columns repeat a few values, and validating is most of the work.
    value_of, find_office = cache(_value), cache(offices.find)
    entries = []
    for row in table.rows:
        values = {}
        for column, text in _texts(row).items():
            try:
                cells.check_cell(text)
                if column == "office":
                    values[column], doubt = find_office(
                        text, row["floor"][: cells.LONGEST], numeric=column in row.numeric
                    )
                    if doubt:
                        changes.warnings.append(str(RowError(row.number, "", doubt)))
                else:
                    values[column] = value_of(column, text)
            except ValueError as error:
                heading = table.columns.get(column, column)
                changes.errors.append(RowError(row.number, heading, str(error)))
        entries.append(Entry(row.number, values))
    return entries


def _texts(row: Row) -> dict[str, str]:
    texts = {column: row[column] for column in ("office", *_PARSERS) if column in row.cells}
    # A first name alone would overwrite the full name of someone who is known by email.
    if "name" in row.cells or row.cells.keys() >= {"first_name", "last_name"}:
        texts["name"] = cells.full_name(row)
    return texts


def _value(column: str, text: str) -> Any:
    model, name = (Team, "name") if column == "team" else (Person, column)
    field = cast("Field[Any, Any]", model._meta.get_field(name))
    value = _PARSERS[column](text)
    if value is None:
        return field.get_default()
    try:
        field.run_validators(value)
    except ValidationError as error:
        raise ValueError(f"“{text[:60]}”: {error.messages[0]}") from None
    return value
