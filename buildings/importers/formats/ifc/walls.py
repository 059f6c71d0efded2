"""Find the rooms of a model that has no spaces, by handing its walls to the reader of linework."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely import LineString, Polygon

from buildings.floorplan import FloorPlan, FloorPlanError
from buildings.importers.features import parts
from buildings.importers.floors import check_floor_count
from buildings.importers.formats.ifc.doors import openings
from buildings.importers.formats.ifc.model import Model, Solid
from buildings.importers.formats.ifc.storeys import Storey, building_of, storey_name
from buildings.importers.linework.reader import read_linework
from buildings.importers.linework.sheet import Fill, Sheet, Stroke
from buildings.importers.options import ImportOptions
from buildings.importers.survey import Choices, Survey
from translation import gettext as _

#: Metres above a floor at which it is cut: over parapets and sills, and under lintels.
CUT = 1.4
#: Metres. Storeys closer than this are levels of one floor, such as its slab and its finish.
SAME_FLOOR = 1.8
#: Metres by which an opening may fall short of the faces of its wall.
OPENING_SLACK = 0.05


def read_walls(models: Sequence[Model], survey: Survey) -> tuple[str, list[Storey], FloorPlan]:
    """The chosen building's name, its storeys from the bottom up, and what their walls enclose."""
    barriers = [
        (model, element)
        for model in models
        for of_type in ("IfcWall", "IfcCurtainWall", "IfcColumn")
        for element in model.elements(of_type)
    ]
    if not barriers:
        raise FloorPlanError(
            _("%(name)s has no rooms (IfcSpace) and no walls. Export it again with rooms.")
            % {"name": models[0].name}
        )
    building = survey.choose_building(Counter(building_of(element) for _m, element in barriers))
    walls = []
    for done, (model, element) in enumerate(barriers):
        survey.progress(_("Reading the walls"), 0.1 + 0.2 * done / len(barriers))
        if building_of(element) == building and (solid := model.solid(element)):
            # The panes and posts of a curtain wall leave gaps that nobody walks through.
            shapes = _sealed(solid) if element.is_a("IfcCurtainWall") else solid.shapes
            walls.append(Solid(shapes, solid.bottom, solid.top))
    gaps = [solid for model in models for solid in openings(model, building)]
    storeys = _storeys(models, building)
    sheets = [_sheet(models[0].name, storey, walls, gaps) for storey in storeys]
    pens = ImportOptions(wall_pens=("wall",), door_pens=("door",) if gaps else ())
    plan = read_linework(sheets, replace(survey, options=pens, choices=Choices()))
    for storey in storeys:
        storey.spaces = [space for space in plan.spaces if space.floor == storey.name]
    survey.guess(_("The model has no spaces, so the rooms were found between its walls."))
    return building, [storey for storey in storeys if storey.spaces], plan


def _storeys(models: Sequence[Model], building: str) -> list[Storey]:
    found = [
        Storey(storey_name(model, element), 0.0 if position is None else round(position[2], 3))
        for model in models
        for element in model.file.by_type("IfcBuildingStorey")
        if building_of(element) == building
        for position in [model.position(element)]
    ]
    storeys: list[Storey] = []
    for storey in sorted(found, key=lambda storey: -storey.height):
        if not storeys or storeys[-1].height - storey.height >= SAME_FLOOR:
            storeys.append(storey)
    check_floor_count(len(storeys))
    return storeys[::-1] or [Storey(storey_name(models[0], None), 0.0)]


def _sheet(source: str, storey: Storey, walls: list[Solid], gaps: list[Solid]) -> Sheet:
    def cut(solids: list[Solid]) -> Iterator[Solid]:
        return (each for each in solids if each.bottom <= storey.height + CUT <= each.top)

    doors = [each.hull.buffer(OPENING_SLACK, join_style="mitre") for each in cut(gaps)]
    solid = shapely.union_all([shape for wall in cut(walls) for shape in wall.shapes])
    shapes = parts(solid - shapely.union_all(doors), Polygon)
    leaves = parts(shapely.boundary(solid & shapely.union_all(doors)), LineString)
    return Sheet(
        source=source,
        floor=storey.name,
        surveyed=True,
        stated_scale=1.0,
        fills=[Fill("wall", shape) for shape in shapes],
        strokes=[Stroke("door", line) for line in leaves],
    )


def _sealed(solid: Solid) -> list[Polygon]:
    wide = shapely.union_all(shapely.buffer(solid.shapes, 2 * OPENING_SLACK, join_style="mitre"))
    return parts(wide.buffer(-OPENING_SLACK, join_style="mitre"), Polygon)
