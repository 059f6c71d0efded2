"""Turn into tags what the attributes of GIS data say, where the two stand side by side."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import shapely

from buildings.importers.features import Feature
from buildings.importers.fields import (
    choose_fields,
    filled,
    is_room_number,
    named_fields,
    report_fields,
)
from buildings.importers.floors import floor_name, floors_of_files, level_in
from buildings.importers.formats.osm import tags as osm
from buildings.importers.formats.osm.levels import parse_levels
from buildings.importers.kinds.vocabulary import fold, kind_of
from buildings.importers.sites import one_building
from buildings.importers.survey import Survey

#: Tags with a meaning of their own, which no attribute's purpose is looked for in.
_OWN = frozenset(
    [
        "indoor",
        "room",
        "amenity",
        "office",
        "shop",
        "highway",
        "buildingpart",
        "buildingpart:verticalpassage",
        "stairs",
        "elevator",
        "level",
        "repeat_on",
        "id",
        "note",
        "description",
    ]
)
_VAGUE = ("room", "area")


def with_plain_tags(features: Sequence[Feature], survey: Survey) -> list[Feature]:
    """Give the features with flat tags, and a `level`, `ref`, `room` and `name` where known."""
    tagged = [replace(feature, properties=osm.tags_of(feature)) for feature in features]
    survey.choices.fields = filled(each for each in tagged if osm.is_space(each.properties))
    named = named_fields(survey)
    rooms = [
        replace(each, properties=_foreign(each.properties, set(named.values())))
        for each in tagged
        if osm.is_space(each.properties)
    ]
    fields = choose_fields(rooms, named, survey) if rooms else {}
    if "floor" not in named and any(
        "level" in each.properties for each in tagged if osm.is_space(each.properties)
    ):
        fields["floor"] = "level"
    report_fields({p: f for p, f in fields.items() if f not in ("level", "ref")}, named, survey)
    files = floors_of_files({_file(feature) for feature in tagged} - {""})
    if field := fields.get("building"):
        tagged = _one_building(tagged, field, survey)
    return [
        replace(each, properties=_completed(each, fields, named, files.get(_file(each), "")))
        for each in tagged
    ]


class _InBuilding(NamedTuple):
    feature: Feature
    building: str


def _one_building(features: list[Feature], field: str, survey: Survey) -> list[Feature]:
    """Where most rooms name a building, that is their own, and not the tag of an outline."""
    names = [each.text(field) for each in features if osm.is_space(each.properties)]
    if 2 * sum(name not in ("", "yes") for name in names) <= len(names):
        return features
    records = [
        _InBuilding(
            replace(each, properties={k: v for k, v in each.properties.items() if k != field}),
            each.text(field),
        )
        if osm.is_space(each.properties) or osm.is_door(each.properties)
        else _InBuilding(each, "")
        for each in features
    ]
    return [record.feature for record in one_building(records, survey)]


def _foreign(tags: osm.Tags, named: set[str]) -> dict[str, str]:
    return {key: text for key, text in tags.items() if key not in _OWN or fold(key) in named}


def _file(feature: Feature) -> str:
    return feature.place.partition(" of ")[2]


def _completed(
    feature: Feature, fields: dict[str, str], named: dict[str, str], floor_of_file: str
) -> dict[str, str]:
    tags = dict(feature.properties)
    # As a tag this is the use of a room, but as an attribute its number.
    if is_room_number(tags.get("room", "")):
        tags = {"ref": tags["room"], **tags, "room": "yes"}
    floor, room, kind = (feature.text(fields.get(name, "")) for name in ("floor", "room", "kind"))
    floor = floor or tags.get("level") or ("" if fields.get("floor") else floor_of_file)
    if floor:
        tags["level"] = _as_level(floor)
    # Someone who adds rooms to converted data gives them the attributes, and often not the tag.
    is_untagged = tags.keys().isdisjoint({"indoor", "building", "buildingpart"})
    if is_untagged and kind_of(kind) and shapely.area(feature.geometry) > 0:
        tags["indoor"] = "room"
    if not osm.is_space(tags):
        return tags
    if name := tags.get("name") or feature.text(fields.get("name", "")):
        tags["name"] = name
    if room and "room" in named:
        tags["ref"] = room
    elif "local_ref" not in tags and (number := next(filter(is_room_number, (room, name)), "")):
        tags.setdefault("ref", number)
    if kind and ("kind" in named or osm.category_of(tags) in _VAGUE):
        tags["room"] = kind
    return tags


def _as_level(text: str) -> str:
    """Write "EG" or "Level 2" as a number. What is neither stays, to be reported."""
    try:
        parse_levels(text)
    except ValueError:
        level = level_in(text)
        return text if level is None else floor_name(level)
    return text
