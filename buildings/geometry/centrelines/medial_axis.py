"""The middle of a polygon, as the Voronoi edges between points sampled along its walls."""

import math

import networkx as nx
import numpy as np
import shapely
from scipy.spatial import Voronoi
from shapely import Polygon

from buildings.geometry.primitives.shapes import XY, straights

#: Metres between samples: under half the width of the narrowest corridor.
SAMPLE_STEP = 0.35
#: The most samples of one outline. A larger one is sampled more thinly.
MOST_SAMPLES = 60_000
#: An edge leads somewhere when the wall between its two samples is this many times as long as the
#: straight line between them. Towards a square corner it is 1.4; into a corridor, 2 or more.
DEPTH_RATIO = 1.9
#: Metres by which that wall must also be longer, which a door's recess is not.
DEPTH = 1.5
#: Metres from the walls that a person needs. A tighter gap is used only if there is no other.
ELBOW_ROOM = 0.3


def medial_axis(shape: Polygon) -> nx.Graph:
    """Trace the axis without its spurs. Nodes are points, each with its `clearance` from walls."""
    samples, ring, along, perimeter = _sample(shape)
    origin = samples.mean(axis=0)
    diagram = Voronoi(samples - origin)
    ridges, pairs = np.array(diagram.ridge_vertices), diagram.ridge_points
    corners = (diagram.vertices + origin).round(3) + 0.0
    shapely.prepare(shape)
    inside = shapely.contains_xy(shape, *corners.T)
    keep = (ridges >= 0).all(axis=1) & inside[ridges].all(axis=1)
    keep[keep] = shapely.covers(shape, straights(corners[ridges[keep]]))
    ends, (left, right) = corners[ridges[keep]], pairs[keep].T

    chord = np.hypot(*(samples[left] - samples[right]).T)
    arc = np.abs(along[left] - along[right])
    arc = np.minimum(arc, perimeter[left] - arc)
    # An edge between two rings goes round a hole. It is a dead end only once that loop is cut.
    leads = (ring[left] == ring[right]) & (arc > DEPTH_RATIO * chord) & (arc - chord > DEPTH)
    clearances = np.linalg.norm(ends - samples[left][:, None], axis=2)

    axis: nx.Graph = nx.Graph()
    for (a, b), (room_a, room_b), lead in zip(
        ends.tolist(), clearances.tolist(), leads.tolist(), strict=True
    ):
        start, end = tuple(a), tuple(b)
        axis.add_node(start, clearance=room_a)
        axis.add_node(end, clearance=room_b)
        if start != end:
            axis.add_edge(start, end, leads=lead, clearance=min(room_a, room_b))
    _prune(axis)
    if nx.cycle_basis(axis):
        _avoid_squeezes(axis)
        _prune(axis)
    return axis


def _sample(shape: Polygon) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Give the samples and, for each, its ring, its distance along that, and the ring's length."""
    step = max(min(SAMPLE_STEP, shape.length / 16), shape.length / MOST_SAMPLES)
    columns = []
    for index, ring in enumerate(shapely.get_rings(shape.segmentize(step))):
        points = shapely.get_coordinates(ring)
        along = np.hypot(*np.diff(points, axis=0).T).cumsum()
        columns.append(
            (points[1:], np.full(len(along), index), along, np.full(len(along), along[-1]))
        )
    samples, rings, distances, lengths = map(np.concatenate, zip(*columns, strict=True))
    return samples, rings, distances, lengths


def _avoid_squeezes(axis: nx.Graph) -> None:
    """Cut the loops that pass between a column and the wall, or that only rounding made."""
    needed = nx.maximum_spanning_tree(axis, "clearance")
    for start, end, data in list(axis.edges(data=True)):
        if not needed.has_edge(start, end):
            axis.remove_edge(start, end)
            if data["clearance"] >= ELBOW_ROOM and not _are_close(axis, start, end):
                axis.add_edge(start, end, **data)


def _are_close(axis: nx.Graph, start: XY, end: XY) -> bool:
    near = nx.single_source_dijkstra_path_length(
        axis, start, cutoff=ELBOW_ROOM, weight=lambda a, b, _: math.dist(a, b)
    )
    return end in near


def _prune(axis: nx.Graph) -> None:
    """Peel off the ends that lead nowhere, tightest first, so a square is left with its centre."""
    for piece in list(nx.connected_components(axis)):
        widest = max(piece, key=lambda node: (axis.nodes[node]["clearance"], node))
        if axis.nodes[widest]["clearance"] < ELBOW_ROOM / 2:
            axis.remove_nodes_from(piece)
            continue
        leaves = sorted(node for node in piece if axis.degree(node) == 1)
        while leaves:
            leaf = leaves.pop()
            if leaf == widest or axis.degree(leaf) != 1:
                continue
            ((neighbour, edge),) = axis[leaf].items()
            if not edge["leads"] or edge["clearance"] < ELBOW_ROOM / 2:
                axis.remove_node(leaf)
                leaves.append(neighbour)
