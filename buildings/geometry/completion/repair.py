"""Make every outline a valid polygon, and say which were not."""

from collections.abc import Iterable
from dataclasses import replace

import shapely

from buildings.floorplan import Report, Space
from buildings.geometry.primitives.shapes import polygons, position, tidy
from buildings.wording import counted, listing
from translation import gettext as _

#: Square metres. A smaller loop of a tangled outline is a slip of the pen, not part of a room.
SMALLEST_PART = 1.0
#: Square metres. Anything smaller is a stray click.
SPECK = 0.001


def repair(floor: str, spaces: Iterable[Space], report: Report) -> list[Space]:
    """Untangle the outlines. One that falls into several real parts becomes several spaces."""
    kept, repaired, empty = [], [], []
    for space in spaces:
        valid = space.shape.is_valid
        shape = space.shape if valid else shapely.make_valid(space.shape, method="structure")
        parts = [part for part in polygons(shape) if part.area >= SPECK and not tidy(part).is_empty]
        if not parts:
            empty.append(_name(space))
        elif valid and len(parts) == 1:
            kept.append(replace(space, shape=parts[0]))
        else:
            repaired.append(_name(space))
            real = [parts[0], *(part for part in parts[1:] if part.area >= SMALLEST_PART)]
            kept += [replace(space, shape=part) for part in real]
    if repaired:
        report.warn_of_source(
            _("Floor %(floor)s: repaired %(outlines)s (%(repaired)s).")
            % {
                "floor": floor,
                "outlines": counted(len(repaired), "tangled outline"),
                "repaired": listing(repaired),
            }
        )
    if empty:
        report.warn_of_source(
            _("Floor %(floor)s: left out %(outlines)s with no area (%(empty)s).")
            % {"floor": floor, "outlines": counted(len(empty), "outline"), "empty": listing(empty)}
        )
    return kept


def _name(space: Space) -> str:
    if space.room or space.name or space.shape.is_empty:
        return space.room or space.name or "unnumbered"
    return f"at {position(space.shape.bounds[:2])}"
