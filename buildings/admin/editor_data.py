"""A building as the floor editor's script wants it."""

from collections import defaultdict
from typing import Any

import shapely
from django.urls import reverse

from buildings import store
from buildings.drawing import FACILITY_FILL, KIND_FILLS, long_side_angle
from buildings.floorplan import Kind
from buildings.models import Backdrop, Building, Space
from buildings.revisions import backdrops
from buildings.routing import Unreachable
from buildings.routing.route import ENTRANCE

_VISITS = (Kind.RESTROOM, Kind.LOUNGE, ENTRANCE)


def editor_data(building: Building) -> dict[str, Any]:
    plan, network = store.load(building)
    cut_off = Space.objects.filter(floor__building=building).exclude(why_unreachable="")
    why = {
        (f, r): text for f, r, text in cut_off.values_list("floor__name", "room", "why_unreachable")
    }
    pictures = {
        b.floor_id: b for b in Backdrop.objects.filter(floor__building=building).defer("png")
    }
    return {
        "revision": building.revision,
        # A picture cannot be shown turned.
        "angle": 0 if pictures else long_side_angle(plan),
        "fills": {**KIND_FILLS, "": FACILITY_FILL},
        "guesses": building.guesses,
        "warnings": building.warnings,
        "floors": [
            {
                "name": floor.name,
                "level": floor.level,
                "picture_url": reverse("admin:backdrop", args=[building.pk, floor.pk]),
                "picture": _placed(pictures[floor.pk]) if floor.pk in pictures else None,
            }
            for floor in building.floors.defer("outline")
        ],
        "spaces": [
            _fields(space, "shape")
            | {
                "rings": [list(ring.coords) for ring in shapely.get_rings(space.shape)],
                "centre": space.shape.point_on_surface().coords[0],
                "unreachable": why.get((space.floor, space.room), ""),
            }
            for space in plan.spaces
        ],
        "doors": [
            _fields(door, "point") | {"points": list(door.point.coords)}
            for door in plan.doors
            if not door.removed
        ],
        "paths": [_line(path) for path in plan.paths if not path.derived],
        "segments": [_line(segment) for segment in network.segments if segment.derived],
    }


def route_data(building: Building, office: str) -> dict[str, Any]:
    """The shortest route from a space to the usual facilities, floor by floor."""
    plan, network = store.load(building)
    if all(space.key != office for space in plan.spaces):
        return {"words": "", "lines": {}}
    try:
        route = store.router(building, _VISITS).routes(office)[0]
    except Unreachable as error:
        return {"words": str(error), "lines": {}}
    lines = defaultdict(list)
    for segment in network.segments:
        if segment.id in route.segments and segment.to_floor is None:
            lines[segment.floor].append(list(segment.line.coords))
    return {"words": route.words(), "lines": lines}


def _fields(item: Any, geometry: str) -> dict[str, Any]:
    return {name: value for name, value in vars(item).items() if name != geometry}


def _line(item: Any) -> dict[str, Any]:
    return _fields(item, "line") | {"points": list(item.line.coords)}


def _placed(backdrop: Backdrop) -> dict[str, Any]:
    scale, x, y = backdrops.scale_of(backdrop), backdrop.x, backdrop.y
    return {
        "corners": [(x, y), (x + backdrop.width * scale, y + backdrop.height * scale)],
        "scaled": backdrop.metres_per_pixel is not None,
    }
