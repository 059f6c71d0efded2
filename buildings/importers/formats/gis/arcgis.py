"""The ArcGIS Indoors model, in which Units and Details refer to Levels, and those to Facilities."""

import re
from collections.abc import Sequence
from dataclasses import replace

from buildings.floorplan import FloorPlan
from buildings.importers.features import Feature, Layer, as_text
from buildings.importers.fields import filled
from buildings.importers.formats.gis.attributes import read_attributes
from buildings.importers.survey import Survey
from translation import gettext as _

#: A shapefile cuts the names of attributes to this length.
_LONGEST_NAME = 10
#: Layers that group rooms, or describe the network and what stands on it, by their keys.
_GROUPINGS = ("SITE_ID", "FACILITY_ID", "ZONE_ID", "SECTION_ID")


def is_arcgis_indoors(layers: Sequence[Layer]) -> bool:
    return {"levels", "units"} <= set(map(_role, layers))


def read_arcgis_indoors(layers: Sequence[Layer], survey: Survey) -> FloorPlan:
    """Look up each feature's level and facility, and read the result as plain attributes."""
    roles = [(_role(layer), layer) for layer in layers]
    levels = {_get(f, "LEVEL_ID"): f for role, x in roles if role == "levels" for f in x.features}
    facilities = {
        _get(feature, "FACILITY_ID"): _get(feature, "NAME")
        for role, layer in roles
        for feature in layer.features
        if role == "groups" and not _get(feature, "LEVEL_ID")
    }

    def plain(feature: Feature, role: str) -> Feature:
        level = levels.get(_get(feature, "LEVEL_ID"))
        facility = _get(level or feature, "FACILITY_ID")
        own = {
            "levels": {"kind": "floor outline"},
            "units": {
                "room": _get(feature, "NAME") or _get(feature, "UNIT_ID"),
                "name": _get(feature, "NAME_LONG"),
            },
        }.get(role, {})
        kept = {} if role in ("levels", "units") else feature.properties
        added = {
            "floor": _floor_name(level) if level else "",
            "building": facilities.get(facility) or facility,
            "kind": _get(feature, "USE_TYPE"),
            "capacity": _get(feature, "CAPACITY"),
        }
        chosen = _chosen(feature, survey)
        return replace(feature, properties={**kept, **chosen, **added, **own})

    readable = []
    for role, layer in roles:
        if role == "groups":
            for _feature in layer.features:
                survey.leave_out(layer.name, _("as sites, facilities or zones, which are no rooms"))
        else:
            readable.append(replace(layer, features=[plain(f, role) for f in layer.features]))
    return _in_order(read_attributes(readable, survey), list(levels.values()))


def _get(feature: Feature, name: str) -> str:
    short = name[:_LONGEST_NAME]
    values = (v for key, v in feature.properties.items() if key.upper() in (name, short))
    return as_text(next(values, None))


def _chosen(feature: Feature, survey: Survey) -> dict[str, object]:
    """The attributes that the user named, which overrule those of the model."""
    options = survey.options
    names = {name.upper() for name in (options.floor_field, options.room_field, options.kind_field)}
    return {key: value for key, value in feature.properties.items() if key.upper() in names}


def _role(layer: Layer) -> str:
    names = {name.upper()[:_LONGEST_NAME] for name in filled(layer.features)}
    is_area = any(feature.geometry and feature.geometry.area for feature in layer.features)
    if not is_area:
        return "other"
    if {"UNIT_ID", "LEVEL_ID"} <= names:
        return "units"
    if "LEVEL_ID" in names and names & {"VERTICAL_O", "LEVEL_NUMB"}:
        return "levels"
    is_group = names & {key[:_LONGEST_NAME] for key in _GROUPINGS} and "DETAIL_ID" not in names
    return "groups" if is_group else "other"


def _floor_name(level: Feature) -> str:
    names = (_get(level, name) for name in ("LEVEL_NUMBER", "NAME_SHORT", "NAME", "LEVEL_ID"))
    return next(filter(None, names), "")


def _in_order(plan: FloorPlan, levels: Sequence[Feature]) -> FloorPlan:
    """Stack the floors by `VERTICAL_ORDER`, where every one has its own."""
    orders = {_floor_name(level): _get(level, "VERTICAL_ORDER") for level in levels}
    stated = [orders.get(floor.name, "") for floor in plan.floors]
    if len(set(stated)) < len(stated) or not all(re.fullmatch(r"-?\d{1,3}", o) for o in stated):
        return plan
    floors = (replace(f, level=float(order)) for f, order in zip(plan.floors, stated, strict=True))
    return replace(plan, floors=tuple(sorted(floors, key=lambda floor: floor.level)))
