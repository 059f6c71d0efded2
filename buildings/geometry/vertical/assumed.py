"""Link the floors that no stairs or lift join, where one corridor lies above another."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import networkx as nx
import shapely
from networkx.utils import UnionFind
from shapely import STRtree

from buildings.floorplan import Floor, Kind, Report, Way
from buildings.geometry.adjacency.places import Place
from buildings.geometry.centrelines.walkways import hub
from buildings.geometry.completion.storey import Storey
from buildings.geometry.primitives.shapes import XY, middle, polygons, xy
from buildings.geometry.primitives.tracks import EdgeTraits, Node
from buildings.geometry.vertical.shafts import climb
from buildings.geometry.vertical.wings import is_wing, without_guessed_offices
from buildings.wording import listing
from translation import gettext as _

#: Metres between two corridors, seen from above, that one flight of stairs could bridge.
FLIGHT_REACH = 8.0


@dataclass(frozen=True, eq=False)
class _Landing:
    """A hall or a stairwell, with the nodes at which a link could arrive."""

    floor: Floor
    place: Place
    nodes: list[Node]
    #: It is no inner corridor of a suite.
    is_main: bool

    def nearest(self, point: XY) -> Node:
        return min(self.nodes, key=lambda node: (round(math.dist(node.point, point), 2), node))


def assume_links(graph: nx.Graph, storeys: Sequence[Storey], report: Report) -> None:
    """Join the parts of the network that stand on one another and are still apart.

    Stairs that are drawn on only one of the two floors all run on. Without any, one link is made.
    """
    whole, wings = _parts(graph), _parts(without_guessed_offices(graph, storeys))
    pairs = sorted(_stacked(list(_landings(graph, storeys))), key=lambda pair: _rank(*pair))
    linked = set()
    for below, above in pairs:
        parts = wings if below.is_main and above.is_main else whole
        ends = parts[below.nodes[0]], parts[above.nodes[0]]
        if ends[0] == ends[1]:
            continue
        by_stairs = [
            (lower, upper)
            for lower, upper in pairs
            if (lower.floor, upper.floor) == (below.floor, above.floor)
            and (lower.place.is_shaft or upper.place.is_shaft)
            and (parts[lower.nodes[0]], parts[upper.nodes[0]]) == ends
        ]
        used: set[_Landing] = set()
        for pair in by_stairs or [(below, above)]:
            if used.isdisjoint(pair):
                used |= {end for end in pair if end.place.is_shaft}
                _link(graph, *pair)
        for joined in (whole, wings):
            joined.union(below.nodes[0], above.nodes[0])
        linked.add(above.floor)
    if linked:
        report.guesses.append(
            _("No marked stairs lead up to all of floor %(floors)s, so links were assumed.")
            % {"floors": listing(s.floor.name for s in storeys if s.floor in linked)}
        )


def _parts(graph: nx.Graph) -> "UnionFind[Node]":
    parts: UnionFind[Node] = UnionFind()
    for part in nx.connected_components(graph):
        parts.union(*part)
    return parts


def _landings(graph: nx.Graph, storeys: Sequence[Storey]) -> Iterator[_Landing]:
    for storey in storeys:
        name = storey.floor.name
        own = sorted(node for node in graph if node.floor == name)
        tree = STRtree([shapely.Point(node.point) for node in own])
        doors = {doorway.point for doorway in storey.doorways}
        for place in storey.places:
            nodes = []
            if place.is_hall:
                nodes = [own[index] for index in sorted(tree.query(place.shape, "covers"))]
                nodes = [n for n in nodes if n.point not in doors and graph.degree(n) > 2] or nodes
            elif place.kind == Kind.STAIRS and Node(name, hub(place)) in graph:
                nodes = [Node(name, hub(place))]
            if nodes:
                beside = (
                    p.room
                    for way in storey.doorways
                    if place in way.places
                    for p in way.places
                    if p is not place
                )
                is_main = place.is_shaft or is_wing(beside)
                yield _Landing(storey.floor, place, nodes, is_main)


def _stacked(landings: Sequence[_Landing]) -> Iterator[tuple[_Landing, _Landing]]:
    """Pair each landing with those near it on the first floor down that has any."""
    tree = STRtree([landing.place.shape for landing in landings])
    for above in landings:
        near = (landings[i] for i in sorted(tree.query(above.place.shape, "dwithin", FLIGHT_REACH)))
        beneath = [below for below in near if below.floor.level < above.floor.level]
        level = max((below.floor.level for below in beneath), default=None)
        yield from ((below, above) for below in beneath if below.floor.level == level)


def _rank(below: _Landing, above: _Landing) -> tuple[float, ...]:
    first, second = below.place.shape, above.place.shape
    return (
        above.floor.level - below.floor.level,
        round(first.distance(second), 1),
        -round(first.intersection(second).area, 1),
    )


def _link(graph: nx.Graph, below: _Landing, above: _Landing) -> None:
    first, second = below.place.shape, above.place.shape
    # The middle of what the two share is the least wrong, wherever the stairs really are.
    shared = polygons(first.intersection(second))
    point = middle(shared[0]) if shared else shapely.shortest_line(first, second).centroid
    start = below.nearest(xy(point))
    end = above.nearest(start.point)
    stairs = [end.place.spaces[0] for end in (below, above) if end.place.is_shaft]
    traits = EdgeTraits(
        way=Way.STAIRS,
        space=below.place.space_at(start.point).key,
        closed=any(space.closed for space in stairs),
        assumed=True,
    )
    metres = max(climb(below.floor, above.floor, Way.STAIRS), math.dist(start.point, end.point))
    graph.add_edge(start, end, traits=traits, start=start, length=metres)
