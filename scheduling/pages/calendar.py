"""The week of a building, floor or team, and the floor plan of one period."""

import datetime as dt
from itertools import groupby
from typing import Any, NamedTuple

from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from buildings.drawing import OWN_FILL, Mark, Trace, draw_key, shade_key, shaded_by_load
from buildings.models import Building
from scheduling.attendance.cohort_drawing import draw_places, place_key, walkers
from scheduling.attendance.cohorts import Cohort, cohorts_seen_by
from scheduling.attendance.fullness import against_rules, at_most, most_allowed
from scheduling.attendance.occupancy import Fullness, Occupancy, how_full, who_is_in
from scheduling.models import Team
from scheduling.models.slot import placed
from scheduling.pages.access import NoSuchPage, building_page, published_week, show
from scheduling.privacy.visibility import Viewer
from scheduling.publishing.days_off import shut_days
from scheduling.slots.weeks import DatedPeriod, Week, dated_period, nearest_published_day

_PLACE = ("floor", "room", "desk_name")


class _Entry(NamedTuple):
    period: DatedPeriod
    fullness: Fullness
    cohort: Cohort | None = None


@building_page
def calendar(request: HttpRequest, viewer: Viewer) -> HttpResponse:
    building = viewer.building
    week = published_week(request, building)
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
    occupancies = list(map(against_rules, how_full(week.periods)))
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
    limits = {rota: most_allowed(rota)[1] for rota in {period.rota for period in week.periods}}
    entries = []
    for period in week.periods:
        cohort = cohorts[period.key]
        limit = limits[period.rota].get(floor) if floor and not team else None
        entries.append(_Entry(period, at_most(len(cohort), limit), cohort))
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
    occupancy = against_rules(*how_full([dated]))
    slots = dated.slots()
    own = slots.filter(person=viewer.person) if viewer.person else slots.none()
    own_place = own.values_list(*map(placed, _PLACE)).first()
    floor = _chosen_floor(request, floors) or _likeliest_floor(viewer, own_place, occupancy, floors)
    here = slots.on_floor(floor)
    places = here.values_list(*map(placed, _PLACE))
    marks = {place_key(*place): Mark(_("in use")) for place in places}
    if own_place:
        marks[place_key(*own_place)] = Mark(_("your place"), OWN_FILL, focus=True)
    title = _("Plan of floor %(floor)s, with the offices in use") % {"floor": floor}
    routes = (slots if viewer.manages else own).values_list(placed("route_lines"), flat=True)
    stretches = walkers(routes)[floor]
    most = max(stretches.values(), default=0)
    lines = shaded_by_load(stretches, most) if viewer.manages else list(map(Trace, stretches))
    context = {
        "week": week,
        "period": dated,
        "earlier": next((p for p in reversed(week.periods) if p.key < dated.key), None),
        "later": next((p for p in week.periods if p.key > dated.key), None),
        "floor": floor,
        "floors": floors,
        "fullness": occupancy.floors.get(floor),
        "cohort": cohorts_seen_by(viewer, here)[dated.key],
        "drawing": draw_places(building, floor, marks, lines, title=title),
        "key": draw_key(),
        "is_here": own_place and own_place[0] == floor,
        "has_route": bool(lines),
        "shades": shade_key(most) if viewer.manages else (),
    }
    return show(request, viewer, "period", context)


def _floor_names(building: Building) -> list[str]:
    return list(building.floors.values_list("name", flat=True))


def _chosen_floor(request: HttpRequest, floors: list[str]) -> str | None:
    name = request.GET.get("floor") or None
    if name is not None and name not in floors:
        raise NoSuchPage(_("This building has no such floor."))
    return name


def _likeliest_floor(
    viewer: Viewer, own_place: tuple[str, ...] | None, occupancy: Occupancy, floors: list[str]
) -> str:
    """The viewer's own, or else the lowest with someone on it."""
    if own_place and own_place[0] in floors:
        return own_place[0]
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
