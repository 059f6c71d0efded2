"""Guess the stairs and lifts of a building from the rooms that stand above one another."""

from collections.abc import Sequence
from dataclasses import replace

import networkx as nx
import shapely
from shapely import Polygon, STRtree

from buildings.floorplan import WAYS, Floor, Kind, Report, Space
from buildings.geometry.completion.numbering import grid_reference
from buildings.geometry.primitives.room_numbers import out_of_scheme
from buildings.geometry.primitives.shapes import sides
from buildings.wording import listing
from translation import gettext as _

#: Two outlines on different floors are alike if they share this part of their joint area.
ALIKE = 0.6
#: A stack may skip this many floors, on which its room was not drawn.
MOST_SKIPPED = 1
#: Guessed stairs run through this many floors, where the building has so many.
FEWEST_FLOORS = 3
#: Metres that a flight and its landing need, and the least ratio of that to their width.
STAIR_LENGTH, STAIR_ELONGATION = 4.2, 1.2
#: Square metres, and metres across: from a narrow escape stair to a grand one.
STAIR_AREA, STAIR_WIDTH = (9.0, 45.0), (2.0, 5.5)
#: The most corners of a plain outline, overlooking steps of so many metres. Restrooms have more.
MOST_CORNERS, SMALL_STEP = 6, 0.05
#: So is one that fills this share of its convex hull, with a mere nick for a column.
NICKED = 0.985
#: Where rooms have no numbers and at most this share run through every floor, that is a sign.
RARELY_STACKED = 0.1


def stacks(floors: Sequence[Floor], spaces: Sequence[Space]) -> list[list[Space]]:
    """Group the rooms with alike outlines that stand above one another, lowest first."""
    height = {floor.name: index for index, floor in enumerate(floors)}
    rooms = [s for s in spaces if s.kind != Kind.CORRIDOR and s.shape.is_valid and s.shape.area]
    graph: nx.Graph = nx.Graph()
    tree = STRtree([room.shape for room in rooms])
    for index, room in enumerate(rooms):
        for other in tree.query(room.shape).tolist():
            rise = height[rooms[other].floor] - height[room.floor]
            if 0 < rise <= 1 + MOST_SKIPPED and _are_alike(room.shape, rooms[other].shape):
                graph.add_edge(index, other)
    return [
        sorted((rooms[index] for index in group), key=lambda room: (height[room.floor], room.room))
        for group in sorted(nx.connected_components(graph), key=min)
    ]


def unnumbered(spaces: Sequence[Space]) -> set[Space]:
    """Give the rooms that lack a number like the others of their floor."""
    found = set()
    for floor in {space.floor for space in spaces}:
        rooms = [s for s in spaces if s.floor == floor and s.kind != Kind.CORRIDOR]
        odd = out_of_scheme([room.room for room in rooms])
        found |= {room for room in rooms if room.room in odd}
    return found


def guess_stairs(floors: Sequence[Floor], spaces: Sequence[Space], report: Report) -> list[Space]:
    """Give the spaces again. Only those of unknown kind become stairs or lifts."""
    drawn = [space for space in spaces if not space.derived]
    if len(floors) < 2 or all(space.kind for space in drawn):
        return list(spaces)
    found, odd = stacks(floors, drawn), unnumbered(drawn)
    marked = {space.floor for space in drawn if space.kind == Kind.STAIRS}
    throughout = [stack for stack in found if len(stack) >= max(len(floors), FEWEST_FLOORS)]
    is_numbered = 2 * sum(bool(space.room) for space in drawn) > len(drawn)
    is_rare = sum(map(len, throughout)) <= RARELY_STACKED * len(drawn)
    rare = throughout if is_rare and not is_numbered else []
    kinds: dict[Space, str] = {}
    for stack in found:
        stated = {room.kind for room in stack} - {""}
        stands_out = 2 * len(odd.intersection(stack)) > len(stack) or stack in rare
        is_tall = len(stack) >= min(len(floors), FEWEST_FLOORS)
        if len(stated) == 1 and stated <= WAYS.keys():
            kinds |= dict.fromkeys(stack, stated.pop())
        elif not stated and stands_out and is_tall and _could_be_stairs(stack, marked):
            kinds |= dict.fromkeys(stack, Kind.STAIRS.value)
    guessed = {
        room: replace(room, kind=kind, guessed=True, room=room.room or grid_reference(room))
        for room, kind in kinds.items()
        if not room.kind
    }
    if guessed:
        report.guesses.append(
            _("Took for stairs or lifts some alike rooms that stand above one another: %(rooms)s.")
            % {"rooms": listing(room.key for room in guessed.values())}
        )
    return [guessed.get(space, space) for space in spaces]


def _are_alike(first: Polygon, second: Polygon) -> bool:
    if min(first.area, second.area) < ALIKE * max(first.area, second.area):
        return False
    shared = first.intersection(second).area
    return shared >= ALIKE * (first.area + second.area - shared)


def _could_be_stairs(stack: Sequence[Space], floors_with_stairs: set[str]) -> bool:
    fitting = [room for room in stack if fits_stairs(room.shape)]
    return (
        2 * len(fitting) > len(stack) and not {room.floor for room in stack} <= floors_with_stairs
    )


def fits_stairs(shape: Polygon) -> bool:
    width, length = sides(shape.minimum_rotated_rectangle)
    return (
        STAIR_AREA[0] <= shape.area <= STAIR_AREA[1]
        and STAIR_WIDTH[0] <= width <= STAIR_WIDTH[1]
        and length >= max(STAIR_LENGTH, STAIR_ELONGATION * width)
        and is_plain(shape)
    )


def is_plain(shape: Polygon) -> bool:
    corners = int(shapely.get_num_coordinates(shape.simplify(SMALL_STEP))) - 1
    return corners <= MOST_CORNERS or shape.area >= NICKED * shape.convex_hull.area
