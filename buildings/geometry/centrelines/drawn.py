"""Take in the centrelines that someone drew: close their gaps and find the doors they imply."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import networkx as nx
import shapely
from networkx.utils import UnionFind
from shapely import LineString, MultiLineString, MultiPoint, Point, STRtree

from buildings.floorplan import Door, Kind, Path, Report
from buildings.geometry.adjacency.doorways import DOOR_REACH, ENTRANCE_REACH, Doorway, match_doors
from buildings.geometry.adjacency.places import Place
from buildings.geometry.primitives.shapes import (
    TOUCH,
    XY,
    grow,
    nearest_on,
    straights,
    vertices,
    xy,
)
from buildings.geometry.primitives.tracks import EdgeTraits, Node, Track, add_tracks
from buildings.wording import counted
from translation import gettext

#: Metres by which a line's end may miss what it was meant to touch.
SNAP = 0.5
#: Metres. A longer gap is left open and reported, for there may be a wall in it.
MEND = 2.0
#: Metres from a room within which a line that stops has come to its door.
AT_WALL = 0.25
#: Metres that a line must reach into a room to have entered it, and not just grazed its wall.
ENTRY = 0.15


@dataclass(frozen=True)
class Drawing:
    """The drawn lines of a floor, in straight pieces that each lie in one place or in none."""

    pieces: list[tuple[Track, Place | None]]
    #: Where a line stops without meeting another.
    loose_ends: list[XY]
    #: For each connected set of lines, the places that it runs through.
    reaches: list[set[Place]]


def read_drawing(
    floor: str,
    paths: Sequence[Path],
    places: Sequence[Place],
    doors: Sequence[Door],
    report: Report,
) -> Drawing:
    tracks = [
        Track(vertices(path.line), drawn_traits(path))
        for path in sorted(paths, key=lambda path: vertices(path.line))
    ]
    ground = STRtree([place.shape for place in places])
    graph: nx.Graph = nx.Graph()
    add_tracks(graph, floor, tracks)
    if mends := _mend(graph, STRtree([p.shape.boundary for p in places if not p.is_hall])):
        report.guesses.append(
            gettext("Floor %(floor)s: closed %(gaps)s in the drawn paths, of up to %(mends).2f m.")
            % {
                "floor": floor,
                "gaps": counted(len(mends), "gap"),
                "mends": max(math.dist(*mend.points) for mend in mends),
            }
        )
    tracks += [*mends, *_to_doors(graph, doors, ground), *_into_halls(graph, places)]
    lines = [LineString(track.points) for track in tracks]
    outlines = [space.shape.boundary for p in places if p.is_hall for space in p.spaces]
    outlines += [place.shape.boundary for place in places]
    line, outline = STRtree(outlines).query(lines, "intersects") if lines else ([], [])
    cuts = [
        at for i, j in zip(line, outline, strict=True) for at in vertices(lines[i] & outlines[j])
    ]
    graph.clear()
    add_tracks(graph, floor, tracks, cuts)

    pieces, reaches = [], []
    for part in nx.connected_components(graph):
        found = [
            _piece(a, b, graph.edges[a, b], places, ground)
            for a in sorted(part)
            for b in sorted(graph[a])
            if graph.edges[a, b]["start"] == a
        ]
        pieces += found
        tips = MultiPoint([node.point for node in part if graph.degree(node) == 1])
        touched = {places[index] for index in ground.query(tips, "dwithin", AT_WALL)}
        reaches.append(touched | {place for _, place in found if place})
    return Drawing(pieces, sorted(n.point for n in graph if graph.degree(n) == 1), reaches)


def drawn_traits(path: Path) -> EdgeTraits:
    return EdgeTraits(
        way=path.way,
        one_way=path.one_way,
        closed=path.closed,
        capacity=path.capacity,
        derived=False,
    )


def _piece(
    start: Node, end: Node, edge: dict, places: Sequence[Place], ground: STRtree
) -> tuple[Track, Place | None]:
    centre = LineString([start.point, end.point]).centroid
    around = ground.query(centre, "dwithin", TOUCH)
    place = places[around.min()] if len(around) else None
    traits = edge["traits"]
    if place:
        space = place.space_at(xy(centre))
        traits = replace(
            traits,
            space=space.key,
            closed=traits.closed or space.closed,
            through_room=space.kind == Kind.OFFICE,
        )
    return Track([start.point, end.point], traits), place


def _mend(graph: nx.Graph, walls: STRtree) -> list[Track]:
    """Join each loose end to a line that it just misses, or to a separate piece nearby."""
    edges = sorted(graph.edges)
    tree = STRtree(straights((a.point, b.point) for a, b in edges))
    gaps = [
        (math.dist(end.point, foot), end, foot, edges[index])
        for end in graph
        if graph.degree(end) == 1
        for index in tree.query(Point(end.point), "dwithin", MEND)
        if (foot := nearest_on(tree.geometries[index], end.point)) != end.point
    ]
    mended, mends = graph.copy(), []
    parts: UnionFind[Node] = UnionFind()
    for edge in edges:
        parts.union(*edge)
    for gap, end, foot, edge in sorted(gaps):
        if mended.degree(end) > 1:
            continue
        if gap > SNAP and (
            parts[end] == parts[edge[0]]
            or len(walls.query(LineString([end.point, foot]), "dwithin", ENTRY))
        ):
            continue
        near = nx.single_source_dijkstra_path_length(mended, end, 4 * MEND, weight="length")
        if near.keys().isdisjoint(edge):
            parts.union(end, *edge)
            for node in edge:
                mended.add_edge(end, node, length=gap + math.dist(foot, node.point))
            mends.append(Track([end.point, foot], EdgeTraits(derived=False)))
    return mends


def _to_doors(graph: nx.Graph, doors: Sequence[Door], ground: STRtree) -> Iterator[Track]:
    """Tie in the doors that a line just misses."""
    if not graph:
        return
    lines = MultiLineString([(a.point, b.point) for a, b in graph.edges])
    ends = MultiPoint([node.point for node in graph if graph.degree(node) == 1])
    for door in doors:
        point = xy(door.point)
        in_the_open = door.entrance and not len(ground.query(door.point, "dwithin", DOOR_REACH))
        for target, reach in (ends, SNAP), (lines, ENTRANCE_REACH if in_the_open else SNAP):
            if shapely.dwithin(target, door.point, reach):
                yield Track([point, nearest_on(target, point)], EdgeTraits(derived=False))
                break


def _into_halls(graph: nx.Graph, places: Sequence[Place]) -> Iterator[Track]:
    """Carry on the lines that come up to a corridor from outside and stop short."""
    ends = sorted(node for node in graph if graph.degree(node) == 1)
    tree = STRtree([Point(end.point) for end in ends])
    for hall in (place for place in places if place.is_hall and ends):
        inner = grow(hall.shape, -ENTRY)
        for end in (ends[index] for index in sorted(tree.query(hall.shape, "dwithin", SNAP))):
            last = LineString([end.point, next(iter(graph[end])).point])
            behind, tip = (inner.distance(Point(at)) for at in last.coords[::-1])
            if behind > tip and not last.intersects(inner):
                yield Track([end.point, nearest_on(inner, end.point)], EdgeTraits(derived=False))


def implied_doors(
    floor: str, drawing: Drawing, places: Sequence[Place], doors: Sequence[Door]
) -> list[Doorway]:
    """Put a door wherever a line goes into a room, or stops at its wall, and there is none."""
    rooms = STRtree([place.shape for place in places if not place.is_hall])
    points = {end for end in drawing.loose_ends if _stops_at_wall(Point(end), rooms)}
    inside: dict[Place, list[LineString]] = {}
    for track, place in drawing.pieces:
        if place and not place.is_hall:
            inside.setdefault(place, []).append(LineString(track.points))
    for place, lines in inside.items():
        core, wall = grow(place.shape, -ENTRY), place.shape.boundary
        for run in shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines))):
            if run.intersects(core):
                points |= {at for at in vertices(run) if wall.dwithin(Point(at), TOUCH)}
    taken = [door.point for door in doors]
    implied = []
    for point in map(Point, sorted(points)):
        if not shapely.dwithin(taken, point, DOOR_REACH).any():
            taken.append(point)
            implied.append(Door(floor=floor, point=point, derived=True))
    return match_doors(implied, places)


def _stops_at_wall(end: Point, rooms: STRtree) -> bool:
    near = rooms.geometries[rooms.query(end, "dwithin", AT_WALL)]
    return len(near) > 0 and not shapely.contains([grow(room, -ENTRY) for room in near], end).any()
