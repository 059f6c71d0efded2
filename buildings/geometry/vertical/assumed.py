"""Link the floors that no stairs or lift join, where one corridor lies above another."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import networkx as nx
import shapely
from networkx.utils import UnionFind
from shapely import STRtree

from buildings.floorplan import Report, Way
from buildings.geometry.adjacency.places import Place
from buildings.geometry.completion.storey import Storey
from buildings.geometry.primitives.shapes import XY, middle, polygons, xy
from buildings.geometry.primitives.tracks import EdgeTraits, Node
from buildings.geometry.vertical.shafts import climb
from buildings.wording import counted, listing

#: Metres between two corridors, seen from above, that one flight of stairs could bridge.
FLIGHT_REACH = 8.0


def assume_links(graph: nx.Graph, storeys: Sequence[Storey], report: Report) -> None:
    """Add the fewest links that join the parts of the network that stand on one another."""
    parts: UnionFind[Node] = UnionFind()
    for part in nx.connected_components(graph):
        parts.union(*part)
    junctions = hall_nodes(graph, storeys)
    floors = {storey.floor.name: storey.floor for storey in storeys}
    linked = []
    for _, below, above in sorted(_stacked(storeys, junctions), key=lambda found: found[0]):
        if parts[junctions[below][0]] == parts[junctions[above][0]]:
            continue
        start = _nearest(junctions[below], _meeting_point(below, above))
        end = _nearest(junctions[above], start.point)
        parts.union(start, end)
        metres = climb(floors[start.floor], floors[end.floor], Way.STAIRS)
        graph.add_edge(
            start,
            end,
            traits=EdgeTraits(way=Way.STAIRS, space=below.space_at(start.point).key, assumed=True),
            start=start,
            length=max(metres, math.dist(start.point, end.point)),
        )
        linked.append(end.floor)
    if linked:
        upper = listing(name for name in floors if name in linked)
        report.guesses.append(
            f"No stairs are marked up to floor {upper}, so {counted(len(linked), 'link')} "
            f"{'was' if len(linked) == 1 else 'were'} assumed from the corridor below."
        )


def hall_nodes(graph: nx.Graph, storeys: Sequence[Storey]) -> dict[Place, list[Node]]:
    """Give the nodes of each hall that has any, without its doors where it has others."""
    nodes = defaultdict(list)
    for node in sorted(graph):
        nodes[node.floor].append(node)
    found = {}
    for storey in storeys:
        own = nodes[storey.floor.name]
        tree = STRtree([shapely.Point(node.point) for node in own])
        doors = {doorway.point for doorway in storey.doorways}
        for hall in (place for place in storey.places if place.is_hall):
            if inside := [own[index] for index in sorted(tree.query(hall.shape, "covers"))]:
                found[hall] = [node for node in inside if node.point not in doors] or inside
    return found


def _stacked(
    storeys: Sequence[Storey], junctions: dict[Place, list[Node]]
) -> Iterator[tuple[tuple[float, ...], Place, Place]]:
    """Yield the pairs of halls that stairs could join, each after its rank."""
    halls = [(s.floor, place) for s in storeys for place in s.places if place in junctions]
    tree = STRtree([place.shape for _, place in halls])
    for upper, above in halls:
        near = (halls[i] for i in sorted(tree.query(above.shape, "dwithin", FLIGHT_REACH)))
        beneath = [(lower, below) for lower, below in near if lower.level < upper.level]
        nearest_level = max((lower.level for lower, _ in beneath), default=None)
        for lower, below in beneath:
            if lower.level == nearest_level:
                apart = round(below.shape.distance(above.shape), 1)
                shared = round(below.shape.intersection(above.shape).area, 1)
                yield (apart, upper.level - lower.level, -shared), below, above


def _meeting_point(below: Place, above: Place) -> XY:
    """The middle of what the two share, which is the least wrong wherever the stairs are."""
    if shared := polygons(below.shape.intersection(above.shape)):
        return xy(middle(shared[0]))
    return xy(shapely.shortest_line(below.shape, above.shape).coords[0])


def _nearest(nodes: Sequence[Node], point: XY) -> Node:
    return min(nodes, key=lambda node: (round(math.dist(node.point, point), 2), node))
