"""Make a floor plan of sheets of linework."""

from collections.abc import Sequence

import shapely

from buildings.floorplan import Floor, FloorPlan, Space
from buildings.importers.linework.sheet import Sheet
from buildings.importers.survey import Survey


def read_linework(sheets: Sequence[Sheet], survey: Survey) -> FloorPlan:
    """Read the sheets of one building, in the order of its files and pages."""
    floors, spaces = [], []
    for level, sheet in enumerate(sheets):
        floors.append(Floor(name=sheet.floor or str(level), level=level))
        lines = shapely.union_all([stroke.line for stroke in sheet.strokes])
        scale = survey.options.scale or sheet.stated_scale or 1.0
        for face in shapely.polygonize([lines]).geoms:
            shape = shapely.affinity.scale(face, scale, scale, origin=(0, 0))
            spaces.append(Space(floor=floors[-1].name, shape=shape))
    return FloorPlan(floors=tuple(floors), spaces=tuple(s for s in spaces if s.shape.area > 2))
