"""Edits that work out new outlines: fill an area, draw a wall, merge two rooms."""

from dataclasses import replace
from itertools import count, product

import numpy as np
import shapely
from shapely import LineString, Point, Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from buildings.editing.edits import Edit, EditError
from buildings.floorplan import FloorPlan, Kind, Space, Wall
from buildings.geometry.primitives.shapes import WALL, drop_slivers, fill_gaps, grow, polygons
from translation import gettext as _

#: Metres. The gaps that filling does not run through, tried in turn: a door, a double door, and
#: for a cupboard that is itself narrower than those, a crack.
GAPS = (1.15, 2.0, 0.4)
#: Metres from the click within which walls are sought: first for a room, which is quick, then
#: for a hall. An area that reaches farther is open to the outside.
REACHES = (12.0, 80.0)
#: Metres to either side of a line that it takes up.
HALF_LINE = 0.01
#: Metres by which a drawn line may stop short of the outline that it is meant to reach.
SHORT_BY = 0.3
#: Square metres. A smaller piece of a room is no room.
SMALLEST_PIECE = 0.5
#: Metres. What is narrower, of a corridor that lost a room, is the wall round that room.
SLIVER = 0.3


def space_at(plan: FloorPlan, floor: str, xy: tuple[float, float]) -> Space:
    """The smallest space at a point, or else the one whose wall it is in."""
    point = Point(xy)
    near = [s for s in plan.spaces if s.floor == floor and s.shape.dwithin(point, SHORT_BY)]
    if not near:
        raise EditError(_("Floor %(floor)s has no room at %(x).1f, %(y).1f.") % _place(floor, xy))
    return min(near, key=lambda space: (space.shape.distance(point), space.shape.area))


def area_around(plan: FloorPlan, floor: str, xy: tuple[float, float]) -> Polygon:
    """The area that walls and other rooms enclose round a point."""
    point = Point(xy)
    drawn = [space for space in plan.spaces if space.floor == floor and not space.derived]
    rooms = [space.shape for space in drawn if space.kind != Kind.CORRIDOR]
    if inside := [shape for shape in rooms if shape.contains(point)]:
        return min(inside, key=lambda shape: shape.area)
    lines = [wall.line for wall in plan.walls if wall.floor == floor]
    lines += [space.shape.boundary for space in drawn]
    lines += [each.outline.boundary for each in plan.floors if each.name == floor and each.outline]
    thick = shapely.buffer(lines, HALF_LINE, cap_style="square", join_style="mitre")
    solids = STRtree([*thick, *rooms])
    for gap, reach in product(GAPS, REACHES):
        window = point.buffer(reach, cap_style="square")
        free = window - shapely.union_all(solids.geometries[solids.query(window)])
        cores = [core for core in polygons(grow(free, -gap / 2)) if core.dwithin(point, gap)]
        for core in sorted(cores, key=point.distance):
            area = next((p for p in polygons(grow(core, gap / 2) & free) if p.covers(point)), None)
            if area and not area.dwithin(window.exterior, gap):
                return area.simplify(HALF_LINE)
    raise EditError(
        _("No walls enclose %(x).1f, %(y).1f on floor %(floor)s. Close the gap with a wall first.")
        % _place(floor, xy)
    )


def without_area(plan: FloorPlan, floor: str, area: Polygon, *, but: str) -> FloorPlan:
    """Take the area of the space numbered `but` out of the drawn corridors that it was part of."""
    for space in plan.spaces:
        is_hall = space.floor == floor and space.kind == Kind.CORRIDOR and not space.derived
        if is_hall and space.room != but and (space.shape & area).area > SMALLEST_PIECE:
            plan = _in_pieces(plan, space, drop_slivers(space.shape - area, SLIVER))
    return plan


def add_wall(plan: FloorPlan, edit: Edit) -> FloorPlan:
    """Add a wall, and split each room that it runs right across. The larger part keeps its name."""
    wall = Wall(floor=edit.floor, line=shapely.remove_repeated_points(LineString(edit.points)))
    if len(set(edit.points)) < 2:
        raise EditError(_("A wall needs two different points."))
    cut = _lengthened(wall.line).buffer(HALF_LINE, cap_style="flat", join_style="mitre")
    for space in plan.spaces:
        if space.floor == edit.floor and not space.derived and space.shape.intersects(cut):
            rest = space.shape - cut
            if len(_pieces(rest)) > 1:
                plan = _in_pieces(plan, space, rest)
    return plan if wall in plan.walls else replace(plan, walls=(*plan.walls, wall))


def merge_spaces(plan: FloorPlan, edit: Edit) -> FloorPlan:
    """Give the first room the ground of the second, and remove the wall and doors between."""
    first, second = (space_at(plan, edit.floor, point) for point in edit.points)
    if first is second:
        return plan
    shape, *apart = polygons(fill_gaps(first.shape | second.shape, WALL))
    if apart:
        raise EditError(
            _("%(first)s and %(second)s on floor %(floor)s share no wall.")
            % {"first": first.room, "second": second.room, "floor": edit.floor}
        )
    merged = replace(first, shape=shape.simplify(HALF_LINE), derived=False)
    between = grow(shape, -2 * HALF_LINE) & grow(first.shape, WALL) & grow(second.shape, WALL)
    walls = [
        replace(wall, line=line)
        for wall in plan.walls
        for line in (_outside(wall.line, between) if wall.floor == edit.floor else [wall.line])
    ]
    doors = [
        replace(door, room=first.room)
        if (door.floor, door.room) == (edit.floor, second.room)
        else door
        for door in plan.doors
        if door.floor != edit.floor or not between.contains(door.point)
    ]
    spaces = [merged if space is first else space for space in plan.spaces if space is not second]
    return replace(plan, spaces=tuple(spaces), walls=tuple(walls), doors=tuple(doors))


def rooms_along(plan: FloorPlan, edit: Edit) -> list[Space]:
    """The rooms that a line through the points enters, in order. Corridors are passed over."""
    if len(set(edit.points)) == 1:
        return [space_at(plan, edit.floor, edit.points[0])]
    line = LineString(edit.points)
    entered = [
        (min(line.project(shapely.points(shapely.get_coordinates(inside)))), at, space)
        for at, space in enumerate(plan.spaces)
        if space.floor == edit.floor and space.kind != Kind.CORRIDOR
        if (inside := line & space.shape).length
    ]
    if not entered:
        place = _place(edit.floor, edit.points[0])
        raise EditError(_("Floor %(floor)s has no room at %(x).1f, %(y).1f.") % place)
    return [entry[2] for entry in sorted(entered)]


def _in_pieces(plan: FloorPlan, space: Space, rest: BaseGeometry) -> FloorPlan:
    """Replace a space by what is left of it. Each further piece gets a number such as 101-2."""
    taken = {other.room for other in plan.spaces if other.floor == space.floor}
    numbers = (room for n in count(2) if (room := f"{space.room}-{n}") not in taken)
    pieces = [
        replace(space, shape=shape, room=next(numbers), name="", capacity=None)
        if at
        else replace(space, shape=shape)
        for at, shape in enumerate(_pieces(rest))
    ]
    doors = [
        replace(door, room="") if (door.floor, door.room) == (space.floor, space.room) else door
        for door in plan.doors
    ]
    spaces = [piece for other in plan.spaces for piece in (pieces if other is space else [other])]
    return replace(plan, spaces=tuple(spaces), doors=tuple(doors))


def _pieces(shape: BaseGeometry) -> list[Polygon]:
    """The largest first. Of equal halves the order is that of position, whatever the rounding."""
    rooms = [p for p in polygons(shape) if p.area >= SMALLEST_PIECE and grow(p, -SLIVER / 2)]
    return sorted(rooms, key=lambda piece: (-round(piece.area, 1), piece.bounds))


def _lengthened(line: LineString) -> LineString:
    points = shapely.get_coordinates(line)
    for end, before in ((0, 1), (-1, -2)):
        outward = points[end] - points[before]
        points[end] += SHORT_BY * outward / np.hypot(*outward)
    return LineString(points)


def _outside(line: LineString, area: BaseGeometry) -> list[LineString]:
    if not line.intersects(area):
        return [line]
    return [part for part in shapely.get_parts(line - area) if part.length]


def _place(floor: str, xy: tuple[float, float]) -> dict[str, object]:
    return {"floor": floor, "x": xy[0], "y": xy[1]}
