"""Decide which pens outline rooms, and collect their outlines. Lengths are metres."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import sqrt
from statistics import median

import numpy as np
import shapely
from shapely import Polygon, STRtree

from buildings.floorplan import Kind
from buildings.importers.features import area_of
from buildings.importers.kinds.vocabulary import kind_of
from buildings.importers.linework.captions import FEWEST_NUMBERS
from buildings.importers.linework.cells import Clues
from buildings.importers.linework.gaps import grow
from buildings.importers.linework.ink import Ink, layer_of, named_for, sides
from buildings.importers.linework.nesting import LARGEST_COLUMN
from buildings.importers.linework.outlines import Outline, joined_outlines
from buildings.importers.linework.swings import Swings
from buildings.importers.survey import Survey
from buildings.wording import counted, listing
from translation import gettext as _

_NOT_ROOMS = {"door", "wall", "window", "clutter", "note", "outline", "path", "void"}
#: Rooms cover far more of the area that they span than this share, and the boxes of tags less.
TAGS_COVER = 0.1
#: Across the narrowest room, where walls are drawn too. Anything narrower is a fitting or a tag.
NARROWEST = 0.9
#: The share of a room's outline that runs along walls, at least, where walls are drawn.
ALONG_WALLS = 0.35
#: Square metres. A larger outline with doors well inside it is a zone of several rooms.
SMALLEST_ZONE = 30.0
#: From a room's outline to the face of its wall, at most.
SNUG = 0.2


@dataclass(frozen=True)
class Candidates:
    """The outlines of a sheet, with all that tells whether they are rooms."""

    outlines: Sequence[Outline]
    #: The strokes of each pen, as drawn.
    strokes: dict[str, np.ndarray]
    #: Whatever may be wall.
    solid: Ink
    swings: Swings
    clues: Clues

    @cached_property
    def closed(self) -> dict[str, list[Outline]]:
        by_pen = defaultdict(list)
        for outline in self.outlines:
            by_pen[outline.pen].append(outline)
        return by_pen

    @cached_property
    def labels(self) -> STRtree:
        numbers, words = self.clues.numbers, self.clues.words
        enough = len(numbers) >= FEWEST_NUMBERS
        return STRtree(shapely.points(numbers if enough else np.vstack([numbers, words])))

    def walls_beside(self, pens: Sequence[str]) -> Ink | None:
        """The lines of other pens, where there are enough of them to be these rooms' walls."""
        other = self.solid[
            ~self.solid.drawn_by({p for p in self.solid.pens if p in pens or _is_named(p)})
        ]
        own = sum(each.shape.length for pen in pens for each in self.closed[pen])
        is_named = any("wall" in named_for(other.pens[pen]) for pen in np.unique(other.pen))
        return other if is_named or other.length[other.length > 1].sum() > max(own, 40) else None


def room_outlines(found: Candidates, chosen: Sequence[str], survey: Survey) -> list[Outline]:
    """The outlines of the chosen pens or, with none chosen, of those that seem to draw rooms."""
    pens = [pen for pen in chosen if _may_be_rooms(pen, found)] if chosen else _likely_pens(found)
    walls = None if chosen else found.walls_beside(pens)
    if walls is None:
        outlines = [each for pen in pens for each in _of(pen, found, survey)]
    else:
        outlines = [each for pen in pens for each in _between(walls, pen, found)]
    outlines = outlines if chosen else _without_overlays(outlines)
    used = list(dict.fromkeys(outline.pen for outline in outlines))
    if used and not chosen:
        survey.guess(
            _("The outlines on %(pens)s were taken to be rooms.")
            % {"pens": listing(used, quote=True)}
        )
        for pen, closed in found.closed.items() if walls is None else ():
            if closed and pen not in used and not named_for(pen) & _NOT_ROOMS:
                survey.leave_out(
                    f'{counted(len(closed), "outline")} on "{pen}"',
                    _(
                        "because their layers do not seem to hold rooms "
                        "(choose the layers if they do)"
                    ),
                )
    return outlines


def _without_overlays(outlines: list[Outline]) -> list[Outline]:
    """Without the zones that cut through several rooms of another pen."""
    shapes = shapely.make_valid([each.shape for each in outlines], method="structure")
    own, other = STRtree(shapes).query(np.array(shapes, object), "overlaps")
    pens = np.array([each.pen for each in outlines])
    own, other = own[pens[own] != pens[other]], other[pens[own] != pens[other]]
    share = shapely.area(shapely.intersection(shapes[own], shapes[other])) / shapely.area(
        shapes[other]
    )
    cuts = np.bincount(own, (share > 0.15) & (share < 0.85), len(shapes))
    return [each for each, count in zip(outlines, cuts, strict=True) if count < 3]


def _is_named(pen: str) -> bool:
    roles = named_for(pen)
    return not roles & _NOT_ROOMS and bool("room" in roles or kind_of(layer_of(pen)))


def _may_be_rooms(pen: str, found: Candidates) -> bool:
    shapes = [each.shape for each in found.closed[pen]]
    return not _are_wall_faces(shapes) if shapes else _is_named(pen)


def _are_wall_faces(shapes: Sequence[Polygon]) -> bool:
    """The outlines of walls are thin, or have the walls as thin slits between their rooms."""
    largest = np.array(sorted(shapes, key=lambda shape: -shape.length)[:30], object)
    largest = shapely.make_valid(largest, method="structure")
    plain = grow(grow(grow(largest, 0.25), -0.55), 0.3)
    length = shapely.length(largest)
    return bool(length[shapely.length(plain) < 0.72 * length].sum() > 0.3 * length.sum())


def _of(pen: str, found: Candidates, survey: Survey) -> list[Outline]:
    closed = found.closed[pen]
    joined, strays = joined_outlines(pen, found.strokes.get(pen, np.empty(0, object)))
    for stray in strays:
        survey.leave_out(
            f'"{pen}" near {stray.x:.0f}, {stray.y:.0f}', _("because these lines enclose nothing")
        )
    # Loose lines inside a finished room are symbols and hatching.
    rooms = STRtree(_innermost([outline.shape for outline in closed]))
    return closed + [
        outline
        for outline in joined
        if not len(rooms.query(outline.shape.point_on_surface(), "within"))
    ]


def _between(walls: Ink, pen: str, found: Candidates) -> list[Outline]:
    """Those of a pen's outlines that the walls bear out: no fittings, and no zones of rooms."""
    outlines = found.closed[pen]
    if not outlines or named_for(pen) & {Kind.STAIRS, Kind.LIFT}:
        return []
    numbers = STRtree(shapely.points(found.clues.numbers))
    doors = STRtree(shapely.centroid(found.swings.shut))
    shapes = shapely.make_valid([each.shape for each in outlines], method="structure")
    held = np.bincount(numbers.query(shapes, "contains")[0], minlength=len(shapes))
    if not held.any() and _are_wall_faces(shapes):
        return []
    inner = shapely.buffer(shapes, -NARROWEST / 2)
    swung = np.bincount(doors.query(inner, "contains")[0], minlength=len(shapes))
    is_zone = (swung > 1) & ((held > 1) | (held == 0) & (shapely.area(shapes) > SMALLEST_ZONE))
    named = walls[walls.drawn_by({each for each in walls.pens if "wall" in named_for(each)})]
    shape, wall = named.index.query(shapely.buffer(shapes, -SNUG), "contains")
    is_zone |= (held == 0) & (
        np.bincount(shape, named.length[wall], len(shapes)) > 0.3 * shapely.length(shapes)
    )
    if not held.any() and is_zone.mean() > 0.2:
        return []
    points, shape = shapely.get_coordinates(shapely.segmentize(shapes, 0.3), return_index=True)
    near = np.unique(walls.index.query(shapely.points(points), "dwithin", SNUG)[0])
    along = np.bincount(shape[near], minlength=len(shapes)) / np.maximum(
        np.bincount(shape, minlength=len(shapes)), 1
    )
    is_roomy = sides(shapes)[0] >= NARROWEST
    is_told = ((held > 0) | ((held > 0).mean() > 0.7)) & (shapely.get_num_coordinates(shapes) < 30)
    keep = (held > 0) & is_roomy & (shapely.area(shapes) > 4) | (along >= ALONG_WALLS) & (
        is_told | is_roomy
    )
    return [_without_lettering(outlines[at]) for at in np.flatnonzero(keep & ~is_zone)]


def _without_lettering(outline: Outline) -> Outline:
    """Text that is knocked out of a room's colour makes no holes in its floor."""
    holes = [
        e for e in outline.shape.interiors if len(e.coords) < 7 or Polygon(e).area > LARGEST_COLUMN
    ]
    return replace(outline, shape=Polygon(outline.shape.exterior, holes))


def _innermost(shapes: list[Polygon]) -> list[Polygon]:
    """Without the outer wall and the sheet's frame, which hold many of the others."""
    held = STRtree(shapely.centroid(shapes)).query(np.array(shapes, object), "contains")[0]
    many = np.bincount(held, minlength=len(shapes)) > max(2, len(shapes) / 2)
    return [shape for shape, is_outer in zip(shapes, many, strict=True) if not is_outer]


def _likely_pens(found: Candidates) -> list[str]:
    pens = dict.fromkeys([*found.strokes, *found.closed])
    named = [pen for pen in pens if _is_named(pen)]
    shapes = {}
    for pen in pens:
        own = [each.shape for each in found.closed[pen] if each.shape.area > 1]
        if own and not named_for(pen) & {"wall", "door", "window"} and not _are_wall_faces(own):
            shapes[pen] = own
    labelled = {pen: _count_labelled(own, found.labels) for pen, own in shapes.items()}
    plain = [pen for pen in shapes if not named_for(pen) & _NOT_ROOMS]
    if not any(named_for(pen) & {"room", Kind.OFFICE} for pen in named if pen in shapes):
        usable = [
            pen
            for pen, own in shapes.items()
            if pen not in named
            and not (_are_tags(own) and found.walls_beside([pen]) is not None)
            and (
                labelled[pen] >= max(2, len(own) / 2, len(found.labels.geometries) / 5)
                or (pen in plain and _is_all_there_is(own, found) and (len(own) > 1 or not named))
            )
        ]
        if usable:
            named.append(max(usable, key=lambda e: (e in plain, labelled[e], len(shapes[e]))))
    while True:
        rooms = _innermost([shape for pen in named for shape in shapes.get(pen, ())])
        beside = [
            pen
            for pen in plain
            if pen not in named
            and labelled[pen] >= len(shapes[pen]) / 2
            and _lie_beside(shapes[pen], rooms)
        ]
        if not beside:
            return named
        named += beside


def _is_all_there_is(shapes: list[Polygon], found: Candidates) -> bool:
    has_numbers = len(found.clues.numbers) >= FEWEST_NUMBERS
    return not has_numbers and bool(shapely.length(shapes).sum() > 0.7 * found.solid.length.sum())


def _count_labelled(shapes: list[Polygon], texts: STRtree) -> int:
    """A text labels only the smallest outline around it, not both faces of the outer wall."""
    largest_first = sorted(shapes, key=lambda shape: -shape.area)
    homes = {text: at for at, text in sorted(texts.query(largest_first, "contains").T.tolist())}
    return len(set(homes.values()))


def _are_tags(shapes: list[Polygon]) -> bool:
    """Room numbers are often written in boxes, which are labelled outlines too."""
    span = shapely.GeometryCollection(shapes).convex_hull
    return shapely.area(shapes).sum() < TAGS_COVER * span.area


def _lie_beside(shapes: list[Polygon], rooms: list[Polygon]) -> bool:
    """As more rooms would, and neither furniture nor a title block."""
    own, covered = area_of(shapes), area_of(rooms)
    return bool(
        own
        and covered
        and own.dwithin(covered, sqrt(median(shapely.area(rooms))))
        and (own & covered).area < own.area / 10
    )
