"""What the committee should look at before they import a table that has no errors."""

import re
from collections import Counter

from django.utils.translation import gettext as _

from buildings.floorplan import Kind
from buildings.wording import listing
from scheduling.staff.table import cells
from scheduling.staff.table.changes import StaffChanges

_SEVERAL_NAMES = re.compile(r"\w ?[/;&+] ?\w| (?:and|und) ")


def doubts(changes: StaffChanges) -> list[str]:
    listed = changes.added + changes.changed + changes.unchanged
    people = [change.person for change in listed if change.person.active]
    housed = [(person, person.office) for person in people if person.office]
    sitters = Counter(person.desk for person in people if person.desk)
    groups = {
        _("Without an office, and so left out of rotas: %(names)s."): [
            person for person in people if not (person.office or person.pools)
        ],
        _("In a room that the floor plan does not mark as an office: %(names)s."): [
            person for person, office in housed if office.kind != Kind.OFFICE
        ],
        _("In an office with no walk to an entrance, and so left out of rotas: %(names)s."): [
            person for person, office in housed if office.why_unreachable
        ],
        _("With an office, which counts before their pool: %(names)s."): [
            person for person, _office in housed if person.pools and "pool" in changes.columns
        ],
        _("At one desk with someone else, and so taking turns: %(names)s."): [
            person for person, _office in housed if person.desk and sitters[person.desk] > 1
        ],
        _("Perhaps several people, who each need a row of their own: %(names)s."): [
            c.person for c in changes.added if _SEVERAL_NAMES.search(c.person.name)
        ],
        _("No longer active, and so without slots from now on: %(names)s."): [
            c.person for c in changes.changed if "active" in c.fields and not c.person.active
        ],
        _("With the same id as before, but another name and email: %(names)s."): [
            change.person for change in changes.changed if change.fields.keys() >= {"name", "email"}
        ],
        _("With a new email, and so in need of a new invitation: %(names)s."): [
            change.person for change in changes.changed if change.fields.get("email", [""])[0]
        ],
        _("Without an email, and so unable to sign in: %(names)s."): [
            change.person for change in changes.added if not change.person.email
        ],
    }
    sentences = [
        text % {"names": listing(person.name for person in group)}
        for text, group in groups.items()
        if group
    ]
    return [*_blank_statuses(changes), *sentences]


def _blank_statuses(changes: StaffChanges) -> list[str]:
    """Some systems write “Yes” for those who are active, and nothing for the rest."""
    return [
        _("In “%(heading)s”, an empty cell was read as active.") % {"heading": column.heading}
        for column in (r.column for r in changes.mapping if r.meaning == "active" and not r.is_own)
        if column.values and "" in column.texts and all(map(cells.is_yes, column.values))
    ]
