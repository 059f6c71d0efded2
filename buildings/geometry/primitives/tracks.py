"""Lines to walk along, and the graph that they make where they meet."""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np
import shapely
from shapely import STRtree

from buildings.floorplan import Way
from buildings.geometry.primitives.shapes import TOUCH, XY, straights, xy


class Node(NamedTuple):
    floor: str
    point: XY


@dataclass(frozen=True, kw_only=True)
class EdgeTraits:
    """What it is like to walk an edge. The fields are those of `Segment`."""

    way: Way = Way.WALK
    space: str = ""
    through_room: bool = False
    one_way: bool = False
    closed: bool = False
    capacity: int | None = None
    derived: bool = True
    assumed: bool = False


class Track(NamedTuple):
    """A line to walk along, before it is cut into edges."""

    points: Sequence[XY]
    traits: EdgeTraits


def add_tracks(
    graph: nx.Graph, floor: str, tracks: Iterable[Track], cuts: Iterable[XY] = ()
) -> None:
    """Add straight edges, cut wherever they meet each other or one of `cuts`.

    Each edge has a `traits`, a `length`, and the `start` node that one-way traffic leaves from.
    Where tracks coincide, the first counts.
    """
    pieces = [
        (pair, track.traits)
        for track in tracks
        for pair in pairwise(track.points)
        if pair[0] != pair[1]
    ]
    if not pieces:
        return
    tree = STRtree(straights(pair for pair, _ in pieces))
    points = sorted({point for pair, _ in pieces for point in pair}.union(cuts, _crossings(tree)))
    stops = defaultdict(set)
    for point, piece in tree.query(shapely.points(points), "dwithin", TOUCH).T.tolist():
        stops[piece].add(points[point])
    for index, ((start, end), traits) in enumerate(pieces):
        between = sorted(stops[index] - {start, end}, key=lambda at: (math.dist(start, at), at))
        for a, b in pairwise(Node(floor, point) for point in [start, *between, end]):
            if not graph.has_edge(a, b):
                graph.add_edge(a, b, traits=traits, start=a, length=math.dist(a.point, b.point))


def _crossings(tree: STRtree) -> list[XY]:
    """Find where lines cross, other than where one merely ends on the other."""
    first, second = tree.geometries[tree.query(tree.geometries, "crosses")]
    points = shapely.intersection(first, second)
    from_ends = np.minimum(
        *(shapely.distance(points, shapely.boundary(g)) for g in (first, second))
    )
    return [xy(point) for point in points[from_ends > TOUCH]]


def sketch(ways: Iterable[Sequence[XY]], cuts: Iterable[XY] = ()) -> nx.Graph:
    """Make a graph of some lines, on no floor, to see how they hang together."""
    graph: nx.Graph = nx.Graph()
    add_tracks(graph, "", (Track(way, EdgeTraits()) for way in ways), cuts)
    return graph
