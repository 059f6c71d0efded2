"""Saving a staff table: all of it or nothing."""

from pathlib import Path

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _
from simple_history.utils import bulk_create_with_history

from buildings.models import Building
from scheduling.models import Move, Person, Team
from scheduling.publishing.following import follow_staff
from scheduling.staff.editing import PLACE_FIELDS
from scheduling.staff.erasure import erase_people
from scheduling.staff.table.changes import RowError, StaffChanges
from scheduling.staff.table.choices import Choices, remember
from scheduling.staff.table.preview import compare, preview_staff, read_staff_table
from spreadsheets import TableError

_REASON = "Staff table imported"
_BATCH = 500
_MOST_ERRORS_SHOWN = 50


class StaffTableError(ValueError):
    """Nothing was saved. `changes.errors` says why."""

    def __init__(self, changes: StaffChanges) -> None:
        lines = [str(error) for error in changes.errors[:_MOST_ERRORS_SHOWN]]
        if more := len(changes.errors) - len(lines):
            lines.append(_("And %(more)d more.") % {"more": more})
        super().__init__("\n".join(lines))
        self.changes = changes


def import_staff(
    building: Building,
    source: Path | bytes,
    *,
    user: User | None = None,
    remove_missing: bool = False,
    sheet: str = "",
    encoding: str = "",
    fingerprint: str = "",
    choices: Choices | None = None,
    dry_run: bool = False,
) -> StaffChanges:
    """Add and update people, on record under `user`, and remember the `choices`.

    With the `fingerprint` of a preview, it refuses to do anything but what that preview showed.
    A `dry_run` checks all the same and saves nothing. Raises StaffTableError.
    """
    if dry_run:
        preview = preview_staff(building, source, sheet=sheet, encoding=encoding, choices=choices)
        return _checked(preview, fingerprint)
    try:
        table = read_staff_table(source, sheet=sheet, encoding=encoding)
    except TableError as error:
        raise StaffTableError(StaffChanges(errors=[RowError(None, "", str(error))])) from None
    with transaction.atomic():
        building.lock()
        changes = _checked(compare(building, table, choices), fingerprint)
        _save(changes, user)
        if choices:
            remember(building, table, choices)
        if remove_missing:
            erase_people(changes.missing)
        _follow(building, changes)
    changes.saved = True
    return changes


def _follow(building: Building, changes: StaffChanges) -> None:
    if moved := [c.person for c in changes.changed if c.fields.keys() & PLACE_FIELDS]:
        # A move whose day has come would override the place that the table gives.
        Move.objects.filter(person__in=moved, starts_on__lte=building.today()).delete()
    if (changes.added or changes.changed) and building.rotas.published().exists():
        changes.tell_of_slots(follow_staff(building))


def _checked(changes: StaffChanges, fingerprint: str) -> StaffChanges:
    if fingerprint and not changes.errors and fingerprint != changes.fingerprint:
        message = _("The staff or the floor plan changed after the preview. Check it again.")
        changes.errors.append(RowError(None, "", message))
    if changes.errors:
        raise StaffTableError(changes)
    return changes


def _save(changes: StaffChanges, user: User | None) -> None:
    record = {"batch_size": _BATCH, "default_user": user, "default_change_reason": _REASON}
    bulk_create_with_history(changes.new_teams, Team, **record)
    bulk_create_with_history([change.person for change in changes.added], Person, **record)
    if changed := [change.person for change in changes.changed]:
        # An upsert, because bulk_update builds a CASE over every row for every field.
        Person.objects.bulk_create(
            changed,
            batch_size=_BATCH,
            update_conflicts=True,
            unique_fields=["pk"],
            update_fields={"user"}.union(*(change.fields for change in changes.changed)),
        )
        Person.history.bulk_history_create(changed, update=True, **record)
