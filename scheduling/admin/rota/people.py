"""Who has which periods, and why not more."""

from typing import Any

from django.core.paginator import Paginator
from django.utils.dates import WEEKDAYS_ABBR
from django.utils.translation import gettext_lazy as _

import optimization
from optimization import Rule
from scheduling.admin.rota.base import RotaPage
from scheduling.models import Allocation
from scheduling.planning.allocations import stored_allocations

PEOPLE_A_PAGE = 50
#: The rule that is most to blame, in a few words.
_BRIEFLY = {
    Rule.SEPARATION: _("Neighbours are in"),
    Rule.CAPACITY: _("Their office is full"),
    Rule.LIMIT: _("A limit is reached"),
    Rule.SEGMENT_LIMIT: _("Their route is full"),
    Rule.ABSENCE: _("They cannot attend"),
    Rule.PATTERN: _("Outside their cohort's days"),
    Rule.POOL: _("No desk is free"),
    Rule.ACCESS: _("There is room"),
}


class PeoplePage(RotaPage):
    template_name = "admin/scheduling/rota/people.html"
    tab = "people"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        checked, timetable = self.checked, self.rota.timetable
        problem = checked.posed.problem
        reasons = optimization.shortfalls(problem, checked.cohorts, checked.choices, checked.seats)
        wanted = {entry.id: entry.wanted for entry in problem.people}
        # Someone who named no number takes what there is, and has not asked for more.
        short = {key for key in reasons if wanted[key] is not None}
        words = self.request.GET.get("q", "").casefold().split()
        rows = [
            {
                "allocation": allocation,
                "wanted": wanted.get(key),
                "why": (why := reasons.get(key)),
                "briefly": why and _BRIEFLY.get(why.rule, _("A rule is in the way")),
            }
            for key, allocation in self._allocations()
            if all(word in _searched(allocation) for word in words)
            and (key in short or "short" not in self.request.GET)
        ]
        parts = len(timetable.hours)
        days = [timetable.periods[n : n + parts] for n in range(0, len(timetable.periods), parts)]
        return super().get_context_data(
            rows=Paginator(rows, PEOPLE_A_PAGE).get_page(self.request.GET.get("page")),
            short=len(short),
            days=[{"name": WEEKDAYS_ABBR[day[0].day], "periods": day} for day in days],
        )

    def _allocations(self) -> list[tuple[str, Allocation]]:
        """By name, each with its person's key. In a draft, newcomers have an empty one."""
        allocations = {each.person.key: each for each in stored_allocations(self.rota)}
        if self.rota.is_draft:
            for key, person in self.checked.posed.people.items():
                if key not in allocations and person.pk:
                    room = person.office.room if person.office else ""
                    allocations[key] = Allocation(person=person, room=room)
        return sorted(allocations.items(), key=lambda item: (item[1].person.name, item[1].room))


def _searched(allocation: Allocation) -> str:
    return f"{allocation.person.name} {allocation.room} {allocation.desk_name}".casefold()
