"""A sheet for each floor and week of a rota, to print and pin up."""

from itertools import groupby
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from buildings import store
from buildings.drawing import draw_key
from scheduling.admin.rota.base import RotaPage
from scheduling.attendance.cohort_drawing import draw_places
from scheduling.models import Person
from scheduling.planning.allocations import stored_allocations


class Row(NamedTuple):
    place: str
    person: Person
    periods: set[int]


class SheetsPage(RotaPage):
    template_name = "admin/scheduling/rota/sheets.html"
    tab = "sheets"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        # Someone who shares desks has a row for each, on its own floor's sheet.
        floors: dict[str, dict[tuple[str, str, int], Row]] = {
            floor.name: {} for floor in store.load(self.building)[0].floors
        }
        for allocation in stored_allocations(self.rota):
            for index in allocation.periods:
                place = allocation.placement_in(index)
                key = place.room, place.desk_name, allocation.pk
                row = Row(place.desk_name or place.room, allocation.person, set())
                floors.setdefault(place.floor, {}).setdefault(key, row).periods.add(index)
        weeks = [list(week) for _n, week in groupby(self.rota.timetable.periods, lambda p: p.week)]
        sheets = [
            {
                "floor": floor,
                "periods": periods,
                "drawing": draw_places(
                    self.building, floor, {}, title=_("Plan of floor %s") % floor
                ),
                "rows": [
                    rows[key]
                    for key in sorted(rows)
                    if any(period.index in rows[key].periods for period in periods)
                ],
            }
            for floor, rows in floors.items()
            if rows
            for periods in weeks
        ]
        return super().get_context_data(sheets=sheets, key=draw_key())
