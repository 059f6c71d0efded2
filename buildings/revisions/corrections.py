"""Changes made by hand, as they bear on another reading of the building's drawing."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import dist
from typing import Any

import numpy as np

from buildings.editing import Edit, EditError, Operation, parse_edits
from buildings.editing.reshaping import space_at
from buildings.floorplan import Doubt, FloorPlan, Space
from buildings.geometry.completion.numbering import grid_point
from buildings.geometry.primitives.shapes import XY
from buildings.importers import ImportOptions
from buildings.models import Building, Underlay
from buildings.revisions.underlays import Frame

#: The field of `ImportOptions` that lists the pens of each role.
PEN_OPTIONS = {"wall": "wall_pens", "door": "door_pens", "nothing": "ignored_pens"}
#: Metres by which a doubt may move and still be the one that was settled.
SAME_DOUBT = 0.5

Frames = Mapping[str, Frame]


@dataclass(frozen=True)
class Change:
    """An edit, with where its floor lay on the drawing when it was made."""

    edit: Edit
    frames: Frames

    def on(self, frames: Frames, plan: FloorPlan) -> Edit:
        """The same edit, at the same place of the drawing, where that now lies elsewhere."""
        edit = self.edit
        floors = [edit.floor] * len(edit.points)
        if edit.to_floor and floors:
            floors[-1] = edit.to_floor
        points = tuple(
            _moved(point, self.frames.get(floor), frames.get(floor))
            for floor, point in zip(floors, edit.points, strict=True)
        )
        room = _moved_room(edit.floor, edit.room, self.frames, frames, plan)
        return replace(edit, points=points, room=room.room if room else edit.room)


def moved_rooms(before: FloorPlan, then: Frames, after: FloorPlan, now: Frames) -> dict[str, str]:
    """By new key, the old keys of rooms that are named by position and have moved with the plan."""
    old_keys = {space.key for space in before.spaces if not grid_point(space.room)}
    return {
        new.key: old.key
        for old in before.spaces
        if (new := _moved_room(old.floor, old.room, then, now, after)) and new.key not in old_keys
    }


def _moved(point: XY, then: Frame | None, now: Frame | None) -> XY:
    if not (then and now and then.matrix != now.matrix and then.is_on_sheet_of(now)):
        return point
    x, y = now.to_metres(then.to_sheet(np.array(point))).tolist()
    return x, y


def _moved_room(floor: str, room: str, then: Frames, now: Frames, plan: FloorPlan) -> Space | None:
    point = grid_point(room)
    if point is None or (moved := _moved(point, then.get(floor), now.get(floor))) == point:
        return None
    try:
        return space_at(plan, floor, moved)
    except EditError:
        return None


def stored_changes(building: Building) -> list[Change]:
    return [
        Change(edit, frames)
        for saved in building.corrections.all()
        for frames in [{floor: Frame(*frame) for floor, frame in saved.frames.items()}]
        for edit in parse_edits(saved.edits)
    ]


def stored_frames(building: Building) -> dict[str, Frame]:
    rows = Underlay.objects.filter(floor__building=building).values_list("floor__name", "frame")
    return {floor: Frame(*frame) for floor, frame in rows}


def with_changes(options: ImportOptions, changes: Iterable[Change]) -> ImportOptions:
    """Put what the changes say of pens and of the scale into the options. The last word holds."""
    for change in changes:
        edit, values = change.edit, change.edit.values
        if edit.op == Operation.SET_PEN:
            options = with_pen(options, values["pen"], values["role"])
        elif edit.op == Operation.SET_SCALE and (frame := change.frames.get(edit.floor)):
            options = replace(options, scale=frame.scale * values["metres"] / dist(*edit.points))
    return options


def with_pen(options: ImportOptions, pen: str, role: str) -> ImportOptions:
    """Give a pen a role, or with "" leave it to be worked out."""
    lists: dict[str, Any] = {}
    for each, name in PEN_OPTIONS.items():
        others = tuple(other for other in getattr(options, name) if other != pen)
        lists[name] = (*others, pen) if each == role else others
    return replace(options, **lists)


def as_edits(options: ImportOptions, frames: Frames) -> list[dict[str, object]]:
    """What options say of pens and of the scale, as the edits that say the same."""
    if not frames:
        return []
    floor = next(iter(frames))
    edits: list[dict[str, object]] = [
        {"op": Operation.SET_PEN, "floor": floor, "values": {"pen": pen, "role": role}}
        for role, name in PEN_OPTIONS.items()
        for pen in getattr(options, name)
    ]
    if options.scale or options.ratio:
        measured = {"points": [[0, 0], [1, 0]], "values": {"metres": 1}}
        edits.append({"op": Operation.SET_SCALE, "floor": floor, **measured})
    return edits


def unsettled(doubts: Sequence[Doubt], edits: Iterable[Edit]) -> list[Doubt]:
    settled = [edit for edit in edits if edit.op == Operation.SETTLE_DOUBT]
    return [
        doubt
        for doubt in doubts
        if not any(
            (edit.floor, edit.values.get("topic", doubt.topic)) == (doubt.floor, doubt.topic)
            and dist(edit.points[0], doubt.point) <= SAME_DOUBT
            for edit in settled
        )
    ]
