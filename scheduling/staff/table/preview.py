"""Comparing a staff table with a building's staff, without saving anything."""

from dataclasses import replace
from pathlib import Path

from django.utils.translation import gettext as _

from buildings.models import Building
from scheduling.models import Person
from scheduling.publishing import following
from scheduling.staff.editing import SLOT_FIELDS
from scheduling.staff.table.applying import Teams, apply_entry
from scheduling.staff.table.changes import RowError, StaffChanges
from scheduling.staff.table.choices import Choices, check_choices, with_remembered
from scheduling.staff.table.columns import IDENTIFYING
from scheduling.staff.table.doubts import doubts
from scheduling.staff.table.entries import Entry, read_entries
from scheduling.staff.table.fitting import Fit
from scheduling.staff.table.mapping import KNOWN_HEADINGS, map_columns
from scheduling.staff.table.matching import identities, match_people, without_repeats
from scheduling.staff.table.places import Places
from scheduling.staff.table.rows import read_rows
from spreadsheets import Grid, TableError, read_grid

# All that is taken from the row of someone who has left. Their room may be long gone.
_OF_A_LEAVER = ("employee_id", "name", "email", "active", "ends_on")


def preview_staff(
    building: Building,
    source: Path | bytes,
    *,
    sheet: str = "",
    encoding: str = "",
    choices: Choices | None = None,
) -> StaffChanges:
    """What importing it would do. A file that cannot be read gives one error, with no row."""
    try:
        grid = read_staff_table(source, sheet=sheet, encoding=encoding)
    except TableError as error:
        return StaffChanges(errors=[RowError(None, "", str(error))])
    changes = compare(building, grid, choices)
    moved = [change.person for change in changes.changed if change.fields.keys() & SLOT_FIELDS]
    if moved and not changes.errors:
        changes.tell_of_slots(following.preview(building, saving=moved).sentences())
    return changes


def read_staff_table(source: Path | bytes, *, sheet: str, encoding: str) -> Grid:
    return read_grid(source, KNOWN_HEADINGS, sheet=sheet, encoding=encoding)


def compare(building: Building, table: Grid, choices: Choices | None = None) -> StaffChanges:
    changes = StaffChanges(sheets=table.sheets)
    places = Places(building)
    try:
        check_choices(choices or Choices(), table)
        changes.choices = with_remembered(building, table, choices or Choices())
        entries = _entries(building, table, places, changes)
    except TableError as error:
        changes.errors.append(RowError(None, "", str(error)))
        return changes
    _work_out(building, entries, places, changes)
    changes.errors.sort(key=lambda error: error.row or 0)
    changes.passed_over.sort(key=lambda passed: passed.row or 0)
    changes.warnings += doubts(changes)
    return changes


def _entries(building: Building, table: Grid, places: Places, changes: StaffChanges) -> list[Entry]:
    changes.mapping = map_columns(table, changes.choices, Fit(places))
    for reading in sorted(changes.mapping, key=lambda reading: reading.rank):
        if reading.meaning:
            changes.columns.setdefault(
                reading.meaning, reading.column.heading or reading.column.key
            )
    order = [reading.meaning for reading in changes.mapping]
    changes.columns = dict(sorted(changes.columns.items(), key=lambda pair: order.index(pair[0])))
    changes.ignored = [
        r.column.heading for r in changes.mapping if r.column.heading and not r.meaning
    ]
    changes.warnings += [
        *filter(None, (reading.note for reading in changes.mapping)),
        *table.warnings,
    ]
    if not any(changes.columns.keys() >= set(needed) for needed in IDENTIFYING):
        raise KNOWN_HEADINGS.refusal(replace(table.header, places={}))
    rows = read_rows(table, changes)
    if not rows:
        raise TableError(_("The table has headings, but nobody below them."))
    return read_entries(building, rows, places, changes)


def _work_out(
    building: Building, entries: list[Entry], places: Places, changes: StaffChanges
) -> None:
    teams = Teams(building, changes)
    people = list(building.people.staff())
    for person in people:
        person.office = places.offices.by_id[person.office_id] if person.office_id else None
        person.desk = places.desks[person.desk_id] if person.desk_id else None
        person.team = teams.by_id[person.team_id] if person.team_id else None

    left_out = set(changes.choices.leave_out)
    changes.passed_over += [RowError(row, "", _("It was left out.")) for row in left_out]
    kept = [entry for entry in entries if entry.row not in left_out]
    present, leavers = _part_leavers(building, kept, changes)
    for entry in present:
        changes.errors += entry.errors
        changes.warnings += [str(RowError(entry.row, "", text)) for text in entry.warnings]
    present = without_repeats(present, changes)
    matched = match_people(present, people, changes)
    listed = {person.pk for person in matched.values()}
    # Someone who came back has an old row too, which must not win.
    matched |= match_people(leavers, [p for p in people if p.pk not in listed], StaffChanges())

    faulty = {error.row for error in changes.errors}
    new = [entry for entry in present if entry.row not in matched]
    placed = changes.columns.keys() & {"office", "desk", "pool"} or changes.choices.share_desks
    if new and not placed:
        changes.errors.append(_no_office_column(new[0], changes))
        changes.placeless = len(new)
        return
    for entry in present:
        if entry.row not in faulty:
            apply_entry(entry, matched.get(entry.row) or Person(building=building), teams, changes)
    for entry in leavers:
        if entry.row in matched:
            facts = {k: v for k, v in entry.values.items() if k in ("active", "ends_on")}
            apply_entry(Entry(entry.row, facts, away=True), matched[entry.row], teams, changes)
        else:
            reason = _("%(name)s is not active, or has left.") % {"name": entry.name or entry.email}
            changes.passed_over.append(RowError(entry.row, "", reason))
    if changes.choices.skip_bad_rows and (changes.added or changes.changed or changes.unchanged):
        changes.passed_over += changes.errors
        changes.errors = []

    # A row that could not be used still shows that its person is on the staff.
    unused = faulty | left_out
    named = {key for entry in entries if entry.row in unused for key in identities(entry)}
    listed = {person.pk for person in matched.values()}
    changes.missing = [p for p in people if p.pk not in listed and named.isdisjoint(identities(p))]


def _part_leavers(
    building: Building, entries: list[Entry], changes: StaffChanges
) -> tuple[list[Entry], list[Entry]]:
    """An HR export lists all who ever worked there. Our own columns list whom we are to keep."""
    own = {reading.meaning for reading in changes.mapping if reading.is_own}
    present, leavers, today = [], [], building.today()
    for entry in entries:
        first, last = entry.values.get("starts_on"), entry.values.get("ends_on")
        if first and last and last < first and "ends" not in own:
            entry.values["ends_on"] = last = None
            entry.warnings.append(_("The last day is before the first, and was not read."))
        inactive = entry.values.get("active") is False and "active" not in own
        if inactive or (last and last < today and "ends" not in own):
            leavers.append(
                Entry(entry.row, {k: entry.values[k] for k in _OF_A_LEAVER if k in entry.values})
            )
        else:
            present.append(entry)
    return present, leavers


def _no_office_column(new: Entry, changes: StaffChanges) -> RowError:
    message = _(
        "%(person)s in row %(row)d is new, so the table needs a column headed “office”, "
        "unless everyone shares any desk. Its headings are %(headings)s."
    ) % {
        "person": new.name or new.email or new.employee_id,
        "row": new.row,
        "headings": ", ".join(reading.column.key for reading in changes.mapping[:20]),
    }
    return RowError(None, "", message)
