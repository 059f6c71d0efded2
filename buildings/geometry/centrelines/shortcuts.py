"""Cross lobbies directly, where going by way of the middle would be a detour."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

import networkx as nx
import numpy as np
import shapely
from scipy.spatial.distance import cdist
from shapely import LineString, MultiLineString, Polygon
from shapely.geometry.base import BaseGeometry

from buildings.geometry.primitives.shapes import XY, drop_slivers, grow, polygons, vertices
from buildings.geometry.primitives.tracks import Node, sketch

#: Metres across the narrowest lobby. In anything narrower, everyone shares the centreline.
LOBBY_WIDTH = 8.0
#: Metres from a lobby's edge at which people turn to cross it.
DOORSTEP = 0.8
#: A walk is a detour when it is this many times the straight line, and this many metres more.
DETOUR_RATIO, DETOUR_METRES = 1.15, 3.5
#: Shortcuts cross one another, so their number is kept down in a hall with very many doors: this
#: many gates are tried with each other, and the rest only with this many neighbours.
MOST_GATES, NEIGHBOURS = 16, 4
#: Metres that a shortcut keeps from walls and columns.
MARGIN = 0.25


def shortcuts(shape: Polygon, ways: Sequence[Sequence[XY]]) -> list[list[XY]]:
    """Add lines between the points where ways enter a lobby, shortest first: a greedy spanner."""
    # Columns stand in the way of a line, but do not make a lobby into corridors.
    obstacles = [ring for ring in shape.interiors if ring.length > 2 * LOBBY_WIDTH]
    lobbies = polygons(
        grow(drop_slivers(Polygon(shape.exterior, obstacles), LOBBY_WIDTH), -DOORSTEP)
    )
    if not lobbies:
        return []
    lines = MultiLineString([way for way in ways if len(set(way)) > 1])
    gates = [sorted(set(vertices(lines.intersection(lobby.boundary)))) for lobby in lobbies]
    graph = sketch(ways, cuts=[gate for group in gates for gate in group])
    clear = grow(shape, -MARGIN)
    shapely.prepare(clear)
    return [line for group in gates for line in _spanner(graph, group, clear)]


def _spanner(graph: nx.Graph, gates: list[XY], clear: BaseGeometry) -> Iterator[list[XY]]:
    gates = [gate for gate in gates if Node("", gate) in graph]
    nodes = [Node("", gate) for gate in gates]
    walks = [nx.single_source_dijkstra_path_length(graph, node, weight="length") for node in nodes]
    walked = np.array([[walk.get(node, math.inf) for node in nodes] for walk in walks])
    for straight, i, j in sorted((math.dist(gates[i], gates[j]), i, j) for i, j in _pairs(gates)):
        is_detour = walked[i, j] > DETOUR_RATIO * straight + DETOUR_METRES
        if is_detour and clear.covers(LineString([gates[i], gates[j]])):
            by_shortcut = walked[:, [i]] + straight + walked[[j], :]
            walked = np.minimum(walked, np.minimum(by_shortcut, by_shortcut.T))
            yield [gates[i], gates[j]]


def _pairs(gates: list[XY]) -> set[tuple[int, int]]:
    """Pair each gate with its neighbours, and the gates that are farthest apart with each other."""
    if len(gates) < 2:
        return set()
    distances = cdist(gates, gates)
    spread = [0]
    while len(spread) < min(len(gates), MOST_GATES):
        spread.append(int(distances[spread].min(axis=0).argmax()))
    nearest = distances.argsort(kind="stable")[:, 1 : NEIGHBOURS + 1].tolist()
    return {*combinations(spread, 2), *((i, j) for i, row in enumerate(nearest) for j in row)}
