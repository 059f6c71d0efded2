"""The drawing under a floor: what each pen draws there, in the floor's own metres."""

import gzip
import json
from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
import shapely

from buildings.importers import Reading
from buildings.importers.linework.sheet import Sheet
from buildings.importers.survey import Placement

#: Of a floor, the longest first. A browser draws this many without delay.
MOST_LINES, MOST_TEXTS = 40_000, 3_000
#: Metres round the floor that are shown too, since what was missed lies there.
MARGIN = 5.0
#: Metres. Finer detail is dropped.
DETAIL = 0.01
#: Two sheets whose extents share this much of their joint area are one sheet, perhaps revised.
SAME_SHEET = 0.8


class Frame(NamedTuple):
    """Where a floor lies on its sheet."""

    #: From the sheet's units to the floor's metres, as `Placement.matrix`.
    matrix: list[float]
    #: Of all that is drawn on the sheet, in its units.
    extent: list[float]

    @property
    def scale(self) -> float:
        return float(np.sqrt(abs(np.linalg.det(self._square))))

    def is_on_sheet_of(self, other: "Frame") -> bool:
        first, second = shapely.box(*self.extent), shapely.box(*other.extent)
        return (first & second).area >= SAME_SHEET * (first | second).area

    def to_metres(self, points: np.ndarray) -> np.ndarray:
        return points @ self._square.T + self.matrix[4:]

    def to_sheet(self, points: np.ndarray) -> np.ndarray:
        return (points - self.matrix[4:]) @ np.linalg.inv(self._square).T

    @property
    def _square(self) -> np.ndarray:
        return np.reshape(self.matrix[:4], (2, 2))


@dataclass(frozen=True)
class FloorDrawing:
    frame: Frame
    #: For each pen: its `name`, its `role`, its `lines`, and the rings of its `fills`.
    pens: list[dict[str, Any]]
    #: Each with its `text`, `centre` and `height`.
    texts: list[dict[str, Any]]

    @classmethod
    def of(cls, sheet: Sheet, placement: Placement, roles: dict[str, str]) -> Self:
        drawn = [(s.pen, "lines", s.line) for s in sheet.strokes]
        drawn += [(f.pen, "fills", ring) for f in sheet.fills for ring in _rings(f.shape)]
        lines = np.array([line for *_kind, line in drawn], dtype=object)
        frame = Frame(list(placement.matrix), shapely.total_bounds(lines).tolist())
        window = shapely.box(*placement.bounds).buffer(MARGIN / frame.scale, join_style="mitre")
        shown = np.array([pen not in sheet.hidden for pen, *_rest in drawn])
        near = np.flatnonzero(shown & shapely.intersects(window, lines))
        near = np.sort(near[np.argsort(-shapely.length(lines[near]))[:MOST_LINES]])
        placed = shapely.simplify(shapely.transform(lines[near], frame.to_metres), DETAIL)
        by_pen: dict[str, dict[str, list]] = defaultdict(lambda: {"lines": [], "fills": []})
        for at, line in zip(near, placed, strict=True):
            pen, kind = drawn[at][:2]
            by_pen[pen][kind].append(shapely.get_coordinates(line).round(2).tolist())
        texts = [
            {
                "text": text.text,
                "centre": frame.to_metres(np.array(text.centre)).round(2).tolist(),
                "height": round(text.height * frame.scale, 2),
            }
            for text in sheet.texts
            if text.pen not in sheet.hidden and shapely.contains_xy(window, *text.centre)
        ]
        pens = [{"name": pen, "role": roles.get(pen, ""), **each} for pen, each in by_pen.items()]
        return cls(frame, pens, texts[:MOST_TEXTS])

    @property
    def lines(self) -> list[list[list[float]]]:
        return [line for pen in self.pens for line in (*pen["lines"], *pen["fills"])]

    def packed(self) -> bytes:
        content = json.dumps({"pens": self.pens, "texts": self.texts}, separators=(",", ":"))
        return gzip.compress(content.encode(), compresslevel=3)


def floor_drawings(reading: Reading) -> dict[str, FloorDrawing]:
    """By floor. A floor that is drawn on several sheets shows the first."""
    sheets = {(sheet.source, sheet.page): sheet for sheet in reading.sheets}
    drawings: dict[str, FloorDrawing] = {}
    for placement in reading.choices.placements:
        sheet = sheets.get((placement.source, placement.page))
        if sheet and placement.floor not in drawings:
            drawings[placement.floor] = FloorDrawing.of(sheet, placement, reading.choices.pens)
    return drawings


def _rings(shape: shapely.Polygon) -> np.ndarray:
    """Holes run the other way round, so that all of a pen's rings can be filled as one path."""
    return shapely.get_rings(shapely.orient_polygons(shape))
