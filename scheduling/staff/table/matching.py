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
    kept = []
    for entry in entries:
        keys = _certain_keys(entry) or [(name_key(entry.name) or entry.row, _office_id(entry))]
        earlier = next((first[key] for key in keys if key in first), None)
        if earlier is None:
            first |= dict.fromkeys(keys, entry)
            kept.append(entry)
        elif earlier.values == entry.values:
            message = _("It repeats row %(row)d and was left out.") % {"row": earlier.row}
            changes.warnings.append(str(RowError(entry.row, "", message)))
        else:
            changes.errors.append(_contradiction(entry, earlier, changes))
    return kept


def _contradiction(entry: Entry, earlier: Entry, changes: StaffChanges) -> RowError:
    for meaning, text, other in (
        ("email", entry.email, earlier.email),
        ("id", entry.employee_id, earlier.employee_id),
    ):
        if text and text.lower() == other.lower():
            message = _("%(text)s is in row %(row)d too. Give each person one row.")
            message %= {"text": text, "row": earlier.row}
            return RowError(entry.row, changes.columns.get(meaning, ""), message, meaning, text)
    message = _("%(name)s is in row %(row)d too. If they are two people, add emails.")
    return RowError(entry.row, "", message % {"name": entry.name, "row": earlier.row}, "email")


def identities(someone: Entry | Person) -> list[Hashable]:
    """Every key by which a row and a person may be the same."""
    return [*_certain_keys(someone), *filter(None, [name_key(someone.name)])]


def _certain_keys(someone: Entry | Person) -> list[Hashable]:
    keys = (("id", someone.employee_id.lower()), ("email", someone.email.lower()))
    return [key for key in keys if key[1]]


def _match_for_certain(
    entries: list[Entry], people: list[Person], changes: StaffChanges
) -> dict[int, Person]:
    known = {key: person for person in people for key in _certain_keys(person)}
    found = {e.row: [known[key] for key in _certain_keys(e) if key in known] for e in entries}
    matched: dict[int, Person] = {}
    taken: set[int] = set()
    # Those with a known id come first, so that nobody takes their person by an old address.
    for entry in sorted(entries, key=lambda e: ("id", e.employee_id.lower()) not in known):
        if not found[entry.row]:
            continue
        person, holder = found[entry.row][0], found[entry.row][-1]
        another = _differ(entry.employee_id, person.employee_id) and _differ(
            name_key(entry.name), name_key(person.name)
        )
        if person is holder and person.pk not in taken and not another:
            matched[entry.row] = person
            taken.add(person.pk)
        else:
            message = _(
                "%(email)s belongs to %(name)s, but the id is someone else's. "
                "Mend the id or the email, here or in the staff list."
            ) % {"email": entry.email, "name": holder.name}
            heading = changes.columns.get("email", "")
            changes.errors.append(RowError(entry.row, heading, message, "email", entry.email))
    return matched


def match_people(
    entries: list[Entry], people: list[Person], changes: StaffChanges
) -> dict[int, Person]:
    """By row: the person with that id, else that email, else that name and office, else that name.

    A name does not join two different ids, nor by itself two emails: that is likely a namesake.
    """
    matched = _match_for_certain(entries, people, changes)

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
        if len(rows) == len(namesakes) == 1 and not _have_other_ids(rows, namesakes):
            matched[rows[0].row] = namesakes[0]
    for rows, namesakes in unmatched(lambda _entry: None, lambda _person: None):
        facts = {"name": rows[0].name, "email": namesakes[0].email or namesakes[0].employee_id}
        emails = all(entry.email for entry in rows) and all(person.email for person in namesakes)
        if emails or _have_other_ids(rows, namesakes):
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


def _have_other_ids(entries: list[Entry], people: list[Person]) -> bool:
    return all(_differ(e.employee_id, person.employee_id) for e in entries for person in people)


def _differ(one: str, other: str) -> bool:
    """A number cell drops the zeros of the id 007."""
    return bool(one and other) and one.lower().lstrip("0") != other.lower().lstrip("0")


def _office_id(entry: Entry) -> int | None:
    office = entry.values.get("office")
    return office.pk if office else None
