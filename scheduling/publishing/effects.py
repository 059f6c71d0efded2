"""What a change does to people's slots, for the committee to read before and after it."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from buildings.models import Building
from buildings.wording import listing
from scheduling.models import Person
from scheduling.slots.changes import Change, SlotKey, Tally
from scheduling.slots.difference import Difference
from scheduling.slots.reasons import Reason


class Affected(NamedTuple):
    person: Person
    slots: Tally
    cut_off: bool


class Effects:
    def __init__(
        self, building: Building, changes: Sequence[Change], cut_off: Collection[int] = ()
    ) -> None:
        self.building, self.changes, self._cut_off = building, changes, set(cut_off)

    @classmethod
    def of(cls, difference: Difference) -> "Effects":
        cut_off = [pk for pk, reasons in difference.losses.items() if Reason.CUT_OFF in reasons]
        return cls(difference.building, difference.changes, cut_off)

    @classmethod
    def of_all(cls, steps: Sequence["Effects"]) -> "Effects":
        """What one or more changes in a row come to."""
        net: dict[SlotKey, Change] = {}
        for change in (change for step in steps for change in step.changes):
            earlier = net.get(change.place)
            net[change.place] = earlier._replace(after=change.after) if earlier else change
        changes = [change for change in net.values() if change.before != change.after]
        losers = {change.place.person for change in changes if change.after is None}
        return cls(steps[0].building, changes, losers & set().union(*(s._cut_off for s in steps)))

    def __bool__(self) -> bool:
        return bool(self.changes)

    @cached_property
    def slots(self) -> Tally:
        return Tally.of(self.changes)

    @cached_property
    def people(self) -> list[Affected]:
        """By name."""
        theirs = defaultdict(list)
        for change in self.changes:
            theirs[change.place.person].append(change)
        people = self.building.people.select_related("office").defer("office__shape")
        return [
            Affected(person, Tally.of(theirs[person.pk]), person.pk in self._cut_off)
            for person in people
            if person.pk in theirs
        ]

    @cached_property
    def cut_off(self) -> str:
        """A sentence on those who lose slots because no route is left to them, if any do."""
        if not self._cut_off:
            return ""
        names = listing(str(each.person) for each in self.people if each.cut_off)
        return _("No route is left to the office of %(names)s.") % {"names": names}

    def sentences(self) -> list[str]:
        """None where nothing changes. They read the same before the change and after it."""
        added, changed, cancelled = self.slots
        counted = {
            ngettext(
                "%d published slot is cancelled.", "%d published slots are cancelled.", cancelled
            ): cancelled,
            ngettext(
                "%d slot gets another place, route or time.",
                "%d slots get another place, route or time.",
                changed,
            ): changed,
            ngettext("%d slot is given.", "%d slots are given.", added): added,
        }
        sentences = [text % count for text, count in counted.items() if count]
        return [*sentences, self.cut_off] if self.cut_off else sentences
