"""The least distances between offices, from their doors and from where a guessed one may be."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

import networkx as nx
import numpy as np
import shapely
from shapely import LineString, MultiPoint, STRtree

from buildings.floorplan import Space
from buildings.geometry.adjacency.leeway import Leeway
from buildings.network import Network, Segment, node_places

#: Metres between the positions tried along a wall.
STEP = 0.25
#: Metres from a door within which a line only leads to that door.
DOORSTEP = 0.35
#: Metres farther than the nearest line at which another may still be the one that a door joins.
RIVAL = 0.5

Pairs = Iterator[tuple[str, str, float]]


class _Foot(NamedTuple):
    """Where a possible door would join the network."""

    segment: Segment
    #: Metres from the start of the segment, and from there to the door.
    along: float
    aside: float


def walks_between(
    network: Network,
    offices: Sequence[Space],
    leeway: Mapping[str, Sequence[Leeway]],
    reach: float,
) -> Pairs:
    """Yield the least walks up to `reach`."""
    graph: nx.Graph = nx.Graph()
    # Longest first, so that the shorter of two parallel segments is the one that stays.
    for segment in sorted(network.segments, key=lambda segment: -segment.length):
        graph.add_edge(segment.start, segment.end, weight=segment.length)
    lanes = _Lanes(network)
    starts: dict[str, dict[int, float]] = {}
    offices_at = defaultdict(list)
    on_segment: dict[int, dict[str, list[tuple[float, float]]]] = defaultdict(dict)
    for key in (office.key for office in offices):
        starts[key] = dict.fromkeys(network.access.get(key, ()), 0.0)
        for segment, along, aside in (f for wall in leeway.get(key, ()) for f in lanes.feet(wall)):
            on_segment[segment.id].setdefault(key, []).append((along, aside))
            for node, metres in (segment.start, along), (segment.end, segment.length - along):
                starts[key][node] = min(starts[key].get(node, np.inf), max(metres, 0) + aside)
        for node, metres in starts[key].items():
            offices_at[node].append((key, metres))
    for key, nodes in starts.items():
        graph.add_node(key)
        graph.add_weighted_edges_from((key, node, metres) for node, metres in nodes.items())
        walks = nx.single_source_dijkstra_path_length(graph, key, cutoff=reach)
        graph.remove_node(key)
        for node, metres in walks.items():
            near = ((other, metres + rest) for other, rest in offices_at.get(node, ()))
            yield from ((key, other, total) for other, total in near if total <= reach)
    for feet in on_segment.values():
        for first, second in combinations(sorted(feet), 2):
            a, b = np.array(feet[first])[:, None], np.array(feet[second])[None]
            least = (np.abs(a[..., 0] - b[..., 0]) + a[..., 1] + b[..., 1]).min()
            if least <= reach:
                yield first, second, float(least)
    yield from _through_rooms(offices, leeway, reach)


def _through_rooms(
    offices: Sequence[Space], leeway: Mapping[str, Sequence[Leeway]], reach: float
) -> Pairs:
    """Yield the offices that could have a door between them, or doors into the same room."""
    keys = {office.key for office in offices}
    around = defaultdict(list)
    for key in sorted(keys & leeway.keys()):
        for wall in (wall for wall in leeway[key] if not wall.on_hall):
            around[wall.beyond].append((key, wall.line))
            yield from ((min(key, other), max(key, other), 0.0) for other in wall.beyond & keys)
    for walls in around.values():
        for (first, here), (second, there) in combinations(walls, 2):
            if (metres := here.distance(there)) <= reach:
                yield first, second, metres


def lines_between(
    network: Network, offices: Sequence[Space], leeway: Mapping[str, Sequence[Leeway]], reach: float
) -> Pairs:
    """Yield the least straight lines up to `reach` between offices of one floor."""
    places = node_places(network)
    floors: dict[str, dict[str, shapely.Geometry]] = defaultdict(dict)
    for office in offices:
        doors = [places[node][1:] for node in network.access.get(office.key, ()) if node in places]
        walls = [wall.line for wall in leeway.get(office.key, ())]
        points = MultiPoint(doors) if doors else office.shape.representative_point()
        floors[office.floor][office.key] = shapely.GeometryCollection([points, *walls])
    for doors_of in floors.values():
        keys, shapes = list(doors_of), np.array(list(doors_of.values()))
        span = min(reach, np.ptp(shapely.total_bounds(shapes)) * 2)
        first, second = STRtree(shapes).query(shapes, "dwithin", span)
        apart = shapely.distance(shapes[first], shapes[second]).tolist()
        yield from ((keys[i], keys[j], d) for i, j, d in zip(first, second, apart, strict=True))


class _Lanes:
    """The straight pieces of the network that a new door could join, by the spaces they run in."""

    def __init__(self, network: Network) -> None:
        self._segments = defaultdict(list)
        for segment in network.segments:
            if not segment.to_floor:
                self._segments[segment.space].append(segment)
        self._access = network.access
        self._known: dict[frozenset[str], tuple[list[Segment], STRtree]] = {}

    def feet(self, wall: Leeway) -> Iterator[_Foot]:
        segments, tree = self._within(wall.beyond)
        if not segments:
            return
        points = shapely.points(shapely.get_coordinates(wall.line.segmentize(STEP)))
        _, nearest = tree.query_nearest(points, return_distance=True, all_matches=False)
        for at, piece in tree.query(points, "dwithin", nearest + RIVAL).T.tolist():
            way = shapely.shortest_line(tree.geometries[piece], points[at])
            along = segments[piece].line.project(shapely.Point(way.coords[0]))
            yield _Foot(segments[piece], along, way.length)

    def _within(self, spaces: frozenset[str]) -> tuple[list[Segment], STRtree]:
        if spaces not in self._known:
            pieces = [
                (segment, LineString(pair))
                for space in sorted(spaces)
                for segment in self._segments[space]
                for pair in pairwise(segment.line.coords)
            ]
            doors = {n for key, nodes in self._access.items() if key not in spaces for n in nodes}
            lanes = [piece for piece in pieces if not _leads_to(doors, *piece)] or pieces
            self._known[spaces] = [lane[0] for lane in lanes], STRtree([lane[1] for lane in lanes])
        return self._known[spaces]


def _leads_to(doors: set[int], segment: Segment, piece: LineString) -> bool:
    ends = (segment.start, segment.line.coords[0]), (segment.end, segment.line.coords[-1])
    return any(node in doors and piece.dwithin(shapely.Point(end), DOORSTEP) for node, end in ends)
