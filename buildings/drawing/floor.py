"""Draws one floor as SVG that stands by itself, in a page or in a file."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from django.template.loader import render_to_string
from django.utils.safestring import SafeString

from buildings.drawing.lettering import CHARACTER_WIDTH, Berth, berths, letter, names_in, transform
from buildings.drawing.overlays import Mark, Pin, Points, Trace
from buildings.drawing.palette import KIND_FILLS, fill_of
from buildings.drawing.projection import (
    line_paths,
    once_per_plan,
    outline_paths,
    page_matrix,
    place,
    shapes_by_floor,
)
from buildings.drawing.symbols import ENTRANCE
from buildings.floorplan import FloorPlan, Kind, Space
from buildings.network import Network
from buildings.routing.directions import translate_directions
from buildings.units import METRES_PER_UNIT

_MARGIN_M = 1.0
# A room or two around a close-up, so that a reader can tell where they are.
_SURROUNDINGS_M = 8.0
# The lettering outside the rooms is as tall as the picture's width divided by this.
_LINES_ACROSS, _LINES_ACROSS_CLOSE_UP = 60, 40
# A little less than a real desk, so that neighbours stay apart.
_DESK_M = 0.9


@dataclass(frozen=True)
class _Base:
    """All of a floor that is the same in each drawing of it, in the page's coordinates."""

    #: The largest first, so that a room within another is seen.
    spaces: list[tuple[Space, str, Berth]]
    walls: str
    doors: str
    low: np.ndarray
    high: np.ndarray


def draw_floor(
    plan: FloorPlan,
    floor: str,
    *,
    title: str,
    marks: Mapping[str, Mark] | None = None,
    strokes: Sequence[Trace] = (),
    close_up: bool = False,
    network: Network | None = None,
    units: str = "m",
    underlay: Sequence[Points] = (),
    pins: Sequence[Pin] = (),
) -> SafeString:
    """Draw a floor with its symbols, a scale bar in `units`, and north.

    `marks` are by the key of a space or a desk, and `title` is what a screen reader says in place
    of the picture. A close-up shows only the part around the marks and strokes. With the plan's
    `network`, stairs, lifts and entrances bear the names that directions give them. `underlay` is
    the lines of the drawing that the floor was read from.
    """
    base, matrix, marks = _base(plan, floor), page_matrix(plan), marks or {}
    low, high = base.low, base.high
    if close_up and len(points := _points_of(plan, floor, marks, strokes) @ matrix):
        low = np.maximum(low, points.min(axis=0) - _SURROUNDINGS_M)
        high = np.minimum(high, points.max(axis=0) + _SURROUNDINGS_M)
    text = max(*(high - low), 20) / (_LINES_ACROSS_CLOSE_UP if close_up else _LINES_ACROSS)
    names = names_in(plan, network)
    entrances = _entrances([e[1:] for e in names.entrances if e[0] == floor], matrix, base, text)
    if entrances:
        # Their names stand outside the walls.
        low, high = low - 2 * text * (low <= base.low), high + 2 * text * (high >= base.high)
    (left, top), (right, bottom) = low, high
    paths = line_paths((stroke.points for stroke in strokes), matrix)
    context = {
        "title": title,
        "view_box": f"{left:.2f} {top:.2f} {right - left:.2f} {bottom - top + 3 * text:.2f}",
        "spaces": [_space(s, d, berth, marks, names.shafts) for s, d, berth in base.spaces],
        "base": base,
        "desks": _desks(plan, floor, marks),
        "strokes": zip(paths, strokes, strict=True),
        "entrances": entrances,
        "entrance": ENTRANCE,
        "underlay": "".join(line_paths(underlay, matrix)),
        "pins": [(transform(x, y, text / 10), p) for p in pins for x, y in [p.point @ matrix]],
        "foot": transform(left, bottom, text / 10),
        **_scale_bar((right - left) / 5, units, text),
        "foot_width": round(10 * (right - left) / text, 1),
        "north": round(math.degrees(math.atan2(matrix[1, 0], -matrix[1, 1])), 1),
        "surveyed": plan.anchor is not None,
    }
    return render_to_string("buildings/floor.svg", context)


@once_per_plan
def _base(plan: FloorPlan, floor: str) -> _Base:
    matrix = page_matrix(plan)
    spaces = sorted((s for s in plan.spaces if s.floor == floor), key=lambda s: -s.shape.area)
    placed = place((space.shape for space in spaces), matrix)
    free = place((_clear_of_desks(plan, space) for space in spaces), matrix)
    points = shapely.get_coordinates(shapes_by_floor(plan)[floor])
    points = points @ matrix if len(points) else np.zeros((1, 2))
    doors = (d.point.coords for d in plan.doors if d.floor == floor and not d.removed)
    walls = (wall.line.coords for wall in plan.walls if wall.floor == floor)
    return _Base(
        spaces=list(zip(spaces, outline_paths(placed), berths(free), strict=True)),
        walls="".join(line_paths(walls, matrix)),
        doors="".join(f"{path}h0" for path in line_paths(doors, matrix)),
        low=points.min(axis=0) - _MARGIN_M,
        high=points.max(axis=0) + _MARGIN_M,
    )


def _clear_of_desks(plan: FloorPlan, space: Space) -> shapely.Geometry:
    """The widest place in a room where its number hides no desk."""
    desks = [d.point for d in plan.desks if (d.floor, d.room) == (space.floor, space.room)]
    if not desks:
        return space.shape
    free = shapely.make_valid(space.shape) - shapely.MultiPoint(desks).buffer(_DESK_M * 0.7)
    if free.is_empty or free.geom_type not in ("Polygon", "MultiPolygon"):
        return space.shape
    radius = shapely.maximum_inscribed_circle(free, _DESK_M / 10)
    return shapely.Point(radius.coords[0]).buffer(radius.length)


def _points_of(
    plan: FloorPlan, floor: str, marks: Mapping[str, Mark], strokes: Sequence[Trace]
) -> np.ndarray:
    shapes = [s.shape for s in plan.spaces if s.floor == floor and s.key in marks]
    shapes += [d.point for d in plan.desks if d.floor == floor and d.key in marks]
    return np.vstack([shapely.get_coordinates(shapes), *(stroke.points for stroke in strokes)])


def _space(
    space: Space, outline: str, berth: Berth, marks: Mapping[str, Mark], shafts: Mapping[str, str]
) -> dict[str, Any]:
    mark = marks.get(space.key)
    text = translate_directions(shafts[space.key]) if space.key in shafts else space.room
    pictogram, pictogram_at, text_at = letter(space, berth, text)
    tip = " ".join(filter(None, [space.room, space.name]))
    return {
        "d": outline,
        "mark": mark,
        "tip": f"{tip}: {mark.note}" if mark and mark.note else tip,
        "fill": mark.fill if mark else fill_of(space.kind),
        "text": text,
        "text_at": text_at,
        "pictogram": pictogram,
        "pictogram_at": pictogram_at,
    }


def _desks(plan: FloorPlan, floor: str, marks: Mapping[str, Mark]) -> list[dict[str, Any]]:
    drawn, matrix = [], page_matrix(plan)
    for desk in (desk for desk in plan.desks if desk.floor == floor):
        mark, (x, y) = marks.get(desk.key), np.array(desk.point.coords[0]) @ matrix
        # The room's number stands in the room already.
        label = desk.name.removeprefix(f"{desk.room}-")
        plain = KIND_FILLS[Kind.OTHER if desk.closed else Kind.CORRIDOR]
        drawn.append(
            {
                "at": transform(x, y, _DESK_M / 20),
                "desk": desk,
                "label": label,
                "mark": mark,
                "fill": mark.fill if mark else plain,
                "size": round(min(10, 19 / (len(label) * CHARACTER_WIDTH or 1)), 1),
            }
        )
    return drawn


def _entrances(
    entrances: Sequence[tuple[float, float, str]], matrix: np.ndarray, base: _Base, text: float
) -> list[dict[str, str]]:
    """Each name runs along the nearest side of the picture, unless it would cover another."""
    drawn = []
    taken: list[shapely.Polygon] = []
    for *point, stored in entrances:
        name, here = translate_directions(stored), np.array(point) @ matrix
        side = int(np.argmin([*(here - base.low), *(base.high - here)]))
        outward, along = side % 2, 1 - side % 2
        at, half = here.copy(), np.full(2, text / 2)
        at[outward] += text * (-1.7 if side < 2 else 1.7)
        half[along] *= len(name) * CHARACTER_WIDTH
        at[along] = np.clip(
            at[along], base.low[along] + half[along], base.high[along] - half[along]
        )
        box = shapely.box(*(at - half), *(at + half))
        free = not any(box.intersects(other) for other in taken)
        taken += [box] if free else []
        drawn.append(
            {
                "name": name,
                "at": transform(here[0], here[1], text * 1.6 / 20),
                "text_at": transform(at[0], at[1], text / 10, -90 * along) if free else "",
            }
        )
    return drawn


def _scale_bar(most: float, units: str, text: float) -> dict[str, Any]:
    """The longest round length up to `most` metres."""
    unit = METRES_PER_UNIT[units]
    power = 10 ** math.floor(math.log10(most / unit))
    length = next(power * each for each in (5, 2, 1) if power * each <= most / unit)
    return {"bar": round(10 * length * unit / text, 2), "bar_words": f"{length:g} {units}"}
