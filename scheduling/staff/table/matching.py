"""Which row of a staff table is which of the people already stored."""

from collections import defaultdict
from collections.abc import Callable, Hashable

from django.utils.translation import gettext as _

from scheduling.models import Person
from scheduling.staff.table.cells import one_line
from scheduling.staff.table.changes import RowError, StaffChanges
from scheduling.staff.table.entries import Entry


def without_repeats(entries: list[Entry], changes: StaffChanges) -> list[Entry]:
    """A row that repeats another is left out. One that contradicts another is an error."""
    first: dict[Hashable, Entry] = {}
    for entry in entries:
        key = entry.email.lower() or (name_key(entry.name) or entry.row, _office_id(entry))
        earlier = first.setdefault(key, entry)
        if earlier is entry:
            continue
        facts = {"row": earlier.row, "email": entry.email, "name": entry.name}
        if earlier.values == entry.values:
            message = _("It repeats row %(row)d and was left out.") % facts
            changes.warnings.append(str(RowError(entry.row, "", message)))
        elif entry.email:
            message = _("%(email)s is in row %(row)d too. Give each person one row.") % facts
            changes.errors.append(RowError(entry.row, changes.columns["email"], message))
        else:
            message = _("%(name)s is in row %(row)d too. If they are two people, add emails.")
            changes.errors.append(RowError(entry.row, "", message % facts))
    return list(first.values())


def match_people(
    entries: list[Entry], people: list[Person], changes: StaffChanges
) -> dict[int, Person]:
    """By row: the person with that email, else with that name and office, else with that name.

    A name alone does not join two different emails: that is more likely a namesake.
    """
    by_email = {person.email.lower(): person for person in people if person.email}
    matched = {e.row: by_email[e.email.lower()] for e in entries if e.email.lower() in by_email}

    def unmatched(
        of_entry: Callable[[Entry], Hashable], of_person: Callable[[Person], Hashable]
    ) -> list[tuple[list[Entry], list[Person]]]:
        taken = {person.pk for person in matched.values()}
        groups: dict[Hashable, tuple[list[Entry], list[Person]]] = defaultdict(lambda: ([], []))
        for entry in entries:
            if entry.name and entry.row not in matched:
                groups[name_key(entry.name), of_entry(entry)][0].append(entry)
        for person in people:
            if person.pk not in taken:
                groups[name_key(person.name), of_person(person)][1].append(person)
        return [group for group in groups.values() if all(group)]

    for rows, namesakes in unmatched(_office_id, lambda person: person.office_id):
        if len(rows) == len(namesakes) == 1:
            matched[rows[0].row] = namesakes[0]
    for rows, namesakes in unmatched(lambda _entry: None, lambda _person: None):
        facts = {"name": rows[0].name, "email": namesakes[0].email}
        if all(entry.email for entry in rows) and all(person.email for person in namesakes):
            message = _("%(name)s is added as someone other than the %(name)s with %(email)s.")
            changes.warnings += [str(RowError(entry.row, "", message % facts)) for entry in rows]
        elif len(rows) == len(namesakes) == 1:
            matched[rows[0].row] = namesakes[0]
        else:
            message = _(
                "Several people are called %(name)s, and it is not clear which this is. "
                "Give each the same email in the staff list and in the table."
            )
            changes.errors += [RowError(entry.row, "", message % facts) for entry in rows]
    return matched


def name_key(name: str) -> str:
    """“LEE, Ann” is “Ann Lee”."""
    last, _comma, first = name.casefold().partition(",")
    return one_line(f"{first} {last}")


def _office_id(entry: Entry) -> int | None:
    office = entry.values.get("office")
    return office.pk if office else None
