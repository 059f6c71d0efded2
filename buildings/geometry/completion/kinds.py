"""Guess from size and shape what the spaces of unknown kind are."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import networkx as nx
import shapely
from shapely import Polygon, STRtree

from buildings.floorplan import Door, Kind, Report, Space
from buildings.geometry.primitives.shapes import (
    NARROWEST_CORRIDOR,
    WALL,
    WIDEST_CORRIDOR,
    grow,
    sides,
)
from buildings.wording import counted, listing
from translation import gettext as _

#: Square metres. Smaller rooms are cupboards and shafts; larger ones are for teaching or meeting.
OFFICE_AREA = (7.0, 50.0)
#: Metres. A desk and its chair do not fit across less.
OFFICE_WIDTH = 2.0
#: Square metres and metres across the smallest cell that holds a desk.
CELL_AREA, CELL_WIDTH = 4.5, 1.8
#: Such cells are offices where this many stand side by side, each within this ratio of the next.
ROW, LIKE_SIZE = 3, 1.2
#: A corridor is at least this many times as long as it is wide, and runs past this many rooms.
CORRIDOR_SLENDERNESS = 4.0
CORRIDOR_NEIGHBOURS = 3


def guess_kinds(
    floor: str, spaces: Sequence[Space], doors: Sequence[Door], report: Report
) -> list[Space]:
    # Where doors are drawn, they say better than walls what a space leads to.
    has_doors = 2 * len(doors) > len(spaces)
    tree = STRtree([door.point for door in doors] if has_doors else [s.shape for s in spaces])
    guesses = {i: _guess(space, tree) for i, space in enumerate(spaces) if not space.kind}
    small = [i for i, kind in guesses.items() if kind == Kind.OTHER and _is_cell(spaces[i].shape)]
    guesses |= dict.fromkeys(_in_rows({i: spaces[i].shape for i in small}), Kind.OFFICE)
    if guesses:
        tally = Counter(guesses.values())
        nouns = {Kind.OFFICE: "office", Kind.CORRIDOR: "corridor", Kind.OTHER: "other room"}
        found = listing(counted(tally[kind], noun) for kind, noun in nouns.items() if tally[kind])
        report.guesses.append(
            _("Floor %(floor)s: guessed %(found)s from size and shape.")
            % {"floor": floor, "found": found}
        )
    return [
        replace(space, kind=guesses[i].value, guessed=True) if i in guesses else space
        for i, space in enumerate(spaces)
    ]


def _guess(space: Space, neighbours: STRtree) -> Kind:
    shape = space.shape
    width, length = sides(shape)
    # A long outline alone may only be the cubicles and cupboards of a small room.
    span = 2 * shapely.minimum_bounding_radius(shape)
    if min(length, span) >= CORRIDOR_SLENDERNESS * width:
        is_walkable = NARROWEST_CORRIDOR <= width <= WIDEST_CORRIDOR
        leads_on = _count_beside(shape, neighbours) >= CORRIDOR_NEIGHBOURS
        return Kind.CORRIDOR if is_walkable and leads_on else Kind.OTHER
    fits_a_desk = not grow(shape, -OFFICE_WIDTH / 2).is_empty
    if OFFICE_AREA[0] <= shape.area <= OFFICE_AREA[1] and fits_a_desk:
        return Kind.OFFICE
    return Kind.OTHER


def _is_cell(shape: Polygon) -> bool:
    return CELL_AREA <= shape.area < OFFICE_AREA[0] and not grow(shape, -CELL_WIDTH / 2).is_empty


def _in_rows(cells: Mapping[int, Polygon]) -> list[int]:
    """Give the small rooms that stand in a row of their like. Cupboards come in all sizes."""
    if not cells:
        return []
    indices, shapes = list(cells), list(cells.values())
    rows: nx.Graph = nx.Graph()
    for first, second in STRtree(shapes).query(shapes, "dwithin", WALL).T.tolist():
        if 1 <= shapes[first].area / shapes[second].area <= LIKE_SIZE:
            rows.add_edge(indices[first], indices[second])
    return [index for row in nx.connected_components(rows) if len(row) >= ROW for index in row]


def _count_beside(shape: Polygon, others: STRtree) -> int:
    near = others.geometries[others.query(shape, "dwithin", WALL)]
    return sum(other is not shape for other in near)
