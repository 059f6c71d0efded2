"""Find the offices that are entered only through another office."""

import networkx as nx

from buildings.floorplan import FloorPlan, Kind
from buildings.network import Network


def behind_offices(plan: FloorPlan, network: Network) -> dict[str, str]:
    """Give the key of each such office, with that of the office that it is entered through."""
    offices = {space.key for space in plan.spaces if space.kind == Kind.OFFICE}
    graph: nx.Graph = nx.Graph()
    graph.add_nodes_from(entrance.node for entrance in network.entrances)
    for segment in network.segments:
        if not segment.closed:
            office = segment.space if segment.space in offices else ""
            metres = segment.length if office else 0
            graph.add_edge(segment.start, segment.end, office=office, weight=metres)
    if not network.entrances:
        return {}
    in_offices, walks = nx.multi_source_dijkstra(graph, {way.node for way in network.entrances})
    behind = {}
    for key in sorted(offices):
        if doors := [node for node in network.access.get(key, ()) if node in in_offices]:
            walk = walks[min(doors, key=in_offices.__getitem__)]
            crossed = (graph.edges[pair]["office"] for pair in nx.utils.pairwise(walk[::-1]))
            if host := next((office for office in crossed if office not in ("", key)), ""):
                behind[key] = host
    return behind
