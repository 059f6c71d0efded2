"""Hand files to the reader of their format, then do what all formats share."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from buildings.floorplan import FloorPlan, FloorPlanError, Report
from buildings.importers import limits, plane
from buildings.importers.floors import check_floor_count
from buildings.importers.kinds.classify import classify
from buildings.importers.linework.sheet import Sheet
from buildings.importers.options import ImportOptions
from buildings.importers.sources import Format, Source, advice_for, gather
from buildings.importers.survey import Choices, Progress, Survey
from buildings.wording import listing
from translation import gettext as _

_DEFAULTS = ImportOptions()
#: Files of one family can be laid over each other. Every other format is a drawing.
_FAMILIES = {
    Format.JSON: "GIS",
    Format.GEOPACKAGE: "GIS",
    Format.SHAPEFILE: "GIS",
    Format.OSM_XML: "OpenStreetMap",
    Format.OSM_PBF: "OpenStreetMap",
    Format.IFC: "IFC",
}


@dataclass(frozen=True)
class Reading:
    plan: FloorPlan
    choices: Choices
    #: What the drawings show. `choices.placements` says where each floor is on them.
    sheets: Sequence[Sheet] = ()


def read_floor_plan(
    paths: Sequence[Path],
    report: Report,
    options: ImportOptions = _DEFAULTS,
    *,
    progress: Progress | None = None,
) -> FloorPlan:
    """Read files, folders and archives as one building. Raises `FloorPlanError`.

    `progress` gets what is being done and the fraction complete, and may raise to cancel.
    """
    return survey_floor_plan(paths, report, options, progress=progress).plan


def survey_floor_plan(
    paths: Sequence[Path],
    report: Report,
    options: ImportOptions = _DEFAULTS,
    *,
    progress: Progress | None = None,
) -> Reading:
    """Like `read_floor_plan`, and also say what the options could be set to."""
    survey = Survey(options, report, progress)
    survey.progress(_("Opening the files"), 0.0)
    with TemporaryDirectory(prefix="wideberth-") as scratch:
        plan = _read(gather(paths, Path(scratch)), Path(scratch), survey)
    survey.report_left_out()
    _check(plan)
    survey.progress(_("Recognising the kinds of room"), 0.9)
    plan = classify(plan, survey)
    survey.progress(_("Read the plan"), 1.0)
    return Reading(plan, survey.choices, survey.sheets)


def _read(sources: list[Source], scratch: Path, survey: Survey) -> FloorPlan:
    plans = [source for source in sources if source.format]
    families = {_FAMILIES.get(s.format, "a drawing"): s.name for s in sources if s.format}
    if len(families) > 1:
        found = listing(f"{name} is {family}" for family, name in families.items())
        raise FloorPlanError(_("Import one format at a time: %(found)s.") % {"found": found})
    stems = {source.stem for source in plans}
    for source in sources:
        if source.stem not in stems and (advice := advice_for(source)):
            survey.warn(f"Not read: {advice}")
    survey.choices.format = listing(str(source.format) for source in plans)
    match next(iter(families)):
        case "OpenStreetMap":
            from buildings.importers.formats.osm.elements import read_elements
            from buildings.importers.formats.osm.indoor import read_indoor

            plan = read_indoor(read_elements(plans, survey), survey)
            return plane.from_degrees(plan, survey.options.anchor)
        case "a drawing":
            from buildings.importers.drawings import sheets_of
            from buildings.importers.linework.reader import read_linework

            survey.sheets = [sheet for each in plans for sheet in sheets_of(each, scratch, survey)]
            return read_linework(survey.sheets, survey)
        case "IFC":
            if not find_spec("ifcopenshell"):
                raise FloorPlanError(
                    _('To read IFC, install its extra: pip install "wideberth[ifc]"')
                )
            from buildings.importers.formats.ifc.reader import read_ifc

            return read_ifc(plans, scratch, survey)
        case _:
            from buildings.importers.formats.gis.reader import read_gis

            return read_gis(sources, scratch, survey)


def _check(plan: FloorPlan) -> None:
    if not plan.floors:
        raise FloorPlanError(_("The plan holds no rooms. Each room must be a closed outline."))
    check_floor_count(len(plan.floors))
    points = plane.coordinates(plan)
    if len(points) and not (width := np.ptp(points, axis=0).max()) <= limits.WIDEST_PLAN:
        raise FloorPlanError(
            _(
                "The plan is %(width)s km across, past the limit of %(widest_plan)g km. Check "
                "its units or coordinate system, and remove whatever lies far from the "
                "building."
            )
            % {"width": f"{width / 1000:,.4g}", "widest_plan": limits.WIDEST_PLAN / 1000}
        )
