"""Report, piece by piece, the parts of the network that do not lead to an entrance."""

import math
from collections.abc import Mapping, Sequence

import networkx as nx
import numpy as np
import shapely
from scipy.spatial import KDTree

from buildings.floorplan import Kind, Report, Space
from buildings.geometry.graph.entrances import WayIn
from buildings.geometry.primitives.shapes import position
from buildings.geometry.primitives.tracks import Node
from buildings.wording import counted, listing
from translation import gettext

#: The most pieces that get a sentence each.
MOST_REPORTED = 12


def report_pieces(
    graph: nx.Graph,
    access: Mapping[str, list[Node]],
    entrances: Sequence[WayIn],
    spaces: Sequence[Space],
    report: Report,
) -> None:
    parts = list(nx.connected_components(graph))
    ways_in = {entrance.node for entrance in entrances}
    reached = sorted(node for part in parts if part & ways_in for node in part)
    sentences = []
    for part in sorted(parts, key=lambda part: (-len(part), min(part))):
        rooms = [key for key, doors in access.items() if not part.isdisjoint(doors)]
        drawn = sum(
            edge["length"]
            for *_, edge in graph.edges(part, data=True)
            if not edge["traits"].derived
        )
        if part & ways_in or not (rooms or drawn):
            continue
        contents = [counted(len(rooms), "room")] * bool(rooms)
        contents += [f"{drawn:,.1f} m of drawn path"] * bool(drawn)
        sentences.append(
            gettext(
                "Floor %(part)s: a part with %(contents)s does not lead to an entrance. %(mend)s"
            )
            % {
                "part": listing(sorted({node.floor for node in part})),
                "contents": listing(contents),
                "mend": _mend(part, reached, spaces),
            }
        )
    report.warnings += sentences[:MOST_REPORTED]
    if rest := len(sentences[MOST_REPORTED:]):
        report.warnings.append(
            gettext("The same goes for %(parts)s.") % {"parts": counted(rest, "smaller part")}
        )


def _mend(part: set[Node], reached: Sequence[Node], spaces: Sequence[Space]) -> str:
    gaps = []
    for floor in {node.floor for node in part}:
        if others := [node.point for node in reached if node.floor == floor]:
            nodes = sorted(node for node in part if node.floor == floor)
            distances, _ = KDTree(others).query(np.array([node.point for node in nodes]))
            gaps.append(min(zip(np.ravel(distances).tolist(), nodes, strict=True)))
    gap, node = min(gaps, default=(math.inf, min(part)))
    if gap == math.inf:
        return gettext("It is %(place)s; mark the stairs, lift or entrance that serve it.") % {
            "place": place_of(node, spaces)
        }
    return gettext(
        "It comes within %(gap).1f m of the rest %(place)s; add a door or a path if "
        "there is a way through."
    ) % {"gap": gap, "place": place_of(node, spaces)}


def place_of(node: Node, spaces: Sequence[Space]) -> str:
    """Name a place by the nearest room, because pages show room numbers and no coordinates."""
    rooms = [s for s in spaces if s.floor == node.floor and s.kind != Kind.CORRIDOR]
    if not rooms:
        return f"at {position(node.point)}"
    distances = shapely.distance([room.shape for room in rooms], shapely.Point(node.point))
    return f"near room {rooms[distances.argmin()].room}"
