"""Draw one floor of a plan as walls, doors, fittings and numbers, in one of several styles."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely
from shapely import LineString, Point, Polygon, affinity, box
from shapely.geometry.base import BaseGeometry

from buildings.floorplan import Door, FloorPlan, Kind, Space

#: Metres.
PARTITION, OUTER_WALL, DOOR, WINDOW, TREAD, GRID = 0.12, 0.3, 0.9, 1.8, 0.28, 7.2


@dataclass(frozen=True, kw_only=True)
class Style:
    #: "double" lines, "solid" fills or "single" lines.
    walls: str = "double"
    swings: bool = True
    furniture: bool = False
    grid: bool = False
    #: Everything is on one layer, and in one pen.
    one_layer: bool = False
    #: What each room is for is written under its number.
    names: bool = True
    #: Degrees anticlockwise.
    rotation: float = 0.0


@dataclass(frozen=True)
class Mark:
    """A line, a filled polygon, or text that is centred on a point."""

    layer: str
    shape: BaseGeometry
    text: str = ""
    height: float = 0.0


def draft(plan: FloorPlan, floor: str, style: Style) -> list[Mark]:
    """The floor's spaces must abut: walls are drawn astride their outlines."""
    spaces = [space for space in plan.spaces if space.floor == floor]
    rooms = [space for space in spaces if space.kind != Kind.CORRIDOR]
    shell = shapely.union_all([_grown(space.shape, 1e-3) for space in spaces]).simplify(0.01)
    doors = [_door_frame(door, spaces) for door in plan.doors if door.floor == floor]
    windows = [] if style.walls == "single" else list(_window_frames(rooms, shell))
    marks = [*_walls(spaces, shell, doors, windows, style)]
    for frame in windows:
        for depth in (-PARTITION / 2, OUTER_WALL / 3, OUTER_WALL):
            marks.append(Mark("window", frame(_line(-WINDOW / 2, -depth, WINDOW / 2, -depth))))
    if style.swings:
        marks += [Mark("door", frame(line)) for frame in doors for line in _swing()]
    for room in rooms:
        door = min(doors, key=lambda frame: room.shape.distance(frame(Point(0, 0.3))))
        marks += _fittings(room, door, style)
        marks += _label(room, door, style)
    if style.grid:
        marks += _grid(shell)
    return [
        replace(
            mark,
            layer="0" if style.one_layer else mark.layer,
            shape=affinity.rotate(mark.shape, style.rotation, origin=(0, 0)),
        )
        for mark in marks
    ]


@dataclass(frozen=True)
class _Frame:
    """Local axes at a point of a wall: x runs along it, and y into the room."""

    origin: Point
    inwards: tuple[float, float]

    def __call__(self, shape: BaseGeometry) -> BaseGeometry:
        (x, y), origin = self.inwards, self.origin
        return affinity.affine_transform(shape, [y, x, -x, y, origin.x, origin.y])


def _frame(point: Point, shape: Polygon) -> _Frame:
    corners = shapely.orient_polygons(shape).exterior.coords
    start, end = min(pairwise(corners), key=lambda edge: LineString(edge).distance(point))
    x, y = np.subtract(end, start) / LineString([start, end]).length
    return _Frame(point, (-y, x))


def _door_frame(door: Door, spaces: list[Space]) -> _Frame:
    beside = [space for space in spaces if space.shape.dwithin(door.point, 0.01)]
    return _frame(door.point, min(beside, key=lambda space: space.kind == Kind.CORRIDOR).shape)


def _window_frames(rooms: list[Space], shell: Polygon) -> Iterator[_Frame]:
    for room in rooms:
        for edge in map(LineString, pairwise(room.shape.exterior.coords)):
            is_outer = shell.boundary.dwithin(edge.centroid, 0.02)
            if is_outer and edge.length > WINDOW + 1 and room.kind != Kind.LIFT:
                yield _frame(edge.centroid, room.shape)


def _walls(
    spaces: list[Space], shell: Polygon, doors: list[_Frame], windows: list[_Frame], style: Style
) -> Iterator[Mark]:
    gaps = shapely.union_all(
        [frame(box(-DOOR / 2, -0.4, DOOR / 2, 0.4)) for frame in doors]
        + [frame(box(-WINDOW / 2, -0.4, WINDOW / 2, 0.4)) for frame in windows]
    )
    if style.walls == "single":
        lines = shapely.union_all([space.shape.boundary for space in spaces], grid_size=1e-3)
        yield from (Mark("wall", line) for line in shapely.line_merge(lines - gaps).geoms)
        return
    inside = shapely.union_all([_grown(space.shape, -PARTITION / 2) for space in spaces])
    for piece in shapely.get_parts(_grown(shell, OUTER_WALL) - inside - gaps):
        drawn = [piece] if style.walls == "solid" else shapely.get_parts(piece.boundary)
        yield from (Mark("wall", shape) for shape in drawn)


def _swing() -> list[LineString]:
    hinge = np.array([-DOOR / 2, PARTITION / 2])
    angles = np.linspace(0, np.pi / 2, 13)
    arc = hinge + DOOR * np.column_stack([np.cos(angles), np.sin(angles)])
    return [LineString(arc), LineString([hinge, arc[-1]])]


def _fittings(room: Space, door: _Frame, style: Style) -> Iterator[Mark]:
    """Drawn in the door's axes, in which the room lies between `left`, `right` and `depth`."""
    (x, y), origin = door.inwards, door.origin
    local = shapely.transform(room.shape, lambda xy: (xy - origin.coords[0]) @ [[y, x], [-x, y]])
    left, _, right, depth = _grown(local, -PARTITION / 2).bounds
    middle = (left + right) / 2
    if room.kind == Kind.STAIRS:
        steps = np.arange(max(depth - 2.9, 1.3), depth - 0.7, TREAD)
        lines = [_line(left, at, middle - 0.1, at) for at in steps]
        lines += [_line(middle + 0.1, at, right, at) for at in steps]
        lines.append(box(middle - 0.1, steps[0], middle + 0.1, steps[-1]).exterior)
        yield from (Mark("stairs", door(line)) for line in lines)
    elif room.kind == Kind.LIFT:
        a, b, c, d = left + 0.2, depth - 2.1, right - 0.2, depth - 0.2
        lines = [box(a, b, c, d).exterior, _line(a, b, c, d), _line(a, d, c, b)]
        yield from (Mark("lift", door(line)) for line in lines)
    elif style.furniture:
        for shape in _furniture(room, left, right, depth):
            yield Mark("furniture", door(shape.exterior))


def _furniture(room: Space, left: float, right: float, depth: float) -> Iterator[Polygon]:
    def seat(x: float, y: float) -> Polygon:
        return Point(x, y).buffer(0.24, quad_segs=4)

    middle = (left + right) / 2
    if room.kind == Kind.OFFICE:
        for x in [middle] if right - left < 4.4 else [middle - 1.1, middle + 1.1]:
            yield box(x - 0.8, depth - 1.1, x + 0.8, depth - 0.3)
            yield seat(x, depth - 1.42)
    elif room.kind == Kind.RESTROOM:
        for x in (middle - 0.8, middle, middle + 0.8):
            yield box(x - 0.22, depth - 0.25, x + 0.22, depth - 0.05)
            yield affinity.scale(seat(x, depth - 0.52), 0.8, 1.1)
    else:
        yield box(middle - 1.3, depth - 1.65, middle + 1.3, depth - 0.85)
        for x in (middle - 0.85, middle, middle + 0.85):
            yield from (seat(x, depth - 0.53), seat(x, depth - 1.97))


def _label(room: Space, door: _Frame, style: Style) -> Iterator[Mark]:
    centre = room.shape.centroid
    if room.kind in (Kind.STAIRS, Kind.LIFT):
        # Clear of the treads and the car.
        centre = affinity.translate(centre, *np.multiply(door.inwards, -1.0))
    elif style.furniture:
        centre = affinity.translate(centre, *np.multiply(door.inwards, -0.5))
    # Text stays level, however the plan is turned.
    up = np.array([np.sin(np.radians(style.rotation)), np.cos(np.radians(style.rotation))])
    yield Mark("text", affinity.translate(centre, *0.2 * up), room.room, 0.34)
    if style.names and room.name:
        yield Mark("text", affinity.translate(centre, *-0.3 * up), room.name, 0.22)


def _grid(shell: Polygon) -> Iterator[Mark]:
    left, bottom, right, top = _grown(shell, 2.5).bounds
    axes = [_line(x, bottom, x, top) for x in np.arange(left + 4, right - 2, GRID)]
    axes += [_line(left, y, right, y) for y in np.arange(bottom + 4, top - 2, GRID)]
    for name, axis in zip("ABCDEFGHJKLMNPQRSTUVWXYZ", axes, strict=False):
        end = axis.interpolate(0)
        yield Mark("grid", axis - end.buffer(0.5))
        yield Mark("grid", end.buffer(0.5).exterior)
        yield Mark("grid", end, name, 0.4)


def _line(*numbers: float) -> LineString:
    return LineString(np.reshape(numbers, (-1, 2)))


def _grown(shape: BaseGeometry, metres: float) -> Polygon:
    return shape.buffer(metres, join_style="mitre")
