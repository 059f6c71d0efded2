"""A building as the floor editor's script wants it."""

from collections import defaultdict
from typing import Any

import shapely
from django.urls import reverse
from django.utils.translation import gettext as _

from buildings import store
from buildings.drawing import FACILITY_FILL, KIND_FILLS, long_side_angle
from buildings.drawing.symbols import PICTOGRAMS
from buildings.editing import EditError, Operation, apply_edits, parse_edits
from buildings.floorplan import FloorPlan, Kind
from buildings.models import Backdrop, Building, Space, Underlay
from buildings.revisions import backdrops
from buildings.routing import Unreachable
from buildings.routing.route import ENTRANCE
from buildings.units import METRES_PER_UNIT, in_units

_VISITS = (Kind.RESTROOM, Kind.LOUNGE, ENTRANCE)
#: Outlines that are worked out while the request waits, between one save and the next.
MOST_TRIED = 100


def editor_data(building: Building) -> dict[str, Any]:
    plan, network = store.load(building)
    cut_off = Space.objects.filter(floor__building=building).exclude(why_unreachable="")
    why = {
        (f, r): text for f, r, text in cut_off.values_list("floor__name", "room", "why_unreachable")
    }
    pictures = {
        b.floor_id: b for b in Backdrop.objects.filter(floor__building=building).defer("png")
    }
    underlays = Underlay.objects.filter(floor__building=building)
    drawn, units = set(underlays.values_list("floor", flat=True)), building.units
    doubts = sorted(building.doubts, key=lambda doubt: -doubt["offices"])
    return {
        "revision": building.revision,
        # A picture cannot be shown turned.
        "angle": 0 if pictures else long_side_angle(plan),
        "fills": {**KIND_FILLS, "": FACILITY_FILL},
        "pictograms": {kind: [each.colour, each.path] for kind, each in PICTOGRAMS.items()},
        "unit": {"name": units, "metres": METRES_PER_UNIT[units]},
        "guesses": [in_units(sentence, units) for sentence in building.guesses],
        "warnings": [in_units(sentence, units) for sentence in building.warnings],
        "doubts": [doubt | {"text": in_units(doubt["text"], units)} for doubt in doubts],
        "floors": [
            {
                "name": floor.name,
                "level": floor.level,
                "picture_url": reverse("admin:backdrop", args=[building.pk, floor.pk]),
                "picture": _placed(pictures[floor.pk]) if floor.pk in pictures else None,
                "drawing_url": floor.pk in drawn
                and reverse("admin:underlay", args=[building.pk, floor.pk]),
            }
            for floor in building.floors.defer("outline")
        ],
        **_outlines(plan, {place: in_units(text, units) for place, text in why.items()}),
        "desks": [
            _fields(desk, "point")
            | {"points": list(desk.point.coords), "unreachable": desk.key not in network.access}
            for desk in plan.desks
        ],
        "paths": [_line(path) for path in plan.paths if not path.derived],
        "segments": [_line(segment) for segment in network.segments if segment.derived],
    }


def tried(building: Building, edits: Any) -> dict[str, Any]:
    """The rooms, doors and walls as they would be after these edits. Nothing is stored."""
    parsed = parse_edits(edits)
    if sum(edit.op == Operation.FILL_SPACE for edit in parsed) > MOST_TRIED:
        raise EditError(_("Save your changes before you make more rooms."))
    edited = apply_edits(store.load(building)[0], parsed)
    return _outlines(edited.plan, {}) | {"next_number": edited.next_number}


def route_data(building: Building, office: str) -> dict[str, Any]:
    """The shortest route from a space to the usual facilities, floor by floor."""
    plan, network = store.load(building)
    if all(space.key != office for space in plan.spaces):
        return {"words": "", "lines": {}}
    try:
        route = store.router(building, _VISITS).routes(office)[0]
    except Unreachable as error:
        return {"words": in_units(str(error), building.units), "lines": {}}
    lines = defaultdict(list)
    for segment in network.segments:
        if segment.id in route.segments and segment.to_floor is None:
            lines[segment.floor].append(list(segment.line.coords))
    return {"words": route.words(), "lines": lines}


def _outlines(plan: FloorPlan, why_unreachable: dict[tuple[str, str], str]) -> dict[str, Any]:
    return {
        "spaces": [
            _fields(space, "shape")
            | {
                "rings": [list(ring.coords) for ring in shapely.get_rings(space.shape)],
                "centre": space.shape.point_on_surface().coords[0],
                "unreachable": why_unreachable.get((space.floor, space.room), ""),
            }
            for space in plan.spaces
        ],
        "doors": [
            _fields(door, "point") | {"points": list(door.point.coords)}
            for door in plan.doors
            if not door.removed
        ],
        "walls": [_line(wall) for wall in plan.walls],
    }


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
