"""The staff table: what importing one would change, importing it, and exporting it."""

from scheduling.staff.table.changes import PersonChange, RowError, StaffChanges
from scheduling.staff.table.choices import Choices
from scheduling.staff.table.columns import COLUMNS, MEANINGS
from scheduling.staff.table.exporting import (
    export_staff,
    staff_rows,
    staff_table,
    starter_rows,
    starter_table,
)
from scheduling.staff.table.importing import StaffTableError, import_staff
from scheduling.staff.table.preview import preview_staff

__all__ = [
    "COLUMNS",
    "MEANINGS",
    "Choices",
    "PersonChange",
    "RowError",
    "StaffChanges",
    "StaffTableError",
    "export_staff",
    "import_staff",
    "preview_staff",
    "staff_rows",
    "staff_table",
    "starter_rows",
    "starter_table",
]
