"""Find the walks from a room's doors to its desks, passing between the other desks.

The aisles are the edges of the desks' Voronoi cells, which keep as far from the desks on either
side as a line can. A walk follows them to a corner of its own desk's cell, and turns in there.
"""

import math
from collections.abc import Sequence
from itertools import pairwise

import networkx as nx
import shapely
from shapely import MultiPoint, STRtree
from shapely.geometry.base import BaseGeometry

from buildings.geometry.primitives.shapes import (
    DECIMALS,
    TOUCH,
    XY,
    grow,
    nearest_on,
    polygons,
    straights,
    vertices,
)

#: Metres kept from the walls: first at ease, then squeezing past.
MARGINS = (0.4, 0.02)
#: Metres from a desk's point within which someone who passes brushes against the desk.
ELBOW_ROOM = 0.6
#: How many times its length a walker would go round rather than brush past a desk.
SQUEEZE = 5.0
#: Metres outside the room within which a door still opens into it: half the thickest wall.
DOOR_REACH = 0.5


def walks_to_desks(ground: BaseGeometry, doors: Sequence[XY], desks: Sequence[XY]) -> nx.Graph:
    """The shortest walks over `ground` from each door to each desk, as one graph of points.

    A desk that no walk reaches is not in it.
    """
    desks = sorted(set(desks))
    best: nx.Graph = nx.Graph()
    for margin in MARGINS:
        walks = _shortest_walks(_aisles(ground, doors, desks, margin), doors, desks)
        if sum(desk in walks for desk in desks) > sum(desk in best for desk in desks):
            best = walks
        if all(desk in best for desk in desks):
            break
    return best


def _aisles(
    ground: BaseGeometry, doors: Sequence[XY], desks: Sequence[XY], margin: float
) -> nx.DiGraph:
    """Every step that a walk may take. None leads on from a desk."""
    graph: nx.DiGraph = nx.DiGraph()
    core = grow(ground, -margin)
    if core.is_empty:
        return graph
    cells = _cells(desks, ground)
    outlines = [part.boundary for cell in cells for part in polygons(core.intersection(cell))]
    lines = shapely.get_parts(shapely.union_all(outlines, grid_size=10**-DECIMALS))
    aisles = [pair for line in lines for pair in pairwise(vertices(line))]
    corners = sorted({point for pair in aisles for point in pair})
    corner_tree, desk_tree = STRtree(shapely.points(corners)), STRtree(shapely.points(desks))
    walkable = grow(ground, TOUCH)
    shapely.prepare(walkable)

    def corners_of(cell: int) -> list[XY]:
        return [corners[i] for i in sorted(corner_tree.query(cells[cell], "dwithin", TOUCH))]

    def in_sight(pairs: list[tuple[XY, XY]]) -> list[tuple[XY, XY]]:
        seen = shapely.covers(walkable, straights(pairs))
        return [pair for pair, is_seen in zip(pairs, seen, strict=True) if is_seen]

    passing, arriving = aisles + [(end, start) for start, end in aisles], []
    seats = [nearest_on(ground, desk) for desk in desks]
    for cell, (desk, seat) in enumerate(zip(desks, seats, strict=True)):
        steps = in_sight([(corner, seat) for corner in corners_of(cell)])
        arriving += [(corner, desk) for corner, _seat in steps]
    for door in doors:
        sill = nearest_on(ground, door)
        if math.dist(door, sill) > DOOR_REACH:
            continue
        inside = nearest_on(core, sill)
        start = inside if in_sight([(sill, inside)]) else sill
        cell = int(desk_tree.query_nearest(shapely.points(start)).min())
        passing += [(door, start), *in_sight([(start, corner) for corner in corners_of(cell)])]
        if in_sight([(start, seats[cell])]):
            arriving.append((start, desks[cell]))

    tight = set(desk_tree.query(straights(passing), "dwithin", ELBOW_ROOM)[0].tolist())
    for index, (start, end) in enumerate(passing + arriving):
        if start != end:
            cost = math.dist(start, end) * (SQUEEZE if index in tight else 1)
            graph.add_edge(start, end, cost=round(cost, DECIMALS))
    return graph


def _cells(desks: Sequence[XY], ground: BaseGeometry) -> list[BaseGeometry]:
    """For each desk, the part of the plane that is nearer to it than to any other."""
    frame = grow(ground.envelope, DOOR_REACH)
    if len(desks) == 1:
        return [frame]
    diagram = shapely.voronoi_polygons(MultiPoint(desks), extend_to=frame, ordered=True)
    # Desks in rows put four on a circle, and rounding then crosses a cell's sides at its corners.
    return list(shapely.convex_hull(shapely.get_parts(diagram)))


def _shortest_walks(aisles: nx.DiGraph, doors: Sequence[XY], desks: Sequence[XY]) -> nx.Graph:
    walks: nx.Graph = nx.Graph()
    for door in filter(aisles.has_node, doors):
        before, _costs = nx.dijkstra_predecessor_and_distance(aisles, door, weight="cost")
        walked = {door}
        for point in filter(before.__contains__, desks):
            while point not in walked:
                walked.add(point)
                walks.add_edge(point, before[point][0])
                point = before[point][0]
    return walks
