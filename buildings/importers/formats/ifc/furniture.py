"""The desks among a model's furniture."""

from collections.abc import Iterator, Sequence

from buildings.floorplan import Desk
from buildings.importers.formats.ifc.model import Model, predefined_type
from buildings.importers.formats.ifc.storeys import Storey, building_of, storey_at
from buildings.importers.kinds.vocabulary import is_desk
from buildings.importers.survey import Survey
from translation import gettext as _

#: Square metres. A smaller top is a desk's lamp, drawers or screen.
SMALLEST_DESK = 0.5


def read_desks(
    model: Model, building: str, storeys: Sequence[Storey], survey: Survey
) -> Iterator[Desk]:
    for element in model.elements("IfcFurnishingElement"):
        survey.progress(_("Reading the furniture"), 0.88)
        said = f"{predefined_type(element)} {element.ObjectType} {element.Name}"
        if not is_desk(said) or building_of(element) not in ("", building):
            continue
        solid = model.solid(element)
        storey = solid and storey_at(storeys, solid.bottom)
        if solid and storey and solid.hull.area >= SMALLEST_DESK:
            yield Desk(floor=storey.name, point=solid.hull.centroid)
