"""Add the links between floors that someone drew."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import networkx as nx
from shapely import MultiLineString, Point

from buildings.floorplan import WAYS, Path, Report, Way
from buildings.geometry.adjacency.places import Place
from buildings.geometry.centrelines.drawn import MEND, SNAP, drawn_traits
from buildings.geometry.centrelines.walkways import hub
from buildings.geometry.completion.storey import Storey
from buildings.geometry.primitives.shapes import XY, nearest_on, position, vertices
from buildings.geometry.primitives.tracks import Node
from buildings.geometry.vertical.shafts import climb
from translation import gettext


def link_ends(paths: Sequence[Path]) -> Iterator[tuple[str, XY]]:
    """Yield the floor and point of both ends of every drawn link."""
    for path in paths:
        if path.to_floor is not None and not path.derived:
            points = vertices(path.line)
            yield from ((path.floor, points[0]), (path.to_floor, points[-1]))


def landing(storey: Storey, end: XY) -> tuple[XY, Place | None]:
    """Find where the end of a link meets its floor, and in which place."""
    point = Point(end)
    near = [place for place in storey.places if place.shape.dwithin(point, SNAP)]
    place = min(near, key=lambda place: place.shape.distance(point), default=None)
    if place and place.is_shaft:
        return hub(place), place
    drawn = MultiLineString([track.points for track, _ in storey.drawing.pieces])
    if drawn.dwithin(point, SNAP if place else MEND):
        return nearest_on(drawn, end), place
    return end, place


def add_links(
    graph: nx.Graph, storeys: Sequence[Storey], paths: Sequence[Path], report: Report
) -> None:
    """A drawn link takes the place of one that was matched between the same two stairwells."""
    by_name = {storey.floor.name: storey for storey in storeys}
    for path in paths:
        ends = [(floor, *landing(by_name[floor], end)) for floor, end in link_ends([path])]
        if not ends:
            continue
        start, end = (Node(floor, point) for floor, point, _ in ends)
        adrift = [
            node
            for node, (*_, place) in zip((start, end), ends, strict=True)
            if not place and node not in graph
        ]
        for node in adrift:
            report.warnings.append(
                gettext(
                    "The link from floor %(floor)s to floor %(other)s meets no room or path at "
                    "%(position)s on floor %(missed)s, so it was not used."
                )
                % {
                    "floor": start.floor,
                    "other": end.floor,
                    "position": position(node.point),
                    "missed": node.floor,
                }
            )
        if adrift or start == end:
            continue
        spaces = [place.space_at(point) if place else None for _, point, place in ends]
        shafts = [space for space in spaces if space and space.kind in WAYS]
        way = WAYS[shafts[0].kind] if shafts and path.way == Way.WALK else path.way
        first, second = (by_name[node.floor].floor for node in (start, end))
        length = path.length or max(climb(first, second, way), math.dist(start.point, end.point))
        direction = "" if path.one_way else next((s.one_way for s in shafts if s.one_way), "")
        if direction == ("down" if first.level < second.level else "up"):
            start, end, spaces = end, start, spaces[::-1]
        traits = replace(
            drawn_traits(path),
            way=way,
            space=spaces[0].key if spaces[0] else "",
            one_way=path.one_way or bool(direction),
            closed=path.closed or any(space.closed for space in shafts),
        )
        graph.add_edge(start, end, traits=traits, start=start, length=length)
