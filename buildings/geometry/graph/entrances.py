"""Find where people come in, and assume a way into each part that has none."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import networkx as nx

from buildings.floorplan import Floor, Kind, Report, Way
from buildings.geometry.adjacency.doorways import ENTRANCE_REACH
from buildings.geometry.centrelines.walkways import hub
from buildings.geometry.completion.storey import Storey
from buildings.geometry.primitives.shapes import position
from buildings.geometry.primitives.tracks import Node
from buildings.geometry.vertical.wings import is_wing, without_guessed_offices
from buildings.wording import counted, listing
from translation import gettext

ASSUMED = "Assumed entrance"


class WayIn(NamedTuple):
    node: Node
    name: str
    at_once: int | None = None
    assumed: bool = False


def find_entrances(
    graph: nx.Graph, storeys: Sequence[Storey], access: Mapping[str, list[Node]], report: Report
) -> list[WayIn]:
    """Give the marked entrances, then those assumed for the parts that they do not lead to."""
    marked = _marked(graph, storeys, report)
    rooms = {node: key for key, nodes in access.items() for node in nodes}
    doors = set(rooms)
    floors = {storey.floor.name: storey.floor for storey in storeys}
    stairs = _stairs(graph, storeys)
    parts = sorted(
        nx.connected_components(graph), key=lambda part: (-len(part & doors), -len(part), min(part))
    )
    clear = without_guessed_offices(graph, storeys)
    assumed: list[WayIn] = []
    for part in parts:
        is_needed = not (marked or assumed) or (part & doors and _has_corridor(graph, part))
        if is_needed and part.isdisjoint(marked):
            assumed += _ways_into(graph.subgraph(part), clear, rooms, stairs, floors)
    _report(assumed, floors, bool(marked), report)
    return [*marked.values(), *assumed]


def _marked(graph: nx.Graph, storeys: Sequence[Storey], report: Report) -> dict[Node, WayIn]:
    marked = {}
    for way in (way for storey in storeys for way in storey.doorways if way.door.entrance):
        node = Node(way.door.floor, way.point)
        if way.places or node in graph:
            marked[node] = WayIn(node, way.door.name, way.door.at_once)
        else:
            report.warnings.append(
                gettext(
                    "Floor %(floor)s: the entrance at %(position)s is not used, because no room, "
                    "corridor or path is within %(entrance_reach)g m of it."
                )
                % {
                    "floor": node.floor,
                    "position": position(node.point),
                    "entrance_reach": ENTRANCE_REACH,
                }
            )
    return marked


def _stairs(graph: nx.Graph, storeys: Sequence[Storey]) -> dict[Node, str]:
    """Name the nodes at which stairwells and drawn flights meet their floors."""
    names = {
        node: "Stairs"
        for a, b, edge in graph.edges(data=True)
        if edge["traits"].way == Way.STAIRS and a.floor != b.floor and not edge["traits"].assumed
        for node in (a, b)
    }
    for storey in storeys:
        for place in storey.places:
            if place.kind == Kind.STAIRS and (node := Node(storey.floor.name, hub(place))) in graph:
                names[node] = f"Stairs {place.room}"
    return names


def _has_corridor(graph: nx.Graph, part: set[Node]) -> bool:
    return any(not edge["traits"].through_room for *_, edge in graph.edges(part, data=True))


def _ways_into(
    part: nx.Graph,
    clear: nx.Graph,
    rooms: Mapping[Node, str],
    stairs: Mapping[Node, str],
    floors: Mapping[str, Floor],
) -> Iterator[WayIn]:
    """Enter each wing of the part's lowest floor, cellars apart, by its stairs or its corridor."""
    served = {floors[node.floor] for node in part}
    ground = min(served, key=lambda floor: (floor.level < 0, abs(floor.level), floor.name))
    level = part.subgraph(node for node in part if node.floor == ground.name)
    wings = []
    for piece in nx.connected_components(level):
        apart = nx.connected_components(clear.subgraph(piece))
        wings += [
            wing for wing in apart if is_wing(rooms[door] for door in wing & rooms.keys())
        ] or [piece]
    for wing in sorted(wings, key=min):
        if landings := sorted(wing & stairs.keys()):
            yield from (WayIn(node, stairs[node], assumed=True) for node in landings)
        else:
            yield WayIn(_on_main_corridor(level.subgraph(wing), set(rooms)), ASSUMED, assumed=True)


def _on_main_corridor(wing: nx.Graph, doors: set[Node]) -> Node:
    """Take a junction at one end of the corridor that has the most doors."""
    open_ground = [
        (a, b) for a, b, edge in wing.edges(data=True) if not edge["traits"].through_room
    ]
    corridors = list(nx.connected_components(nx.Graph(open_ground))) or [set(wing)]
    main = min(corridors, key=lambda corridor: (-len(corridor & doors), min(corridor)))
    return min(main, key=lambda node: (node in doors, wing.degree(node) < 3, node))


def _report(
    assumed: Sequence[WayIn], floors: Mapping[str, Floor], any_marked: bool, report: Report
) -> None:
    def on_floors(ways: Sequence[WayIn]) -> str:
        return listing(name for name in floors if any(way.node.floor == name for way in ways))

    cause = (
        gettext("No marked entrance leads to some parts")
        if any_marked
        else gettext("No entrance is marked")
    )
    if stairs := [way for way in assumed if way.name != ASSUMED]:
        report.guesses.append(
            gettext(
                "%(cause)s, so the stairs on floor %(floors)s stand in for one (%(stairwells)s)."
            )
            % {
                "cause": cause,
                "floors": on_floors(stairs),
                "stairwells": counted(len(stairs), "stairwell"),
            }
        )
    if others := [way for way in assumed if way.name == ASSUMED]:
        report.guesses.append(
            gettext("%(cause)s, so a way in was assumed on floor %(floors)s (%(corridors)s).")
            % {
                "cause": cause,
                "floors": on_floors(others),
                "corridors": counted(len(others), "corridor"),
            }
        )
