"""What OpenStreetMap's tags say that a feature is."""

from collections.abc import Mapping

from buildings.importers.features import Layer

Tags = Mapping[str, str]

#: Ways out, or in for vehicles, by which nobody arrives for work.
NOT_ENTRANCES = ("", "no", "emergency", "exit", "garage")
_SPACES = ("room", "area", "corridor")


def has_indoor_tags(layer: Layer) -> bool:
    """Whether GIS data was converted from OpenStreetMap and kept its tags."""
    return any(flat_tags(feature.properties).get("indoor") in _SPACES for feature in layer.features)


def flat_tags(properties: Mapping) -> Mapping:
    """Some converters put the tags in a property of their own."""
    nested = properties.get("tags")
    return nested if isinstance(nested, dict) else properties


def is_space(tags: Tags) -> bool:
    if tags.get("indoor", "yes") == "yes":
        # Older data, and data that was mapped loosely.
        return (
            "room" in tags
            or tags.get("buildingpart") in ("room", "corridor", "hall", "verticalpassage")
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
    return "door" in tags or tags.get("indoor") == "door" or tags.get("entrance", "no") != "no"


def is_entrance(tags: Tags) -> bool:
    return tags.get("entrance", "") not in NOT_ENTRANCES and tags.get("access") != "no"


def is_footway(tags: Tags) -> bool:
    indoors = tags.get("indoor", "no") != "no" or tags.get("highway") == "corridor"
    return indoors and tags.get("highway") in ("footway", "corridor", "path")
