"""What OpenStreetMap's tags say that a feature is."""

from collections.abc import Mapping

from buildings.importers.features import Feature, Layer, as_text
from buildings.importers.kinds.vocabulary import is_desk, stated_kind

Tags = Mapping[str, str]

#: Ways out, or in for vehicles, by which nobody arrives for work.
NOT_ENTRANCES = ("", "no", "emergency", "exit", "garage")
_SPACES = ("room", "area", "corridor")
_PARTS = ("room", "corridor", "hall", "verticalpassage")


def has_indoor_tags(layer: Layer) -> bool:
    """Whether GIS data was converted from OpenStreetMap and kept its tags."""
    return any(
        tags.get("indoor") in _SPACES or tags.get("buildingpart") in _PARTS
        for tags in (flat_tags(feature.properties) for feature in layer.features)
    )


def flat_tags(properties: Mapping) -> Mapping:
    """Some converters put the tags in a property of their own."""
    nested = properties.get("tags")
    return nested if isinstance(nested, dict) else properties


def tags_of(feature: Feature) -> dict[str, str]:
    """Give a feature's tags as text, with what the level relations that it is in say."""
    given = flat_tags(feature.properties).items()
    tags = {key: text for key, value in given if (text := as_text(value))}
    relations = feature.properties.get("relations") or feature.properties.get("@relations")
    for relation in relations if isinstance(relations, list) else ():
        if isinstance(relation, dict) and isinstance(relation.get("reltags"), dict):
            tags = as_member(tags, as_text(relation.get("role")), relation["reltags"])
    return tags


def as_member(tags: Tags, role: str, relation: Mapping) -> dict[str, str]:
    """Add what a relation says of a member: in the older scheme, its level."""
    level = as_text(relation.get("level"))
    if relation.get("type") != "level" or not level:
        return dict(tags)
    levels = ";".join(filter(None, (tags.get("level"), level)))
    return {**tags, "level": levels} | ({"indoor": "level"} if role == "shell" else {})


def is_space(tags: Tags) -> bool:
    if tags.get("indoor", "yes") == "yes":
        # Older data, and data that was mapped loosely.
        return (
            "room" in tags
            or tags.get("buildingpart") in _PARTS
            or ("level" in tags and category_of(tags) in ("stairs", "elevator", "toilets"))
            or (tags.get("highway") == "corridor" and tags.get("area") == "yes")
        ) and (tags.get("highway") != "steps" or tags.get("area") == "yes")
    return tags["indoor"] in (*_SPACES, "stairs", "elevator")


def category_of(tags: Tags) -> str:
    """The most telling tag value. An open area with no other use is there to be walked on."""
    if tags.get("highway") == "elevator" or tags.get("elevator", "no") != "no":
        return "elevator"
    if tags.get("highway") == "steps" or tags.get("stairs", "no") != "no":
        return "stairs"
    if tags.get("amenity") == "toilets":
        return "toilets"
    if tags.get("indoor") == "corridor" or tags.get("highway") == "corridor":
        return "corridor"
    for key in ("room", "buildingpart:verticalpassage", "amenity"):
        if tags.get(key, "yes") != "yes":
            return tags[key]
    for key in ("office", "shop"):
        if tags.get(key, "no") != "no":
            return key
    return tags.get("buildingpart") or tags.get("indoor", "room").replace("yes", "room")


def is_barrier(tags: Tags) -> bool:
    return tags.get("indoor") in ("wall", "column")


def is_door(tags: Tags) -> bool:
    """`door=no` counts: it is an opening without a leaf."""
    return "door" in tags or tags.get("indoor") == "door" or leads_outside(tags)


def leads_outside(tags: Tags) -> bool:
    return _entrance(tags) not in ("", "no")


def is_entrance(tags: Tags) -> bool:
    return _entrance(tags) not in NOT_ENTRANCES and tags.get("access") != "no"


def _entrance(tags: Tags) -> str:
    return tags.get("entrance") or tags.get("building:entrance", "")


def is_footway(tags: Tags) -> bool:
    indoors = tags.get("indoor", "no") != "no" or tags.get("highway") == "corridor"
    return indoors and tags.get("highway") in ("footway", "corridor", "path")


def is_desk_tagged(tags: Tags) -> bool:
    return any(is_desk(tags.get(key, "")) for key in ("indoor", "amenity", "furniture", "type"))


def is_of_use(tags: Tags) -> bool:
    """Tell whether a feature can add anything to a floor plan."""
    return (
        any(test(tags) for test in (is_space, is_door, is_barrier, is_footway, is_desk_tagged))
        or category_of(tags) in ("stairs", "elevator", "toilets", "cafe")
        or bool(stated_kind(category_of(tags)))
        or tags.get("indoor") == "level"
        or "building" in tags
    )


def nature_of(tags: Tags) -> str:
    """Name what a feature is for a report, by the first of its keys that says."""
    telling = ("indoor", "window", "door", "amenity", "highway", "building", "natural", "barrier")
    return next(
        (
            key
            for key in telling
            if tags.get(key, "yes") != "yes" or (key in tags and key != "indoor")
        ),
        "other",
    )
