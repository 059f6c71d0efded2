"""Paint paths on a sheet as PDF and SVG do: transformed, clipped, and later paint over earlier."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import ceil, hypot, sqrt
from typing import NamedTuple

import numpy as np
import shapely
from shapely import LineString, Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from buildings.importers.features import parts
from buildings.importers.limits import Budget
from buildings.importers.linework.sheet import XY, Fill, Sheet, Stroke

#: Of the sheet's longer side, by which a flattened curve may leave the true one.
FLATNESS = 1 / 40_000
#: A quarter circle in this many pieces is off by a five-hundredth of its radius.
MOST_CURVE_PIECES = 12
#: Of the sheet's longer side. No real coordinate is farther out, and sums of such stay finite.
FARTHEST = 1e6
PAPER = "#ffffff"

Subpath = list[XY]


class Matrix(NamedTuple):
    """An affine transformation, in the order that PDF and SVG both write it."""

    a: float = 1
    b: float = 0
    c: float = 0
    d: float = 1
    e: float = 0
    f: float = 0

    def __call__(self, x: float, y: float) -> XY:
        a, b, c, d, e, f = self
        return a * x + c * y + e, b * x + d * y + f

    def then(self, outer: "Matrix") -> "Matrix":
        a, b, c, d, e, f = self
        p, q, r, s = outer[:4]
        return Matrix(a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s, *outer(e, f))

    @property
    def scale(self) -> float:
        return sqrt(abs(self.a * self.d - self.b * self.c))


@dataclass(frozen=True, slots=True)
class Paint:
    """How a path is painted. A colour is "#rrggbb", or "" for none."""

    stroke: str = ""
    fill: str = ""
    #: Of the stroke, in the sheet's units.
    width: float = 0.0
    dashed: bool = False
    even_odd: bool = False
    opaque: bool = True
    layer: str = ""


class Canvas:
    def __init__(self, sheet: Sheet, size: float, budget: Budget) -> None:
        """`size` is the length of the sheet's longer side."""
        self.sheet, self._size, self._budget = sheet, size, budget
        #: Each area of blank paper that was painted, with how many strokes and fills it lies over.
        self._masks: list[tuple[Polygon, int, int]] = []

    def curve(self, start: XY, first: XY, second: XY, end: XY) -> Subpath:
        """Flatten a cubic Bézier curve into the points after `start`."""
        (x0, y0), (x1, y1), (x2, y2), (x3, y3) = start, first, second, end
        bend = max(
            hypot(x0 - 2 * x1 + x2, y0 - 2 * y1 + y2), hypot(x1 - 2 * x2 + x3, y1 - 2 * y2 + y3)
        )
        pieces = ceil(min(MOST_CURVE_PIECES, sqrt(0.75 * bend / (FLATNESS * self._size))))
        points = []
        for step in range(1, pieces):
            t, u = step / pieces, 1 - step / pieces
            p, q, r, s = u**3, 3 * u * u * t, 3 * u * t * t, t**3
            points.append((p * x0 + q * x1 + r * x2 + s * x3, p * y0 + q * y1 + r * y2 + s * y3))
        return [*points, end]

    def draw(
        self, path: Sequence[Subpath], paint: Paint, clip: BaseGeometry, symbol: int | None
    ) -> None:
        self._budget.spend_on_drawing(self.sheet.source, len(path) or 1, sum(map(len, path)))
        if paint.fill:
            pen = f"{paint.layer} fill {paint.fill}".strip()
            for shape in _clipped(self.area(path, even_odd=paint.even_odd), clip, Polygon):
                if paint.fill == PAPER and paint.opaque:
                    self._mask(shape)
                self.sheet.fills.append(Fill(pen, shape, symbol))
        if paint.stroke:
            pen = f"{paint.layer} {paint.stroke} {paint.width:.2g}".strip()
            lines = [LineString(points) for points in path if self._is_sound(points, 2)]
            for line in (part for each in lines for part in _clipped(each, clip, LineString)):
                self.sheet.strokes.append(Stroke(pen, line, symbol, paint.dashed))

    def area(self, path: Sequence[Subpath], *, even_odd: bool = False) -> BaseGeometry:
        """What filling the path would cover."""
        rings = [Polygon(points) for points in path if self._is_sound(points, 3)]
        if len(rings) == 1 and rings[0].is_valid:
            return rings[0]
        if not rings:
            return Polygon()
        shapes = shapely.make_valid(rings, method="structure", keep_collapsed=False)
        faces = shapely.get_parts(
            shapely.polygonize(shapely.get_parts(shapely.union_all(shapely.boundary(shapes))))
        )
        face, ring = STRtree(shapes).query(shapely.point_on_surface(faces), "within")
        turns = np.where(shapely.is_ccw(shapely.get_exterior_ring(rings)), 1, -1)
        winding = np.bincount(face, turns[ring], len(faces))
        return shapely.union_all(faces[(winding % 2 if even_odd else winding) != 0])

    def finish(self) -> Sheet:
        """Take away what was painted out, as a doorway often is from a wall drawn whole."""
        sheet = self.sheet
        if self._masks:
            masks, strokes_under, fills_under = map(np.array, zip(*self._masks, strict=True))
            lines = _unmasked([each.line for each in sheet.strokes], masks, strokes_under)
            shapes = _unmasked([each.shape for each in sheet.fills], masks, fills_under)
            sheet.strokes = [
                stroke if line is stroke.line else replace(stroke, line=line)
                for stroke, rest in zip(sheet.strokes, lines, strict=True)
                for line in parts(rest, LineString)
            ]
            sheet.fills = [
                replace(fill, shape=shape)
                for fill, rest in zip(sheet.fills, shapes, strict=True)
                if not fill.pen.endswith(PAPER)
                for shape in parts(rest, Polygon)
            ]
        return sheet

    def _mask(self, shape: Polygon) -> None:
        self._masks.append((shape, len(self.sheet.strokes), len(self.sheet.fills)))

    def _is_sound(self, points: Subpath, fewest: int) -> bool:
        farthest = FARTHEST * self._size
        return len(set(points)) >= fewest and all(abs(x) + abs(y) < farthest for x, y in points)


def _clipped(geometry: BaseGeometry, clip: BaseGeometry, of_type: type[BaseGeometry]) -> list:
    if not clip.covers(geometry):
        geometry = geometry & clip if clip.intersects(geometry) else Polygon()
    return parts(geometry, of_type)


def _unmasked(shapes: list, masks: np.ndarray, under: np.ndarray) -> list[BaseGeometry]:
    """What is left of each shape. A line along a mask's edge is still half to be seen."""
    if not shapes:
        return []
    shape_of, mask_of = STRtree(masks).query(shapes, "intersects")
    later = shape_of < under[mask_of]
    inner = shapely.buffer(masks, -1e-4 * shapely.length(masks), join_style="mitre")
    left = list(shapes)
    for at, mask in zip(shape_of[later], mask_of[later], strict=True):
        if left[at].intersects(inner[mask]):
            left[at] -= masks[mask]
    return left
