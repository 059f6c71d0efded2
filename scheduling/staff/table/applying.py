"""Giving a row's values to a person, in memory, and noting what differs."""

from typing import Any

from django.utils.translation import gettext as _

from buildings.models import Building
from buildings.pools import ANY
from scheduling.models import Person, Team
from scheduling.staff.table.changes import PersonChange, RowError, StaffChanges, shown
from scheduling.staff.table.entries import Entry


class Teams:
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


def apply_entry(entry: Entry, person: Person, teams: Teams, changes: StaffChanges) -> None:
    """Add the person to the right list of `changes`, or the row to its errors."""
    values = _with_a_place(entry, person, changes)
    if fault := _fault(entry, person, changes):
        changes.errors.append(fault)
        return
    fields = {}
    for name, value in values.items():
        before = getattr(person, name)
        after: Any = teams.named(value) if name == "team" else value
        # People are known by these, so an empty cell or other letter case leaves them alone.
        if name in ("email", "employee_id") and after.lower() in ("", before.lower()):
            continue
        if after != before:
            setattr(person, name, after)
            if person.pk:
                fields[name] = (shown(before), shown(after))
    if "email" in fields:
        # The account belongs to the old address, which may have been someone else's by mistake.
        person.user = None
    group = changes.changed if fields else changes.unchanged if person.pk else changes.added
    group.append(PersonChange(entry.row, person, fields))


def _with_a_place(entry: Entry, person: Person, changes: StaffChanges) -> dict[str, Any]:
    values = dict(entry.values)
    office = values.get("office", person.office)
    if person.desk and person.desk.space != office:
        values.setdefault("desk", None)
    if not (office or values.get("pools", person.pools) or entry.away):
        changes.placeless += 1
        if changes.choices.share_desks:
            values["pools"] = [ANY]
    return values


def _fault(entry: Entry, person: Person, changes: StaffChanges) -> RowError | None:
    name, fewest, wanted, first, last = (
        entry.values.get(field, getattr(person, field))
        for field in ("name", "minimum", "wanted", "starts_on", "ends_on")
    )
    if not name:
        heading = changes.columns.get("name", "")
        return RowError(entry.row, heading, _("Give this person a name."), "name")
    if wanted is not None and wanted < fewest:
        message = _("The wanted periods (%(wanted)d) are fewer than the minimum (%(minimum)d).")
        message %= {"wanted": wanted, "minimum": fewest}
        return RowError(entry.row, "", message, "wanted", str(wanted))
    if first and last and last < first:
        return RowError(
            entry.row, "", _("The last day cannot be before the first."), "ends", str(last)
        )
    return None
