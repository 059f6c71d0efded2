"""Decide which layers of a drawing hold its rooms, and collect their outlines."""

from math import sqrt
from statistics import median

import shapely
from shapely import Point, Polygon, STRtree

from buildings.floorplan import Kind
from buildings.importers.features import area_of
from buildings.importers.formats.dxf.drawing import Drawing
from buildings.importers.formats.dxf.outlines import Outline, closed_outlines, joined_outlines
from buildings.importers.kinds.vocabulary import kind_of, roles_of
from buildings.importers.survey import Survey
from buildings.wording import counted, listing

_NOT_ROOMS = {"door", "wall", "clutter", "note", "outline", "path"}
#: Rooms cover far more of the area that they span than this share, and the boxes of tags less.
TAGS_COVER = 0.1


def room_outlines(drawing: Drawing, chosen: list[str], survey: Survey) -> list[Outline]:
    """The outlines on the chosen layers or, with none chosen, on those that seem to hold rooms."""
    closed = closed_outlines(drawing)
    drawn = list(dict.fromkeys(stroke.layer for stroke in drawing.strokes if not stroke.door))
    if chosen:
        # The areas that the lines of walls enclose are the walls themselves.
        layers = [
            layer
            for layer in drawn
            if layer in chosen and (closed[layer] or "wall" not in roles_of(layer))
        ]
    else:
        layers = _likely_layers(drawing, drawn, closed)
    outlines = [each for layer in layers for each in _on(layer, drawing, closed[layer], survey)]
    used = list(dict.fromkeys(outline.layer for outline in outlines))
    if used and not chosen:
        survey.guess(f"The outlines on {listing(used, quote=True)} were taken to be rooms.")
        for layer in drawn:
            if closed[layer] and layer not in used and not roles_of(layer) & _NOT_ROOMS:
                survey.leave_out(
                    f'{counted(len(closed[layer]), "outline")} on "{layer}"',
                    "because their layers do not seem to hold rooms (choose the layers if they do)",
                )
    return outlines


def _on(layer: str, drawing: Drawing, closed: list[Outline], survey: Survey) -> list[Outline]:
    joined, strays = joined_outlines(drawing, layer)
    for stray in strays:
        survey.leave_out(
            f'"{layer}" near {stray.x:.0f}, {stray.y:.0f}', "because these lines enclose nothing"
        )
    # Loose lines inside a finished room are symbols and hatching.
    rooms = STRtree(_innermost([outline.shape for outline in closed]))
    return closed + [
        outline
        for outline in joined
        if not len(rooms.query(outline.shape.point_on_surface(), "within"))
    ]


def _innermost(shapes: list[Polygon]) -> list[Polygon]:
    """Without the outer wall and the sheet's frame, which hold many of the others."""
    index = STRtree([shape.centroid for shape in shapes])
    many = max(2, len(shapes) / 2)
    return [shape for shape in shapes if len(index.query(shape, "contains")) <= many]


def _likely_layers(
    drawing: Drawing, layers: list[str], closed: dict[str, list[Outline]]
) -> list[str]:
    texts = STRtree([Point(text.points[0]) for text in drawing.texts])
    shapes = {}
    for layer in layers:
        if closed[layer] or not roles_of(layer) & _NOT_ROOMS:
            outlines = closed[layer] or joined_outlines(drawing, layer)[0]
            shapes[layer] = [outline.shape for outline in outlines]
    labelled = {layer: _count_labelled(own, texts) for layer, own in shapes.items() if own}
    candidates = [layer for layer in labelled if not roles_of(layer) & _NOT_ROOMS]
    named = [layer for layer in candidates if "room" in roles_of(layer) or kind_of(layer)]
    if not any("room" in roles_of(layer) or kind_of(layer) == Kind.OFFICE for layer in named):
        has_walls = any("wall" in roles_of(layer) for layer in layers)
        usable = [
            layer
            for layer in labelled
            if layer not in named
            and not (has_walls and _are_tags(shapes[layer]))
            and (
                labelled[layer] >= max(2, len(shapes[layer]) / 2)
                or (layer in candidates and not has_walls and (len(shapes[layer]) > 1 or not named))
            )
        ]
        if usable:
            named.append(
                max(
                    usable, key=lambda each: (each in candidates, labelled[each], len(shapes[each]))
                )
            )
        elif has_walls:
            return []
    rooms = _innermost([shape for layer in named for shape in shapes[layer]])
    return named + [
        layer
        for layer in candidates
        if layer not in named
        and labelled[layer] >= len(shapes[layer]) / 2
        and _lie_beside(shapes[layer], rooms)
    ]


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
