"""Give every space a number that is unique on its floor and the same on every import."""

import itertools
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from buildings.floorplan import Kind, Report, Space
from buildings.geometry.primitives.shapes import middle, xy
from buildings.wording import counted, listing
from translation import gettext as _

PREFIXES: dict[str, str] = {Kind.CORRIDOR: "C", Kind.STAIRS: "S", Kind.LIFT: "L"}


def number(floor: str, spaces: Sequence[Space], report: Report) -> list[Space]:
    """Number the unnumbered. Of spaces that share a number, the largest office keeps it."""
    taken = {space.room for space in spaces}
    seen: set[str] = set()
    numbered = list(spaces)
    invented, renamed = [], []
    for index, space in sorted(enumerate(spaces), key=lambda item: _precedence(item[1])):
        if space.room and space.room not in seen:
            seen.add(space.room)
            continue
        room = next(room for room in _candidates(space) if room not in taken)
        taken.add(room)
        numbered[index] = replace(space, room=room)
        if space.room and space.kind != Kind.CORRIDOR:
            renamed.append(room)
        elif space.kind not in PREFIXES:
            invented.append(room)
    if invented:
        report.guesses.append(
            _("Floor %(floor)s: numbered %(rooms)s by position, such as %(invented)s.")
            % {
                "floor": floor,
                "rooms": counted(len(invented), "unnumbered room"),
                "invented": invented[0],
            }
        )
    if renamed:
        report.warn_of_source(
            _("Floor %(floor)s: %(rooms)s repeated another's number and became %(renamed)s.")
            % {
                "floor": floor,
                "rooms": counted(len(renamed), "room"),
                "renamed": listing(sorted(renamed)),
            }
        )
    return numbered


def _precedence(space: Space) -> tuple[object, ...]:
    centre = xy(middle(space.shape))
    # Unnumbered stairs go by position alone, so that a stairwell has one number on all its floors.
    size = round(space.shape.area, 1) if space.room else 0
    return space.kind != Kind.OFFICE, -size, centre, space.kind, space.name


def _candidates(space: Space) -> Iterator[str]:
    if not space.room and space.kind in PREFIXES:
        return (f"{PREFIXES[space.kind]}{n}" for n in itertools.count(1))
    stem = space.room or grid_reference(space)
    return itertools.chain([stem], (f"{stem}-{n}" for n in itertools.count(2)))


def grid_reference(space: Space) -> str:
    """Name a room by its metres east and north.

    Counting rooms instead would move people to other offices when a refit adds one.
    """
    x, y = (round(value) for value in xy(middle(space.shape)))
    return f"{abs(x)}{'W' if x < 0 else 'E'}{abs(y)}{'S' if y < 0 else 'N'}"


def grid_point(room: str) -> tuple[float, float] | None:
    """Give the place that a room is named after, if it is named by `grid_reference`."""
    if not (match := re.fullmatch(r"([0-9]{1,9})([EW])([0-9]{1,9})([NS])", room)):
        return None
    x, east, y, north = match.groups()
    return float(x) * (1 if east == "E" else -1), float(y) * (1 if north == "N" else -1)
