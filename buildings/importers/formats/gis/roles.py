"""Tell what each feature of GIS data is: a room, a door, an outline, a wall and so on."""

import re
from collections import defaultdict
from collections.abc import Sequence

import shapely
from shapely import LineString, Point, Polygon, STRtree

from buildings.importers.features import area_of, parts
from buildings.importers.formats.gis.records import Record
from buildings.importers.formats.osm import tags as osm
from buildings.importers.kinds.vocabulary import extent_of, is_desk, kind_of, roles_of, words

#: A polygon of no known kind that holds this share of a floor's rooms, and this many, outlines it.
OUTLINED_SHARE, FEWEST_OUTLINED = 0.8, 3
_CAD_LAYER = re.compile(r"[A-Z0-9]+(-[A-Z0-9]+)+")


def sort_by_role(records: Sequence[Record], *, chosen: bool) -> dict[str, list[Record]]:
    """Group the records. With `chosen`, the user picked the layers, so their areas are rooms."""
    by_role = defaultdict(list)
    for record in records:
        by_role[_role(record, chosen=chosen)].append(record)
    # An area called a desk that stands in no room is a room of its own, such as a cubicle.
    rooms = STRtree([room.feature.geometry for room in by_role["room"]])
    for desk in by_role.pop("desk", ()):
        shape = desk.feature.geometry
        around = (by_role["room"][at] for at in rooms.query(shapely.centroid(shape), "within"))
        stands = not shapely.area(shape) or any(room.floor == desk.floor for room in around)
        by_role["desk" if stands else "room"].append(desk)
    outlines = _unmarked_outlines(by_role["room"])
    by_role["outline"] += [room for room in by_role["room"] if id(room) in outlines]
    by_role["room"] = [room for room in by_role["room"] if id(room) not in outlines]
    return by_role


def _role(record: Record, *, chosen: bool) -> str:
    """What a feature is, by its shape and by the words of its category or else its layer."""
    geometry = record.feature.geometry
    if geometry is None or geometry.is_empty:
        return "empty"
    is_area, is_point = parts(geometry, Polygon), parts(geometry, Point)
    use = record.kind or record.title
    if is_area and (extent := extent_of(record.kind or ("" if chosen else record.title))):
        return extent
    if (is_point or is_area) and is_desk(use) and "room" not in roles_of(use):
        return "desk"
    roles = _roles(record, is_area=bool(is_area), is_point=bool(is_point))
    if "entrance" in roles | roles_of(record.name) and not is_area and roles & {"door", "entrance"}:
        return "entrance"
    if "door" in roles and not (is_area and "room" in roles):
        return "door"
    if is_point:
        return "clutter" if "clutter" in roles else "label"
    if roles & {"wall", "clutter"} and not (is_area and ("room" in roles or chosen)):
        return "wall" if roles & {"wall", "window"} else "clutter"
    if is_area:
        return "outline" if "outline" in roles else "room"
    if "path" in roles:
        return "path"
    rings = all(line.is_closed and len(line.coords) > 3 for line in parts(geometry, LineString))
    return (
        "room" if rings and ("room" in roles or record.room) and "outline" not in roles else "line"
    )


def _roles(record: Record, *, is_area: bool, is_point: bool) -> frozenset[str]:
    tags = osm.tags_of(record.feature)
    if is_point and osm.is_door(tags) and tags.get("door") != "no":
        return frozenset({"entrance" if osm.is_entrance(tags) else "door"})
    if osm.is_barrier(tags):
        return frozenset({"wall"})
    # For an area, "Wall" says what it is, but "Window office" and "Entrance" are rooms.
    own = roles_of(record.kind)
    if is_area and kind_of(record.kind):
        own = frozenset()
    elif is_area and len(words(record.kind)) > 1 and not _CAD_LAYER.fullmatch(record.kind):
        own &= {"wall", "outline"}
    roles = own or roles_of(record.title if is_area else record.title or record.layer)
    return roles or (roles_of(record.name) if is_point else roles)


def _unmarked_outlines(rooms: Sequence[Record]) -> set[int]:
    """Give the identities of the polygons that hold nearly all the other rooms of their floor."""
    floors = defaultdict(list)
    for room in rooms:
        floors[room.floor].append(room)
    found = set()
    for own in (own for own in floors.values() if len(own) > FEWEST_OUTLINED):
        largest = max(own, key=lambda room: shapely.area(room.feature.geometry))
        if not kind_of(largest.kind) and not kind_of(largest.name):
            middles = STRtree(
                shapely.centroid([r.feature.geometry for r in own if r is not largest])
            )
            held = middles.query(area_of([largest.feature.geometry]), "contains")
            if len(held) >= max(FEWEST_OUTLINED, OUTLINED_SHARE * len(middles)):
                found.add(id(largest))
    return found
