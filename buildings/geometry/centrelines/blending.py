"""Let drawn lines take the place of derived centrelines where they run alongside them."""

import math
from collections.abc import Sequence
from itertools import compress, groupby, pairwise

import networkx as nx
import numpy as np
import shapely
from shapely import LineString, MultiLineString, Point, STRtree

from buildings.geometry.centrelines.interior import Interior
from buildings.geometry.primitives.shapes import XY, straights, vertices
from buildings.geometry.primitives.tracks import sketch

Line = tuple[XY, XY]

#: Metres. Centrelines are kept or replaced in bits of this length.
BIT = 1.0
#: Metres that drawn lines must run along a corridor to serve it, unless that is half of it.
SERVING_LENGTH = 4.0
#: Where this share of the centrelines has a drawn line near, those lines serve the whole place,
#: and the rest need not even run the same way.
SERVING_SHARE = 0.7
#: The cosine of the widest angle, 40 degrees, between lines that run the same way.
SAME_WAY = math.cos(math.radians(40))


def blend(
    interior: Interior, derived: Sequence[Line], drawn: Sequence[Line], loose_ends: Sequence[XY]
) -> list[Line]:
    """Give the derived lines that are still needed, with what ties them to the drawn ones."""
    cut = [list(pairwise(vertices(_in_bits(line)))) for line in derived]
    replaced = _replaced(interior, [bit for bits in cut for bit in bits], drawn)
    runs = [
        list(run) for bits in cut for gone, run in groupby(bits, replaced.__contains__) if not gone
    ]
    kept = [(run[0][0], run[-1][1]) for run in runs]
    lost = {end for bit in replaced for end in bit}
    ties = interior.join(sorted(lost & {end for bit in kept for end in bit}), list(drawn))
    if kept and not lost:
        ties += interior.join(loose_ends, kept)
    lines = kept + [line for tie in ties for line in pairwise(tie)]
    return lines + _bridges(interior, [*lines, *drawn])


def _in_bits(line: Line) -> LineString:
    return LineString(line) if line[0] == line[1] else LineString(line).segmentize(BIT)


def _replaced(interior: Interior, bits: Sequence[Line], drawn: Sequence[Line]) -> set[Line]:
    tree = STRtree(straights(drawn))
    walls = interior.shape.boundary
    near, alongside = np.zeros((2, len(bits)), dtype=bool)
    for index, bit in enumerate(bits):
        centre, heading = Point(np.mean(bit, axis=0)), np.subtract(*bit)
        for other in tree.query(centre, "dwithin", walls.distance(centre)):
            line, way = tree.geometries[other], np.subtract(*drawn[other])
            near[index] = True
            abreast = 0 < line.project(centre) < line.length
            same_way = abs(heading @ way) >= SAME_WAY * math.dist(*bit) * line.length
            alongside[index] |= abreast and same_way
    lengths = np.array([math.dist(*bit) for bit in bits])
    if lengths[alongside].sum() < min(SERVING_LENGTH, lengths.sum() / 2):
        return set()
    serves_all = lengths[alongside].sum() >= SERVING_SHARE * lengths.sum()
    return set(compress(bits, near if serves_all else alongside))


def _bridges(interior: Interior, lines: Sequence[Line]) -> list[Line]:
    """Join whatever is still apart, since a place has no walls inside it."""
    graph = sketch(lines)
    parts = [
        MultiLineString([(a.point, b.point) for a, b in sorted(graph.edges(sorted(part)))])
        for part in sorted(nx.connected_components(graph), key=min)
    ]
    bridges: list[Line] = []
    while len(parts) > 1:
        first = parts.pop()
        second = parts.pop(int(shapely.distance(first, parts).argmin()))
        bridges += pairwise(interior.walk(*vertices(shapely.shortest_line(first, second))))
        parts.append(MultiLineString([*first.geoms, *second.geoms]))
    return bridges
