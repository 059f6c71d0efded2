"""Recognise the drawn stair and lift lines that lead to another floor without saying so."""

import math
from collections.abc import Sequence
from dataclasses import replace

import shapely
from shapely import Point

from buildings.floorplan import Floor, Path, Report, Way
from buildings.geometry.centrelines.drawn import SNAP
from buildings.geometry.vertical.shafts import height_between
from buildings.wording import counted
from translation import gettext as _


def find_flights(floors: Sequence[Floor], paths: Sequence[Path], report: Report) -> list[Path]:
    """Give the paths again, with `to_floor` on each flight that ends on a line above or below."""
    drawn = [path for path in paths if not path.derived and path.to_floor is None]
    walks = {
        floor: shapely.multilinestrings(lines)
        for floor in floors
        if (lines := [p.line for p in drawn if p.floor == floor.name and p.way == Way.WALK])
    }
    flights = {}
    for index, floor in enumerate(floors):
        neighbours = [*floors[index + 1 : index + 2], *floors[max(index - 1, 0) : index]]
        for path in drawn:
            if path.floor == floor.name and path.way != Way.WALK and floor in walks:
                found = (
                    _flight(path, floor, other, walks) for other in neighbours if other in walks
                )
                flights[path] = next(filter(None, found), path)
    if linked := sum(flight.to_floor is not None for flight in flights.values()):
        report.guesses.append(
            _("Linked the floors by %(lines)s that end on a path of the next floor.")
            % {"lines": counted(linked, "drawn stair or lift line")}
        )
    return [flights.get(path, path) for path in paths]


def _flight(
    path: Path, own: Floor, other: Floor, walks: dict[Floor, shapely.MultiLineString]
) -> Path | None:
    first, last = Point(path.line.coords[0]), Point(path.line.coords[-1])
    # Floors lie above one another, so both ends may be near lines of both. The closest fit counts.
    misses = {
        (start, end): round(walks[start].distance(first) + walks[end].distance(last), 2)
        for start, end in [(own, own), (own, other), (other, own)]
    }
    start, end = min(misses, key=misses.__getitem__)
    if start == end or misses[start, end] > SNAP:
        return None
    length = math.hypot(path.line.length, height_between(own, other))
    return replace(path, floor=start.name, to_floor=end.name, length=length)
