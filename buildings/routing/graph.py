"""The network as a graph of the steps that a person may take, and shortest walks over it.

Costs are whole numbers, so that ties are exact and break the same way for everyone. They rank
walks by the rooms crossed, then by the lifts taken, then by length.
"""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import networkx as nx

from buildings.floorplan import FloorPlan, Way
from buildings.network import Network, Segment

#: Metres. Rounding in a sum of lengths must not push a walk at exactly a limit beyond it.
SLACK = 1e-9

#: The cost of a metre. Walks that differ by less than a tenth of a millimetre are ties.
METRE = 10_000
#: One floor by lift, for a person who can take the stairs, outweighs any walk.
LIFT = METRE * 10**6
#: The least step through a room outweighs any number of lifts.
ROOM = LIFT * 10**4


class Hop(NamedTuple):
    """One segment, walked to `node`."""

    segment: int
    node: int


def walking_graph(
    plan: FloorPlan, network: Network, *, step_free: bool, closures: bool = True
) -> nx.MultiDiGraph:
    """An edge for each way that a segment may be walked, keyed by its id and with a `cost`."""
    closed = {space.key for space in plan.spaces if space.closed}
    graph: nx.MultiDiGraph = nx.MultiDiGraph()
    graph.add_nodes_from(node for nodes in network.access.values() for node in nodes)
    for segment in sorted(network.segments, key=lambda segment: segment.id):
        graph.add_nodes_from((segment.start, segment.end))
        if closures and (segment.closed or segment.space in closed):
            continue
        if step_free and segment.way == Way.STAIRS:
            continue
        cost = _cost(segment, step_free)
        graph.add_edge(segment.start, segment.end, key=segment.id, cost=cost)
        if not segment.one_way:
            graph.add_edge(segment.end, segment.start, key=segment.id, cost=cost)
    return graph


def _cost(segment: Segment, step_free: bool) -> int:
    cost = length = max(1, round(segment.length * METRE))
    if segment.through_room:
        cost += ROOM * length
    if segment.way == Way.LIFT and not step_free:
        cost += LIFT
    return cost


def room_depths(graph: nx.MultiDiGraph) -> dict[int, int]:
    """For each node, the least cost in rooms crossed to get there from a corridor."""
    edges = graph.edges(data=True)
    outside = {node for a, b, edge in edges if edge["cost"] < ROOM for node in (a, b)}
    costs = nx.multi_source_dijkstra_path_length(graph, outside, weight="cost") if outside else {}
    return {node: int(cost - cost % ROOM) for node, cost in costs.items() if cost >= ROOM}


class Tree:
    """The cheapest walk from every node to the nearest of some goals, each with a cost to add."""

    def __init__(self, graph: nx.MultiDiGraph, goals: Mapping[int, int]) -> None:
        self.graph = graph
        self.goals = goals
        # One search from a passing extra node serves all the goals.
        root: Any = object()
        graph.add_node(root)
        graph.add_edges_from((node, root, {"cost": cost}) for node, cost in goals.items())
        self.costs: Mapping[int, Any] = nx.single_source_dijkstra_path_length(
            graph.reverse(copy=False), root, weight="cost"
        )
        graph.remove_node(root)
        self._next: dict[int, Hop | None] = {}
        self._losses: dict[int, dict[int, list[tuple[int, Hop]]]] = {}

    def nearest(self, nodes: Iterable[int]) -> int | None:
        """Which of these nodes is nearest to a goal, if any leads to one."""
        reached = [node for node in nodes if node in self.costs]
        return min(reached, key=lambda node: (self.costs[node], node), default=None)

    def losses(self, node: int) -> dict[int, list[tuple[int, Hop]]]:
        """By neighbour, the steps there from a node, each after what it costs over the best."""
        if node not in self._losses:
            self._losses[node] = {
                other: sorted(
                    (edge["cost"] + self.costs[other] - self.costs[node], Hop(int(segment), other))
                    for segment, edge in edges.items()
                )
                for other, edges in self.graph[node].items()
                if other in self.costs
            }
        return self._losses[node]

    def step(self, node: int) -> Hop | None:
        """The next step from a node, or None at the goal. The lowest segment id wins a tie."""
        if node not in self._next:
            arrived = self.goals.get(node) == self.costs[node]
            self._next[node] = None if arrived else min(self.losses(node).values())[0][1]
        return self._next[node]

    def walk(self, node: int) -> list[Hop]:
        steps = []
        while step := self.step(node):
            steps.append(step)
            node = step.node
        return steps
