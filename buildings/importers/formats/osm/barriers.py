"""Cut free-standing walls and columns out of the spaces that they stand in. Units are degrees."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely import STRtree
from shapely.geometry.base import BaseGeometry

from buildings.floorplan import Door, Space
from buildings.importers.features import parts

#: Degrees, about 5 cm: half the thickness of a wall that is drawn as a line.
HALF_WALL = 5e-7
#: Degrees, about 0.6 m: half the opening that a door leaves in such a wall.
HALF_DOORWAY = 6e-6


def without_barriers(
    spaces: Sequence[Space], barriers: Sequence[tuple[str, BaseGeometry]], doors: Sequence[Door]
) -> Iterator[Space]:
    """Each barrier comes with its floor. One that runs along a space's outline changes nothing."""
    index = STRtree([geometry for _, geometry in barriers])
    for space in spaces:
        near = [
            barriers[at][1] for at in index.query(space.shape) if barriers[at][0] == space.floor
        ]
        if not near or not space.shape.is_valid:
            yield space
            continue
        inner = space.shape.buffer(-2 * HALF_WALL)
        standing = [shapely.make_valid(each) for each in near if each.intersects(inner)]
        if not standing:
            yield space
            continue
        points = shapely.MultiPoint([door.point for door in doors if door.floor == space.floor])
        solid = shapely.union_all(shapely.buffer(standing, HALF_WALL, cap_style="square"))
        rest = space.shape - (solid - points.buffer(HALF_DOORWAY))
        yield from (replace(space, shape=piece) for piece in parts(rest, shapely.Polygon))
