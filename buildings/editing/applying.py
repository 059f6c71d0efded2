"""Applies edits to a plan. One that is in the plan already changes nothing."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import islice
from math import dist

import shapely
from shapely import LineString, Point, Polygon

from buildings.editing import desks, reshaping
from buildings.editing.edits import Edit, EditError, Operation
from buildings.editing.numbering import count_from
from buildings.floorplan import Door, Floor, FloorPlan, Kind, Path, Space, space_key
from buildings.geometry.adjacency.doorways import SAME_DOOR
from buildings.geometry.graph.rules import ALONG, LINK_REACH, TOLERANCES
from buildings.importers.limits import MOST_FLOORS
from translation import gettext as _

#: Square metres. Anything smaller is a slip of the mouse.
SMALLEST_ROOM = 0.25
#: Two outlines that share more than this part of their joint area are one room.
SAME_ROOM = 0.8
#: Metres by which two copies of a drawn line may differ.
SAME_LINE = 0.05
# Derived spaces are worked out again, so one that is edited must become the user's own.
_ADOPTED = {"derived": False}
#: Metres. A length between points closer than this would set the scale by chance.
SHORTEST_MEASURE = 0.05
#: The operations that are functions from one plan to the next.
_TRANSFORMS: dict[Operation, Callable[[FloorPlan, Edit], FloorPlan]] = {
    Operation.ADD_WALL: reshaping.add_wall,
    Operation.MERGE_SPACES: reshaping.merge_spaces,
    Operation.ADD_DESKS: desks.add_desks,
    Operation.MOVE_DESK: desks.move_desk,
    Operation.DELETE_DESKS: desks.delete_desks,
}


class Edited:
    """A plan being edited. Each public method is the operation of its name."""

    _doors: list[Door]
    _paths: list[Path]

    def __init__(self, plan: FloorPlan) -> None:
        self._load(plan)
        #: For each renumbered space, by its new key, the key that it had at first.
        self.renumbered: dict[str, str] = {}
        #: Likewise for each renamed desk.
        self.renamed_desks: dict[str, str] = {}
        #: Why each edit that was passed over did not fit.
        self.skipped: list[str] = []
        #: The number that would follow the last row that was numbered, or "".
        self.next_number = ""

    @property
    def plan(self) -> FloorPlan:
        floors = self._floors
        return replace(
            self._plan,
            floors=tuple(sorted(floors.values(), key=lambda floor: floor.level)),
            spaces=tuple(space for space in self._spaces.values() if space.floor in floors),
            doors=tuple(door for door in self._doors if door.floor in floors),
            paths=tuple(p for p in self._paths if {p.floor, p.to_floor or p.floor} <= set(floors)),
            labels=tuple(label for label in self._plan.labels if label.floor in floors),
            walls=tuple(wall for wall in self._plan.walls if wall.floor in floors),
            desks=tuple(desk for desk in self._plan.desks if desk.floor in floors),
        )

    def apply(self, edit: Edit) -> None:
        if edit.op != Operation.ADD_FLOOR:
            for floor in filter(None, (edit.floor, edit.to_floor)):
                if floor not in self._floors:
                    raise EditError(_("There is no floor %(floor)s.") % {"floor": floor})
        if edit.op in _TRANSFORMS:
            self._load(_TRANSFORMS[edit.op](self.plan, edit))
        elif edit.op == Operation.SET_SCALE and dist(*edit.points) < SHORTEST_MEASURE:
            raise EditError(_("Choose two points that are well apart."))
        elif not edit.op.reads_again and edit.op != Operation.SETTLE_DOUBT:
            getattr(self, edit.op)(edit)

    def add_floor(self, edit: Edit) -> None:
        if len(self._floors) >= MOST_FLOORS:
            raise EditError(
                _("A building may have at most %(most_floors)s floors.")
                % {"most_floors": MOST_FLOORS}
            )
        above = max((floor.level for floor in self._floors.values()), default=-1) + 1
        floor = Floor(name=edit.floor, level=edit.values.get("level", above))
        self._floors.setdefault(floor.name, floor)

    def delete_floor(self, edit: Edit) -> None:
        if len(self._floors) == 1:
            raise EditError(_("A building needs at least one floor."))
        del self._floors[edit.floor]
        self._load(self.plan)

    def add_space(self, edit: Edit) -> None:
        self._add_space(edit, Polygon(edit.points))

    def fill_space(self, edit: Edit) -> None:
        area = reshaping.area_around(self.plan, edit.floor, edit.points[0])
        self._add_space(edit, area)
        self._load(reshaping.without_area(self.plan, edit.floor, area, but=edit.values["room"]))

    def number_spaces(self, edit: Edit) -> None:
        row = reshaping.rooms_along(self.plan, edit)
        numbers = list(
            islice(count_from(edit.values["room"], edit.values.get("step", 1)), len(row) + 1)
        )
        if len(numbers) < len(row):
            raise EditError(
                _("There are not %(count)s numbers counting on from %(numbers)s.")
                % {"count": len(row), "numbers": numbers[0]}
            )
        numbers, self.next_number = numbers[: len(row)], "".join(numbers[len(row) :])
        for room in set(numbers) - {space.room for space in row}:
            self._require_free(replace(row[0], room=room))
        # By way of numbers that no room can have, since those of the row may be changing places.
        for at, space in enumerate(row):
            self._change_space(space.key, {"room": f"\0{at}"})
        for at, room in enumerate(numbers):
            self._change_space(space_key(edit.floor, f"\0{at}"), {"room": room, **_ADOPTED})

    def set_space(self, edit: Edit) -> None:
        key = space_key(edit.floor, edit.room)
        if key not in self._spaces:
            key = self._space_key(replace(edit, room=edit.values.get("room", edit.room)))
        stated = {"guessed": False} if "kind" in edit.values else {}
        if edit.values.get("kind", Kind.OFFICE) not in (Kind.OFFICE, Kind.CORRIDOR):
            # With its desks it would be an office again.
            self._load(desks.clear_room(self.plan, key))
        self._change_space(key, {**edit.values, **_ADOPTED, **stated})

    def delete_space(self, edit: Edit) -> None:
        key = self._space_key(edit)
        self._load(desks.clear_room(self.plan, key))
        del self._spaces[key]
        self.renumbered.pop(key, None)
        self._doors = [d for d in self._doors if (d.floor, d.room) != (edit.floor, edit.room)]

    def add_door(self, edit: Edit) -> None:
        self._put(Door(floor=edit.floor, point=Point(edit.points[0]), **edit.values))

    def set_door(self, edit: Edit) -> None:
        self._put(replace(self._door(edit, edit.points[0]), **edit.values, derived=False))

    def move_door(self, edit: Edit) -> None:
        start, end = edit.points
        door = self._door(edit, start if self._doors_at(edit.floor, start) else end)
        self._doors.remove(door)
        self._put(replace(door, point=Point(end), room="", derived=False))

    def delete_door(self, edit: Edit) -> None:
        self._put(Door(floor=edit.floor, point=Point(edit.points[0]), removed=True))

    def add_path(self, edit: Edit) -> None:
        if edit.to_floor == edit.floor:
            raise EditError(_("A link must lead to another floor."))
        if edit.to_floor is None and not LineString(edit.points).length:
            raise EditError(_("A path needs two different points."))
        self._paths = [path for path in self._paths if not _is_drawn(path, edit)]
        self._paths.append(_path(edit))

    def set_path(self, edit: Edit) -> None:
        """Its points may be given the other way round, to turn a one-way path."""
        old = self._drawn(edit)
        turned = replace(
            old, floor=edit.floor, to_floor=edit.to_floor, line=LineString(edit.points)
        )
        self._paths[self._paths.index(old)] = replace(turned, **edit.values)

    def delete_path(self, edit: Edit) -> None:
        self._paths.remove(self._drawn(edit))

    def set_segment(self, edit: Edit) -> None:
        """Its values take the place of all the rules that it had."""
        rule = replace(_path(edit), derived=True)
        self._paths = [rest for path in self._paths for rest in _without(path, rule)]
        if rule.one_way or rule.closed or rule.capacity is not None:
            self._paths.append(rule)

    def set_desks(self, edit: Edit) -> None:
        before = self.plan
        self._load(desks.set_desks(before, edit))
        for old, new in zip(before.desks, self._plan.desks, strict=True):
            if old.key != new.key:
                self.renamed_desks[new.key] = self.renamed_desks.pop(old.key, old.key)

    def _load(self, plan: FloorPlan) -> None:
        self._plan = plan
        self._floors = {floor.name: floor for floor in plan.floors}
        self._spaces = {space.key: space for space in plan.spaces}
        self._doors, self._paths = list(plan.doors), list(plan.paths)

    def _add_space(self, edit: Edit, shape: Polygon) -> None:
        room = edit.values.get("room")
        if not room:
            raise EditError(_("A new room needs a number."))
        if not shape.is_valid or shape.area < SMALLEST_ROOM:
            raise EditError(
                _("The outline of %(room)s on floor %(floor)s is tiny or crosses itself.")
                % {"room": room, "floor": edit.floor}
            )
        for key, space in list(self._spaces.items()):
            if space.floor == edit.floor and _same_room(space.shape, shape):
                self._change_space(key, {**edit.values, **_ADOPTED, "guessed": False})
                return
        space = Space(floor=edit.floor, shape=shape, **edit.values)
        self._require_free(space)
        self._spaces[space.key] = space

    def _space_key(self, edit: Edit) -> str:
        if (key := space_key(edit.floor, edit.room)) not in self._spaces:
            raise EditError(
                _("Floor %(floor)s has no room %(room)s.")
                % {"floor": edit.floor, "room": edit.room}
            )
        return key

    def _require_free(self, space: Space) -> None:
        if space.key in self._spaces and not self._spaces[space.key].derived:
            raise EditError(
                _("Floor %(floor)s has a room %(room)s already.")
                % {"floor": space.floor, "room": space.room}
            )

    def _change_space(self, key: str, values: dict) -> None:
        old = self._spaces[key]
        new = replace(old, **values)
        if new.key != key:
            self._require_free(new)
            del self._spaces[key]
            self.renumbered[new.key] = self.renumbered.pop(key, key)
            self._doors = [
                replace(d, room=new.room) if (d.floor, d.room) == (old.floor, old.room) else d
                for d in self._doors
            ]
        self._spaces[new.key] = new

    def _doors_at(self, floor: str, xy: tuple[float, float]) -> list[Door]:
        point = Point(xy)
        near = (d for d in self._doors if d.floor == floor and d.point.dwithin(point, SAME_DOOR))
        return sorted(near, key=lambda door: door.point.distance(point))

    def _door(self, edit: Edit, xy: tuple[float, float]) -> Door:
        for door in self._doors_at(edit.floor, xy):
            if not door.removed:
                return door
        raise EditError(
            _("Floor %(floor)s has no door at %(x).1f, %(y).1f.")
            % {"floor": edit.floor, "x": xy[0], "y": xy[1]}
        )

    def _put(self, door: Door) -> None:
        replaced = self._doors_at(door.floor, (door.point.x, door.point.y))
        self._doors = [*(other for other in self._doors if other not in replaced), door]

    def _drawn(self, edit: Edit) -> Path:
        for path in self._paths:
            if _is_drawn(path, edit):
                return path
        x, y = edit.points[0]
        raise EditError(
            _("Floor %(floor)s has no such drawn path from %(x).1f, %(y).1f.")
            % {"floor": edit.floor, "x": x, "y": y}
        )


def apply_edits(plan: FloorPlan, edits: Iterable[Edit], *, skip_misfits: bool = False) -> Edited:
    """`plan` must have been derived, so that its rooms have their numbers."""
    edited = Edited(plan)
    for edit in edits:
        try:
            edited.apply(edit)
        except EditError as error:
            if not skip_misfits:
                raise
            if edit.op not in (
                Operation.DELETE_FLOOR,
                Operation.DELETE_SPACE,
                Operation.DELETE_PATH,
            ):
                edited.skipped.append(str(error))
    return edited


def _path(edit: Edit) -> Path:
    line = LineString(edit.points)
    return Path(floor=edit.floor, to_floor=edit.to_floor, line=line, **edit.values)


def _same_room(first: Polygon, second: Polygon) -> bool:
    return (first & second).area > SAME_ROOM * (first | second).area


def _is_drawn(path: Path, edit: Edit) -> bool:
    return not path.derived and _same_line(path, _path(edit), SAME_LINE)


def _same_line(first: Path, second: Path, tolerance: float) -> bool:
    return {first.floor, first.to_floor} == {second.floor, second.to_floor} and bool(
        shapely.hausdorff_distance(first.line, second.line) <= tolerance
    )


def _without(path: Path, rule: Path) -> list[Path]:
    """What is left of an earlier rule when a new one takes over a segment."""
    if not path.derived:
        return [path]
    if rule.to_floor or path.to_floor:
        return [] if _same_line(path, rule, LINK_REACH) else [path]
    if path.floor == rule.floor:
        for tolerance in TOLERANCES:
            strip = rule.line.buffer(tolerance, cap_style="flat")
            shared = (path.line & strip).length
            # A line that only crosses the strip shares no more than its width.
            if shared > max(2 * tolerance, ALONG * min(path.line.length, rule.line.length)):
                rest = shapely.get_parts(path.line - strip)
                return [replace(path, line=line) for line in rest if line.length > tolerance]
    return [path]
