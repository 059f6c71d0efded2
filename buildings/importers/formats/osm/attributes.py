"""Turn into tags what the attributes of GIS data say, where the two stand side by side."""

from collections.abc import Sequence
from dataclasses import replace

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
from buildings.importers.kinds.vocabulary import fold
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
    return [
        replace(each, properties=_completed(each, fields, named, files.get(_file(each), "")))
        for each in tagged
    ]


def _foreign(tags: osm.Tags, named: set[str]) -> dict[str, str]:
    return {key: text for key, text in tags.items() if key not in _OWN or fold(key) in named}


def _file(feature: Feature) -> str:
    return feature.place.partition(" of ")[2]


def _completed(
    feature: Feature, fields: dict[str, str], named: dict[str, str], floor_of_file: str
) -> dict[str, str]:
    tags = dict(feature.properties)
    floor, room, kind = (feature.text(fields.get(name, "")) for name in ("floor", "room", "kind"))
    floor = floor or tags.get("level") or ("" if fields.get("floor") else floor_of_file)
    if floor:
        tags["level"] = _as_level(floor)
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
