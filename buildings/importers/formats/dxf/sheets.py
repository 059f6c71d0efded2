"""Part a drawing that holds several floors: on layers of their own, or side by side."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from shapely import Point, Polygon, STRtree
from shapely.affinity import translate

from buildings.importers.features import area_of, parts
from buildings.importers.floors import floor_name, level_in
from buildings.importers.formats.dxf.drawing import Drawing
from buildings.importers.formats.dxf.outlines import Outline
from buildings.importers.survey import Survey
from buildings.wording import listing

#: Metres. Rooms of one floor are no farther apart than this, across a corridor.
WIDEST_GAP = 4.0
#: Rooms that cover less than this share of their summed areas lie on top of each other.
STACKED = 0.85

Sheet = tuple[Drawing, list[Outline]]


def split_floors(drawing: Drawing, rooms: list[Outline], survey: Survey) -> dict[str, Sheet]:
    """Each floor's share by the floor's name, or nothing where there is only one floor."""
    return _by_layer(drawing, rooms, survey) or _side_by_side(drawing, rooms, survey)


def _by_layer(drawing: Drawing, rooms: list[Outline], survey: Survey) -> dict[str, Sheet]:
    levels = {level_in(room.layer) for room in rooms} - {None}
    # Layer "0" is every drawing's default, not a ground floor.
    if len(levels) < 2 or any(room.layer == "0" for room in rooms):
        return {}
    shapes = [room.shape for room in rooms]
    if (area_of(shapes) or Polygon()).area > STACKED * shapely.area(shapes).sum():
        return {}
    survey.guess(f"The floors of {drawing.name} were told apart by the names of their layers.")

    def on(level: float, things: Sequence) -> list:
        return [e for e in things if e.layer == "0" or level_in(e.layer) in (level, None)]

    return {
        floor_name(level): (
            replace(
                drawing,
                strokes=on(level, drawing.strokes),
                swings=on(level, drawing.swings),
                texts=on(level, drawing.texts),
            ),
            on(level, rooms),
        )
        for level in levels
        if level is not None
    }


def _side_by_side(drawing: Drawing, rooms: list[Outline], survey: Survey) -> dict[str, Sheet]:
    covered = area_of([room.shape for room in rooms]) or Polygon()
    titles = [
        (Point(text.points[0]), level)
        for text in drawing.texts
        if any(map(str.isalpha, text.text))
        and (level := level_in(text.text, letters=False)) is not None
        and not covered.contains(Point(text.points[0]))
    ]
    if len({level for _, level in titles}) < 2:
        return {}
    islands = parts(covered.buffer(WIDEST_GAP / 2, join_style="mitre"), Polygon)
    levels = [min(titles, key=lambda title: island.distance(title[0]))[1] for island in islands]
    if len(set(levels)) < 2:
        return {}
    index = STRtree(islands)
    sheets = {}
    for level in sorted(set(levels)):
        own = [room for room in rooms if levels[index.nearest(room.shape)] == level]
        corner = shapely.total_bounds([room.shape for room in own])[:2]

        def share(things: Sequence, level: float = level, corner: np.ndarray = corner) -> list:
            near = [e for e in things if levels[index.nearest(Point(e.points[0]))] == level]
            return [replace(each, points=each.points - corner) for each in near]

        sheets[floor_name(level)] = (
            replace(
                drawing,
                strokes=share(drawing.strokes),
                swings=share(drawing.swings),
                texts=share(drawing.texts),
            ),
            [replace(room, shape=translate(room.shape, *-corner)) for room in own],
        )
    survey.guess(
        f"{drawing.name} shows the floors {listing(sheets)} side by side. They were stacked by "
        "their lower left corners, so check that their stairs line up."
    )
    return sheets
