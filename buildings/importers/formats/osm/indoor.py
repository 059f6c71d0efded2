"""Make a floor plan of features with Simple Indoor Tagging. Coordinates stay in degrees."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import shapely
from shapely import LineString, Point, Polygon, STRtree

from buildings.floorplan import Desk, Door, Floor, FloorPlan, FloorPlanError, Kind, Path, Space, Way
from buildings.importers.features import Feature, area_of, capacity_in, parts
from buildings.importers.floors import check_floor_count, floor_name
from buildings.importers.formats.osm import tags as osm
from buildings.importers.formats.osm.barriers import without_barriers
from buildings.importers.formats.osm.mapped import Mapped, mapped_features, without_skipped_levels
from buildings.importers.kinds.vocabulary import kind_of, stated_kind
from buildings.importers.survey import Survey
from buildings.wording import listing
from translation import gettext as _

#: Degrees, about half a metre: the thickness of an outer wall.
WALL = 5e-6
_VERTICAL = (Kind.STAIRS, Kind.LIFT)


def read_indoor(features: Sequence[Feature], survey: Survey) -> FloorPlan:
    mapped = mapped_features(features, survey)
    name, mapped = _one_building(mapped, survey)
    mapped = without_skipped_levels(mapped)
    rooms = [each for each in mapped if _is_room(each)]
    if not rooms:
        raise FloorPlanError(
            _(
                "The OpenStreetMap data has no rooms: no closed way or multipolygon is tagged "
                "indoor=room, indoor=corridor or indoor=area."
            )
        )
    if unplaced := [room.place for room in rooms if not room.levels]:
        survey.guess(
            _("These have no level, so they were put on level 0: %(unplaced)s.")
            % {"unplaced": listing(unplaced)}
        )
    levels = _levels(rooms, survey)
    spaces = [space for room in rooms for space in _spaces(room, levels, survey)]
    index = STRtree([space.shape for space in spaces])
    _lend_categories(mapped, spaces, index)
    doors = list(_doors(mapped, levels, spaces, index, survey))
    barriers = [
        (floor_name(level), each.geometry)
        for each in mapped
        if osm.is_barrier(each.tags) and not isinstance(each.geometry, Point)
        for level in each.levels
    ]
    return FloorPlan(
        name=name,
        floors=tuple(_floor(level, mapped) for level in levels),
        desks=tuple(_desks(mapped, levels)),
        spaces=tuple(without_barriers(spaces, barriers, doors)),
        doors=tuple(doors),
        paths=(*_footways(mapped, levels, spaces), *_links(mapped, levels, spaces, index)),
    )


def _is_room(mapped: Mapped) -> bool:
    return osm.is_space(mapped.tags) and bool(parts(mapped.geometry, Polygon))


def _one_building(mapped: list[Mapped], survey: Survey) -> tuple[str, list[Mapped]]:
    """Keep what lies in one building. Buildings that touch are wings of the same one."""
    rooms = [area_of([each.geometry]) for each in mapped if _is_room(each)]
    index = STRtree(shapely.point_on_surface(rooms)) if rooms else STRtree([])
    buildings = [
        (each, outline)
        for each in mapped
        if each.tags.get("building", "no") != "no"
        and (outline := area_of([each.geometry]))
        and len(index.query(outline, "contains"))
    ]
    if not buildings:
        return "", mapped
    covered = area_of(list(shapely.buffer([*rooms, *(b[1] for b in buildings)], WALL, quad_segs=1)))
    sites, sizes = {}, Counter[str]()
    for site in parts(covered, Polygon):
        if wings := [(outline.area, each) for each, outline in buildings if site.contains(outline)]:
            largest = max(wings, key=lambda wing: wing[0])[1]
            name = largest.tags.get("name", largest.place)
            name = f"{name} ({largest.place})" if name in sites else name
            sites[name], sizes[name] = site, len(index.query(site, "contains"))
    chosen = survey.choose_building(sizes)
    others = shapely.union_all([site for name, site in sites.items() if name != chosen])
    shapely.prepare(others)
    named = any(chosen == each.tags.get("name") for each, _ in buildings)
    for each in (each for each in mapped if others.intersects(each.geometry)):
        survey.leave_out(osm.nature_of(each.tags), _("as part of another building"))
    return chosen if named else "", [e for e in mapped if not others.intersects(e.geometry)]


def _levels(rooms: list[Mapped], survey: Survey) -> list[float]:
    """A floor needs a room: stairs often go on to a cellar that nobody has mapped."""
    served = {level for room in rooms for level in room.levels or [0.0]}
    used = {level for room in rooms if room.kind not in _VERTICAL for level in room.levels or [0.0]}
    check_floor_count(len(used or served))
    # The ground floor stays in any case, as the way in.
    used |= {level for level in served if level == 0 or not used}
    if unused := sorted(served - used):
        survey.warn(
            _("Left out because only stairs or lifts are mapped there: %(unused)s.")
            % {"unused": listing(f"level {floor_name(level)}" for level in unused)}
        )
    return sorted(used)


def _served(mapped: Mapped, levels: list[float]) -> list[float]:
    """The floors of a feature. Stairs also serve a mezzanine that they pass."""
    own = mapped.levels or [0.0]
    passes = mapped.kind == Kind.STAIRS
    return [
        level
        for level in levels
        if level in own or (passes and level % 1 and own[0] < level < own[-1])
    ]


def _floor(level: float, mapped: list[Mapped]) -> Floor:
    outlines = [
        each.geometry
        for each in mapped
        if each.tags.get("indoor") == "level" and level in each.levels
    ]
    return Floor(name=floor_name(level), level=level, outline=area_of(outlines))


def _spaces(room: Mapped, levels: list[float], survey: Survey) -> Iterator[Space]:
    category = osm.category_of(room.tags)
    name = room.tags.get("name") or room.tags.get("name:en", "")
    is_open = category == "area" and kind_of(name) in ("", Kind.CORRIDOR)
    for level in _served(room, levels):
        for shape in parts(room.geometry, Polygon):
            yield Space(
                floor=floor_name(level),
                shape=shape,
                kind=Kind.CORRIDOR.value if is_open else "",
                guessed=is_open,
                room=room.tags.get("ref") or room.tags.get("local_ref", ""),
                name=name,
                category=category,
                capacity=capacity_in(room.tags.get("capacity", ""))
                if room.kind == Kind.OFFICE
                else None,
            )
    if is_open:
        survey.guess(_("Open areas (indoor=area) with no stated use were taken to be corridors."))


def _lend_categories(mapped: list[Mapped], spaces: list[Space], index: STRtree) -> None:
    """A toilet or a lift is often a point inside a plain room."""
    for point in mapped:
        category = osm.category_of(point.tags)
        telling = point.kind or "room" in point.tags or category == "cafe"
        if isinstance(point.geometry, Point) and telling and not osm.is_door(point.tags):
            floors = {floor_name(level) for level in point.levels}
            for at in index.query(point.geometry, "within"):
                if spaces[at].category == "room" and spaces[at].floor in floors:
                    spaces[at] = replace(spaces[at], category=category)


def _doors(
    mapped: list[Mapped], levels: list[float], spaces: list[Space], index: STRtree, survey: Survey
) -> Iterator[Door]:
    for door in mapped:
        if not osm.is_door(door.tags) or _is_room(door) or "building" in door.tags:
            continue
        point, entrance = door.geometry.centroid, osm.is_entrance(door.tags)
        beside = {spaces[at].floor for at in index.query(point, "dwithin", WALL)}
        floors = [floor_name(level) for level in levels if level in door.levels]
        if not door.levels:
            # Such a door is a node of its room's outline, and of no room above or below.
            beside = {
                spaces[at].floor
                for at in index.query(point, "intersects")
                if shapely.extract_unique_points(spaces[at].shape).intersects(point)
            } or beside
            own = [0.0] if osm.leads_outside(door.tags) and len(beside) > 1 else levels
            floors = [floor_name(level) for level in own if floor_name(level) in beside]
        elif not floors and beside and levels[0] - 1 < door.levels[0] < levels[-1] + 1:
            # On a half landing.
            floors = [floor_name(min(levels, key=lambda level: abs(level - door.levels[0])))]
        elif not floors:
            survey.leave_out(door.place, _("because they are doors on a level without rooms"))
        name = door.tags.get("name") or door.tags.get("ref", "")
        for floor in floors:
            yield Door(floor=floor, point=point, entrance=entrance, name=name)


def _desks(mapped: list[Mapped], levels: list[float]) -> Iterator[Desk]:
    for desk in (each for each in mapped if osm.is_desk_tagged(each.tags) and not _is_room(each)):
        name = desk.tags.get("ref") or desk.tags.get("name", "")
        for level in _served(desk, levels):
            yield Desk(floor=floor_name(level), point=desk.geometry.centroid, name=name)


def _line(mapped: Mapped) -> LineString | None:
    if isinstance(mapped.geometry, Polygon) and mapped.tags.get("area") != "yes":
        return LineString(mapped.geometry.exterior.coords)
    return mapped.geometry if isinstance(mapped.geometry, LineString) else None


def _footways(mapped: list[Mapped], levels: list[float], spaces: list[Space]) -> Iterator[Path]:
    """Beside corridor outlines such lines are seldom complete, so they count only without."""
    outlined = {space.floor for space in spaces if space.category == "corridor"}
    for way in mapped:
        if osm.is_footway(way.tags) and not _is_room(way) and (line := _line(way)):
            direction = way.tags.get("oneway:foot") or way.tags.get("oneway")
            for floor in map(floor_name, _served(way, levels)):
                if floor not in outlined:
                    yield Path(
                        floor=floor,
                        line=line.reverse() if direction == "-1" else line,
                        one_way=direction in ("yes", "-1"),
                    )


def _links(
    mapped: list[Mapped], levels: list[float], spaces: list[Space], index: STRtree
) -> Iterator[Path]:
    """Steps drawn as a line and lifts as a point, where no stairwell or shaft stands for them."""
    for way in mapped:
        if way.kind not in _VERTICAL or _is_room(way) or osm.is_door(way.tags):
            continue
        is_shaft = way.kind == Kind.LIFT and isinstance(way.geometry, Point)
        line = LineString([way.geometry, way.geometry]) if is_shaft else _line(way)
        if line is None:
            continue
        housed = {
            spaces[at].floor
            for at in index.query(way.geometry.centroid, "intersects")
            if stated_kind(spaces[at].category) == way.kind
        }
        upwards = line.reverse() if way.tags.get("incline") == "down" else line
        floors = [floor_name(level) for level in levels if level in way.levels]
        for lower, upper in pairwise(floors):
            if not {lower, upper} <= housed:
                yield Path(floor=lower, to_floor=upper, line=upwards, way=Way(way.kind))
