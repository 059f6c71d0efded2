"""Find what nobody can enter, and doubt the doors that may be none. Lengths are metres."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from buildings.floorplan import Doubt, Kind
from buildings.importers.linework.cells import NOWHERE, Cells
from buildings.importers.linework.doors import Doorway
from buildings.importers.linework.faces import SMALLEST_SEALED
from buildings.importers.linework.gaps import NARROWEST, Closure
from buildings.importers.linework.ink import Ink, components
from buildings.importers.linework.naming import doubt
from translation import ngettext


def scraps(cells: Cells, doors: Sequence[Doorway], kinds: Sequence[str]) -> np.ndarray:
    """Select the ducts and the pieces of stairs that were taken for rooms.

    One is too narrow to stand in and has no door. The others have no number, are small even
    together, and lead only to each other.
    """
    sides = np.array([door.sides for door in doors], int).reshape(-1, 2)
    group = components(len(cells), *sides[(sides != NOWHERE).all(axis=1)].T)
    is_meant = (cells.numbers > 0) | (np.array(kinds) == Kind.LIFT.value)
    is_meant[list(cells.outlined)] = True
    exits = sides[(sides == NOWHERE).any(axis=1)]
    is_meant[exits[exits != NOWHERE]] = True
    is_piece = (np.bincount(group, cells.area) < SMALLEST_SEALED[0]) & (np.bincount(group) > 1)
    is_piece &= np.bincount(group, is_meant) == 0
    is_duct = (cells.width < NARROWEST) & ~np.isin(np.arange(len(cells)), sides)
    return is_piece[group] | is_duct


def door_doubts(doors: Sequence[Doorway], walls: Ink) -> Iterator[Doubt]:
    """Doubt the doors that are guessed, and those with no swing where one of `walls` runs on."""
    index = walls.index
    unsure = [
        door
        for door in doors
        if door.guessed
        or (
            door.opening.closure != Closure.SWING
            and NOWHERE not in door.sides
            and len(index.query(door.point, "dwithin", NARROWEST / 4))
        )
    ]
    if unsure:
        text = ngettext(
            "%(count)d door was put where the drawing shows no clear opening.",
            "%(count)d doors were put where the drawing shows no clear opening. This is one.",
            len(unsure),
        )
        worst = min(
            unsure, key=lambda e: shapely.distance(e.point, walls.lines).min(initial=np.inf)
        )
        yield doubt(worst.point, "doors", text % {"count": len(unsure)}, len(unsure))
