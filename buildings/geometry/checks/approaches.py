"""How each office is reached from outside, and what that walk takes on trust."""

from dataclasses import dataclass

import networkx as nx

from buildings.floorplan import FloorPlan, Kind
from buildings.network import Entrance, Network, Segment

#: How many metres of corridor a person would walk to avoid one metre of a colleague's office.
OFFICE_DETOUR = 1e9


@dataclass(frozen=True)
class Approach:
    """The shortest walk from a way in to an office, of those that cross the least of others."""

    entrance: Entrance
    #: The links between floors on it that are only assumed.
    assumed_links: tuple[Segment, ...]
    #: The key of the last other office that it crosses, or "".
    through: str


def approaches(plan: FloorPlan, network: Network) -> dict[str, Approach]:
    """Give the approach of each office that has one, by its key. One-way rules are ignored."""
    offices = {space.key for space in plan.spaces if space.kind == Kind.OFFICE}
    entrances = {entrance.node: entrance for entrance in network.entrances}
    if not entrances:
        return {}
    graph: nx.Graph = nx.Graph()
    graph.add_nodes_from(entrances)
    for segment in (segment for segment in network.segments if not segment.closed):
        weight = segment.length * (OFFICE_DETOUR if segment.space in offices else 1)
        graph.add_edge(segment.start, segment.end, segment=segment, weight=weight)
    costs, walks = nx.multi_source_dijkstra(graph, sorted(entrances))
    found = {}
    for key in sorted(offices):
        if doors := [node for node in network.access.get(key, ()) if node in costs]:
            nodes = walks[min(doors, key=costs.__getitem__)]
            walk = [graph.edges[pair]["segment"] for pair in nx.utils.pairwise(nodes)]
            crossed = [step.space for step in walk if step.space in offices and step.space != key]
            found[key] = Approach(
                entrances[nodes[0]],
                tuple(step for step in walk if step.assumed),
                crossed[-1] if crossed else "",
            )
    return found


def behind_offices(plan: FloorPlan, network: Network) -> dict[str, str]:
    """Give the key of each office that is entered only through another, with that one's key."""
    return {key: way.through for key, way in approaches(plan, network).items() if way.through}
