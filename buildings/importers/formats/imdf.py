"""The Indoor Mapping Data Format. Coordinates stay in degrees."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from shapely import LineString, Polygon

from buildings.floorplan import Door, Floor, FloorPlan, FloorPlanError, Space
from buildings.importers.features import Feature, Layer, area_of, as_text, parts
from buildings.importers.floors import floor_name
from buildings.importers.kinds.vocabulary import stated_kind
from buildings.importers.labels import parse_label
from buildings.importers.properties import Properties
from buildings.importers.survey import Survey
from translation import gettext

#: Unit categories that nobody can be in: voids, and walls by their material.
_SOLID_OR_VOID = frozenset(
    {"opentobelow", "structure", "column", "brick", "concrete", "drywall", "glass", "wood"}
)
#: Unit categories that say nothing, so that an amenity or an occupant may.
_VAGUE = ("", "room", "unspecified", "nonpublic")

Archive = dict[str, list[Feature]]


def is_imdf(layers: Sequence[Layer]) -> bool:
    return any("level_id" in unit.properties for unit in _by_type(layers)["unit"])


def read_imdf(layers: Sequence[Layer], survey: Survey) -> FloorPlan:
    archive = _by_type(layers)
    if not archive["level"]:
        raise FloorPlanError(
            gettext("This IMDF data has no levels. Give the whole archive or folder.")
        )
    name, levels = _one_building(archive, survey)
    floors = _floors(levels)
    known = {_id(level) for level in archive["level"]}
    for feature in archive["unit"] + archive["opening"]:
        if feature.text("level_id") not in known:
            survey.leave_out(feature.place, gettext("because their level is not in the archive"))
    barriers = _barriers(archive, floors, survey)
    return FloorPlan(
        name=name,
        floors=tuple(
            replace(floor, outline=area_of(_without(floor.outline, barriers.get(floor.name))))
            for floor in dict.fromkeys(floors.values())
        ),
        spaces=tuple(_spaces(archive, floors, barriers, survey)),
        doors=tuple(_doors(archive, floors)),
    )


def _by_type(layers: Sequence[Layer]) -> Archive:
    archive = defaultdict(list)
    for layer in layers:
        for feature in layer.features:
            # Some exporters leave the type to the file's name.
            implied = layer.name.casefold() if "id" in feature.members else ""
            archive[as_text(feature.members.get("feature_type")) or implied].append(feature)
    return archive


def _id(feature: Feature) -> str:
    return as_text(feature.members.get("id"))


def _references(feature: Feature, name: str) -> list[str]:
    value = feature.properties.get(name) or []
    return [as_text(each) for each in (value if isinstance(value, list) else [value])]


def _label(feature: Feature, name: str) -> str:
    """A label holds one text for each language. Take English, or else the first."""
    value: Any = feature.properties.get(name)
    if not isinstance(value, dict):
        return as_text(value)
    texts = sorted(value.items(), key=lambda item: not item[0].startswith("en"))
    return next((as_text(text) for _, text in texts if text), "")


def _one_building(archive: Archive, survey: Survey) -> tuple[str, list[Feature]]:
    names = {_id(each): _label(each, "name") or _id(each) for each in archive["building"]}
    repeated = {name for name, count in Counter(names.values()).items() if count > 1}
    names = {
        key: f"{name} ({key[:8]})" if name in repeated else name for key, name in names.items()
    }
    venue = next((_label(each, "name") for each in archive["venue"]), "")
    units = Counter(unit.text("level_id") for unit in archive["unit"])
    levels = defaultdict(list)
    for level in archive["level"]:
        if units[_id(level)]:
            for building in _references(level, "building_ids") or [venue]:
                levels[names.get(building, building)].append(level)
    if not levels:
        raise FloorPlanError(gettext("No unit of this IMDF data belongs to one of its levels."))
    chosen = survey.choose_building(
        {name: sum(units[_id(level)] for level in own) for name, own in levels.items()}
    )
    return chosen, levels[chosen]


def _floors(levels: list[Feature]) -> dict[str, Floor]:
    """The floor of each level's id. Levels with one ordinal are parts of one floor."""
    by_ordinal = defaultdict(list)
    for level in levels:
        if (ordinal := Properties(level).number("ordinal")) is None:
            raise Properties(level).error("ordinal", "a number")
        by_ordinal[ordinal].append(level)
    floors: dict[str, Floor] = {}
    for ordinal, same in sorted(by_ordinal.items()):
        indoors = [level for level in same if level.properties.get("outdoor") is not True] or same
        name = _label(indoors[0], "short_name") or _label(indoors[0], "name") or floor_name(ordinal)
        if any(floor.name == name for floor in floors.values()):
            name = f"{name} ({floor_name(ordinal)})"
        outline = area_of([level.geometry for level in indoors])
        floors |= dict.fromkeys(map(_id, same), Floor(name=name, level=ordinal, outline=outline))
    return floors


def _tenants(archive: Archive) -> dict[str, list[Feature]]:
    """The occupants and amenities of each unit's id."""
    anchors = {_id(anchor): anchor.text("unit_id") for anchor in archive["anchor"]}
    tenants = defaultdict(list)
    for occupant in archive["occupant"]:
        tenants[anchors.get(occupant.text("anchor_id"), "")].append(occupant)
    for amenity in archive["amenity"]:
        if stated_kind(amenity.text("category")):
            for unit in _references(amenity, "unit_ids"):
                tenants[unit].append(amenity)
    return tenants


def _spaces(
    archive: Archive, floors: dict[str, Floor], barriers: dict[str, Any], survey: Survey
) -> Iterator[Space]:
    tenants = _tenants(archive)
    for unit in archive["unit"]:
        floor = floors.get(unit.text("level_id"))
        if not floor or unit.text("category") in _SOLID_OR_VOID:
            continue
        if not (shapes := parts(unit.geometry, Polygon)):
            survey.leave_out(unit.place, gettext("for want of a shape"))
        category, own = unit.text("category"), tenants[_id(unit)]
        if category in _VAGUE:
            told = (each.text("category") for each in own if stated_kind(each.text("category")))
            category = next(told, category)
        name = _label(unit, "name") or next((_label(each, "name") for each in own), "")
        room = parse_label(_label(unit, "alt_name"))[0] or parse_label(name)[0]
        for shape in shapes:
            for piece in _without(shape, barriers.get(floor.name)):
                yield Space(
                    floor=floor.name,
                    shape=piece,
                    room=room,
                    name="" if name == room else name,
                    category=category,
                )


def _barriers(archive: Archive, floors: dict[str, Floor], survey: Survey) -> dict[str, Any]:
    """The area of each floor that nobody can stand in."""
    found = defaultdict(list)
    for unit in archive["unit"]:
        if unit.text("category") in _SOLID_OR_VOID and unit.text("level_id") in floors:
            found[floors[unit.text("level_id")].name].append(unit.geometry)
            survey.guess(gettext("Walls, columns and voids were cut out of the floors."))
    return {floor: area_of(shapes) for floor, shapes in found.items()}


def _without(shape: Any, barriers: Any) -> list[Polygon]:
    if shape and barriers and shape.intersects(barriers):
        shape = (area_of([shape]) or Polygon()) - barriers
    return parts(shape, Polygon)


def _doors(archive: Archive, floors: dict[str, Floor]) -> Iterator[Door]:
    for opening in archive["opening"]:
        if floor := floors.get(opening.text("level_id")):
            for line in parts(opening.geometry, LineString):
                yield Door(
                    floor=floor.name,
                    point=line.interpolate(0.5, normalized=True),
                    entrance=opening.text("category")
                    in ("pedestrian.principal", "pedestrian.transit"),
                    name=_label(opening, "name"),
                )
