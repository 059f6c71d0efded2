"""My team's week, and the search for a colleague."""

import datetime as dt
from collections.abc import Container, Sequence
from itertools import groupby
from typing import Any

from django.http import HttpRequest, HttpResponse

from scheduling.attendance.colleagues import Colleague, ColleagueWeek, named_to, search, weeks_of
from scheduling.models import Person
from scheduling.pages.access import building_page, personal_page, published_week, show
from scheduling.privacy.visibility import Viewer
from scheduling.slots.weeks import DatedPeriod, Week

MOST_FOUND = 25
# No name is longer.
_LONGEST_SEARCH = 200


@personal_page
def my_team(request: HttpRequest, viewer: Viewer, person: Person) -> HttpResponse:
    members = person.team.people.all() if person.team else Person.objects.none()
    named, hidden = named_to(viewer, members)
    named.sort(key=lambda each: each.pk != person.pk)
    grid = _grid(viewer, named, published_week(request, viewer.building))
    return show(request, viewer, "my_team", grid | {"team": person.team, "hidden": hidden})


@building_page
def find_colleague(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    text = request.GET.get("q", "")[:_LONGEST_SEARCH].strip()
    found = search(viewer, text)
    grid = _grid(viewer, found[:MOST_FOUND], published_week(request, viewer.building))
    more = max(0, len(found) - MOST_FOUND)
    return show(request, viewer, "find_colleague", grid | {"text": text, "more": more})


def _grid(viewer: Viewer, colleagues: Sequence[Colleague], week: Week) -> dict[str, Any]:
    """A row for each colleague, and in it for each day the runs of periods at one place."""
    days = [list(day) for _date, day in groupby(week.periods, lambda period: period.date)]
    own = viewer.person and Colleague(viewer.person.pk, "", None)
    weeks = weeks_of([*colleagues, own] if own else colleagues, week)
    mine = weeks.pop().places if own else {}
    rows = []
    for each in weeks:
        is_viewer = own is not None and each.colleague.pk == own.pk
        cells = [_runs(each, day, () if is_viewer else mine) for day in days]
        rows.append({"colleague": each.colleague, "is_viewer": is_viewer, "days": cells})
    return {"week": week, "dates": [day[0].date for day in days], "rows": rows}


def _runs(
    week: ColleagueWeek, day: Sequence[DatedPeriod], mine: Container[tuple[dt.date, int]]
) -> list[dict[str, Any]]:
    runs = [(place, list(run)) for place, run in groupby(day, lambda p: week.places.get(p.key))]
    return [
        {"place": place, "periods": run, "together": any(period.key in mine for period in run)}
        for place, run in runs
    ]
