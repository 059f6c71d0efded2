"""The week of a building, floor or team, and the floor plan of one period."""

import datetime as dt
from itertools import groupby
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from buildings.drawing import draw_key
from buildings.models import Building
from scheduling.attendance.cohort_drawing import draw_offices
from scheduling.attendance.cohorts import Cohort, cohorts_seen_by
from scheduling.attendance.occupancy import Fullness, Occupancy, how_full, limits_during, who_is_in
from scheduling.models import Team
from scheduling.pages.access import NoSuchPage, building_page, chosen_week, show
from scheduling.planning.limits import Desks
from scheduling.privacy.visibility import Viewer
from scheduling.publishing.days_off import shut_days
from scheduling.slots.weeks import DatedPeriod, Week, dated_period, nearest_published_day


class _Entry(NamedTuple):
    period: DatedPeriod
    fullness: Fullness
    cohort: Cohort | None = None


@building_page
def calendar(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    building = viewer.building
    week = chosen_week(request, building, nearest_published_day(building, building.today()))
    floors, teams = _floor_names(building), list(building.teams.all())
    floor, team = _chosen_floor(request, floors), _chosen_team(request, teams)
    context: dict[str, Any] = {
        "week": week,
        "floors": floors,
        "teams": teams,
        "floor": floor,
        "team": team,
    }
    if not week.periods:
        nearest = nearest_published_day(building, week.first)
        if nearest and nearest not in week:
            context["nearest"] = Week.containing(building, nearest)
    elif floor is None and team is None:
        context |= _head_counts(week)
    else:
        context |= _names(viewer, week, floor, team)
    return show(request, viewer, "calendar", context)


def _head_counts(week: Week) -> dict[str, Any]:
    occupancies = how_full(week.periods)
    return {
        "days": _days(week, [_Entry(each.period, each.building) for each in occupancies]),
        "rows": [
            (name, [(each.period, each.floors[name]) for each in occupancies])
            for name in occupancies[0].floors
        ],
    }


def _names(viewer: Viewer, week: Week, floor: str | None, team: Team | None) -> dict[str, Any]:
    slots = who_is_in(week.building, week.first, week.last, floor=floor, team=team)
    cohorts = cohorts_seen_by(viewer, slots)
    limits = limits_during(week.periods, Desks.of(week.building))
    entries = []
    for period in week.periods:
        cohort = cohorts[period.key]
        limit = limits[period.rota].floors.get(floor) if floor and not team else None
        entries.append(_Entry(period, Fullness(len(cohort), limit), cohort))
    return {"days": _days(week, entries)}


def _days(week: Week, entries: list[_Entry]) -> list[dict[str, Any]]:
    shut = shut_days(week.building, week.first, week.last)
    return [
        {"date": date, "shut": date in shut, "why": shut.get(date), "periods": list(group)}
        for date, group in groupby(entries, key=lambda entry: entry.period.date)
    ]


@building_page
def period(request: HttpRequest, viewer: Viewer, date: dt.date, part: int) -> HttpResponse:
    building = viewer.building
    week = Week.containing(building, date)
    dated = dated_period(building, date, part)
    floors = _floor_names(building)
    if dated is None or not floors:
        raise NoSuchPage(_("The published rota has no such period."))
    (occupancy,) = how_full([dated])
    slots = dated.slots()
    own = slots.filter(person=viewer.person) if viewer.person else slots.none()
    floor = _chosen_floor(request, floors) or _likeliest_floor(viewer, occupancy, floors)
    here = slots.filter(allocation__floor=floor)
    rooms = dict.fromkeys(here.values_list("allocation__room", flat=True), _("in use"))
    title = _("Plan of floor %(floor)s, with the offices in use") % {"floor": floor}
    routes = (slots if viewer.manages else own).values_list("allocation__route_lines", flat=True)
    context = {
        "week": week,
        "period": dated,
        "earlier": next((p for p in reversed(week.periods) if p.key < dated.key), None),
        "later": next((p for p in week.periods if p.key > dated.key), None),
        "floor": floor,
        "floors": floors,
        "fullness": occupancy.floors.get(floor),
        "cohort": cohorts_seen_by(viewer, here)[dated.key],
        "drawing": draw_offices(building, floor, rooms, routes, title=title),
        "key": draw_key(),
        "has_route": bool(routes),
    }
    return show(request, viewer, "period", context)


def _floor_names(building: Building) -> list[str]:
    return list(building.floors.values_list("name", flat=True))


def _chosen_floor(request: HttpRequest, floors: list[str]) -> str | None:
    name = request.GET.get("floor") or None
    if name is not None and name not in floors:
        raise NoSuchPage(_("This building has no such floor."))
    return name


def _likeliest_floor(viewer: Viewer, occupancy: Occupancy, floors: list[str]) -> str:
    """The viewer's own, or else the lowest with someone on it."""
    if viewer.person and viewer.person.office:
        return viewer.person.office.floor.name
    in_use = {name for name, fullness in occupancy.floors.items() if fullness.people}
    return next((name for name in floors if name in in_use), floors[0])


def _chosen_team(request: HttpRequest, teams: list[Team]) -> Team | None:
    chosen = request.GET.get("team")
    team = next((team for team in teams if str(team.pk) == chosen), None)
    if chosen and team is None:
        raise NoSuchPage(_("This building has no such team."))
    return team
