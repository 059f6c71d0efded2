"""The building in one period, stacked or one floor at a time, with the week to step through."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from buildings import store
from buildings.drawing import draw_key
from buildings.models import Building
from scheduling.attendance.cohort_drawing import CohortDrawing, Occupant
from scheduling.attendance.fullness import at_most
from scheduling.attendance.occupancy import Fullness
from scheduling.downloads import attachment


@dataclass(frozen=True)
class Moment:
    """A period that the picture can show."""

    #: The `period` in the page's address.
    id: str
    caption: str
    #: The headings of its table, column and row in the week.
    week: str
    day: str
    hours: str
    fullness: Fullness
    is_today: bool = False
    #: Why the building is shut, if it is.
    shut: str = ""


def chosen_moment(request: HttpRequest, moments: Sequence[Moment], otherwise: int = 0) -> int:
    """The index of the period in the address."""
    asked = request.GET.get("period")
    return next((n for n, moment in enumerate(moments) if moment.id == asked), otherwise)


@dataclass(frozen=True)
class Picture:
    """For `picture.html` and `periods.html`. With no moments, it shows the building empty."""

    request: HttpRequest
    building: Building
    moments: Sequence[Moment] = ()
    index: int = 0
    occupants: Sequence[Occupant] = ()
    #: By floor, the most people that the rules allow.
    limits: dict[str, int | None] | None = None

    @property
    def moment(self) -> Moment | None:
        return self.moments[self.index] if self.moments else None

    @property
    def earlier(self) -> Moment:
        return self.moments[self.index - 1]

    @property
    def later(self) -> Moment:
        return self.moments[(self.index + 1) % len(self.moments)]

    @cached_property
    def floors(self) -> dict[str, Fullness]:
        counts, limits = Counter(each.floor for each in self.occupants), self.limits or {}
        floors = store.load(self.building)[0].floors
        return {f.name: at_most(counts[f.name], limits.get(f.name)) for f in floors}

    @property
    def floor(self) -> str | None:
        """The floor in the address. With none, the whole building is shown."""
        if len(self.floors) == 1:
            return next(iter(self.floors))
        asked = self.request.GET.get("floor")
        return asked if asked in self.floors else None

    @cached_property
    def drawing(self) -> CohortDrawing:
        return CohortDrawing(self.building, self.occupants)

    @cached_property
    def towers(self) -> list[dict[str, Any]]:
        title = _("The floors of %(building)s, one above another") % {"building": self.building}
        return [
            {"picture": tower.picture, "floors": [(n, self.floors[n]) for n in tower.floors]}
            for tower in self.drawing.stack(title=title)
        ]

    @property
    def here(self) -> list[Occupant]:
        floor = self.floor
        here = (each for each in self.occupants if each.floor == floor)
        return sorted(here, key=lambda each: (each.room, each.desk_name, each.name))

    @property
    def key(self) -> SafeString:
        return draw_key()

    def plan(self, floor: str | None = None) -> SafeString:
        floor = floor or self.floor or ""
        return self.drawing.floor(floor, title=self._title(floor))

    def download(self) -> HttpResponse:
        """The floor in the address as a file, or else the lowest that is in use."""
        in_use = (name for name, fullness in self.floors.items() if fullness.people)
        floor = self.floor or next(in_use, next(iter(self.floors), ""))
        return attachment(self.plan(floor), f"{self._title(floor)}.svg", "image/svg+xml")

    def weeks(self) -> list[dict[str, Any]]:
        """Each week as a table, with days across and hours down."""
        tables = []
        for name, run in groupby(self.moments, lambda moment: moment.week):
            cells = {(moment.hours, moment.day): moment for moment in run}
            days = {moment.day: moment for moment in cells.values()}
            rows = [
                (hours, [cells.get((hours, day)) for day in days])
                for hours in sorted({hours for hours, _day in cells})
            ]
            tables.append({"name": name, "days": days.values(), "rows": rows})
        return tables

    def _title(self, floor: str) -> str:
        if self.moment is None:
            return _("Plan of floor %s") % floor
        return _("Floor %(floor)s, %(period)s") % {"floor": floor, "period": self.moment.caption}
