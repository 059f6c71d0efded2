"""Make a floor plan of DXF drawings, usually one for each floor."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely
from shapely import Point, Polygon, STRtree

from buildings.floorplan import Door, Floor, FloorPlan, Label, Space
from buildings.importers import plane
from buildings.importers.features import area_of
from buildings.importers.floors import ONLY_FLOOR, floors_of_files, stack
from buildings.importers.formats.dxf.doors import find_doors
from buildings.importers.formats.dxf.drawing import Drawing, Text, read_drawing
from buildings.importers.formats.dxf.layers import room_outlines
from buildings.importers.formats.dxf.outlines import Outline, closed_outlines
from buildings.importers.formats.dxf.rooms import sort_outlines
from buildings.importers.formats.dxf.sheets import Sheet, split_floors
from buildings.importers.formats.dxf.walls import between_walls
from buildings.importers.kinds.vocabulary import kind_of, roles_of
from buildings.importers.labels import labelled
from buildings.importers.options import ChoiceNeeded
from buildings.importers.scale import drawing_unit
from buildings.importers.sources import Source
from buildings.importers.survey import Survey
from buildings.units import METRES_PER_UNIT
from buildings.wording import listing

#: Metres. Text farther than this from the rooms belongs to the sheet, not to the building.
MARGIN = 5.0


def read_dxf(sources: Sequence[Source], survey: Survey) -> FloorPlan:
    drawings = []
    for source in sources:
        survey.progress(f"Reading {source.name}", 0.1)
        drawings.append(read_drawing(source, survey))
    chosen = survey.choose_layers(sorted({s.layer for each in drawings for s in each.strokes}))
    from_names = floors_of_files(source.name for source in sources)
    plans = []
    for source, drawing in zip(sources, drawings, strict=True):
        survey.progress(f"Finding the rooms of {source.name}", 0.7)
        sheet = _rooms_in_metres(drawing, chosen, survey)
        if not (sheets := split_floors(*sheet, survey)):
            name = from_names.get(source.name, source.stem if len(sources) > 1 else ONLY_FLOOR)
            if source.name in from_names:
                survey.guess(f"By its name, {source.name} was put on floor {name}.")
            sheets = {name: sheet}
        plans += [_floor(name, *each, survey) for name, each in sheets.items()]
    return plane.near_origin(_merged(plans, survey))


def _rooms_in_metres(drawing: Drawing, chosen: list[str], survey: Survey) -> Sheet:
    rooms = room_outlines(drawing, chosen, survey)
    walls = [
        layer
        for layer in dict.fromkeys(stroke.layer for stroke in drawing.strokes)
        if (layer in chosen if chosen else "wall" in roles_of(layer))
    ]
    if not rooms and not walls:
        raise _no_rooms(drawing, survey)
    scale = METRES_PER_UNIT[
        drawing_unit(_areas(drawing, rooms), drawing.unit, drawing.name, survey)
    ]
    drawing = replace(
        drawing,
        strokes=[replace(each, points=each.points * scale) for each in drawing.strokes],
        swings=[replace(each, points=each.points * scale) for each in drawing.swings],
        texts=[replace(each, points=each.points * scale) for each in drawing.texts],
    )
    rooms = [replace(r, shape=shapely.transform(r.shape, lambda xy: xy * scale)) for r in rooms]
    used = [room.layer for room in rooms] or walls
    if not rooms:
        if not (rooms := between_walls(drawing, walls)):
            raise _no_rooms(drawing, survey)
        survey.guess(
            f"{drawing.name} has no room outlines, so the areas between the walls on "
            f"{listing(walls, quote=True)} were taken to be rooms."
        )
    survey.choices.layers_used = list(dict.fromkeys([*survey.choices.layers_used, *used]))
    return drawing, rooms


def _areas(drawing: Drawing, rooms: list[Outline]) -> list[float]:
    """Of the labelled outlines where there are several: columns would spoil the median."""
    shapes = [room.shape for room in rooms]
    texts = STRtree([Point(text.points[0]) for text in drawing.texts])
    with_text = set(texts.query(shapes, "contains")[0]) if shapes else set()
    return [shape.area for at, shape in enumerate(shapes) if at in with_text or len(with_text) < 3]


def _no_rooms(drawing: Drawing, survey: Survey) -> ChoiceNeeded:
    layers = survey.choices.layers
    mend = f"Choose the layers that hold them from {listing(layers, quote=True)}."
    return ChoiceNeeded(
        "layers",
        layers,
        f"No room outlines were found in {drawing.name}. "
        f"{mend if layers else 'Draw each room as a closed polyline in model space.'}",
    )


def _floor(name: str, drawing: Drawing, outlines: list[Outline], survey: Survey) -> FloorPlan:
    texts = [
        text
        for text in drawing.texts
        if not roles_of(text.layer) & {"clutter", "door"}
        and (text.layer not in drawing.hidden or "room" in roles_of(text.layer))
    ]
    rooms, shells = sort_outlines(outlines, [(Point(t.points[0]), t.text) for t in texts], survey)
    shapes = [room.shape for room in rooms]
    spaces = [Space(floor=name, shape=room.shape, category=room.layer) for room in rooms]
    spaces, loose = labelled(spaces, list(_labels(name, texts, shapes)), survey)
    # A room's own label says more than a layer that it shares with others.
    spaces = [
        replace(space, kind=kind, guessed=True)
        if (kind := kind_of(space.name)) and kind_of(space.category) not in ("", kind)
        else space
        for space in spaces
    ]
    if mended := [
        space.room or space.name or "one without a label"
        for space, room in zip(spaces, rooms, strict=True)
        if room.mended
    ]:
        survey.warn(f"Open outlines in {drawing.name} were closed: {listing(mended)}.")
    index = STRtree(shapes)
    shells += [
        outline.shape
        for layer, candidates in closed_outlines(drawing).items()
        if "outline" in roles_of(layer)
        for outline in candidates
        if len(index.query(outline.shape.buffer(0), "intersects")) > 1
    ]
    hull = shapely.GeometryCollection(shapes + shells).convex_hull
    return FloorPlan(
        floors=(Floor(name=name, level=0, outline=area_of(shells)),),
        spaces=tuple(spaces),
        doors=tuple(
            Door(floor=name, point=point, entrance=entrance)
            for point, entrance in find_doors(drawing, shapes, survey)
            if hull.dwithin(point, MARGIN)
        ),
        labels=tuple(label for label in loose if hull.dwithin(label.point, MARGIN)),
    )


def _labels(floor: str, texts: list[Text], rooms: list[Polygon]) -> Iterator[Label]:
    """Text is placed by a corner, which may lie next door. Its middle then finds a bare room."""
    index = STRtree(rooms)
    homes = [set(index.query(Point(text.points[0]), "within")) for text in texts]
    taken = Counter(room for home in homes for room in home)
    for text, home in zip(texts, homes, strict=True):
        corner, middle = map(Point, text.points)
        other = set(index.query(middle, "within"))
        can_leave = all(taken[room] > 1 for room in home)
        if other != home and can_leave and not any(taken[room] for room in other):
            taken.subtract(home)
            taken.update(other)
            corner = middle
        yield Label(floor=floor, point=middle if not home and not other else corner, text=text.text)


def _merged(plans: list[FloorPlan], survey: Survey) -> FloorPlan:
    drawn = [floor for plan in plans for floor in plan.floors]
    return FloorPlan(
        floors=tuple(
            replace(floor, outline=area_of([f.outline for f in drawn if f.name == floor.name]))
            for floor in stack((floor.name for floor in drawn), survey)
        ),
        spaces=tuple(space for plan in plans for space in plan.spaces),
        doors=tuple(door for plan in plans for door in plan.doors),
        labels=tuple(label for plan in plans for label in plan.labels),
    )
