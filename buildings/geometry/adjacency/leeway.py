"""Where a guessed door may really be."""

from collections import defaultdict
from typing import NamedTuple

from shapely import LineString
from shapely.ops import substring

from buildings.floorplan import FloorPlan, Kind, Space, space_key
from buildings.geometry.adjacency.doorways import in_use
from buildings.geometry.adjacency.layout import Layout
from buildings.geometry.adjacency.missing_doors import DOOR_WIDTH
from buildings.geometry.primitives.barriers import Barriers


class Leeway(NamedTuple):
    """A stretch of an office's wall on which the middle of its door could be."""

    line: LineString
    #: The keys of the spaces on the other side.
    beyond: frozenset[str]
    #: They are a corridor.
    on_hall: bool


def offices_with_guessed_doors(plan: FloorPlan) -> list[Space]:
    guessed = {space_key(d.floor, d.room) for d in plan.doors if d.derived and not d.removed}
    return [space for space in plan.spaces if space.kind == Kind.OFFICE and space.key in guessed]


def door_leeway(plan: FloorPlan) -> dict[str, list[Leeway]]:
    """Give by key, for each office with a guessed door, every wall that could hold the real one.

    Those are all its inner walls, for many offices are entered from the room next door.
    """
    guessed = set(offices_with_guessed_doors(plan))
    found = defaultdict(list)
    for floor in plan.floors:
        spaces = [space for space in plan.spaces if space.floor == floor.name]
        if guessed.isdisjoint(spaces):
            continue
        doors = in_use([door for door in plan.doors if door.floor == floor.name])
        walls = [wall.line for wall in plan.walls if wall.floor == floor.name]
        layout = Layout.of(spaces, doors, Barriers(walls, floor.outline))
        for wall in layout.openings:
            office, beyond = layout.places[wall.near], layout.places[wall.far]
            if beyond is not office and not beyond.is_solid and wall.line.length > DOOR_WIDTH:
                line = substring(wall.line, DOOR_WIDTH / 2, -DOOR_WIDTH / 2)
                leeway = Leeway(
                    LineString(line), frozenset(s.key for s in beyond.spaces), beyond.is_hall
                )
                for space in guessed.intersection(office.spaces):
                    found[space.key].append(leeway)
    return dict(found)
