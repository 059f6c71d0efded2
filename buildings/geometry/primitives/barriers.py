"""What nothing derived may pass on one floor: its drawn walls and its outline."""

from collections.abc import Iterable

import numpy as np
import shapely
from shapely import LineString, Polygon, STRtree
from shapely.geometry.base import BaseGeometry
from shapely.ops import substring

from buildings.geometry.primitives.shapes import drop_slivers, grow, solid, tidy

#: Metres to either side of a wall line that are solid: more than a seam between corridors closes.
HALF_WALL = 0.04
#: Metres by which a wall may lie inside an outline and still be that outline.
ON_OUTLINE = 0.05
#: Metres. What is narrower beside a wall line is the inside of the wall.
WALL_CAVITY = 0.35
#: Metres from an outline within which a wall runs along it.
ALONG_OUTLINE = 0.2


class Barriers:
    def __init__(
        self, walls: Iterable[LineString] = (), outline: BaseGeometry | None = None
    ) -> None:
        self.outline = tidy(outline) if outline else None
        self._walls = STRtree([wall for wall in walls if wall.length])

    @property
    def has_walls(self) -> bool:
        return len(self._walls) > 0

    def solids(self, near: BaseGeometry | None = None) -> BaseGeometry:
        """Give the ground that the walls take: all of them, or those that meet a shape."""
        return _thicken(self._walls.geometries if near is None else self._within(near, HALF_WALL))

    def without_standing_walls(self, shape: BaseGeometry) -> BaseGeometry:
        """Cut out of a drawn shape the walls that stand inside it, which may part it."""
        if not self.has_walls:
            return shape
        core = grow(shape, -ON_OUTLINE)
        standing = self._within(core, 0)
        if not len(standing):
            return shape
        rest = shape.difference(_thicken(shapely.intersection(standing, core)))
        return tidy(drop_slivers(rest, WALL_CAVITY))

    def clip(self, ground: BaseGeometry) -> BaseGeometry:
        """Keep of some guessed ground only what is indoors and not under a wall."""
        if self.outline is not None:
            ground = solid(ground.intersection(self.outline))
        if self.has_walls:
            ground = drop_slivers(ground.difference(self.solids(ground)), WALL_CAVITY)
        return ground

    def seals(self, room: Polygon) -> bool:
        """Tell whether walls run all the way round a room, with no gap for a door."""
        walls = shapely.buffer(self._within(room, ALONG_OUTLINE), ALONG_OUTLINE, quad_segs=2)
        return room.exterior.difference(shapely.union_all(walls)).length < ALONG_OUTLINE

    def gaps_along(self, line: LineString, depth: float) -> list[LineString]:
        """Give the stretches of a line with no wall on it or up to `depth` to its right."""
        strip = line.buffer(-depth - ON_OUTLINE, single_sided=True)
        strip = solid(strip).union(line.buffer(ON_OUTLINE, cap_style="flat"))
        met = shapely.get_parts(shapely.intersection(self._within(strip, 0), strip))
        shadows = [
            shapely.line_locate_point(line, shapely.points(shapely.get_coordinates(wall)))
            for wall in met
            if not wall.is_empty
        ]
        gaps, clear_from = [], 0.0
        for start, end in [*sorted((min(s), max(s)) for s in shadows), (line.length, line.length)]:
            if start > clear_from:
                gaps.append(substring(line, clear_from, start))
            clear_from = max(clear_from, end)
        return [gap for gap in gaps if isinstance(gap, LineString)]

    def _within(self, shape: BaseGeometry, distance: float) -> np.ndarray:
        return self._walls.geometries[sorted(self._walls.query(shape, "dwithin", distance))]


def _thicken(walls: np.ndarray) -> BaseGeometry:
    return shapely.union_all(
        shapely.buffer(walls, HALF_WALL, cap_style="square", join_style="mitre", mitre_limit=2)
    )


#: For a floor that draws neither walls nor an outline.
NO_BARRIERS = Barriers()
