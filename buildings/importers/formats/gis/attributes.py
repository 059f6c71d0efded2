"""Make a floor plan of GIS layers that follow no standard. Coordinates stay as they are."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import sqrt
from statistics import median

import shapely
from shapely import LineString, Point, Polygon, STRtree

from buildings.floorplan import Door, FloorPlan, Kind, Label, Path, Space, Way
from buildings.importers.features import Layer, area_of, head_count, parts
from buildings.importers.floors import stack
from buildings.importers.formats.gis.records import Record, read_records
from buildings.importers.kinds.vocabulary import kind_of, roles_of, words
from buildings.importers.labels import labelled
from buildings.importers.properties import Properties
from buildings.importers.survey import Survey

#: As a share of a typical room's width, since the unit is not known yet.
WALL_THICKNESS = 0.08


def read_attributes(layers: Sequence[Layer], survey: Survey) -> FloorPlan:
    by_role = defaultdict(list)
    records = read_records(layers, survey)
    for record in records:
        role = _role(record, chosen=bool(survey.options.layers))
        if role == "empty":
            survey.leave_out(record.feature.place, "for want of a shape")
        elif role == "clutter":
            survey.leave_out(record.kind or record.layer, "as walls, windows or furniture")
        elif not record.floor and role != "outline":
            survey.leave_out(record.feature.place, "for want of a floor")
        else:
            by_role[role].append(record)
    survey.choices.layers_used = list(
        dict.fromkeys(record.layer for members in by_role.values() for record in members)
    )
    spaces = [space for record in by_role["room"] for space in _spaces(record)]
    spaces, labels = labelled(spaces, list(_labels(by_role["label"])), survey)
    doors = [
        door for role in ("door", "entrance") for r in by_role[role] for door in _doors(r, role)
    ]
    lines = by_role["path"] + _unless_walls(by_role["line"], spaces, survey)
    paths = [path for record in lines for path in _paths(record)]
    names = [thing.floor for group in (spaces, paths, doors, labels) for thing in group]
    names += [path.to_floor for path in paths if path.to_floor]
    floors = [
        replace(
            floor,
            outline=area_of(
                [r.feature.geometry for r in by_role["outline"] if r.floor in ("", floor.name)]
            ),
        )
        for floor in stack(names if spaces or paths else (), survey)
    ]
    return FloorPlan(
        floors=tuple(floors),
        spaces=tuple(spaces),
        doors=tuple(doors),
        paths=tuple(paths),
        labels=tuple(labels),
    )


def _role(record: Record, *, chosen: bool) -> str:
    """What a feature is, by its shape and by the words of its category or else its layer."""
    geometry = record.feature.geometry
    if geometry is None or geometry.is_empty:
        return "empty"
    is_area, is_point = parts(geometry, Polygon), parts(geometry, Point)
    # For an area, "Wall" says what it is, but "Window office" and "Entrance" are rooms.
    names_room = is_area and (len(words(record.kind)) > 1 or kind_of(record.kind))
    roles = (set() if names_room else roles_of(record.kind)) or roles_of(
        record.title if is_area else record.title or record.layer
    )
    if is_point and not roles:
        roles = roles_of(record.name)
    if "entrance" in roles | roles_of(record.name) and not is_area and roles & {"door", "entrance"}:
        return "entrance"
    if "door" in roles and not (is_area and "room" in roles):
        return "door"
    if is_point:
        return "clutter" if "clutter" in roles else "label"
    if roles & {"wall", "clutter"} and not (is_area and ("room" in roles or chosen)):
        return "clutter"
    if is_area:
        return "outline" if "outline" in roles else "room"
    if "path" in roles:
        return "path"
    rings = all(line.is_closed and len(line.coords) > 3 for line in parts(geometry, LineString))
    return (
        "room" if rings and ("room" in roles or record.room) and "outline" not in roles else "line"
    )


def _spaces(record: Record) -> Iterator[Space]:
    geometry = record.feature.geometry
    shapes = parts(geometry, Polygon) or [Polygon(ring) for ring in parts(geometry, LineString)]
    from_layer = record.title if kind_of(record.title) and not kind_of(record.name) else ""
    for shape in shapes:
        yield Space(
            floor=record.floor,
            shape=shape,
            room=record.room,
            name=record.name,
            category=record.kind or from_layer,
            capacity=head_count(record.capacity) or None,
            zone=record.zone,
        )


def _labels(records: list[Record]) -> Iterator[Label]:
    for record in records:
        use = record.kind or (record.title if kind_of(record.title) else "")
        if text := "\n".join(filter(None, (record.room, record.name, use))):
            for point in parts(record.feature.geometry, Point):
                yield Label(floor=record.floor, point=point, text=text)


def _doors(record: Record, role: str) -> Iterator[Door]:
    for part in shapely.get_parts(record.feature.geometry):
        if not part.is_empty:
            yield Door(
                floor=record.floor,
                point=part.centroid,
                entrance=role == "entrance",
                name=record.name,
            )


def _paths(record: Record) -> Iterator[Path]:
    values = Properties(record.feature)
    kind = kind_of(record.kind) or kind_of(record.title)
    to_floor = values.text("to_floor")
    for line in parts(record.feature.geometry, LineString):
        yield Path(
            floor=record.floor,
            line=line,
            to_floor=to_floor if to_floor not in ("", record.floor) else None,
            way=Way(kind) if kind in (Kind.STAIRS, Kind.LIFT) else Way.WALK,
            one_way=values.text("one_way").casefold() in ("true", "yes", "1"),
            capacity=head_count(record.capacity) or None,
        )


def _unless_walls(records: list[Record], spaces: list[Space], survey: Survey) -> list[Record]:
    """Lines of unknown meaning are centrelines, unless most run along the edges of rooms."""
    by_layer = defaultdict(list)
    for record in records:
        by_layer[record.layer].append(record)
    edges = STRtree([space.shape.boundary for space in spaces])
    reach = WALL_THICKNESS * sqrt(median([space.shape.area for space in spaces] or [0]))
    kept = []
    for layer, members in by_layer.items():
        lines = [line for each in members for line in parts(each.feature.geometry, LineString)]
        middles = shapely.line_interpolate_point(lines, 0.5, normalized=True)
        along = set(edges.query(middles, "dwithin", reach)[0])
        if len(along) > len(lines) / 2:
            survey.leave_out(f"the lines of {layer}", "as walls, windows or furniture")
        else:
            survey.guess(f"The lines of {layer} were taken to be the centrelines of corridors.")
            kept += members
    return kept
