"""Draws the whole building: its floors one above another, seen from the front and above."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from django.template.loader import render_to_string
from django.utils.html import format_html_join
from django.utils.safestring import SafeString

from buildings.drawing.overlays import Mark, Trace
from buildings.drawing.palette import fill_of
from buildings.drawing.projection import (
    line_path,
    line_paths,
    once_per_plan,
    outline_paths,
    page_matrix,
    place,
    shapes_by_floor,
)
from buildings.floorplan import FloorPlan, Kind, Way, space_key
from buildings.network import Network

# The rest are pixels of a picture that is about this large in all.
_WIDTH, _HEIGHT = 660, 600
#: Beside each tower, for the names of its floors.
_CAPTIONS = 90
_MARGIN, _GAP, _SLAB = 4, 20, 3
#: A floor's caption needs this much, however thin the floor.
_LEAST_PITCH = 50
_MOST_TOWERS, _FLOORS_A_TOWER = 3, 12
#: A floor's depth is foreshortened to a share between these. Flatter, its rooms merge.
_FLATTEST, _STEEPEST = 0.21, 0.55
#: How far the back of a floor lies to the right of its front, as a share of its depth.
_SLANT = 0.45
#: Rooms with no more than a wall between them, in metres, stand on one slab.
_WALL_M = 0.4
#: Of a desk's block, in metres: larger than life, to be seen.
_DESK_M = 1.4
#: A room with no more desks than this is raised as a whole when one of them is marked.
_FEW_DESKS = 3


@dataclass(frozen=True)
class Tower:
    """Some consecutive floors. Each takes an equal share of the picture's height."""

    #: Their names, from the top.
    floors: list[str]
    picture: SafeString


@dataclass(frozen=True)
class _View:
    matrix: np.ndarray
    #: The names of each tower's floors, from the lowest.
    towers: list[list[str]]
    #: Where a floor's origin lies within its share of the picture.
    origin: np.ndarray
    width: float
    pitch: float

    @property
    def block(self) -> float:
        """The height of an occupied office."""
        return min(5.0, self.pitch / 22)


def draw_stack(
    plan: FloorPlan,
    network: Network,
    *,
    title: str,
    marks: Mapping[str, Mark] | None = None,
    strokes: Mapping[str, Sequence[Trace]] | None = None,
) -> list[Tower]:
    """Draw every floor, with marked places raised and `strokes`, by floor, along the ground.

    No floor hides another. A tall building is cut into towers that stand side by side, the lowest
    floors first. Stairs are zigzags between the floors, and lifts straight lines.
    """
    if not plan.floors:
        return []
    view, towers = _view(plan), []
    for names in view.towers:
        floors = [
            {
                "at": f"{view.origin[0]:.1f} {view.origin[1] + view.pitch * row:.1f}",
                **_ground(plan, name),
                "lines": _lines((strokes or {}).get(name, ()), view),
                "blocks": _blocks(plan, name, marks or {}),
                "flights": _flights(plan, network)[name],
            }
            for name, row in zip(names, reversed(range(len(names))), strict=True)
        ]
        width, height = f"{view.width:.0f}", f"{view.pitch * len(names):.0f}"
        context = {"title": title, "width": width, "height": height, "floors": floors}
        towers.append(Tower(names[::-1], render_to_string("buildings/stack.svg", context)))
    return towers


@once_per_plan
def _view(plan: FloorPlan) -> _View:
    """The largest floors that fit, as steeply as there is room for."""
    shapes = [slab for each in _slabs(plan).values() for slab in each]
    points = shapely.get_coordinates(shapes) if shapes else np.zeros((1, 2))
    points = points @ page_matrix(plan)
    slanted = points @ [[1, 0], [-_SLANT, 1]]
    length, depth = np.maximum(np.ptp(slanted, axis=0), 1)
    names = [floor.name for floor in sorted(plan.floors, key=lambda floor: floor.level)]

    count = min(_MOST_TOWERS, math.ceil(len(names) / _FLOORS_A_TOWER))
    rows = math.ceil(len(names) / count)
    room = max(_LEAST_PITCH, _HEIGHT / rows) - _GAP
    across = (_WIDTH + _CAPTIONS) / count - _CAPTIONS - 2 * _MARGIN
    scale = min(across / length, room / (depth * _FLATTEST))
    squash = min(_STEEPEST, room / (depth * scale))
    matrix = np.array([[scale, 0], [-_SLANT * scale, squash * scale]])
    pitch = round(max(_LEAST_PITCH, depth * scale * squash + _GAP))
    width = math.ceil(length * scale + 2 * _MARGIN)
    low, high = (points @ matrix).min(axis=0), (points @ matrix).max(axis=0)
    return _View(
        matrix=page_matrix(plan) @ matrix,
        towers=[names[first : first + rows] for first in range(0, len(names), rows)],
        origin=np.array([width, pitch + _SLAB]) / 2 - (low + high) / 2,
        width=width,
        pitch=pitch,
    )


@once_per_plan
def _slabs(plan: FloorPlan) -> dict[str, np.ndarray]:
    """By floor, the pieces of ground that its rooms and paths stand on."""
    slabs = {}
    for floor, shapes in shapes_by_floor(plan).items():
        grown = shapely.buffer(shapes, _WALL_M, join_style="mitre")
        slabs[floor] = shapely.get_parts(shapely.union_all(grown).simplify(_WALL_M / 2))
    return slabs


@once_per_plan
def _ground(plan: FloorPlan, floor: str) -> dict[str, Any]:
    """The slab with its edge, and the rooms as one path for each colour."""
    matrix = _view(plan).matrix
    slabs = place(_slabs(plan).get(floor, ()), matrix)
    spaces = [s for s in plan.spaces if s.floor == floor and s.kind != Kind.CORRIDOR]
    rooms: dict[str, str] = defaultdict(str)
    outlines = outline_paths(place((space.shape for space in spaces), matrix), decimals=1)
    for space, outline in zip(spaces, outlines, strict=True):
        rooms[fill_of(space.kind)] += outline
    return {
        "slab": "".join(outline_paths(slabs, decimals=1)),
        "edge": "".join(_sides(slab, _SLAB) for slab in slabs),
        "rooms": list(rooms.items()),
    }


def _sides(polygon: shapely.Polygon, height: float) -> str:
    """The faces of a prism that hang down from the edges which a viewer sees."""
    rings = shapely.get_rings(shapely.orient_polygons(polygon))
    return "".join(
        f"{line_path([a, b, (b[0], b[1] + height), (a[0], a[1] + height)], decimals=1)}Z"
        for ring in rings
        for a, b in pairwise(ring.coords)
        if b[0] < a[0]
    )


@once_per_plan
def _prisms(plan: FloorPlan, floor: str) -> list[tuple[str, str, str, str]]:
    """Each place that can be marked, from the back: its key, name, top and sides."""
    view = _view(plan)
    spaces = [s for s in plan.spaces if s.floor == floor and s.kind != Kind.CORRIDOR]
    desks = [desk for desk in plan.desks if desk.floor == floor]
    shapes = [space.shape for space in spaces]
    shapes += [desk.point.buffer(_DESK_M / 2, quad_segs=2) for desk in desks]
    tops = shapely.transform(place(shapes, view.matrix), lambda xy: xy - [0, view.block])
    names: list[tuple[str, str]] = [(space.key, space.room) for space in spaces]
    names += [(desk.key, desk.name) for desk in desks]
    paths = outline_paths(tops, decimals=1)
    bounds = shapely.bounds(tops).reshape(-1, 4).round(1)
    return [
        (*names[index], paths[index], _sides(tops[index], view.block))
        for index in map(int, np.lexsort((bounds[:, 0], bounds[:, 3])))
    ]


def _blocks(plan: FloorPlan, floor: str, marks: Mapping[str, Mark]) -> SafeString:
    """There may be a thousand, which a template's loop would take too long over."""
    marks = dict(marks)
    for desk, room in _desks_of_small_rooms(plan, floor).items():
        if mark := marks.pop(desk, None):
            notes = (each.note for each in (marks.get(room), mark) if each and each.note)
            marks[room] = Mark(", ".join(notes), mark.fill)
    blocks = (
        (f"{name}: {mark.note}" if mark.note else name, sides, mark.fill, top, _lit(mark.fill))
        for key, name, top, sides in (_prisms(plan, floor) if marks else ())
        if (mark := marks.get(key))
    )
    block = (
        '<g class="marked"><title>{}</title><path d="{}" fill="{}"/><path d="{}" fill="{}"/></g>'
    )
    return format_html_join("", block, blocks)


@once_per_plan
def _desks_of_small_rooms(plan: FloorPlan, floor: str) -> dict[str, str]:
    """The key of each one's room, by its own."""
    desks = [desk for desk in plan.desks if desk.floor == floor and desk.room]
    sizes = Counter(desk.room for desk in desks)
    return {d.key: space_key(floor, d.room) for d in desks if sizes[d.room] <= _FEW_DESKS}


@cache
def _lit(colour: str) -> str:
    """A quarter of the way to white, for a face that is turned to the sky."""
    return "#" + bytes((3 * part + 255) // 4 for part in bytes.fromhex(colour[1:])).hex()


def _lines(strokes: Sequence[Trace], view: _View) -> list[tuple[str, str, str]]:
    """One path for each look. Lines are thinner here than on a floor plan, as all else is."""
    looks = defaultdict(list)
    for stroke in strokes:
        looks[stroke.colour, stroke.width].append(stroke.points)
    thinner = min(0.8, view.pitch / 130)
    return [
        (colour, f"{width * thinner:.1f}", "".join(line_paths(lines, view.matrix, decimals=1)))
        for (colour, width), lines in looks.items()
    ]


@once_per_plan
def _flights(plan: FloorPlan, network: Network) -> dict[str, list[dict[str, Any]]]:
    """By floor, the ways up from it. At the top of a tower they end at the picture's edge."""
    view = _view(plan)
    rows = {name: row for row, name in enumerate(name for tower in view.towers for name in tower)}
    flights: dict[str, list[dict[str, Any]]] = {name: [] for name in rows}
    for segment in network.segments:
        if segment.to_floor is None or segment.closed:
            continue
        ends = np.array([segment.line.coords[0], segment.line.coords[-1]]) @ view.matrix
        (lower, foot), (upper, head) = sorted(
            zip((segment.floor, segment.to_floor), ends, strict=True), key=lambda end: rows[end[0]]
        )
        storeys = rows[upper] - rows[lower]
        turns = 1 if segment.way == Way.LIFT else max(1, storeys) * round(view.pitch / 9)
        points = np.linspace(foot, head - [0, storeys * view.pitch], turns + 1)
        points[1:-1, 0] += view.block * 0.8 * (-1) ** np.arange(turns - 1)
        path = line_path(points.tolist(), decimals=1)
        flights[lower].append({"d": path, "lift": turns == 1, "assumed": segment.assumed})
    return flights
