"""Lend one-way rules, closures and limits to the derived segments along a marked line."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import networkx as nx
import shapely
from shapely import LineString, STRtree

from buildings.floorplan import Path, Report
from buildings.geometry.primitives.shapes import XY, nearest_on, position, straights, vertices
from buildings.geometry.primitives.tracks import Node, Track
from buildings.wording import counted, listing
from translation import gettext

#: Metres from the marked line. The first finds the very segment that was marked. The second finds
#: it again after a change to the walls has moved it.
TOLERANCES = (0.05, 0.75)
#: The share of its length that an edge must advance along the line to lie along it.
ALONG = 0.7
#: Metres between the end of a marked link between floors and the stairs that it means.
LINK_REACH = 3.0

Edge = tuple[Node, Node]


def is_rule(path: Path) -> bool:
    return path.derived and (path.one_way or path.closed or path.capacity is not None)


def rule_ends(paths: Sequence[Path], tracks: Sequence[Track]) -> Iterator[XY]:
    """Yield where lines must be cut for a rule to cover only the stretch that it marks."""
    marked = [path for path in paths if is_rule(path) and path.to_floor is None]
    if marked and tracks:
        lines = shapely.multilinestrings([LineString(track.points) for track in tracks])
        for path in marked:
            points = vertices(path.line)
            yield from (nearest_on(lines, end) for end in (points[0], points[-1]))


def lend_rules(graph: nx.Graph, paths: Sequence[Path], report: Report) -> None:
    rules = sorted(filter(is_rule, paths), key=lambda path: (path.floor, vertices(path.line)))
    if not rules:
        return
    edges = [(a, b) for a, b, edge in graph.edges(data=True) if edge["traits"].derived]
    tree = STRtree(straights((a.point, b.point) for a, b in edges))
    links = [(a, b) for a, b in edges if a.floor != b.floor]
    lost = []
    for path in rules:
        if path.to_floor is None:
            near = sorted(tree.query(path.line, "dwithin", TOLERANCES[-1]))
            found = _along(path, [edges[index] for index in near])
        else:
            found = _link(path, links)
        for start, end in found:
            _lend(graph.edges[start, end], path, start)
        if not found:
            lost.append(
                gettext("%(position)s on floor %(floor)s")
                % {"position": position(vertices(path.line)[0]), "floor": path.floor}
            )
    if lost:
        report.warnings.append(
            gettext(
                "No path runs any longer along %(lines)s marked one-way, closed or limited: "
                "%(lost)s. Mark the new path instead."
            )
            % {"lines": counted(len(lost), "line"), "lost": listing(lost)}
        )


def _lend(edge: dict, path: Path, start: Node) -> None:
    traits = edge["traits"]
    limits = [limit for limit in (traits.capacity, path.capacity) if limit is not None]
    edge["traits"] = replace(
        traits,
        one_way=traits.one_way or path.one_way,
        closed=traits.closed or path.closed,
        capacity=min(limits, default=None),
    )
    if path.one_way:
        edge["start"] = start


def _along(path: Path, edges: Sequence[Edge]) -> list[Edge]:
    """Give the edges that lie along the path, each in the path's direction."""
    found: list[Edge] = []
    for tolerance in TOLERANCES:
        strip = path.line.buffer(tolerance)
        found = []
        for a, b in edges:
            line = LineString([a.point, b.point])
            if a.floor == b.floor == path.floor and strip.covers(line):
                # The middle half of the edge, because a ring's two ends are one point.
                first, last = (
                    path.line.project(line.interpolate(at, normalized=True)) for at in (0.25, 0.75)
                )
                if abs(last - first) >= ALONG * line.length / 2:
                    found.append((a, b) if first < last else (b, a))
        if sum(math.dist(a.point, b.point) for a, b in found) >= path.line.length - 2 * tolerance:
            break
    return found


def _link(path: Path, links: Sequence[Edge]) -> list[Edge]:
    first, *_, last = vertices(path.line)
    found = [
        (max(math.dist(a.point, first), math.dist(b.point, last)), (a, b))
        for link in links
        for a, b in (link, link[::-1])
        if (a.floor, b.floor) == (path.floor, path.to_floor)
    ]
    return [link for miss, link in sorted(found)[:1] if miss <= LINK_REACH]
