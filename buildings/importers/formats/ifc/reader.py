"""Make a floor plan of one or more IFC models of a building."""

from collections.abc import Sequence
from pathlib import Path

from buildings.floorplan import Desk, FloorPlan, FloorPlanError
from buildings.importers import plane
from buildings.importers.formats.ifc.doors import NARROWEST, read_doors, virtual_doors
from buildings.importers.formats.ifc.furniture import read_desks
from buildings.importers.formats.ifc.model import Model
from buildings.importers.formats.ifc.shafts import add_shafts
from buildings.importers.formats.ifc.storeys import floors_of, has_rooms, read_storeys
from buildings.importers.formats.ifc.walls import read_walls
from buildings.importers.sources import Source
from buildings.importers.survey import Survey
from buildings.wording import listing
from translation import gettext as _


def read_ifc(sources: Sequence[Source], scratch: Path, survey: Survey) -> FloorPlan:
    try:
        return _read(sources, scratch, survey)
    except FloorPlanError:
        raise
    except (AttributeError, TypeError, ValueError, LookupError, ArithmeticError) as error:
        # IfcOpenShell loads a file that breaks the schema, and any attribute may then be anything.
        names = listing(source.name for source in sources)
        raise FloorPlanError(
            _("%(names)s is not valid IFC (%(error)s). Export it again.")
            % {"names": names, "error": error}
        ) from error


def _read(sources: Sequence[Source], scratch: Path, survey: Survey) -> FloorPlan:
    models = []
    for source in sources:
        survey.progress(_("Reading %(source)s") % {"source": source.name}, 0.1)
        models.append(Model(source, scratch, survey))
    if any(map(has_rooms, models)):
        building, storeys = read_storeys(models, survey)
        drawn = FloorPlan(floors=())
    else:
        building, storeys, drawn = read_walls(models, survey)
    if not storeys:
        raise FloorPlanError(
            _("No space of %(sources)s has a shape. Export it with geometry.")
            % {"sources": sources[0].name}
        )
    doors = [door for storey in storeys for door in virtual_doors(storey)]
    desks: list[Desk] = []
    for model in models:
        doors += read_doors(model, building, storeys, survey)
        add_shafts(model, building, storeys, survey)
        desks += read_desks(model, building, storeys, survey)
    names = {storey.name for storey in storeys}
    gaps = [
        gap
        for gap in drawn.doors
        if gap.floor in names
        and not any(d.floor == gap.floor and d.point.dwithin(gap.point, NARROWEST) for d in doors)
    ]
    plan = FloorPlan(
        name=building,
        floors=floors_of(storeys),
        spaces=tuple(space for storey in storeys for space in storey.spaces),
        doors=(*doors, *gaps),
        desks=tuple(desks),
        walls=tuple(wall for wall in drawn.walls if wall.floor in names),
    )
    return plane.near_origin(plan)
