"""Wideberth's own GeoJSON, which holds everything that a `FloorPlan` does."""

from collections.abc import Iterator, Sequence
from dataclasses import fields, replace
from typing import Any

from shapely import LineString, MultiPolygon, Point, Polygon
from shapely.geometry import mapping
from shapely.geometry.base import BaseGeometry

from buildings.floorplan import (
    Desk,
    Door,
    Floor,
    FloorPlan,
    FloorPlanError,
    Label,
    Path,
    Space,
    Wall,
    Way,
)
from buildings.importers.features import Feature, Layer, as_text, parts
from buildings.importers.floors import stack
from buildings.importers.formats.geojson import read_geometry
from buildings.importers.kinds.mapping import typed_kind
from buildings.importers.properties import Properties
from buildings.importers.survey import Survey
from buildings.network import Network, Segment
from buildings.pools import LONGEST_POOL_NAME, MOST_POOLS
from translation import gettext as _

_RULES = ("one_way", "closed", "capacity")

Thing = Space | Door | Path | Desk | Wall


def write_building_file(plan: FloorPlan, network: Network) -> dict[str, Any]:
    """The plan and its derived segments, as data for `json.dump`."""
    features = [
        *(_feature(space.shape, space.kind, space) for space in plan.spaces),
        *(_feature(d.point, "entrance" if d.entrance else "door", d) for d in plan.doors),
        *(_feature(path.line, "path", path) for path in plan.paths),
        *(_feature(desk.point, "desk", desk) for desk in plan.desks),
        *(_feature(wall.line, "wall", wall) for wall in plan.walls),
        *(_segment_feature(segment) for segment in network.segments if segment.derived),
    ]
    return {
        "type": "FeatureCollection",
        "units": "m",
        "name": plan.name,
        "anchor": list(plan.anchor) if plan.anchor else None,
        "floors": [
            {
                "name": floor.name,
                "level": float(floor.level),
                "elevation": None if floor.elevation is None else float(floor.elevation),
                "outline": None if floor.outline is None else _geometry(floor.outline),
            }
            for floor in plan.floors
        ],
        "labels": [
            {"floor": label.floor, "text": label.text, "point": _geometry(label.point)}
            for label in plan.labels
        ],
        "features": features,
    }


def _geometry(geometry: BaseGeometry) -> dict[str, Any]:
    return {key: _plain(value) for key, value in mapping(geometry).items()}


def _plain(value: Any) -> Any:
    """The value as JSON reads it back."""
    if isinstance(value, tuple | list):
        return [_plain(each) for each in value]
    return str(value) if isinstance(value, str) else value


def _feature(geometry: BaseGeometry, kind: str, thing: Thing) -> dict[str, Any]:
    properties: dict[str, Any] = {"kind": str(kind), "floor": thing.floor}
    for field in fields(thing):
        value = getattr(thing, field.name)
        if field.name not in ("shape", "point", "line", "entrance") and value != field.default:
            properties[field.name] = _plain(value)
    return {"type": "Feature", "properties": properties, "geometry": _geometry(geometry)}


def _segment_feature(segment: Segment) -> dict[str, Any]:
    rules = {rule: getattr(segment, rule) for rule in _RULES}
    path = Path(
        floor=segment.floor,
        line=segment.line,
        to_floor=segment.to_floor,
        length=segment.length,
        way=segment.way,
        derived=True,
        **rules,
    )
    feature = _feature(path.line, "path", path)
    # Deriving again restores these rules, so a reader keeps the segment only if they were edited.
    feature["properties"]["as_derived"] = {
        rule: feature["properties"][rule] for rule in _RULES if rule in feature["properties"]
    }
    return feature


def is_building_file(layer: Layer) -> bool:
    """Most features have a `kind` and a `floor`; reading then names those that lack one."""
    complete = sum(
        {"kind", "floor"} <= {key.strip().casefold() for key in feature.properties}
        for feature in layer.features
    )
    return complete > len(layer.features) / 2 or (
        not layer.features and {"units", "floors"} <= layer.members.keys()
    )


def read_building_file(layers: Sequence[Layer], survey: Survey) -> FloorPlan:
    """Read one or more building files, leaving their coordinates as they are."""
    things = [
        thing
        for layer in layers
        for feature in layer.features
        for thing in _things(feature, survey, is_export="floors" in layer.members)
    ]
    labels = [_label(item) for layer in layers for item in _listed(layer, "labels", "point")]
    paths = tuple(thing for thing in things if isinstance(thing, Path))
    used = [thing.floor for thing in (*things, *labels)]
    used += [path.to_floor for path in paths if path.to_floor]
    return FloorPlan(
        floors=_floors(layers, used, survey),
        spaces=tuple(thing for thing in things if isinstance(thing, Space)),
        doors=tuple(thing for thing in things if isinstance(thing, Door)),
        paths=paths,
        labels=tuple(labels),
        desks=tuple(thing for thing in things if isinstance(thing, Desk)),
        walls=tuple(thing for thing in things if isinstance(thing, Wall)),
        name=as_text(layers[0].members.get("name")),
        anchor=_anchor(layers[0]),
    )


def _things(feature: Feature, survey: Survey, *, is_export: bool) -> Iterator[Thing]:
    values = Properties(feature)
    if feature.geometry is None or feature.geometry.is_empty:
        survey.leave_out(feature.place, _("for want of a shape"))
        return
    if not values.text("floor"):
        raise values.error("floor", _("the name of a floor"))
    kind = values.text("kind") if is_export else typed_kind(values.text("kind"))
    # As a room's kind, "desk" would be read as an office.
    word = values.text("kind").casefold()
    if shapes := parts(feature.geometry, Polygon):
        yield from (_space(shape, kind, values) for shape in shapes)
    elif kind in ("door", "entrance"):
        points = parts(feature.geometry, Point) or [feature.geometry.centroid]
        yield from (_door(point, kind, values) for point in points)
    elif kind == "path" and (lines := parts(feature.geometry, LineString)):
        paths = (_path(line, values) for line in lines)
        yield from (path for path in paths if not _is_as_derived(path, feature))
    elif word == "desk" and (points := parts(feature.geometry, Point)):
        yield from (_desk(point, values) for point in points)
    elif word == "wall" and (lines := parts(feature.geometry, LineString)):
        yield from (Wall(floor=values.text("floor"), line=line) for line in lines)
    else:
        raise values.error(
            "kind", _('"door", "entrance" or "desk" for a point, and "path" or "wall" for a line')
        )


def _space(shape: Polygon, kind: str, values: Properties) -> Space:
    return Space(
        floor=values.text("floor"),
        shape=shape,
        kind=kind,
        room=values.text("room"),
        name=values.text("name"),
        category=values.text("category"),
        capacity=values.count("capacity"),
        limit=values.count("limit"),
        pools=_pools(values),
        zone=values.text("zone"),
        team=values.text("team"),
        at_once=values.count("at_once"),
        one_way=values.one_of("one_way", "up", "down", "false").removesuffix("false"),
        closed=values.flag("closed"),
        derived=values.flag("derived"),
        guessed=values.flag("guessed"),
    )


def _door(point: Point, kind: str, values: Properties) -> Door:
    return Door(
        floor=values.text("floor"),
        point=point,
        entrance=kind == "entrance",
        room=values.text("room"),
        name=values.text("name"),
        at_once=values.count("at_once"),
        derived=values.flag("derived"),
        removed=values.flag("removed"),
    )


def _desk(point: Point, values: Properties) -> Desk:
    return Desk(
        floor=values.text("floor"),
        point=point,
        name=values.text("name"),
        room=values.text("room"),
        pools=_pools(values),
        closed=values.flag("closed"),
    )


def _pools(values: Properties) -> tuple[str, ...]:
    pools = values.names("pools") or values.names("pool")
    if len(pools) > MOST_POOLS or any(len(name) > LONGEST_POOL_NAME for name in pools):
        raise values.error(
            "pools",
            _("up to %(most_pools)s names of %(longest_pool_name)s characters")
            % {"most_pools": MOST_POOLS, "longest_pool_name": LONGEST_POOL_NAME},
        )
    return pools


def _path(line: LineString, values: Properties) -> Path:
    to_floor = values.text("to_floor")
    links = to_floor not in ("", values.text("floor"))
    return Path(
        floor=values.text("floor"),
        line=line,
        to_floor=to_floor if links else None,
        length=values.number("length", least=0),
        way=Way(values.one_of("way", *Way) or Way.WALK),
        one_way=values.flag("one_way"),
        closed=values.flag("closed"),
        capacity=values.count("capacity"),
        derived=values.flag("derived"),
    )


def _is_as_derived(path: Path, feature: Feature) -> bool:
    rules = feature.properties.get("as_derived")
    if not path.derived or not isinstance(rules, dict):
        return False
    unruled = Path(floor=path.floor, line=path.line)
    return all(getattr(path, rule) == rules.get(rule, getattr(unruled, rule)) for rule in _RULES)


def _listed(layer: Layer, member: str, geometry: str) -> Iterator[Feature]:
    items = layer.members.get(member)
    for number, item in enumerate(items if isinstance(items, list) else (), 1):
        place = _('item %(number)s of "%(member)s" in %(file)s') % {
            "number": number,
            "member": member,
            "file": layer.file,
        }
        properties = item if isinstance(item, dict) else {"name": item}
        yield Feature(read_geometry(properties.get(geometry), place), properties, place)


def _label(item: Feature) -> Label:
    if not parts(item.geometry, Point) or not item.text("floor"):
        raise FloorPlanError(
            _('A label needs a "floor" and a "point", but %(place)s lacks one.')
            % {"place": item.place}
        )
    return Label(
        floor=item.text("floor"), point=parts(item.geometry, Point)[0], text=item.text("text")
    )


def _floors(layers: Sequence[Layer], used: list[str], survey: Survey) -> tuple[Floor, ...]:
    stated: dict[str, Floor] = {}
    for item in (item for layer in layers for item in _listed(layer, "floors", "outline")):
        values = Properties(item)
        if not (name := values.text("name")):
            raise values.error("name", _("the name of a floor"))
        level = values.number("level")
        stated[name] = Floor(
            name=name,
            level=float(len(stated)) if level is None else level,
            elevation=values.number("elevation"),
            outline=_outline(item.geometry),
        )
    if stated.keys() >= set(used):
        return tuple(stated.values())
    return tuple(
        replace(stated.get(floor.name, floor), level=floor.level)
        for floor in stack([*stated, *used], survey)
    )


def _outline(geometry: BaseGeometry | None) -> Any:
    if geometry is None or isinstance(geometry, Polygon):
        return geometry or None
    polygons = parts(geometry, Polygon)
    return MultiPolygon(polygons) if polygons else None


def _anchor(layer: Layer) -> tuple[float, float] | None:
    match layer.members.get("anchor"):
        case None:
            return None
        case [int() | float() as east, int() | float() as north] if (
            abs(east) <= 180 and abs(north) <= 90
        ):
            return float(east), float(north)
    raise FloorPlanError(
        _('In %(file)s, "anchor" must be a longitude and a latitude.') % {"file": layer.file}
    )
