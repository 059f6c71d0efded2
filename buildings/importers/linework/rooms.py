"""Read the rooms, doors, walls and desks of one sheet whose scale is known. Lengths are metres."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
import shapely
from shapely import LineString, Polygon, STRtree
from shapely.geometry.base import BaseGeometry

from buildings.floorplan import Desk, Door, Doubt, Floor, FloorPlan, Kind, Space, Wall
from buildings.importers.features import area_of, parts
from buildings.importers.kinds.vocabulary import kind_of, roles_of
from buildings.importers.linework.access import door_doubts, scraps
from buildings.importers.linework.cells import NOWHERE, Cells, Clues
from buildings.importers.linework.doors import Doorway, drawn_doors, ways_through
from buildings.importers.linework.faces import Faces, find_faces
from buildings.importers.linework.fittings import find_kinds, find_marks, open_stairs
from buildings.importers.linework.furniture import find_desks, find_toilets, loose_pieces
from buildings.importers.linework.gaps import NARROWEST, THICKEST, Closure, grow
from buildings.importers.linework.ink import Ink, layer_of, named_for
from buildings.importers.linework.naming import doubt, homes_of, named_spaces
from buildings.importers.linework.nesting import sort_outlines
from buildings.importers.linework.outline_pens import Candidates, room_outlines
from buildings.importers.linework.outlines import Outline
from buildings.importers.linework.roles import Declared, Roles
from buildings.importers.linework.study import Study
from buildings.importers.survey import Survey
from buildings.wording import listing
from translation import gettext as _
from translation import ngettext

#: Square metres indoors that may become no room without a doubt being raised.
LARGEST_DUCT = 12.0
#: Square metres below which an outline is not even looked at.
SPECK = 0.02
#: Double lines this long are doubted, if they come to this share of the rooms' outlines.
LONG_WALL, PASSED_OVER = 2.5, 0.15


@dataclass(frozen=True)
class Rooms:
    """What a sheet shows, on one floor with no name yet."""

    plan: FloorPlan
    doubts: list[Doubt]
    #: What each pen was taken to draw.
    pens: dict[str, str]
    #: For each room with its area written in it, that area over the one drawn.
    area_ratios: list[float]
    #: The middles of the door swings.
    swings: np.ndarray


def read_rooms(
    study: Study, scale: float, declared: Declared, survey: Survey, tick: Callable[[], None]
) -> Rooms:
    roles = Roles(study, scale, declared)
    marks = find_marks(roles)
    numbers = {(e.number, e.centre): e for e in study.captions if e.number}.values()
    clues = Clues(
        np.reshape([e.centre for e in numbers], (-1, 2)) * scale,
        np.reshape([e.centre for e in study.captions if not e.number], (-1, 2)) * scale,
        marks.places,
        _voids(study) * scale,
    )
    outlines, shells = _outlined(roles, clues, survey)
    tick()
    is_wall = roles.walls(outlines, clues.numbers)
    walls, shapes = roles.ink[is_wall], [each.shape for each in outlines]
    tick()
    if len(walls):
        other = roles.ink[roles.infill(is_wall)]
        faces = find_faces(
            walls,
            roles.paired[is_wall],
            other,
            roles.swings,
            shapes,
            clues,
            tick,
            trust_lines=bool(declared.walls),
        )
    else:
        cells = Cells(np.array(shapes, object), [], clues, frozenset(range(len(shapes))))
        faces = Faces(cells, [], Polygon())
    cells = faces.cells
    doors = drawn_doors(cells, roles, walls)
    pieces = loose_pieces(roles, is_wall)
    desks = find_desks(pieces, walls)
    kinds, is_scrap = [""] * len(cells), np.zeros(len(cells), bool)
    if len(walls) and len(cells):
        kinds = find_kinds(cells, doors, marks, desks, find_toilets(pieces, roles, walls))
        halls = {at for at, kind in enumerate(kinds) if kind == Kind.CORRIDOR}
        doors += ways_through(faces, doors, walls, roles.main_walls(is_wall)[is_wall], halls)
        cells = _joined_corridors(cells, doors, kinds)
        is_scrap = scraps(cells, doors, kinds)
        doors = [e for e in doors if NOWHERE in e.sides or not is_scrap[e.sides[0]]]
    tick()
    homes = homes_of(study.captions, scale, cells)
    spaces, labels, doubts = named_spaces(
        _spaces(cells, outlines, kinds), study.captions, homes, scale
    )
    _report(study.sheet.name, spaces, outlines, doors, survey)
    told = [space.kind or kind_of(space.name) for space in spaces]
    stairs = open_stairs(cells, told, marks)
    seats = zip(shapely.points(desks), cells.at(desks), strict=True)
    is_built = roles.pens_named("wall") | roles.piers(is_wall)
    plan = FloorPlan(
        floors=(Floor(name="", level=0, outline=_outline(cells, shells)),),
        spaces=(
            *compress(spaces, ~is_scrap),
            *(Space(floor="", shape=e, kind=Kind.STAIRS.value, guessed=True) for e in stairs),
        ),
        doors=tuple(
            Door(floor="", point=e.point, entrance=e.entrance)
            for e in doors
            if not (len(walls) and _is_seam(e, cells, told))
        ),
        labels=tuple(labels),
        desks=tuple(
            Desk(floor="", point=point)
            for point, at in seats
            if at != NOWHERE and kinds[at] != Kind.CORRIDOR
        ),
        walls=tuple(
            Wall(floor="", line=line) for line in _standing(walls, is_built[is_wall], faces, doors)
        ),
    )
    doubts += [
        doubt(
            void.point_on_surface(),
            "area",
            _("%(area).0f m² indoors became no room, because no door leads there.")
            % {"area": void.area},
            0,
        )
        for void in faces.voids
        if void.area > LARGEST_DUCT and not void.buffer(-0.75).is_empty
    ]
    doubts += _passed_over(roles, is_wall, cells, shapes)
    doubts += door_doubts(doors, roles.ink[roles.main_walls(is_wall)])
    for space in compress(spaces, is_scrap):
        if space.room:
            survey.leave_out(space.room, _("because they have no door and no room to stand in"))
    written = zip(study.captions, homes, strict=True)
    ratios = [each.area / cells.area[at] for each, at in written if each.area and at != NOWHERE]
    return Rooms(
        plan, doubts, _pens(roles, is_wall, outlines), ratios, shapely.centroid(roles.swings.shut)
    )


def _passed_over(
    roles: Roles, is_wall: np.ndarray, cells: Cells, outlines: Sequence[Polygon]
) -> list[Doubt]:
    """Doubt the walls where long double lines that were not taken for any run through the rooms."""
    ink = roles.ink
    at = np.flatnonzero(
        roles.paired & ~is_wall & (ink.length > LONG_WALL) & ~ink.drawn_by(roles.sheet.hidden)
    )
    inner = STRtree(grow(shapely.make_valid(cells.shapes[len(outlines) :]), -THICKEST / 2))
    at = at[np.unique(inner.query(shapely.points(ink.middle[at]), "within")[0])]
    if ink.length[at].sum() <= PASSED_OVER * cells.perimeter.sum():
        return []
    pen = np.bincount(ink.pen[at], ink.length[at]).argmax()
    text = _('Lines on "%(pen)s" look like walls, but were not taken for any. Say so if they are.')
    return [
        doubt(
            ink.middle[at[ink.pen[at] == pen][0]],
            "walls",
            text % {"pen": ink.pens[pen]},
            len(cells),
        )
    ]


def _voids(study: Study) -> np.ndarray:
    """The places that a text or the pen of an outline calls a void."""
    places = [each.centre for each in study.captions if "void" in roles_of(each.text)]
    drawn = [each.shape for each in study.outlines if "void" in named_for(each.pen)]
    return np.vstack(
        [np.reshape(places, (-1, 2)), shapely.get_coordinates(shapely.point_on_surface(drawn))]
    )


def _outlined(roles: Roles, clues: Clues, survey: Survey) -> tuple[list[Outline], list[Polygon]]:
    """The rooms that the sheet outlines, and its outlines of the whole floor."""
    study, scale, declared = roles.study, roles.scale, roles.declared
    taken = declared.walls | declared.doors
    is_fitting = [
        bool(named_for(each.name) & {"clutter", "door", "window"}) for each in study.sheet.symbols
    ]
    drawn = [
        replace(each, shape=shapely.transform(each.shape, lambda xy: xy * scale))
        for each in study.outlines
        if each.shape.convex_hull.area * scale**2 > SPECK and each.pen not in taken
        if each.symbol is None or not is_fitting[each.symbol]
    ]
    strokes = defaultdict(list)
    for stroke in study.sheet.strokes:
        if stroke.pen not in taken:
            strokes[stroke.pen].append(stroke.line)
    lines = {
        pen: shapely.transform(np.array(own), lambda xy: xy * scale) for pen, own in strokes.items()
    }
    found = Candidates(drawn, lines, roles.ink[roles.solid], roles.swings, clues)
    labels = [(shapely.Point(np.multiply(e.anchor, scale)), e.text) for e in study.captions]
    rooms, shells = sort_outlines(room_outlines(found, declared.layers, survey), labels, survey)
    index = STRtree([room.shape for room in rooms])
    shells += [
        each.shape
        for each in drawn
        if "outline" in named_for(each.pen)
        and len(index.query(each.shape.buffer(0), "intersects")) > 1
    ]
    return rooms, shells


def _spaces(cells: Cells, outlines: Sequence[Outline], kinds: Sequence[str]) -> list[Space]:
    spaces = []
    for at, shape in enumerate(cells.shapes):
        category = (layer_of(outlines[at].pen) or outlines[at].pen) if at < len(outlines) else ""
        kind = "" if kind_of(category) else kinds[at]
        spaces.append(
            Space(floor="", shape=shape, category=category, kind=kind, guessed=bool(kind))
        )
    return spaces


def _joined_corridors(cells: Cells, doors: Sequence[Doorway], kinds: Sequence[str]) -> Cells:
    """Give a bare gap between two stretches of corridor to one of them, so that they touch."""
    shapes = cells.shapes.copy()
    for door in doors:
        gap, own = door.opening, max(door.sides)
        is_bare = gap.closure == Closure.NOTHING and gap.thickness and not door.guessed
        if (
            is_bare
            and own not in cells.outlined
            and {kinds[e] for e in door.sides} == {Kind.CORRIDOR}
        ):
            joined = shapes[own] | gap.line.buffer(gap.thickness / 2 + 0.01, cap_style="flat")
            shapes[own] = joined if isinstance(joined, Polygon) else shapes[own]
    return replace(cells, shapes=shapes)


def _is_seam(door: Doorway, cells: Cells, kinds: Sequence[str]) -> bool:
    """Two stretches of corridor that touch are one, and the gap in their wall is door enough."""
    one, other = door.sides
    are_halls = all(at != NOWHERE and kinds[at] == Kind.CORRIDOR for at in door.sides)
    return are_halls and not door.entrance and cells.touching[one].get(other, 0) > NARROWEST


def _report(
    name: str,
    spaces: Sequence[Space],
    outlines: Sequence[Outline],
    doors: Sequence[Doorway],
    survey: Survey,
) -> None:
    if mended := [
        space.room or space.name or "one without a label"
        for space, outline in zip(spaces, outlines, strict=False)
        if outline.mended
    ]:
        words = {"name": name, "rooms": listing(mended)}
        survey.warn(_("Open outlines in %(name)s were closed: %(rooms)s.") % words)
    if count := sum(door.guessed for door in doors):
        survey.guess(
            ngettext(
                "In %(name)s, %(count)d door was put where less than a wall parts two rooms.",
                "In %(name)s, %(count)d doors were put where less than a wall parts two rooms.",
                count,
            )
            % {"name": name, "count": count}
        )


def _outline(cells: Cells, shells: list[Polygon]) -> BaseGeometry | None:
    """The outer wall as the sheet outlines it or, where rooms were read from walls, around them."""
    if len(cells) == len(cells.outlined):
        return area_of(shells)
    rooms = grow(shapely.make_valid(cells.shapes), THICKEST / 2)
    return area_of([grow(shapely.union_all(rooms), -THICKEST / 4).simplify(0.02)])


def _standing(
    walls: Ink, is_built: np.ndarray, faces: Faces, doors: Sequence[Doorway]
) -> list[LineString]:
    """The walls around the rooms, with gaps at the doors. What `is_built` is never furniture."""
    cells = faces.cells
    near = np.unique(walls.index.query(cells.shapes, "dwithin", THICKEST)[1])
    inner = shapely.union_all(grow(shapely.make_valid(cells.shapes), -0.02))
    clear = [*(door.passage for door in doors), *parts(faces.cleared & inner, Polygon)]
    panels = [each.line for each in cells.openings if each.closure == Closure.PANEL]
    lines = np.array([*walls.lines[near], *panels], object)
    stays = np.r_[is_built[near], np.zeros(len(panels), bool)]
    for area, at in STRtree(lines).query(np.array(clear, object), "intersects").T:
        if area < len(doors) or not stays[at]:
            lines[at] = lines[at] - clear[area]
    pieces = shapely.get_parts(lines)
    joined = shapely.line_merge(shapely.multilinestrings(pieces[shapely.length(pieces) > 0]))
    return [line for line in parts(joined.simplify(0.005), LineString) if line.length > 0.1]


def _pens(roles: Roles, is_wall: np.ndarray, outlines: Sequence[Outline]) -> dict[str, str]:
    ink = roles.ink
    total, walls, doors = (
        np.bincount(ink.pen, ink.length * own, len(ink.pens))
        for own in (1, is_wall, roles.is_door | roles.swings.drawn)
    )
    found = np.select([walls > total / 5, doors > total / 5], ["wall", "door"], "nothing").tolist()
    return dict(zip(ink.pens, found, strict=True)) | {each.pen: "room" for each in outlines}
