"""Find the rooms of a drawing that has only walls. Lengths are metres."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import shapely
from shapely import LineString, Polygon, STRtree

from buildings.floorplan import Kind
from buildings.importers.features import parts
from buildings.importers.formats.dxf.doors import closed_doors
from buildings.importers.formats.dxf.drawing import Drawing, Stroke
from buildings.importers.formats.dxf.outlines import Outline
from buildings.importers.kinds.vocabulary import kind_of, roles_of

#: Metres. Gaps in a wall up to this width are doorways, even with no door drawn.
WIDEST_DOORWAY = 1.1
#: Square metres, of an unlabelled area between walls.
SMALLEST_ROOM = 2.0
#: A room that the symbol of stairs or a lift fills by this share is their stairwell or shaft.
FILLS = 0.35


def between_walls(drawing: Drawing, layers: Sequence[str]) -> list[Outline]:
    """The rooms that walls enclose: thicken them until doorways close, then grow the rest back."""
    walls = list(_sides([stroke for stroke in drawing.strokes if stroke.layer in layers]))
    if not walls:
        return []
    # Walls stop at each window and door, and many of those are wider than a plain doorway.
    windows = [s for s in drawing.strokes if "window" in roles_of(s.layer) and not s.door]
    sides = [*walls, *_sides(windows), *closed_doors(drawing, STRtree(walls))]
    half = WIDEST_DOORWAY / 2
    solid = shapely.union_all(shapely.buffer(sides, half, cap_style="square"))
    free = solid.envelope.buffer(1) - solid
    enclosed = [part for part in parts(free, Polygon) if part.within(solid.envelope)]
    rooms = [part.buffer(half, join_style="mitre").simplify(0.001) for part in enclosed]
    symbols = _shaft_symbols(drawing)
    return [
        Outline(next((name for name, lines in symbols if _fill(lines, room)), layers[0]), room)
        for room in rooms
        if room.area >= SMALLEST_ROOM
    ]


def _sides(strokes: Sequence[Stroke]) -> Iterator[LineString]:
    for stroke in strokes:
        yield from (LineString(ends) for ends in pairwise(stroke.points) if any(ends[0] != ends[1]))


def _shaft_symbols(drawing: Drawing) -> list[tuple[str, STRtree]]:
    """Each layer that is named for stairs or lifts, with its lines."""
    return [
        (layer, STRtree(list(_sides([s for s in drawing.strokes if s.layer == layer]))))
        for layer in dict.fromkeys(stroke.layer for stroke in drawing.strokes)
        if kind_of(layer) in (Kind.STAIRS, Kind.LIFT)
    ]


def _fill(lines: STRtree, room: Polygon) -> bool:
    inside = shapely.intersection(lines.geometries[lines.query(room, "intersects")], room)
    # Flights at both ends of a corridor would span all of it, so each cluster counts alone.
    clusters = parts(shapely.union_all(shapely.buffer(inside, WIDEST_DOORWAY / 2)), Polygon)
    return any(
        (each.convex_hull.buffer(-WIDEST_DOORWAY / 2) & room).area >= FILLS * room.area
        for each in clusters
    )
