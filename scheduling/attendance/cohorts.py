"""Each period's people as one viewer may see them."""

import datetime as dt
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import ngettext

from scheduling.models.slot import SlotQuerySet, placed
from scheduling.privacy.visibility import Viewer


class Attendee(NamedTuple):
    #: Empty for the unnamed person who stands for an office.
    name: str
    floor: str
    room: str
    is_viewer: bool


@dataclass
class Cohort:
    named: list[Attendee] = field(default_factory=list)
    #: How many more are in. Their offices are not listed either, since those would name them.
    hidden: int = 0

    def __len__(self) -> int:
        return len(self.named) + self.hidden

    @property
    def hidden_words(self) -> str:
        words = ngettext("%d colleague, not named", "%d colleagues, not named", self.hidden)
        return words % self.hidden


def cohorts_seen_by(viewer: Viewer, slots: SlotQuerySet) -> dict[tuple[dt.date, int], Cohort]:
    """By date and part. A period with none of these slots gives an empty cohort."""
    cohorts: dict[tuple[dt.date, int], Cohort] = defaultdict(Cohort)
    own = viewer.person.pk if viewer.person else None
    rows = slots.order_by("person__name", placed("room")).values_list(
        "date",
        "part",
        "person",
        "person__hide_name",
        "person__name",
        placed("floor"),
        placed("room"),
    )
    for date, part, person, hidden, name, floor, room in rows:
        if viewer.sees_name(person, hidden=hidden):
            cohorts[date, part].named.append(Attendee(name, floor, room, person == own))
        else:
            cohorts[date, part].hidden += 1
    return cohorts
