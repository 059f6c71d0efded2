"""What importing a staff table changes."""

import hashlib
from dataclasses import dataclass, field
from typing import Any

from django.utils.translation import gettext as _

from scheduling.models import Person, Team
from scheduling.staff.table.choices import Choices
from scheduling.staff.table.mapping import ColumnReading

_DETAILS = (
    *("employee_id", "email", "office", "desk", "pools", "team", "priority", "minimum", "wanted"),
    *("unavailable", "prefers", "avoids", "pattern", "step_free", "starts_on", "ends_on", "active"),
)


@dataclass(frozen=True)
class RowError:
    #: None where the fault is the whole file's.
    row: int | None
    #: The heading as the file spells it, or "".
    column: str
    message: str
    #: Where other text in one cell would mend it: that column's meaning, and what it holds.
    meaning: str = field(default="", compare=False)
    text: str = field(default="", compare=False)

    def __str__(self) -> str:
        if self.row is None:
            return self.message
        place = _("Row %(row)d, %(column)s") if self.column else _("Row %(row)d")
        return f"{place % vars(self)}: {self.message}"

    def as_json(self) -> dict[str, Any]:
        return {"row": self.row, "column": self.column, "message": self.message}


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
        return [(_label(name), *texts) for name, texts in self.fields.items()]

    @staticmethod
    def labels() -> list[str]:
        """Of every field but the name that a table can set."""
        return list(map(_label, _DETAILS))

    def details(self) -> dict[str, str]:
        """By label, the text of those fields that are not as a new person's would be."""
        blank = Person()
        values = {name: getattr(self.person, name) for name in _DETAILS}
        return {
            _label(n): shown(value) for n, value in values.items() if value != getattr(blank, n)
        }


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
    #: The one of the warnings that says what becomes of published slots, or "".
    replanning: str = ""
    #: The heading in the file for each column that was read, and the headings that were not.
    columns: dict[str, str] = field(default_factory=dict)
    ignored: list[str] = field(default_factory=list)
    sheets: list[str] = field(default_factory=list)
    #: Vacancies, leavers who were never added, and rows that were left out, each with the reason.
    passed_over: list[RowError] = field(default_factory=list)
    #: What became of each column.
    mapping: list[ColumnReading] = field(default_factory=list)
    #: Those that were followed, the remembered ones included.
    choices: Choices = field(default_factory=Choices)
    #: By meaning, the table's own words, each with what it stands for or "".
    words: dict[str, dict[str, str]] = field(default_factory=dict)
    sites: list[str] = field(default_factory=list)
    #: How many rows the workbook hides, and how many people the table gives no place.
    hidden: int = 0
    placeless: int = 0
    asks_date_order: bool = False
    saved: bool = False

    def tell_of_slots(self, sentences: list[str]) -> None:
        self.replanning = " ".join(sentences)
        self.warnings += filter(None, [self.replanning])

    @property
    def questions(self) -> list[str]:
        """The fields of `Choices` that this table gives reason to set, and that are not set."""
        open_questions = {
            "words": any("" in words.values() for words in self.words.values()),
            "date_order": self.asks_date_order,
            "site": len(self.sites) > 1 and not self.choices.site,
            "share_desks": self.placeless and not self.choices.share_desks,
            "skip_hidden": self.hidden and not self.choices.skip_hidden,
        }
        return [name for name, is_open in open_questions.items() if is_open]

    @property
    def fingerprint(self) -> str:
        """Differs when the same table would now do something else than its preview showed."""
        effect = (
            [(change.row, *_what_is_added(change.person)) for change in self.added],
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
            "errors": [error.as_json() for error in self.errors],
            "warnings": self.warnings,
            "passed_over": [row.as_json() for row in self.passed_over],
            "mapping": [
                {
                    "column": reading.column.key,
                    "meaning": reading.meaning,
                    "examples": reading.examples,
                }
                for reading in self.mapping
            ],
            "words": self.words,
            "sites": self.sites,
            "questions": self.questions,
        }


def _label(name: str) -> str:
    return next(str(column.verbose_name) for column in Person._meta.fields if column.name == name)


def _what_is_added(person: Person) -> tuple[object, ...]:
    place = (person.office_id, person.desk_id, person.pools)
    return person.name, person.email, person.priority, person.minimum, person.wanted, *place


def shown(value: Any) -> str:
    """A field's value as a preview writes it."""
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, float):
        return f"{value:.15g}"
    if isinstance(value, list):
        return "; ".join(value)
    return "" if value is None else str(value)
