"""What importing a staff table changes."""

import hashlib
from dataclasses import asdict, dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from scheduling.models import Person, Team


@dataclass(frozen=True)
class RowError:
    #: None where the fault is the whole file's.
    row: int | None
    #: The heading as the file spells it, or "".
    column: str
    message: str

    def __str__(self) -> str:
        if self.row is None:
            return self.message
        place = _("Row %(row)d, %(column)s") if self.column else _("Row %(row)d")
        return f"{place % asdict(self)}: {self.message}"


@dataclass(frozen=True)
class PersonChange:
    row: int
    #: As they will be. Nothing is saved until the import.
    person: Person
    #: The text before and after, by the name of each field that differs.
    fields: dict[str, tuple[str, str]] = field(default_factory=dict)

    @property
    def labelled(self) -> list[tuple[str, str, str]]:
        """Each field's label, with its text before and after."""
        labels = {column.name: str(column.verbose_name) for column in Person._meta.fields}
        return [(labels[name], *texts) for name, texts in self.fields.items()]


@dataclass
class StaffChanges:
    added: list[PersonChange] = field(default_factory=list)
    changed: list[PersonChange] = field(default_factory=list)
    unchanged: list[PersonChange] = field(default_factory=list)
    #: The building's staff whom the table does not list.
    missing: list[Person] = field(default_factory=list)
    new_teams: list[Team] = field(default_factory=list)
    errors: list[RowError] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    #: The one of the warnings that says a published rota needs planning again, or "".
    replanning: str = ""
    #: The heading in the file for each column that was read, and the headings that were not.
    columns: dict[str, str] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)

    @property
    def fingerprint(self) -> str:
        """Differs when the same table would now do something else than its preview showed."""
        effect = (
            [(change.row, change.person.office_id) for change in self.added],
            [(change.person.pk, change.fields) for change in self.changed],
            [person.pk for person in self.missing],
        )
        return hashlib.sha256(repr(effect).encode()).hexdigest()

    def as_json(self) -> dict[str, Any]:
        return {
            "added": len(self.added),
            "changed": len(self.changed),
            "unchanged": len(self.unchanged),
            "missing": [person.name for person in self.missing],
            "changes": [
                {
                    "row": change.row,
                    "name": change.person.name,
                    "field": name,
                    "before": before,
                    "after": after,
                }
                for change in self.changed
                for name, (before, after) in change.fields.items()
            ],
            "new_teams": [team.name for team in self.new_teams],
            "columns": self.columns,
            "ignored_columns": self.ignored,
            "errors": [asdict(error) for error in self.errors],
            "warnings": self.warnings,
        }
