"""Reduce the graph of straight edges to the smallest network that says the same."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import networkx as nx
from shapely import LineString

from buildings.floorplan import Kind
from buildings.geometry.completion.storey import Storey
from buildings.geometry.graph.entrances import WayIn
from buildings.geometry.primitives.chains import chains
from buildings.geometry.primitives.shapes import DECIMALS, TOUCH, middle, vertices, xy
from buildings.geometry.primitives.tracks import Node
from buildings.network import Entrance, Network, Segment


def build_network(
    graph: nx.Graph,
    storeys: Sequence[Storey],
    access: Mapping[str, list[Node]],
    entrances: Sequence[WayIn],
) -> Network:
    destinations = _destinations(access, entrances)
    runs = list(_runs(graph, destinations))
    nodes = {run[end] for run in runs for end in (0, -1)} | {way.node for way in entrances}
    ids = {node: number for number, node in enumerate(sorted(nodes), 1)}
    segments = tuple(_segment(graph, run, number, ids) for number, run in enumerate(runs, 1))
    arrivals = {
        key: tuple(sorted(ids[node] for node in doors if node in ids))
        for key, doors in access.items()
    }
    return Network(
        segments=segments,
        access=dict(sorted((arrivals | _corridor_access(storeys, segments)).items())),
        entrances=tuple(
            Entrance(node=ids[node], floor=node.floor, name=name, at_once=at_once, assumed=assumed)
            for node, name, at_once, assumed in entrances
        ),
        shared_walls=tuple(pair for storey in storeys for pair in storey.shared_walls),
    )


def _destinations(access: Mapping[str, list[Node]], entrances: Sequence[WayIn]) -> set[Node]:
    return {node for nodes in access.values() for node in nodes} | {way.node for way in entrances}


def drop_dead_ends(
    graph: nx.Graph, access: Mapping[str, list[Node]], entrances: Sequence[WayIn]
) -> None:
    """Remove the derived lines that lead to no door. Drawn lines and stairs stay."""
    destinations = _destinations(access, entrances)
    pending = list(graph)
    while pending:
        node = pending.pop()
        if node in graph and node not in destinations and graph.degree(node) == 1:
            ((neighbour, edge),) = graph[node].items()
            if edge["traits"].derived and neighbour.floor == node.floor:
                graph.remove_node(node)
                pending.append(neighbour)


def _runs(graph: nx.Graph, destinations: set[Node]) -> Iterator[list[Node]]:
    """Yield the nodes of each segment, in the direction of any one-way rule."""

    def stops_at(node: Node) -> bool:
        (a, first), (b, second) = graph[node].items()
        reverses = first["traits"].one_way and (first["start"] == node) == (second["start"] == node)
        changes = first["traits"] != second["traits"] or not a.floor == node.floor == b.floor
        return node in destinations or changes or reverses

    joined = set()
    for chain in chains(graph, stops_at):
        edge = graph.edges[chain[0], chain[1]]
        directed = edge["traits"].one_way or chain[0].floor != chain[1].floor
        if directed and edge["start"] != chain[0]:
            chain.reverse()
        # Loops and second segments between two nodes are cut, so that two nodes name a segment.
        ends = frozenset((chain[0], chain[-1]))
        cuts = {0, len(chain) - 1}
        if len(ends) == 1:
            cuts |= {len(chain) // 3, 2 * len(chain) // 3}
        elif len(chain) > 2 and (ends in joined or graph.has_edge(*ends)):
            cuts.add(len(chain) // 2)
        joined.add(ends)
        yield from (chain[first : last + 1] for first, last in pairwise(sorted(cuts)))


def _segment(graph: nx.Graph, run: list[Node], number: int, ids: Mapping[Node, int]) -> Segment:
    start, end = run[0], run[-1]
    line = LineString([node.point for node in run])
    length = sum(graph.edges[pair]["length"] for pair in pairwise(run))
    return Segment(
        id=number,
        start=ids[start],
        end=ids[end],
        floor=start.floor,
        to_floor=None if end.floor == start.floor else end.floor,
        line=LineString(vertices(line.simplify(TOUCH))) if len(run) > 2 else line,
        length=round(length, DECIMALS),
        **vars(graph.edges[run[0], run[1]]["traits"]),
    )


def _corridor_access(
    storeys: Sequence[Storey], segments: Sequence[Segment]
) -> dict[str, tuple[int, ...]]:
    """Give each corridor the node nearest its middle."""
    middles = {
        space.key: xy(middle(space.shape))
        for storey in storeys
        for space in storey.spaces
        if space.kind == Kind.CORRIDOR
    }
    ends: dict[str, list[tuple[float, int]]] = {key: [] for key in middles}
    for segment in segments:
        if segment.space in middles:
            distance = math.dist(vertices(segment.line)[0], middles[segment.space])
            ends[segment.space].append((round(distance, 1), segment.start))
    return {key: (min(found)[1],) if found else () for key, found in ends.items()}
