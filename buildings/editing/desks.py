"""Edits to desks. They name a desk by its position, which outlasts a new import's numbering."""

from collections.abc import Iterable
from dataclasses import replace

from shapely import Point, STRtree

from buildings.editing.edits import Edit, EditError
from buildings.floorplan import Desk, FloorPlan, Report
from buildings.geometry.desks.placing import place_desks, rooms_of
from translation import gettext as _

#: Metres. No two people sit this near, so two points within it are one desk.
SAME_DESK = 0.3


def add_desks(plan: FloorPlan, edit: Edit) -> FloorPlan:
    """They are named at once, so that the same edits give the same names after any import."""
    free = [Point(xy) for xy, desk in zip(edit.points, _at(plan, edit), strict=True) if not desk]
    first, second = STRtree(free).query(STRtree(free).geometries, "dwithin", SAME_DESK)
    repeated = set(second[first < second].tolist())
    added = [
        Desk(floor=edit.floor, point=point, **edit.values)
        for index, point in enumerate(free)
        if index not in repeated
    ]
    _require_free_name(plan, edit, len(added))
    here = [desk for desk in plan.desks if desk.floor == edit.floor]
    named = place_desks(replace(plan, desks=(*here, *added)), Report())[len(here) :]
    return replace(plan, desks=(*plan.desks, *named))


def set_desks(plan: FloorPlan, edit: Edit) -> FloorPlan:
    changed = {desk: replace(desk, **edit.values) for desk in _require(edit, _at(plan, edit))}
    if any(old.name != new.name for old, new in changed.items()):
        _require_free_name(plan, edit, len(changed))
    return replace(plan, desks=tuple(changed.get(desk, desk) for desk in plan.desks))


def move_desk(plan: FloorPlan, edit: Edit) -> FloorPlan:
    """Where a desk stands at the end already, it is this one: the plan is an export."""
    start, end = _at(plan, edit)
    if end and end is not start:
        return _without(plan, [start])
    (desk,) = _require(edit, [start])
    moved = replace(desk, point=Point(edit.points[1]))
    return replace(plan, desks=tuple(moved if each is desk else each for each in plan.desks))


def delete_desks(plan: FloorPlan, edit: Edit) -> FloorPlan:
    return _without(plan, _at(plan, edit))


def clear_room(plan: FloorPlan, key: str) -> FloorPlan:
    """The plan without the desks of one space."""
    rooms = zip(plan.desks, rooms_of(plan.desks, plan.spaces), strict=True)
    return _without(plan, (desk for desk, room in rooms if room and room.key == key))


def _without(plan: FloorPlan, desks: Iterable[Desk | None]) -> FloorPlan:
    gone = set(desks)
    return replace(plan, desks=tuple(desk for desk in plan.desks if desk not in gone))


def _at(plan: FloorPlan, edit: Edit) -> list[Desk | None]:
    """The desk at each of the edit's points."""
    here = [desk for desk in plan.desks if desk.floor == edit.floor]
    tree = STRtree([desk.point for desk in here])
    nearest = (tree.query_nearest(Point(xy), SAME_DESK, all_matches=False) for xy in edit.points)
    return [here[found[0]] if len(found) else None for found in nearest]


def _require(edit: Edit, found: Iterable[Desk | None]) -> list[Desk]:
    """The desks that were found. Of many, some may have gone since the edit was made."""
    if desks := [desk for desk in found if desk]:
        return desks
    x, y = edit.points[0]
    raise EditError(
        _("Floor %(floor)s has no desk at %(x).1f, %(y).1f.")
        % {"floor": edit.floor, "x": x, "y": y}
    )


def _require_free_name(plan: FloorPlan, edit: Edit, count: int) -> None:
    words = {"floor": edit.floor, "name": edit.values.get("name")}
    if words["name"] and count > 1:
        raise EditError(_("Only one desk can be called %(name)s.") % words)
    if count and any((desk.floor, desk.name) == (edit.floor, words["name"]) for desk in plan.desks):
        raise EditError(_("Floor %(floor)s has a desk %(name)s already.") % words)
