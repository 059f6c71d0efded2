"""Distances between rooms, beside those in the route graph that the map's authors drew."""

import json
import math
from itertools import combinations
from pathlib import Path
from typing import Any, NamedTuple
from zipfile import ZipFile

import networkx as nx
from shapely import Point

from buildings.floorplan import FloorPlan, Way
from buildings.geometry.vertical.shafts import STOREY_HEIGHT
from buildings.importers.plane import projection
from buildings.network import Network, node_places

#: Metres outside the outline of a floor at which a node is still in the building.
ON_WALL = 1.0


class Pair(NamedTuple):
    theirs: float
    ours: float
    one_floor: bool

    @property
    def difference(self) -> float:
        return abs(self.ours - self.theirs) / self.theirs


def distance_pairs(archive: Path, plan: FloorPlan, network: Network) -> list[Pair]:
    """Compare the shortest indoor walks between all the doors that the authors list for rooms."""
    theirs, doors = _authors_graph(archive, plan)
    ours: nx.MultiGraph = nx.MultiGraph()
    # The authors' graph has no lifts.
    on_foot = [segment for segment in network.segments if segment.way != Way.LIFT]
    ours.add_weighted_edges_from((s.start, s.end, s.length) for s in on_foot)
    places = node_places(network)
    access = sorted({node for nodes in network.access.values() for node in nodes})
    same_door = {}
    for door in doors:
        floor, point = theirs.nodes[door]["floor"], theirs.nodes[door]["point"]
        _, same_door[door] = min(
            (math.dist(places[node][1:], point), node)
            for node in access
            if places[node][0] == floor
        )
    their_walks = {door: nx.single_source_dijkstra_path_length(theirs, door) for door in doors}
    our_walks = {d: nx.single_source_dijkstra_path_length(ours, same_door[d]) for d in doors}
    return [
        Pair(
            their_walks[a][b],
            our_walks[a].get(same_door[b], math.inf),
            theirs.nodes[a]["floor"] == theirs.nodes[b]["floor"],
        )
        for a, b in combinations(doors, 2)
        if their_walks[a].get(b)
    ]


def _authors_graph(archive: Path, plan: FloorPlan) -> tuple[nx.Graph, list[str]]:
    """Read the part inside this building, and the nodes that stand for its rooms."""
    with ZipFile(archive) as files:

        def read(name: str) -> dict[str, Any]:
            features = json.loads(files.read(f"IMDFData/{name}.geojson"))["features"]
            return {feature["id"]: feature for feature in features}

        levels, nodes = read("level"), read("navPath")
        occupants, links = read("occupant"), read("navPathAssocieted")
    assert plan.anchor
    project = projection(plan.anchor)
    outlines = {floor.name: floor.outline for floor in plan.floors if floor.outline}
    graph: nx.Graph = nx.Graph()
    for key, node in nodes.items():
        if level := levels.get(node["properties"]["level_id"]):
            floor = level["properties"]["short_name"]["en"]
            point = project(*node["geometry"]["coordinates"])
            if floor in outlines and outlines[floor].dwithin(Point(point), ON_WALL):
                height = STOREY_HEIGHT * level["properties"]["ordinal"]
                graph.add_node(key, floor=floor, point=point, position=(*point, height))
    for key in graph:
        for other in filter(graph.has_node, nodes[key]["properties"]["neighbours"]):
            length = math.dist(graph.nodes[key]["position"], graph.nodes[other]["position"])
            graph.add_edge(key, other, weight=length)
    ends = (link["properties"] for link in links.values())
    doors = {end["pathNode_id"] for end in ends if end["associeted_id"] in occupants}
    return graph, sorted(doors & set(graph))
