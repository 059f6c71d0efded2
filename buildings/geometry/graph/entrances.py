"""Find where people come in, or what must stand in for that."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import networkx as nx

from buildings.floorplan import Kind, Report, Way
from buildings.geometry.adjacency.doorways import ENTRANCE_REACH
from buildings.geometry.centrelines.walkways import hub
from buildings.geometry.completion.storey import Storey
from buildings.geometry.primitives.shapes import position
from buildings.geometry.primitives.tracks import Node
from buildings.wording import counted


class WayIn(NamedTuple):
    node: Node
    name: str
    at_once: int | None = None


def find_entrances(
    graph: nx.Graph, storeys: Sequence[Storey], access: Mapping[str, list[Node]], report: Report
) -> list[WayIn]:
    drawn = {}
    for way in (way for storey in storeys for way in storey.doorways if way.door.entrance):
        node = Node(way.door.floor, way.point)
        if way.places or node in graph:
            drawn[node] = WayIn(node, way.door.name, way.door.at_once)
        else:
            report.warnings.append(
                f"Floor {node.floor}: the entrance at {position(node.point)} is not used, because "
                f"no room, corridor or path is within {ENTRANCE_REACH:g} m of it."
            )
    if drawn or not graph:
        return list(drawn.values())
    doors = {node for nodes in access.values() for node in nodes}
    parts = sorted(
        nx.connected_components(graph), key=lambda part: (-len(part & doors), -len(part), min(part))
    )
    stairs = _lowest_stairs(graph, parts, storeys, report)
    return stairs or _any_point(graph, parts[0], doors, report)


def _lowest_stairs(
    graph: nx.Graph, parts: Sequence[set[Node]], storeys: Sequence[Storey], report: Report
) -> list[WayIn]:
    """Take all the stairs on the lowest floor where the building's main part has any."""
    names = {
        node: "Stairs"
        for a, b, edge in graph.edges(data=True)
        if edge["traits"].way == Way.STAIRS and a.floor != b.floor
        for node in (a, b)
    }
    for storey in storeys:
        for place in storey.places:
            if place.kind == Kind.STAIRS and (node := Node(storey.floor.name, hub(place))) in graph:
                names[node] = f"Stairs {place.room}"
    main = next(filter(None, (part & names.keys() for part in parts)), None)
    if not main:
        return []
    served = {node.floor for node in main}
    floor = next(storey.floor.name for storey in storeys if storey.floor.name in served)
    stairs = [WayIn(node, name) for node, name in sorted(names.items()) if node.floor == floor]
    report.guesses.append(
        f"No entrance is marked, so the stairs on floor {floor} stand in for one "
        f"({counted(len(stairs), 'stairwell')})."
    )
    return stairs


def _any_point(graph: nx.Graph, part: set[Node], doors: set[Node], report: Report) -> list[WayIn]:
    """Take a junction at one end of the part, in a corridor if there is one."""

    def rank(node: Node) -> tuple[bool, bool, bool, Node]:
        in_room = all(edge["traits"].through_room for edge in graph[node].values())
        return in_room, node in doors, graph.degree(node) < 3, node

    node = min(part, key=rank)
    report.guesses.append(
        "No entrance or stairs are marked, so the largest connected part of the building counts "
        f"as reachable, from {position(node.point)} on floor {node.floor}."
    )
    return [WayIn(node, "Assumed entrance")]
