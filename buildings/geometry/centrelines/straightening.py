"""Turn the medial axis into the few straight lines that a person would draw.

The axis bends towards every recess and side traits. So it is cut into nearly straight runs, a line
is fitted to the middle of each, and each corner moves to where its lines meet.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

import networkx as nx
import numpy as np
import shapely
from shapely import LineString, Polygon
from shapely.geometry.base import BaseGeometry

from buildings.geometry.centrelines.medial_axis import medial_axis
from buildings.geometry.primitives.chains import chains
from buildings.geometry.primitives.shapes import XY, grow, middle, straights, xy

#: The share of the distance to the walls by which a straight run may stray from the axis.
STRAY = 0.45
#: A bay is passed in a straight line if that keeps this share of the corridor's own clearance, and
#: the axis takes no more than these corners, and this many times the distance, to go through it.
KEPT_CLEARANCE, BAY_CORNERS, BAY_DETOUR = 0.7, 6, 1.3
#: Metres that straightening keeps between a centreline and a wall.
MARGIN = 0.15
#: How strongly a corner is held where it was, against a pull of 1 for each metre of fitted line.
#: It only decides the position along lines that are parallel.
ANCHORING = 0.02


def centrelines(shape: Polygon) -> list[tuple[XY, XY]]:
    """Give straight lines along the middle of the shape, or one of no length at its centre."""
    axis = medial_axis(shape)
    clear = grow(shape, -MARGIN)
    walls = shape.boundary
    shapely.prepare([clear, walls])
    runs: nx.Graph = nx.Graph()
    found: Iterator[list[XY]] = chains(axis)
    for chain in found:
        if axis.degree(chain[0]) == 2:
            # A ring may begin anywhere, so it begins where it is widest, which is at a corner.
            widest = max(range(len(chain)), key=lambda i: axis.nodes[chain[i]]["clearance"])
            chain = chain[widest:-1] + chain[: widest + 1]
        clearances = np.array([axis.nodes[node]["clearance"] for node in chain])
        points = np.array(chain)
        corners = _corners(points, clearances, shape, clear)
        for first, last in pairwise(_past_bays(corners, points, clearances, walls)):
            span = slice(first, last + 1)
            runs.add_edge(chain[first], chain[last], fit=_fit(points[span], clearances[span]))
    if not runs:
        centre = xy(middle(shape))
        return [(centre, centre)]
    for node in runs:
        runs.nodes[node].update(at=node, clearance=axis.nodes[node]["clearance"])
    _merge_corners(runs, clear)
    for node in sorted(runs):
        _move(runs, node, _meeting_point(runs, node), clear)
    for node in sorted(runs):
        if runs.degree(node) == 1:
            _run_on(runs, node, clear)
    return sorted((runs.nodes[a]["at"], runs.nodes[b]["at"]) for a, b in runs.edges)


def _corners(
    points: np.ndarray, clearances: np.ndarray, shape: Polygon, clear: BaseGeometry
) -> list[int]:
    """Simplify after Douglas and Peucker, more boldly where the walls are far away."""
    corners, pending = [0], [len(points) - 1]
    while pending:
        first, last = corners[-1], pending[-1]
        inner = slice(first + 1, last)
        if last - first > 1:
            line = LineString([points[first], points[last]])
            strays = shapely.distance(line, shapely.points(points[inner]))
            ground = clear if clearances[first : last + 1].min() > 2 * MARGIN else shape
            if (strays > STRAY * clearances[inner]).any() or not ground.covers(line):
                pending.append(first + 1 + int(strays.argmax()))
                continue
        corners.append(pending.pop())
    return corners


def _past_bays(
    corners: list[int], points: np.ndarray, clearances: np.ndarray, walls: BaseGeometry
) -> Iterator[int]:
    """Leave out the corners at which the axis only swings into a bay and back."""
    at = 0
    while at < len(corners) - 1:
        first = corners[at]
        yield first
        for ahead in range(min(at + BAY_CORNERS + 1, len(corners) - 1), at, -1):
            last = corners[ahead]
            line = LineString([points[first], points[last]])
            room = KEPT_CLEARANCE * clearances[first : last + 1].min()
            is_direct = LineString(points[first : last + 1]).length < BAY_DETOUR * line.length
            if is_direct and not walls.dwithin(line, room):
                break
        at = ahead
    yield corners[-1]


def _fit(points: np.ndarray, clearances: np.ndarray) -> tuple[np.ndarray, float, float] | None:
    """Fit a line, as its normal, offset and weight, to the points away from the run's ends."""
    from_first, from_last = (np.hypot(*(points - points[end]).T) for end in (0, -1))
    core = points[(from_first > clearances[0]) & (from_last > clearances[-1])]
    chord = LineString([points[0], points[-1]])
    core = core[shapely.distance(chord, shapely.points(core)) <= STRAY * clearances.min()]
    length = math.dist(core[0], core[-1]) if len(core) > 2 else 0
    if length < 2 * MARGIN:
        return None
    # Medians, because a recess disturbs only some of the points.
    half = len(core) // 2
    steps = core[half : 2 * half] - core[:half]
    dx, dy = np.median(steps / np.hypot(*steps.T)[:, None], axis=0)
    normal = np.array([-dy, dx]) / math.hypot(dx, dy)
    return normal, float(np.median(core @ normal)), length


def _merge_corners(runs: nx.Graph, clear: BaseGeometry) -> None:
    """Make one corner of two that lie within the same crossing."""
    for a, b in sorted(runs.edges, key=lambda edge: (math.dist(*edge), edge)):
        if not runs.has_edge(a, b) or set(runs[a]) & set(runs[b]):
            continue
        if min(runs.degree(a), runs.degree(b)) == 1:
            continue
        here, there = runs.nodes[a], runs.nodes[b]
        if math.dist(here["at"], there["at"]) > min(here["clearance"], there["clearance"]):
            continue
        between = xy(np.mean([here["at"], there["at"]], axis=0))
        around = (set(runs[a]) | set(runs[b])) - {a, b}
        if _sees(clear, between, [runs.nodes[node]["at"] for node in around]):
            runs.add_edges_from([(a, node, data) for node, data in runs[b].items() if node != a])
            runs.remove_node(b)
            here["at"] = between


def _meeting_point(runs: nx.Graph, node: XY) -> XY:
    """Find the point nearest, by least squares, to the fitted lines of the runs that end here."""
    matrix, target = ANCHORING * np.eye(2), ANCHORING * np.array(runs.nodes[node]["at"])
    for edge in runs[node].values():
        if edge["fit"]:
            normal, offset, weight = edge["fit"]
            matrix += weight * np.outer(normal, normal)
            target += weight * offset * normal
    return xy(np.linalg.solve(matrix, target))


def _move(runs: nx.Graph, node: XY, target: XY, clear: BaseGeometry) -> None:
    corner = runs.nodes[node]
    neighbours = [runs.nodes[other]["at"] for other in runs[node]]
    if math.dist(corner["at"], target) <= corner["clearance"] and _sees(clear, target, neighbours):
        corner["at"] = target


def _run_on(runs: nx.Graph, node: XY, clear: BaseGeometry) -> None:
    """Carry a dead end on towards the end wall, so that the last doors meet it squarely."""
    tip, behind = runs.nodes[node], runs.nodes[next(iter(runs[node]))]["at"]
    length = math.dist(tip["at"], behind)
    # In a hall hardly longer than it is wide, that would send people along the end wall.
    if length > 2 * tip["clearance"]:
        step = np.subtract(tip["at"], behind) / length * max(tip["clearance"] - 2 * MARGIN, 0)
        _move(runs, node, xy(tip["at"] + step), clear)


def _sees(clear: BaseGeometry, point: XY, others: list[XY]) -> bool:
    return bool(shapely.covers(clear, straights((point, other) for other in others)).all())
