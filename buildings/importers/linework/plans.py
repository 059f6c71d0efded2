"""Part a sheet into its plans, and say which floor each one shows. Lengths are metres."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Point, Polygon, STRtree

from buildings.floorplan import Doubt, FloorPlan
from buildings.importers.features import area_of, parts
from buildings.importers.floors import level_in
from buildings.importers.linework.gaps import grow
from buildings.importers.linework.ink import layer_of, named_for
from buildings.importers.linework.naming import doubt
from buildings.importers.linework.rooms import Rooms
from buildings.importers.linework.sheet import Sheet
from buildings.importers.linework.stacking import match
from buildings.importers.survey import Survey
from translation import gettext as _

#: Rooms of one plan are no farther apart than this: across a wall, or where there are no walls
#: and corridors have no outline, across a corridor.
WIDEST_WALL, WIDEST_CORRIDOR = 1.6, 4.0
#: Text and doors farther than this from the rooms belong to the sheet, not to the building.
MARGIN = 5.0
#: Two plans whose walls fit this well are floors of one building, not wings.
ALIKE = 0.55
#: A part with less than this share of the largest one's signs of rooms is no floor of its own.
ANNEX = 0.2
#: Letters in the title of a plan.
LONGEST_TITLE = 60
#: With so many swings in one part of a sheet, it is known that its plans show them.
FEWEST_SWINGS = 8
#: "Level -6.000" is a height, and no floor.
_HEIGHT = re.compile(r"\d[.,]\d\d")


@dataclass(frozen=True)
class Plan:
    """One floor, or part of one, where a sheet shows it."""

    sheet: Sheet
    scale: float
    drawn: FloorPlan
    doubts: list[Doubt]
    #: The level that its title gives.
    level: float | None = None
    #: The sheet shows other floors beside it.
    is_one_of_several: bool = False

    def doubt(self, topic: str, text: str) -> Doubt:
        """A doubt about the whole of it."""
        largest = max(self.drawn.spaces, key=lambda space: space.shape.area)
        return doubt(largest.shape.point_on_surface(), topic, text, len(self.drawn.spaces))


def plans_on(sheet: Sheet, scale: float, rooms: Rooms, survey: Survey) -> list[Plan]:
    """The plans of a sheet in reading order, without title blocks, legends and sections."""
    whole = rooms.plan
    if not whole.spaces:
        return []
    gap = WIDEST_WALL if whole.walls else WIDEST_CORRIDOR
    shapes = grow(shapely.make_valid([space.shape for space in whole.spaces]), gap / 2)
    islands = parts(
        shapely.union_all([Polygon(e.exterior) for e in parts(shapely.union_all(shapes), Polygon)]),
        Polygon,
    )
    signs = np.array([signs_of_rooms(_within(whole, island)) for island in islands])
    wanted = signs >= min(1.5, signs.max()) if whole.walls and not sheet.surveyed else signs >= 0
    # A section through the building has rooms and gaps too, but no door swings in it.
    swings = np.bincount(
        STRtree(rooms.swings).query(islands, "contains")[0], minlength=len(islands)
    )
    if swings.max() >= FEWEST_SWINGS and not sheet.surveyed:
        main = _within(whole, islands[swings.argmax()])
        for at in np.flatnonzero(wanted & (swings < swings.max() / FEWEST_SWINGS)):
            part = _within(whole, islands[at])
            is_entered = swings[at] >= len(part.spaces) / 4
            is_told = sum(bool(s.room or s.category) for s in part.spaces) > len(part.spaces) / 4
            wanted[at] = is_entered or is_told or _is_alike(main, part)
    for at in np.flatnonzero(~wanted):
        if islands[at].area > ANNEX * islands[signs.argmax()].area:
            middle = islands[at].centroid
            survey.leave_out(
                f"{sheet.source} near {middle.x / scale:.0f}, {middle.y / scale:.0f}",
                _("because these parts have no doors or room numbers, and seem to be no plan"),
            )
    islands, signs = [e for e, keep in zip(islands, wanted, strict=True) if keep], signs[wanted]
    titles = _titles(sheet, scale, whole)
    floors = {} if sheet.floor else _floors(whole, islands, signs, titles)
    if len(floors) < 2:
        level = max(titles, key=lambda title: title[2])[1] if titles else None
        floors = {0: (level, shapely.union_all(islands))}
    return [
        Plan(
            sheet,
            scale,
            _within(whole, area),
            [
                e
                for e in rooms.doubts
                if area.convex_hull.dwithin(Point(e.point), MARGIN if len(floors) == 1 else gap)
            ],
            level,
            len(floors) > 1,
        )
        for level, area in floors.values()
    ]


def signs_of_rooms(plan: FloorPlan) -> float:
    """How much speaks for this being a floor: doors, room numbers, and rooms of a known kind."""
    told = sum(bool(space.room) + 2 * bool(named_for(space.category)) for space in plan.spaces)
    roomy = sum(space.shape.area > 8 for space in plan.spaces)
    return min(len(plan.doors), 3 * roomy) + min(told, 3 * roomy + 1) / 2 + roomy / 8


def _within(plan: FloorPlan, area: shapely.Geometry) -> FloorPlan:
    def near(things: Sequence, field: str, reach: float) -> tuple:
        index = STRtree([getattr(thing, field) for thing in things])
        return tuple(things[at] for at in sorted(index.query(area, "dwithin", reach)))

    floor = plan.floors[0]
    outline = area_of([part for part in parts(floor.outline, Polygon) if part.intersects(area)])
    return FloorPlan(
        floors=(replace(floor, outline=outline),),
        spaces=near(plan.spaces, "shape", 0),
        doors=near(plan.doors, "point", 1),
        labels=near(plan.labels, "point", MARGIN),
        desks=near(plan.desks, "point", 0),
        walls=near(plan.walls, "line", 0),
    )


def _titles(sheet: Sheet, scale: float, plan: FloorPlan) -> list[tuple[Point, float, float]]:
    """The place, the level and the height of each text that names a floor and is in no room."""
    rooms = STRtree([space.shape for space in plan.spaces if space.room or space.shape.area > 30])
    return [
        (point, level, text.height)
        for text in sheet.texts
        if any(map(str.isalpha, text.text))
        and len(text.text) <= LONGEST_TITLE
        and not _HEIGHT.search(text.text)
        and (level := level_in(text.text, letters=False)) is not None
        and not len(rooms.query(point := Point(np.multiply(text.centre, scale)), "within"))
    ]


def _floors(
    plan: FloorPlan,
    islands: list[Polygon],
    signs: np.ndarray,
    titles: list[tuple[Point, float, float]],
) -> dict[float, tuple[float | None, shapely.Geometry]]:
    """Group islands into floors: by their titles, by their room numbers, or by their likeness."""
    large = np.flatnonzero(signs >= ANNEX * signs.max()).tolist()
    if len(islands) < 2:
        return {}
    drawn = {at: _within(plan, islands[at]) for at in large}
    levels: dict[int, float | None] = {}
    if titles:
        tallest = max(height for _point, _level, height in titles)
        titles = [title for title in titles if title[2] > 0.6 * tallest]
    if len({level for _point, level, _height in titles}) > 1:
        owners = {STRtree(islands).nearest(point) for point, _level, _height in titles}
        levels = dict(
            _titled(
                islands,
                sorted(
                    {*large, *owners}
                    & set(np.flatnonzero(signs > 0).tolist() or range(len(islands)))
                ),
                titles,
            )
        )
    if len(set(levels.values())) > 1:
        titled = drawn[max(large, key=lambda at: signs[at] * (at in levels))]
        untitled = [at for at in large if at not in levels and _is_alike(titled, drawn[at])]
        levels = _continued(levels, _in_reading_order(islands, [*levels, *untitled]))
    else:
        levels = {at: level_of_numbers(drawn[at]) for at in large}
        main = max(large, key=lambda at: signs[at])
        alike = [at for at in large if at == main or _is_alike(drawn[main], drawn[at])]
        numbers = [space.room for at in large for space in drawn[at].spaces if space.room]
        are_wings = len(set(levels.values())) == 1 and len(set(numbers)) > 0.8 * len(numbers) > 0
        if len(alike) < 2 or are_wings:
            return {}
        if None in levels.values() or len({levels[at] for at in alike}) < len(alike):
            levels = dict.fromkeys(_in_reading_order(islands, alike))
    keys = {at: rank if level is None else level for rank, (at, level) in enumerate(levels.items())}
    anchors = STRtree([islands[at] for at in keys])
    nearest = [list(keys.values())[at] for at in anchors.nearest(islands)]
    return {
        key: (
            levels[at],
            shapely.union_all([e for e, own in zip(islands, nearest, strict=True) if own == key]),
        )
        for at, key in sorted(keys.items(), key=lambda pair: pair[1])
    }


def _titled(
    islands: list[Polygon], wanted: list[int], titles: list[tuple[Point, float, float]]
) -> dict[int, float]:
    """Give each title to the nearest plan that has none, and the other plans the nearest title."""
    pairs = sorted(
        (islands[at].distance(point), at, level)
        for at in wanted
        for point, level, _height in titles
    )
    levels: dict[int, float] = {}
    for _gap, at, level in pairs:
        if at not in levels and level not in levels.values():
            levels[at] = level
    return levels


def _continued(levels: dict[int, float | None], order: list[int]) -> dict[int, float | None]:
    """Give the plans around the titled ones the levels that their place implies."""
    ranks, known = np.array([(rank, levels[at]) for rank, at in enumerate(order) if at in levels]).T
    step = 1 if known[-1] > known[0] else -1
    return {
        at: float(
            np.interp(rank, ranks, known) + step * (rank - np.clip(rank, ranks[0], ranks[-1]))
        )
        for rank, at in enumerate(order)
    }


def _is_alike(main: FloorPlan, other: FloorPlan) -> bool:
    """Something small fits somewhere in any large plan, so it must fit all the better."""
    small, large = sorted(sum(e.shape.area for e in plan.spaces) for plan in (main, other))
    enough = ALIKE if small > large / 4 else (1 + ALIKE) / 2
    return min(len(main.spaces), len(other.spaces)) >= 4 and match(main, other)[1] >= enough


def _in_reading_order(islands: list[Polygon], wanted: list[int]) -> list[int]:
    """From left to right, and rows from the top. A single column is read upwards."""
    rows: list[list[int]] = []
    for at in sorted(wanted, key=lambda at: -islands[at].centroid.y):
        if rows and islands[at].centroid.y > islands[rows[-1][0]].bounds[1]:
            rows[-1].append(at)
        else:
            rows.append([at])
    if len(rows) == len(wanted):
        rows.reverse()
    return [at for row in rows for at in sorted(row, key=lambda at: islands[at].centroid.x)]


def level_of_numbers(plan: FloorPlan) -> float | None:
    """The floor that most room numbers start with: 2 for "214", "2.14" and "B2014"."""
    found = [
        re.match(r"\D{0,3}(\d{1,2}(?=[.-]\d)|\d(?=\d\d))", space.room)
        for space in plan.spaces
        if space.room
    ]
    counts = Counter(float(match[1]) for match in found if match).most_common(1)
    return counts[0][0] if counts and counts[0][1] >= max(3, 0.7 * len(found)) else None


def by_layer(sheet: Sheet) -> list[Sheet]:
    """Part a sheet whose floors lie on top of each other, on layers that are named for them."""
    drawn = [(e.pen, e.line) for e in sheet.strokes] + [(e.pen, e.shape) for e in sheet.fills]
    pens = {pen for pen, _shape in drawn} | {text.pen for text in sheet.texts}
    # Layer "0" is every drawing's default, not a ground floor.
    levels = {
        pen: level_in(layer_of(pen)) if re.search(r"[^\W\d]", layer_of(pen)) else None
        for pen in pens
    }
    shapes: dict[float, list[shapely.Geometry]] = {}
    for pen, shape in drawn:
        if (level := levels[pen]) is not None and named_for(pen) & {"room", "wall", "office"}:
            shapes.setdefault(level, []).append(shape)
    if len(shapes) < 2 or sheet.floor:
        return [sheet]
    areas = [shapely.GeometryCollection(own).convex_hull for own in shapes.values()]
    lengths = [shapely.length(own).sum() for own in shapes.values()]
    if (
        shapely.union_all(areas).area > 0.7 * shapely.area(areas).sum()
        or min(lengths) < max(lengths) / 5
    ):
        return [sheet]
    return [
        replace(
            sheet,
            floor=f"{level:g}",
            strokes=[each for each in sheet.strokes if levels[each.pen] in (level, None)],
            fills=[each for each in sheet.fills if levels[each.pen] in (level, None)],
            texts=[each for each in sheet.texts if levels[each.pen] in (level, None)],
        )
        for level in sorted(shapes)
    ]
