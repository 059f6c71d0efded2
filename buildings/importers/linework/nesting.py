"""Tell rooms from the columns inside them and the outer wall around them. Lengths are metres."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely import Point, Polygon, STRtree

from buildings.importers.features import area_of, parts
from buildings.importers.kinds.vocabulary import kind_of
from buildings.importers.linework.ink import layer_of
from buildings.importers.linework.outlines import Outline
from buildings.importers.survey import Survey
from translation import gettext

#: Square metres. An unlabelled outline that is smaller, and inside a room, is a column.
LARGEST_COLUMN = 1.5
#: Square metres. Anything smaller is a symbol.
SMALLEST_OUTLINE = 0.25
#: The share of its area that rooms fill, at least, in an outer wall, and never in a sheet's frame.
FILLED = 0.4
#: Two outlines whose corners, sizes and middles are this close are one.
COPY = 0.05


def sort_outlines(
    outlines: Sequence[Outline], labels: Sequence[tuple[Point, str]], survey: Survey
) -> tuple[list[Outline], list[Polygon]]:
    """The rooms, each without the outlines inside it, and the outlines of the whole floor."""
    outlines = _without_copies(outlines)
    areas = [area_of([outline.shape]) or Polygon() for outline in outlines]
    index = STRtree(areas)
    texts: list[list[str]] = [[] for _ in outlines]
    for point, text in labels:
        if len(around := index.query(point, "within")):
            texts[min(around, key=lambda at: areas[at].area)].append(text)
    inside = [
        [
            other
            for other in index.query(area, "intersects")
            if areas[other].area < area.area
            and (area & areas[other]).area > 0.98 * areas[other].area
        ]
        for area in areas
    ]
    is_small = [
        area.area < LARGEST_COLUMN and not own for area, own in zip(areas, texts, strict=True)
    ]
    outer = {
        at
        for at, outline in enumerate(outlines)
        if sum(not is_small[other] for other in inside[at]) >= max(2, len(outlines) / 3)
        and not kind_of(layer_of(outline.pen))
        and not (len(texts[at]) == 1 and kind_of(texts[at][0]))
    }
    columns = {
        o for at, others in enumerate(inside) if at not in outer for o in others if is_small[o]
    }
    rooms, shells = [], []
    for at, outline in enumerate(outlines):
        within = shapely.union_all([areas[other] for other in inside[at]])
        if at in outer:
            if within.area >= FILLED * areas[at].area:
                shells += parts(areas[at], Polygon)
            else:
                survey.leave_out(
                    gettext('an outline on "%(pen)s"') % {"pen": outline.pen},
                    gettext("as the frame of the sheet"),
                )
        elif at not in columns and areas[at].area < SMALLEST_OUTLINE:
            survey.leave_out(
                gettext('an outline on "%(pen)s"') % {"pen": outline.pen},
                gettext("as too small to stand in"),
            )
        elif at not in columns:
            pieces = parts(areas[at] - within, Polygon) if inside[at] else [outline.shape]
            rooms += [replace(outline, shape=piece) for piece in pieces]
    if columns:
        survey.guess(
            gettext("Small outlines without a label inside rooms were taken to be columns.")
        )
    return rooms, [shell for shell in shells if not any(shell.contains_properly(s) for s in shells)]


def _without_copies(outlines: Sequence[Outline]) -> list[Outline]:
    """A room is often drawn twice, as a polyline and as a hatch. Keep the more telling pen."""
    if not outlines:
        return []
    shapes = [outline.shape for outline in outlines]
    places = np.column_stack([shapely.bounds(shapes), np.sqrt(shapely.area(shapes))])
    index = KDTree(places)
    is_copy = np.zeros(len(outlines), bool)
    kept = []
    for at in sorted(range(len(outlines)), key=lambda at: not kind_of(layer_of(outlines[at].pen))):
        if not is_copy[at]:
            kept.append(at)
            alike = np.array(index.query_ball_point(places[at], COPY, p=np.inf))
            middles = shapely.centroid([shapes[other] for other in alike])
            is_copy[alike[shapely.dwithin(middles, shapes[at].centroid, COPY)]] = True
    return [outlines[at] for at in sorted(kept)]
