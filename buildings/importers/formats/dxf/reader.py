"""Make a floor plan of DXF drawings, usually one for each floor."""

from collections.abc import Sequence

from buildings.floorplan import FloorPlan
from buildings.importers.formats.dxf.sheet import read_sheet
from buildings.importers.linework.reader import read_linework
from buildings.importers.sources import Source
from buildings.importers.survey import Survey


def read_dxf(sources: Sequence[Source], survey: Survey) -> FloorPlan:
    """Read DXF files as one building. Raises `FloorPlanError`."""
    return read_linework([read_sheet(source, survey) for source in sources], survey)
