"""Comparing a staff table with a building's staff, without saving anything."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from django.utils.translation import gettext as _

from buildings.floorplan import Kind
from buildings.models import Building
from scheduling.models import Person, Team
from scheduling.staff.replanning import ROUTE_FIELDS, replanning_warning, some_names
from scheduling.staff.table.changes import PersonChange, RowError, StaffChanges
from scheduling.staff.table.columns import HEADINGS, IDENTIFYING
from scheduling.staff.table.entries import Entry, read_entries
from scheduling.staff.table.matching import match_people, without_repeats
from scheduling.staff.table.offices import OfficeFinder
from spreadsheets import Row, Table, TableError, read_table


def preview_staff(
    building: Building, source: Path | bytes, *, sheet: str = "", encoding: str = ""
) -> StaffChanges:
    """A file that cannot be read at all gives one error, with no row."""
    try:
        table = read_staff_table(source, sheet=sheet, encoding=encoding)
    except TableError as error:
        return StaffChanges(errors=[RowError(None, "", str(error))])
    return compare(building, table)


def read_staff_table(source: Path | bytes, *, sheet: str, encoding: str) -> Table:
    table = read_table(source, HEADINGS, required=IDENTIFYING, sheet=sheet, encoding=encoding)
    # A list of offices, such as the starter table, has rows for the empty ones too.
    rows = [row for row in table.rows if not _is_vacancy(row)]
    if not rows:
        raise TableError(_("The table has headings, but nobody below them."))
    return replace(table, rows=rows)


def _is_vacancy(row: Row) -> bool:
    return not any(text for column, text in row.cells.items() if column not in ("office", "floor"))


def compare(building: Building, table: Table) -> StaffChanges:
    changes = StaffChanges(
        warnings=[*table.warnings],
        columns=table.columns,
        ignored=table.ignored,
        sheets=table.sheets,
    )
    offices = OfficeFinder(building)
    teams = _Teams(building, changes)
    people = list(building.people.staff())
    for person in people:
        person.office = offices.by_id[person.office_id] if person.office_id else None
        person.team = teams.by_id[person.team_id] if person.team_id else None

    entries = without_repeats(read_entries(table, offices, changes), changes)
    matched = match_people(entries, people, changes)
    listed = {person.pk for person in matched.values()}
    changes.missing = [person for person in people if person.pk not in listed]
    if "office" not in table.columns and len(matched) < len(entries):
        changes.errors.append(_no_office_column(table, entries, matched))
        return changes

    faulty = {error.row for error in changes.errors}
    for entry in entries:
        if entry.row not in faulty:
            _apply(entry, matched.get(entry.row) or Person(building=building), teams, changes)
    changes.errors.sort(key=lambda error: error.row or 0)
    moved = [change.person for change in changes.changed if ROUTE_FIELDS & change.fields.keys()]
    changes.replanning = replanning_warning(building, moved)
    changes.warnings += filter(None, [*_doubts(changes), changes.replanning])
    return changes


class _Teams:
    """A building's teams by name in any letter case, and those that the table adds."""

    def __init__(self, building: Building, changes: StaffChanges) -> None:
        self._building, self._new = building, changes.new_teams
        self.by_id = {team.pk: team for team in building.teams.all()}
        self._exact = {team.name: team for team in self.by_id.values()}
        self._loose = {team.name.casefold(): team for team in self.by_id.values()}

    def named(self, name: str) -> Team | None:
        if name and name.casefold() not in self._loose:
            self._new.append(Team(building=self._building, name=name))
            self._loose[name.casefold()] = self._new[-1]
        return self._exact.get(name) or self._loose.get(name.casefold())


def _apply(entry: Entry, person: Person, teams: _Teams, changes: StaffChanges) -> None:
    fields = {}
    for name, value in entry.values.items():
        before = getattr(person, name)
        after: Any = teams.named(value) if name == "team" else value
        # People sign in by their email, so an empty cell or other letter case leaves it alone.
        if name == "email" and after.lower() in ("", before.lower()):
            continue
        if after != before:
            setattr(person, name, after)
            if person.pk:
                fields[name] = (_shown(before), _shown(after))
    if "email" in fields:
        # The account belongs to the old address, which may have been someone else's by mistake.
        person.user = None
    if not person.name:
        message = _("Give this person a name.")
        changes.errors.append(RowError(entry.row, changes.columns.get("name", ""), message))
    elif person.wanted is not None and person.wanted < person.minimum:
        message = _("The wanted periods (%(wanted)d) are fewer than the minimum (%(minimum)d).")
        message %= {"wanted": person.wanted, "minimum": person.minimum}
        changes.errors.append(RowError(entry.row, "", message))
    else:
        group = changes.changed if fields else changes.unchanged if person.pk else changes.added
        group.append(PersonChange(entry.row, person, fields))


def _shown(value: Any) -> str:
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, float):
        return f"{value:.15g}"
    return "" if value is None else str(value)


def _no_office_column(table: Table, entries: list[Entry], matched: dict[int, Person]) -> RowError:
    new = next(entry for entry in entries if entry.row not in matched)
    message = _(
        "%(person)s in row %(row)d is new, so the table needs a column headed “office”. "
        "Its headings are %(headings)s."
    ) % {
        "person": new.name or new.email,
        "row": new.row,
        "headings": ", ".join([*table.columns.values(), *table.ignored][:20]),
    }
    return RowError(None, "", message)


def _doubts(changes: StaffChanges) -> list[str]:
    people = [change.person for change in changes.added + changes.changed + changes.unchanged]
    housed = [(person, person.office) for person in people if person.office]
    groups = {
        _("Without an office, and so left out of rotas: %(names)s."): [
            person for person in people if not person.office
        ],
        _("In a room that the floor plan does not mark as an office: %(names)s."): [
            person for person, office in housed if office.kind != Kind.OFFICE
        ],
        _("In an office with no walk to an entrance, and so left out of rotas: %(names)s."): [
            person for person, office in housed if office.why_unreachable
        ],
        _("With a new email, and so in need of a new invitation: %(names)s."): [
            change.person for change in changes.changed if change.fields.get("email", [""])[0]
        ],
        _("Without an email, and so unable to sign in: %(names)s."): [
            change.person for change in changes.added if not change.person.email
        ],
    }
    return [text % {"names": some_names(group)} for text, group in groups.items() if group]
