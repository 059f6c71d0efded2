"""Name the rooms that nobody can walk to, and say why."""

from collections.abc import Iterable

import networkx as nx

from buildings.floorplan import FloorPlan, Kind, Space
from buildings.network import Network, Segment
from translation import gettext as _

#: A node joined to every entrance. Real nodes are numbers.
OUTSIDE = "outside"


def unreachable(plan: FloorPlan, network: Network) -> dict[str, str]:
    """Give the key of each room with no walk from an entrance and back, with the reason."""
    open_segments = [segment for segment in network.segments if not segment.closed]
    ruled = _graph(network, open_segments, one_way=True)
    inward, outward = nx.descendants(ruled, OUTSIDE), nx.ancestors(ruled, OUTSIDE)
    if_two_way = nx.descendants(_graph(network, open_segments), OUTSIDE)
    if_open = nx.descendants(_graph(network, network.segments), OUTSIDE)
    floors = {entrance.floor for entrance in network.entrances}
    for segment in network.segments:
        if segment.start in if_open:
            floors |= {segment.floor, segment.to_floor or segment.floor}

    def reason(space: Space) -> str:
        doors = set(network.access.get(space.key, ()))
        if space.closed:
            return _("It is closed.")
        if doors & inward and doors & outward:
            return ""
        if not doors:
            return _("No door leads from it to a corridor.")
        if doors & inward:
            return _("One-way rules leave no way back from it to an entrance.")
        if doors & if_two_way:
            return _("One-way rules leave no way to it from an entrance.")
        if doors & if_open:
            return _("Every way to it from an entrance is closed.")
        if space.floor not in floors:
            return _("No stairs or lift lead from an entrance to floor %(floor)s.") % {
                "floor": space.floor
            }
        return _("It is in a part of floor %(floor)s that is cut off from every entrance.") % {
            "floor": space.floor
        }

    rooms = (space for space in plan.spaces if space.kind != Kind.CORRIDOR)
    return {space.key: why for space in rooms if (why := reason(space))}


def _graph(network: Network, segments: Iterable[Segment], *, one_way: bool = False) -> nx.DiGraph:
    graph: nx.DiGraph = nx.DiGraph()
    graph.add_node(OUTSIDE)
    for entrance in network.entrances:
        graph.add_edges_from([(OUTSIDE, entrance.node), (entrance.node, OUTSIDE)])
    for segment in segments:
        graph.add_edge(segment.start, segment.end)
        if not (one_way and segment.one_way):
            graph.add_edge(segment.end, segment.start)
    return graph
