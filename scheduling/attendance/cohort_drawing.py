"""Draws a cohort on a floor: the occupied offices and their routes."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping

from django.utils.safestring import SafeString

from buildings import store
from buildings.drawing import Mark, Stroke, draw_floor
from buildings.floorplan import space_key
from buildings.models import Building
from scheduling.models import Allocation

RouteLines = Mapping[str, list[list[list[float]]]]


def draw_cohort(
    building: Building, floor: str, cohort: Iterable[Allocation], *, title: str
) -> SafeString:
    """With names and every route, so for the committee only."""
    names, routes = defaultdict(list), []
    for allocation in cohort:
        routes.append(allocation.route_lines)
        if allocation.floor == floor:
            names[allocation.room].append(allocation.person.name)
    notes = {room: ", ".join(filter(None, people)) for room, people in names.items()}
    return draw_offices(building, floor, notes, routes, title=title)


def draw_offices(
    building: Building,
    floor: str,
    notes: Mapping[str, str],
    routes: Iterable[RouteLines],
    *,
    title: str,
    close_up: bool = False,
) -> SafeString:
    """Marks the rooms that have `notes`. A stretch is drawn thicker the more people walk it."""
    walkers = Counter(tuple(map(tuple, line)) for lines in routes for line in lines.get(floor, ()))
    return draw_floor(
        store.load(building)[0],
        floor,
        title=title,
        close_up=close_up,
        marks={space_key(floor, room): Mark(note) for room, note in notes.items()},
        strokes=[Stroke(line, width=round(1 + count**0.5, 1)) for line, count in walkers.items()],
    )
