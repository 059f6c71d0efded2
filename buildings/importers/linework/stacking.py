"""Lay floors over each other by matching their walls. Lengths are metres."""

import numpy as np
import shapely
from scipy import ndimage
from scipy.fft import irfft2, next_fast_len, rfft2

from buildings.floorplan import WAYS, FloorPlan

#: The side of a pixel, and pixels across the widest floor.
PIXEL, MOST_PIXELS = 0.15, 600
#: Stairs, lifts and the outer wall are the same on every floor, and partitions are not.
SHAFT_WEIGHT, OUTER_WEIGHT = 6.0, 3.0
#: A floor stays where it is drawn if it fits at least this share as well as it could.
NEARLY = 0.8


def match(lower: FloorPlan, upper: FloorPlan) -> tuple[np.ndarray, float]:
    """The shift that lays `upper` best on `lower`, and how well it then fits, from 0 to 1."""
    marked = [_weighted_points(plan) for plan in (lower, upper)]
    corners = [points.min(axis=0) for points, _ in marked]
    spans = [np.ptp(points, axis=0) for points, _ in marked]
    pixel = max(PIXEL, float(np.max(spans)) / MOST_PIXELS)
    shape = tuple(next_fast_len(int(each) + 8) for each in (spans[0] + spans[1]) / pixel)
    pictures = []
    for (points, weights), corner in zip(marked, corners, strict=True):
        picture = np.zeros(shape)
        np.maximum.at(picture, tuple(((points - corner) / pixel).round().astype(int).T), weights)
        pictures.append(ndimage.gaussian_filter(picture, 1, mode="wrap"))
    fit = irfft2(rfft2(pictures[0]) * np.conj(rfft2(pictures[1])), shape)
    best = np.array(np.unravel_index(fit.argmax(), shape))
    steps = np.where(best > spans[0] / pixel + 4, best - shape, best)
    quality = float(fit.max() / min((picture**2).sum() for picture in pictures))
    drawn = ((corners[1] - corners[0]) / pixel).round().astype(int)
    overlap = (drawn * pixel < spans[0]).all() and (-drawn * pixel < spans[1]).all()
    if overlap and fit[tuple(drawn % shape)] >= NEARLY * fit.max():
        return np.zeros(2), quality
    return corners[0] - corners[1] + steps * pixel, quality


def _weighted_points(plan: FloorPlan) -> tuple[np.ndarray, np.ndarray]:
    shapes = shapely.make_valid([space.shape for space in plan.spaces])
    outer = shapely.union_all(shapely.buffer(shapes, 0.5, join_style="mitre")).buffer(
        -0.5, join_style="mitre"
    )
    lines = shapely.segmentize(
        [*shapely.boundary(shapely.buffer(shapes, 0)), outer.boundary], PIXEL
    )
    points, line = shapely.get_coordinates(lines, return_index=True)
    weights = [SHAFT_WEIGHT if space.kind in WAYS else 1.0 for space in plan.spaces]
    return points, np.array([*weights, OUTER_WEIGHT])[line]
