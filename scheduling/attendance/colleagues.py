"""Finds colleagues, and says when they are in, as far as a viewer may know."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from scheduling.models import Slot
from scheduling.models.person import PersonQuerySet
from scheduling.models.slot import placed
from scheduling.privacy.visibility import Viewer
from scheduling.slots.weeks import Week
from scheduling.slots.wording import office_words
from spreadsheets import fold


class Colleague(NamedTuple):
    pk: int
    name: str
    team: str | None


@dataclass(frozen=True)
class ColleagueWeek:
    colleague: Colleague
    #: By date and part, the room or desk of each slot, and the same in full words.
    places: dict[tuple[dt.date, int], tuple[str, str]]


def named_to(viewer: Viewer, people: PersonQuerySet) -> tuple[list[Colleague], int]:
    """Those of today's staff whose names the viewer may see, and how many others there are."""
    current = people.current(viewer.building.today())
    rows = current.order_by("name", "pk").values_list("pk", "name", "team__name", "hide_name")
    named = [Colleague(*row[:3]) for row in rows if viewer.sees_name(row[0], hidden=row[3])]
    return named, len(rows) - len(named)


def search(viewer: Viewer, text: str) -> list[Colleague]:
    """By the words of a name or a team, whatever their case and accents.

    Someone whose name is hidden is neither found nor counted.
    """
    if not (words := list(filter(None, map(fold, text.split())))):
        return []
    named, _hidden = named_to(viewer, viewer.building.people.all())
    texts = ((each, fold(f"{each.name}{each.team or ''}")) for each in named)
    return [each for each, folded in texts if all(word in folded for word in words)]


def weeks_of(colleagues: Sequence[Colleague], week: Week) -> list[ColleagueWeek]:
    places: dict[int, dict[tuple[dt.date, int], tuple[str, str]]] = defaultdict(dict)
    slots = Slot.objects.confirmed().filter(
        person__in=[each.pk for each in colleagues], date__range=(week.first, week.last)
    )
    columns = map(placed, ("room", "floor", "desk_name"))
    for person, date, part, room, floor, desk in slots.values_list(
        "person", "date", "part", *columns
    ):
        places[person][date, part] = desk or room, office_words(room, floor, desk)
    return [ColleagueWeek(each, places[each.pk]) for each in colleagues]
