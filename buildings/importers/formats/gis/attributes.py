"""Make a floor plan of GIS layers that follow no standard. Coordinates stay as they are."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from math import sqrt
from statistics import median

import shapely
from shapely import LineString, Point, Polygon, STRtree

from buildings.floorplan import Desk, Door, FloorPlan, Kind, Label, Path, Space, Way
from buildings.importers.features import Layer, area_of, capacity_in, parts
from buildings.importers.floors import stack
from buildings.importers.formats.gis.cad import CadLine
from buildings.importers.formats.gis.records import Record, read_records
from buildings.importers.formats.gis.roles import sort_by_role
from buildings.importers.kinds.vocabulary import kind_of
from buildings.importers.labels import labelled
from buildings.importers.properties import Properties
from buildings.importers.survey import Survey
from translation import gettext as _
from translation import gettext_noop

#: As a share of a typical room's width, since the unit is not known yet.
WALL_THICKNESS = 0.08
#: Rooms that cover this share of the ground between wall lines are all that the floor has.
#: Where walls are areas, rooms are mostly left to be seen between them, so more is asked.
FILLED, FILLED_BETWEEN_AREAS = 0.25, 0.9
_CLUTTER = gettext_noop("as walls, windows or furniture")


def read_attributes(layers: Sequence[Layer], survey: Survey) -> FloorPlan:
    by_role = sort_by_role(read_records(layers, survey), chosen=bool(survey.options.layers))
    for record in by_role.pop("empty", ()):
        survey.leave_out(record.feature.place, _("for want of a shape"))
    for record in by_role.pop("site", ()):
        survey.leave_out(record.kind or record.layer, _("as the grounds round the building"))
    for role in sorted(by_role.keys() - {"outline", "clutter"}):
        for record in (record for record in by_role[role] if not record.floor):
            survey.leave_out(record.feature.place, _("for want of a floor"))
        by_role[role] = [record for record in by_role[role] if record.floor]
    linework = _take_linework(by_role)
    for record in by_role.pop("wall", []) + by_role.pop("clutter", []):
        survey.leave_out(record.kind or record.layer, _(_CLUTTER))
    survey.choices.layers_used = list(
        dict.fromkeys(
            record.layer for members in (*by_role.values(), linework) for record in members
        )
    )
    spaces = [space for record in by_role["room"] for space in _spaces(record)]
    spaces, labels = labelled(spaces, list(_labels(by_role["label"])), survey)
    doors = [
        door for role in ("door", "entrance") for r in by_role[role] for door in _doors(r, role)
    ]
    lines = by_role["path"] + _unless_walls(by_role["line"], spaces, survey)
    paths = [path for record in lines for path in _paths(record)]
    desks = [desk for record in by_role["desk"] for desk in _desks(record)]
    walls = [line for record in linework for line in _cad_lines(record)]
    names = [
        thing.floor for group in (spaces, paths, doors, labels, desks, walls) for thing in group
    ]
    names += [path.to_floor for path in paths if path.to_floor]
    floors = [
        replace(
            floor,
            outline=area_of(
                [r.feature.geometry for r in by_role["outline"] if r.floor in ("", floor.name)]
            ),
        )
        for floor in stack(names if spaces or paths or walls else (), survey)
    ]
    return FloorPlan(
        floors=tuple(floors),
        spaces=tuple(spaces),
        doors=tuple(doors),
        paths=tuple(paths),
        labels=tuple(labels),
        desks=tuple(desks),
        walls=tuple(walls),
    )


def _take_linework(by_role: dict[str, list[Record]]) -> list[Record]:
    """Take out the linework of the floors whose rooms do not fill the ground between the walls."""
    taken = []
    for floor in dict.fromkeys(record.floor for record in by_role["wall"]):
        walls, rooms = (
            [r.feature.geometry for r in by_role[role] if r.floor == floor]
            for role in ("wall", "room")
        )
        ground = shapely.GeometryCollection(walls).convex_hull.area
        is_painted = any(shapely.area(walls))
        if shapely.area(rooms).sum() < (FILLED_BETWEEN_AREAS if is_painted else FILLED) * ground:
            for role in ("wall", "line", "clutter", "door"):
                own = [record for record in by_role[role] if record.floor == floor]
                taken += own
                # Doors of any other shape are read as they are. A line is a leaf or a swing.
                by_role[role] = [
                    record
                    for record in by_role[role]
                    if record.floor != floor
                    or (role == "door" and not parts(record.feature.geometry, LineString))
                ]
    return taken


def _cad_lines(record: Record) -> Iterator[CadLine]:
    geometry, pen = record.feature.geometry, record.kind or record.layer
    drawn = partial(CadLine, floor=record.floor, pen=pen, source=record.layer)
    yield from (drawn(line=line) for line in parts(geometry, LineString))
    for shape in parts(geometry, Polygon):
        for ring in shapely.get_rings(shape):
            yield drawn(line=LineString(ring), filled=not shape.interiors)


def _desks(record: Record) -> Iterator[Desk]:
    values = Properties(record.feature)
    pools = (values.text("pools") or values.text("pool")).split(";")
    for part in shapely.get_parts(record.feature.geometry):
        if not part.is_empty:
            yield Desk(
                floor=record.floor,
                point=part.centroid,
                name=values.text("desk") or record.name or record.room,
                pools=tuple(filter(None, map(str.strip, pools))),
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
            capacity=capacity_in(record.capacity) or None,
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
            capacity=capacity_in(record.capacity) or None,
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
            for _line in members:
                survey.leave_out(_("the lines of %(layer)s") % {"layer": layer}, _(_CLUTTER))
        else:
            survey.guess(
                _("The lines of %(layer)s were taken to be the centrelines of corridors.")
                % {"layer": layer}
            )
            kept += members
    return kept
