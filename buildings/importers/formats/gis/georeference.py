"""Find out what the coordinates of GIS layers mean, and bring a plan made of them to metres."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
import shapely

from buildings.floorplan import FloorPlan, FloorPlanError
from buildings.importers import plane
from buildings.importers.features import Layer, as_text
from buildings.importers.formats.gis.systems import lies_far_outside, parse_crs
from buildings.importers.options import ChoiceNeeded
from buildings.importers.scale import USUAL_UNITS, drawing_unit, unit_named
from buildings.importers.survey import Survey
from buildings.units import METRES_PER_UNIT
from translation import gettext as _

if TYPE_CHECKING:
    from pyproj import CRS

WGS84 = "EPSG:4326"
#: Degrees. No building is this wide, and none drawn in metres or feet is this narrow.
WIDEST_IN_DEGREES = 0.5
#: Numbers this large are a map grid's, whose scale may be far from true: Web Mercator's is.
SMALLEST_GRID_COORDINATE = 100_000
#: Degrees north. Offices beyond these are rarer than files with their axes swapped.
INHABITED = (-56, 79)


def in_metres(
    layers: Sequence[Layer], read: Callable[[Sequence[Layer]], FloorPlan], survey: Survey
) -> FloorPlan:
    """Make a plan of the layers with `read`, and put it on its local plane."""
    stated = next((layer.crs for layer in layers if layer.crs), "")
    systems = [_system(layer, stated, survey) for layer in layers]
    drawn = [system for layer, system in zip(layers, systems, strict=True) if layer.features]
    if not any(drawn):
        return _from_drawing(layers, read(layers), survey)
    if not all(drawn):
        raise FloorPlanError(
            _(
                "Some of the files are on the map and some in local coordinates, so they cannot "
                "be laid over each other. Export them all in the same way."
            )
        )
    for layer, system in zip(layers, systems, strict=True):
        if system and len(set(drawn)) == 1 and lies_far_outside(system, _points(layer)):
            return _off_the_map(read(layers), system, layer.file, survey)
    placed = [
        _in_degrees(layer, system, survey) if system else layer
        for layer, system in zip(layers, systems, strict=True)
    ]
    return plane.from_degrees(read(placed), survey.options.anchor)


def _points(layer: Layer) -> np.ndarray:
    return shapely.get_coordinates([feature.geometry for feature in layer.features])


def _system(layer: Layer, of_others: str, survey: Survey) -> "CRS | None":
    """The coordinate system of a layer, or None for a local drawing."""
    points = _points(layer)
    if survey.options.crs:
        return parse_crs(survey.options.crs, "The crs option")
    if layer.members.get("units") or not len(points):
        return None
    if not np.isfinite(points).all():
        raise FloorPlanError(
            _("%(file)s has coordinates that are not finite numbers.") % {"file": layer.file}
        )
    spread = np.abs(points - np.median(points, axis=0))
    like_degrees = (
        np.abs(points).max() <= 360 and np.median(spread.max(axis=1)) < WIDEST_IN_DEGREES / 10
    )
    crs = _stated_crs(layer.crs or of_others, layer.file, survey)
    if crs and (crs.is_projected or (crs.is_geographic and like_degrees)):
        if survey.options.units and not lies_far_outside(crs, points):
            survey.warn(_("The units option was not used, as the plan has a coordinate system."))
        if not layer.crs:
            survey.guess(
                _("%(file)s was taken to be in %(crs)s, like the other files.")
                % {"file": layer.file, "crs": crs.name}
            )
        return crs
    if like_degrees:
        return parse_crs(WGS84, layer.file)
    if survey.options.units:
        return None
    if np.abs(points).max() >= SMALLEST_GRID_COORDINATE and np.ptp(points, axis=0).max() < 5_000:
        raise ChoiceNeeded(
            "crs",
            (),
            _(
                "%(file)s has projected coordinates, such as %(x).0f, %(y).0f, but "
                "does not say in which coordinate system. Give its CRS (such as EPSG:25833), "
                "add its .prj file, or give its units if its lengths are true."
            )
            % {"file": layer.file, "x": points[0, 0], "y": points[0, 1]},
        )
    if "type" in layer.members:
        raise ChoiceNeeded(
            "units",
            USUAL_UNITS,
            _(
                "The coordinates of %(file)s are not the longitudes and latitudes of a "
                'building. If they are local, choose the units or add "units": "m" at the top '
                "of the file. If they are projected, give their CRS."
            )
            % {"file": layer.file},
        )
    return None


def _stated_crs(text: str, file: str, survey: Survey) -> "CRS | None":
    """A user who gives the units needs no coordinate system that cannot be read."""
    try:
        return parse_crs(text, file) if text else None
    except ChoiceNeeded:
        if survey.options.units:
            return None
        raise


def _off_the_map(plan: FloorPlan, crs: "CRS", file: str, survey: Survey) -> FloorPlan:
    """Keep the lengths as they were drawn, which a projection far from home would distort."""
    survey.warn(
        _(
            "%(file)s lies far outside the area of its coordinate system, so its lengths were "
            "taken as they are drawn and it was not placed on the map."
        )
        % {"file": file}
    )
    metres = crs.axis_info[0].unit_conversion_factor
    if survey.options.units:
        metres = METRES_PER_UNIT[unit_named(survey.options.units, "The units option")]
    return plane.near_origin(plane.scaled(plan, metres))


def _in_degrees(layer: Layer, crs: "CRS", survey: Survey) -> Layer:
    from pyproj import Transformer
    from pyproj.exceptions import ProjError

    survey.choices.crs = crs.name
    misfit = ChoiceNeeded(
        "crs",
        (),
        _("The coordinates of %(file)s do not fit %(crs)s. Give its CRS.")
        % {"file": layer.file, "crs": crs.name},
    )
    geometries = [feature.geometry for feature in layer.features]
    if crs.is_geographic:
        geometries = _longitude_first(geometries, layer.file, survey)
    try:
        to_degrees = Transformer.from_crs(crs, WGS84, always_xy=True).transform
    except ProjError as error:
        raise misfit from error
    geometries = list(shapely.transform(geometries, lambda xy: np.column_stack(to_degrees(*xy.T))))
    if not (np.abs(shapely.get_coordinates(geometries)) <= (360, 90)).all():
        raise misfit
    features = [
        replace(feature, geometry=geometry)
        for feature, geometry in zip(layer.features, geometries, strict=True)
    ]
    return replace(layer, features=features)


def _longitude_first(geometries: list, file: str, survey: Survey) -> list:
    points = shapely.get_coordinates(geometries)
    if not len(points):
        return geometries
    first, second = np.median(points, axis=0)
    if abs(second) > 90 >= abs(first):
        raise FloorPlanError(
            _(
                "%(file)s has its axes swapped: %(second).2f cannot be a latitude. Export it "
                "again with the longitude first and the latitude second."
            )
            % {"file": file, "second": second}
        )
    if not INHABITED[0] < second < INHABITED[1] or _is_sheared(geometries, first, second):
        survey.warn(
            _(
                "%(file)s may have its axes swapped, which would distort every distance. As it "
                "stands it lies at longitude %(first).2f, latitude %(second).2f. If that is "
                "wrong, export it again with the longitude first."
            )
            % {"file": file, "first": first, "second": second}
        )
    return geometries


def _is_sheared(geometries: list, first: float, second: float) -> bool:
    """Whether corners are square only if the first coordinate is taken as the latitude."""
    rings = shapely.get_rings(shapely.get_parts(geometries[:500]))
    if not len(rings) or abs(first) > 90:
        return False
    points, ring = shapely.get_coordinates(rings, return_index=True)
    within_ring = ring[2:] == ring[:-2]

    def square_share(stretch: tuple[float, float]) -> float:
        sides = np.diff(points * stretch, axis=0)
        turns = np.diff(np.degrees(np.arctan2(sides[:, 1], sides[:, 0])))[within_ring]
        return float(np.mean(np.abs(turns % 180 - 90) < 2))

    as_given = square_share((np.cos(np.radians(second)), 1))
    swapped = square_share((1, np.cos(np.radians(first))))
    return swapped > as_given + 0.5


def _from_drawing(layers: Sequence[Layer], plan: FloorPlan, survey: Survey) -> FloorPlan:
    stated = {
        unit_named(as_text(layer.members["units"]), layer.file)
        for layer in layers
        if layer.members.get("units")
    }
    if not plan.floors:
        return plan
    if len(stated) > 1:
        raise FloorPlanError(
            _("The files are in different units: %(stated)s.")
            % {"stated": ", ".join(sorted(stated))}
        )
    if stated and not survey.options.units:
        survey.choices.units = stated.pop()
        return plane.scaled(plan, METRES_PER_UNIT[survey.choices.units])
    areas = [space.shape.area for space in plan.spaces]
    unit = drawing_unit(areas, "", layers[0].file, survey)
    return plane.near_origin(plane.scaled(plan, METRES_PER_UNIT[unit]))
