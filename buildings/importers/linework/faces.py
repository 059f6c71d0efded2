"""Make rooms of the areas between walls. Lengths are metres."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from shapely import Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from buildings.importers.features import parts
from buildings.importers.linework.cells import (
    HAIRLINE,
    NOWHERE,
    Cells,
    Clues,
    cores_in,
    grown_back,
    without_recesses,
)
from buildings.importers.linework.clutter import COLUMN
from buildings.importers.linework.gaps import (
    GROWN,
    SWUNG_DOORWAY,
    Closure,
    Opening,
    find_gaps,
    grow,
    thicken,
)
from buildings.importers.linework.indoors import CLOSED, COVERED, closed, leaked, outdoor_cells
from buildings.importers.linework.ink import Ink, components
from buildings.importers.linework.necks import find_necks
from buildings.importers.linework.swings import Swings

#: Square metres. With no label, less than this behind a bare gap is an alcove, and behind a single
#: line a counter, a cupboard or a cubicle. Where rooms have numbers, twice as much.
ALCOVE = 3.0
#: Square metres and metres across of the smallest room that has a door, and of one that has none.
SMALLEST_ROOM, SMALLEST_SEALED = (0.75, 0.7), (4.0, 1.5)
#: Square metres. A larger area that nothing leads to is a void or a yard.
LARGEST_SEALED = 60.0


@dataclass(frozen=True)
class Faces:
    #: The outlined rooms first, in their order.
    cells: Cells
    #: Areas inside the building that became no room.
    voids: list[Polygon]
    #: Where there is only furniture, whatever lines were taken for walls there.
    cleared: BaseGeometry
    has_thick_walls: bool = False


def find_faces(
    walls: Ink,
    paired: np.ndarray,
    other: Ink,
    swings: Swings,
    outlines: Sequence[Polygon],
    clues: Clues,
    tick: Callable[[], None],
    *,
    trust_lines: bool = False,
) -> Faces:
    """Find the rooms beside those that are outlined.

    `paired` selects the walls that have two faces, and `other` is ink that may fill a gap. With
    `trust_lines` a single line is a wall even where the others are thick.
    """
    solid = thicken(walls)
    tick()
    openings, wide = find_gaps(solid, swings.shut, other)
    openings += _unbridged(swings, openings, solid)
    if outlines:
        solid |= shapely.union_all(grow(np.array(outlines, object), GROWN))
    sheet = solid.envelope.buffer(3, join_style="mitre")
    cores = cores_in(sheet, solid, openings)
    first = Cells(
        np.array([*outlines, *grown_back(cores)], object),
        openings,
        clues,
        frozenset(range(len(outlines))),
    )
    outside = outdoor_cells(first)
    tick()
    indoors = [core for at, core in enumerate(cores, len(outlines)) if at not in outside]
    rooms = [shape for at, shape in enumerate(first.shapes) if at not in outside]
    if not first.has_thick_walls:
        paired = _inner(walls, first, outside)
    body = _body(rooms, walls[paired], clues, openings)
    beside = STRtree(swings.shut).query(other.lines, "dwithin", 2 * CLOSED)[0]
    faint = list(grow(other[np.unique(beside)].joined(), 0.01))
    for attempt, (shapes, reach) in enumerate(
        ((body, CLOSED), (body + faint, CLOSED), (body, COVERED))
    ):
        envelope = closed(shapes, reach)
        if not attempt:
            edge = grow(envelope.boundary, 2 * GROWN)
            openings += [
                gap for gap in wide if edge.intersection(gap.line).length > 0.9 * gap.width
            ]
        known = shapely.union_all(indoors).buffer(0.01, join_style="mitre")
        extra = cores_in(grow(envelope, -GROWN) - known, solid, openings)
        found = Cells(np.array([*grown_back(extra), *rooms], object), openings, clues)
        wanted = np.flatnonzero(leaked(found, envelope, is_wide=attempt > 0)[: len(extra)])
        indoors += [extra[at] for at in wanted]
        rooms += list(found.shapes[wanted])
    tick()
    cores = []
    for core in indoors:
        necks = list(
            find_necks(
                core, clues.numbers[shapely.contains_xy(grow(core, GROWN), *clues.numbers.T)]
            )
        )
        cores += cores_in(core, Polygon(), necks) if necks else [core]
        openings += necks
    tick()
    cells = Cells(
        np.array([*outlines, *grown_back(cores)], object), openings, clues, first.outlined
    )
    cleared = []
    for _ in range(3):
        cells, merged = _absorbed(cells, first.has_thick_walls and not trust_lines)
        cleared += merged
        if not merged:
            break
    keep = _are_rooms(cells)
    shapes = [*outlines, *map(without_recesses, cells.shapes[keep][len(outlines) :])]
    return Faces(
        Cells(np.array(shapes, object), cells.openings, clues, cells.outlined),
        list(cells.shapes[~keep]),
        shapely.union_all(cleared),
        first.has_thick_walls and not trust_lines,
    )


def _unbridged(swings: Swings, openings: Sequence[Opening], solid: BaseGeometry) -> list[Opening]:
    """The swings that stand in no gap between two wall ends, as openings of their own."""
    middles = shapely.points((swings.hinge + swings.latch) / 2)
    bridged = STRtree([e.grown for e in openings if e.closure == Closure.SWING]).query(
        middles, "within"
    )[0]
    found = []
    for at in np.setdiff1d(np.arange(len(middles)), bridged):
        hinge, latch = swings.hinge[at], swings.latch[at]
        found.append(Opening(hinge, latch, 0.0, Closure.SWING))
    return found


def _inner(walls: Ink, cells: Cells, outside: set[int]) -> np.ndarray:
    """Select the walls that are not the outer edge of a margin."""
    rims = [cells.shapes[at].exterior for at in outside]
    on_rim = STRtree(rims).query(shapely.points(walls.middle), "dwithin", 2 * GROWN)[0]
    return ~np.isin(np.arange(len(walls)), on_rim)


def _body(
    rooms: list[Polygon], walls: Ink, clues: Clues, openings: Sequence[Opening]
) -> list[Polygon]:
    """The rooms, and the walls near them or near a sign of a room."""
    signs = [*(room for room in rooms if room.area > 4), *shapely.points(clues.numbers)]
    signs += [each.line for each in openings if each.closure == Closure.SWING]
    near = np.unique(STRtree(signs).query(walls.lines, "dwithin", COVERED)[0])
    long = walls[near[walls.length[near] > 2 * GROWN]]
    return [*rooms, *grow(long.joined(), 0.01)]


def _absorbed(cells: Cells, has_thick_walls: bool) -> tuple[Cells, list[BaseGeometry]]:
    """Join alcoves and furniture to their rooms. Also gives the areas that were joined."""
    is_numbered = (cells.numbers > 0).sum() > 0.4 * (cells.area > 6).sum()
    alcove = ALCOVE * (1 + is_numbered)
    swings = cells.count_openings(Closure.SWING)
    hosts: dict[int, int] = {}
    for opening, pair in zip(cells.openings, cells.sides.tolist(), strict=True):
        small, large = sorted(pair, key=lambda at: cells.area[at])
        if NOWHERE not in pair and opening.closure == Closure.NOTHING:
            is_scrap = cells.area[small] < alcove or cells.width[small] < 0.9
            if (
                small != large
                and is_scrap
                and not cells.is_named[small]
                and not cells.is_marked[small]
            ):
                hosts[small] = large
    for at in np.flatnonzero(cells.area < 5 * alcove).tolist():
        others = {
            e: m
            for e, m in cells.touching[at].items()
            if cells.area[e] > cells.area[at] and m > 0.6
        }
        is_column = cells.area[at] < COLUMN[1] and cells.width[at] ** 2 > 0.7 * cells.area[at]
        if at in hosts or not others or (is_column and not cells.is_named[at] and not swings[at]):
            continue
        entered = set(cells.sides[(cells.sides == at).any(axis=1)].ravel().tolist())
        # A reveal belongs to the room behind its door, and a cubicle to the one in front.
        host = max(
            others,
            key=lambda e: (
                cells.area[e] > 2 * alcove,
                bool(swings[at]) and e not in entered,
                others[e],
            ),
        )
        far = sum(
            m
            for e, m in cells.touching[at].items()
            if e != host and not cells.is_thin[e] and cells.area[e] > 2 * alcove
        )
        # The inside of a thick wall parts two rooms, or meets one only with its end.
        if cells.is_thin[at] and not far <= 0.2 * cells.perimeter[at] < others[host]:
            continue
        share = sum(cells.touching[at].values()) / cells.perimeter[at]
        is_boxed = (
            others[host] > 0.9 * cells.perimeter[at]
            and not cells.doors[at]
            and not cells.numbers[host]
        )
        is_small = cells.area[at] < alcove or (cells.width[at] < 1.5 and not swings[at])
        is_fitting = is_small or (is_numbered and not cells.doors[at] and share > 0.4)
        is_stair = cells.is_marked[host] and cells.area[host] < 40 and not swings[at]
        # A flight or a lift's car, within the room that holds it.
        is_inset = (
            cells.is_marked[at]
            and not cells.doors[at]
            and cells.doors[host]
            and cells.area[host] < 8 * alcove
        )
        if (
            is_boxed
            or is_inset
            or (
                has_thick_walls
                and not cells.numbers[at]
                and share > 0.15
                and (is_fitting or is_stair)
            )
        ):
            hosts[at] = host
    hosts = {at: host for at, host in hosts.items() if not {at, host} & cells.outlined}
    if not hosts:
        return cells, []
    group = components(len(cells), np.array(list(hosts)), np.array(list(hosts.values())))
    inner = (cells.sides != NOWHERE).all(axis=1) & (
        group[cells.sides[:, 0]] == group[cells.sides[:, 1]]
    )
    shapes = []
    for number in dict.fromkeys(group.tolist()):
        members = cells.shapes[group == number]
        if len(members) > 1:
            links = [
                cells.openings[at].line.buffer(
                    cells.openings[at].thickness / 2 + HAIRLINE, cap_style="flat"
                )
                for at in np.flatnonzero(inner & (group[cells.sides[:, 0]] == number)).tolist()
                if cells.openings[at].closure == Closure.NOTHING
            ]
            whole = grow(shapely.union_all(grow(np.array([*members, *links]), HAIRLINE)), -HAIRLINE)
            members = [max(parts(whole, Polygon), key=lambda part: part.area).simplify(0.003)]
        shapes.append(members[0])
    openings = [each for each, gone in zip(cells.openings, inner, strict=True) if not gone]
    merged = Cells(np.array(shapes, object), openings, cells.clues, cells.outlined)
    return merged, list(grow(cells.shapes[list(hosts)], 2 * HAIRLINE))


def _are_rooms(cells: Cells) -> np.ndarray:
    """Select the cells that are not the insides of walls, ducts, voids or yards."""
    sizable = cells.area > 6
    shows_doors = (cells.doors[sizable] > 0).sum() > 0.6 * sizable.sum()
    is_numbered = (cells.numbers[sizable] > 0).sum() > 0.6 * sizable.sum()
    fits = (cells.area >= SMALLEST_ROOM[0]) & (cells.width >= SMALLEST_ROOM[1])
    is_roomy = (cells.area >= SMALLEST_SEALED[0]) & (cells.width >= SMALLEST_SEALED[1])
    panels = [e.closure == Closure.PANEL and e.width < SWUNG_DOORWAY for e in cells.openings]
    sides = cells.sides[np.array(panels, bool) & (cells.sides != NOWHERE).all(axis=1)]
    is_void = (
        ~np.isin(np.arange(len(cells)), sides)
        & shows_doors
        & ((cells.area > LARGEST_SEALED) | (is_numbered & ~cells.is_named))
    )
    keep = (cells.numbers > 0) | (fits & ((cells.doors > 0) | cells.is_marked))
    keep |= (is_roomy | (fits & cells.is_named)) & ~is_void
    keep &= (cells.holding(cells.clues.voids) == 0) | (cells.doors > 1) | (cells.numbers > 0)
    keep[list(cells.outlined)] = True
    return keep
