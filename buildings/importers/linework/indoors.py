"""Tell the building from the frame, the title block and its grounds. Lengths are metres."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from buildings.importers.features import parts
from buildings.importers.linework.cells import NOWHERE, Cells
from buildings.importers.linework.gaps import Closure, grow

#: Half the widest gap in an outer wall that is closed, and half the widest covered way.
CLOSED, COVERED = 2.5, 7.0
#: The share of its outline along which only a single line parts a yard from outdoors, at least.
OPEN_SHARE = 0.3
#: Metres of outline for each door, at most, of a hall that has nothing but glass around it.
DOOR_SPACING = 30.0
#: Square metres. Where rooms have numbers, a larger area that has none and lies open is a yard.
LARGEST_LOBBY = 60.0


def outdoor_cells(cells: Cells) -> set[int]:
    """Peel the cells that are not part of a building, from the outermost one inwards."""
    outside = {int(shapely.area(shapely.envelope(cells.shapes)).argmax())}
    outside |= _surrounding(cells, outside)
    while cells.has_thick_walls:
        peeled = {
            at for at in range(len(cells)) if at not in outside and _is_open(cells, at, outside)
        }
        if not peeled:
            break
        outside |= peeled
    return outside


def _surrounding(cells: Cells, outside: set[int]) -> set[int]:
    """The margins between a frame or a boundary and the building. Few of its doors open there."""
    rooms = np.array([at for at in np.flatnonzero(cells.area > 4) if at not in outside], int)
    doors = sum(each.closure != Closure.PANEL for each in cells.openings)
    weight = 0.1 + (cells.doors > 0) + (cells.numbers > 0)
    found = set()
    for at in rooms[cells.area[rooms] > 0.15 * cells.area[rooms].max(initial=0)]:
        held = np.setdiff1d(cells.index.query(cells.shapes[at].convex_hull, "contains"), [at])
        in_holes = np.setdiff1d(
            cells.index.query(Polygon(cells.shapes[at].exterior), "contains"), [at]
        )
        share = weight[np.intersect1d(held, rooms)].sum() / weight[rooms].sum()
        is_margin = share > 0.75 or (
            share > 0.2 and len(in_holes) > 5 and cells.area[at] > cells.area[held].sum()
        )
        if is_margin and cells.doors[at] <= 0.2 * doors:
            found.add(int(at))
    return found


def _is_open(cells: Cells, at: int, outside: set[int]) -> bool:
    if cells.numbers[at] == 1 or at in cells.outlined:
        return False
    if cells.doors[at] >= max(3, cells.perimeter[at] / DOOR_SPACING):
        return False
    shares = {other: metres / cells.perimeter[at] for other, metres in cells.touching[at].items()}
    beyond = [other for other in shares if other in outside]
    open_share = sum(shares[other] for other in beyond if not cells.is_thin[other])
    if cells.doors[at]:
        return open_share > 1.8 * OPEN_SHARE
    if open_share > OPEN_SHARE:
        return True
    # The cells between dimension lines, and those of a title block, have single lines all round.
    is_told = cells.is_marked[at] or (cells.is_named[at] and not open_share)
    return (
        bool(beyond)
        and not is_told
        and sum(shares.values()) > (2 if open_share else 2.9) * OPEN_SHARE
    )


def closed(shapes: Sequence[BaseGeometry] | np.ndarray, reach: float) -> BaseGeometry:
    """The area of some shapes, with the gaps and bays narrower than twice `reach` filled."""
    body = filled(shapely.union_all(shapes)).simplify(0.02)
    plain = shapely.get_parts(body.simplify(reach / 25))
    closing = grow(filled(shapely.union_all(grow(plain, reach))).simplify(0.01), -reach)
    return filled(shapely.union_all([body, closing & body.convex_hull]))


def filled(area: BaseGeometry) -> BaseGeometry:
    return shapely.union_all([Polygon(part.exterior) for part in parts(area, Polygon)])


def leaked(cells: Cells, envelope: BaseGeometry, *, is_wide: bool) -> np.ndarray:
    """Of cells that only an envelope shuts off from outdoors, select those that are rooms."""
    edge = grow(envelope.boundary, 0.05)
    open_share = (
        shapely.length(shapely.intersection(shapely.boundary(cells.shapes), edge)) / cells.perimeter
    )
    ways = cells.sides[[each.closure != Closure.PANEL for each in cells.openings]]
    ways = np.unique(
        np.sort(ways[(ways != NOWHERE).all(axis=1) & (ways[:, 0] != ways[:, 1])]), axis=0
    )
    doors = np.bincount(ways.ravel(), minlength=len(cells))
    # A yard has doors on it too, but the rooms behind them have another way in.
    served = np.bincount(ways.ravel(), doors[ways[:, ::-1].ravel()] == 1, len(cells))
    is_roomy = (cells.width > 1.0) & ~cells.is_thin
    if is_wide:
        is_roomy &= (cells.area < LARGEST_LOBBY * (served + cells.numbers)) | (open_share < 0.15)
        return is_roomy & (((cells.numbers > 0) & (open_share < 0.45)) | (served >= 2))
    is_yard = (cells.area > LARGEST_LOBBY) & ((cells.numbers > 0).sum() > 0.6 * len(cells))
    is_told = ((doors > 0) | cells.is_named | cells.is_marked) & ~is_yard & (cells.area > 4)
    return is_roomy & ((cells.numbers > 0) | (served >= 2) | (is_told & (open_share < 0.27)))
