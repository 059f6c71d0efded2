"""Flatten a DXF's model space into strokes, texts and door swings in world coordinates."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

import ezdxf
import numpy as np
from ezdxf import dynblkhelper
from ezdxf import path as curves
from ezdxf.math import Matrix44, Vec3

from buildings.floorplan import FloorPlanError
from buildings.importers import limits
from buildings.importers.features import as_text
from buildings.importers.formats.dxf.document import open_document
from buildings.importers.kinds.vocabulary import kind_of, roles_of
from buildings.importers.sources import Source
from buildings.importers.survey import Survey

#: By the codes of the header's $INSUNITS.
_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 14: "dm", 21: "us-ft"}
_CURVES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE")
#: Chords for each quarter of a circle. A round room's area is then within 0.7%.
_CHORDS = 8
#: Of a typical letter and of a line of text, as multiples of the text's height.
_LETTER_WIDTH, _LINE_HEIGHT = 0.75, 5 / 3


@dataclass(frozen=True)
class Stroke:
    layer: str
    points: np.ndarray
    #: The door block that it is part of, numbered from 1, or 0.
    door: int = 0


@dataclass(frozen=True)
class Swing:
    """A quarter circle: the hinge and the arc's two ends."""

    layer: str
    points: np.ndarray
    door: int = 0


@dataclass(frozen=True)
class Text:
    layer: str
    text: str
    #: Where it was placed, and roughly where its middle is.
    points: np.ndarray


@dataclass
class Drawing:
    name: str
    unit: str = ""
    strokes: list[Stroke] = field(default_factory=list)
    swings: list[Swing] = field(default_factory=list)
    texts: list[Text] = field(default_factory=list)
    #: The name of each door block, by its number.
    doors: dict[int, str] = field(default_factory=dict)
    #: Layers that are switched off or frozen.
    hidden: set[str] = field(default_factory=set)


def read_drawing(source: Source, survey: Survey) -> Drawing:
    try:
        document = open_document(source, survey)
        drawing = Drawing(source.name, _UNITS.get(document.header.get("$INSUNITS", 0), ""))
        _Flattener(document, drawing, survey).flatten()
    except FloorPlanError:
        raise
    except (
        ezdxf.DXFError,
        ValueError,
        TypeError,
        LookupError,
        ArithmeticError,
        StopIteration,
    ) as error:
        reason = str(error).replace(str(source.path), source.name).strip(" .\n") or "it ends early"
        raise FloorPlanError(f"{source.name} is a damaged DXF file: {reason}.") from error
    return drawing


class _Flattener:
    def __init__(self, document: Any, drawing: Drawing, survey: Survey) -> None:
        self.document, self.drawing, self.survey = document, drawing, survey
        # CAD programs ignore the letter case of layer names.
        self.layers = {layer.dxf.name.casefold(): layer.dxf.name for layer in document.layers}
        self.wanted = {name.casefold() for name in survey.options.layers}
        self.uses = Counter(
            entity.dxf.name for entity in document.entitydb.values() if entity.dxftype() == "INSERT"
        )
        self.sizes: dict[str, int] = {}
        drawing.hidden = {
            layer.dxf.name for layer in document.layers if layer.is_off() or layer.is_frozen()
        }

    def flatten(self) -> None:
        space = self.document.modelspace()
        self.survey.budget.spend(self.drawing.name, features=self._size(space, 0))
        for done, entity in enumerate(space):
            if done % 500 == 0:
                self.survey.progress(f"Reading {self.drawing.name}", 0.3 + 0.4 * done / len(space))
            self._add(entity, Matrix44(), "0", 0, is_symbol=False)

    def _size(self, entities: Iterable[Any], depth: int) -> int:
        """How many entities there are with every block expanded, found without expanding any."""
        if depth > limits.DEEPEST_NESTING:
            raise limits.TooLarge(
                self.drawing.name, f"{limits.DEEPEST_NESTING} blocks, one inside the other"
            )
        total = 0
        for entity in entities:
            total += 1
            if entity.dxftype() == "INSERT" and not self._is_furniture(entity):
                if entity.dxf.name not in self.sizes:
                    self.sizes[entity.dxf.name] = self._size(entity.block() or (), depth + 1)
                total += max(self.sizes[entity.dxf.name], 1) * entity.mcount
        return total

    def _is_furniture(self, insert: Any) -> bool:
        roles = roles_of(insert.dxf.layer) | roles_of(_block_name(insert))
        return roles == {"clutter"} and insert.dxf.layer.casefold() not in self.wanted

    def _add(
        self, entity: Any, matrix: Matrix44, outer: str, door: int, *, is_symbol: bool
    ) -> None:
        if entity.dxftype().startswith(("AEC_", "ACAD_PROXY")):
            self.survey.leave_out(
                f"{entity.dxftype()} objects",
                "because only their own CAD program reads them (export them as plain lines)",
            )
            return
        # A dynamic block holds all of its variants, and hides those that were not chosen.
        if not entity.dxf.is_supported("layer") or getattr(entity.dxf, "invisible", False):
            return
        own = entity.dxf.layer
        # Inside a block, layer 0 stands for the layer that the block is inserted on.
        layer = outer if own == "0" else self.layers.setdefault(own.casefold(), own)
        match entity.dxftype():
            case "INSERT" if not self._is_furniture(entity):
                for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                    self._add_block(insert, matrix, layer, door)
            case "TEXT" | "MTEXT" if not door:
                text = _plain(entity)
                if text and (not is_symbol or kind_of(text)):
                    points = self._placed(_text_points(entity, text), matrix)
                    self.drawing.texts.append(Text(layer, text, points))
            case "POINT":
                points = self._placed([entity.dxf.location], matrix)
                self.drawing.strokes.append(Stroke(layer, points, door))
            case _:
                for line in _lines(entity):
                    self.drawing.strokes.append(Stroke(layer, self._placed(line, matrix), door))
                for swing in _swings(entity):
                    self.drawing.swings.append(Swing(layer, self._placed(swing, matrix), door))

    def _add_block(self, insert: Any, matrix: Matrix44, layer: str, door: int) -> None:
        block = insert.block()
        if block is None or block.block_record.is_xref:
            self.survey.leave_out(insert.dxf.name, "because they are drawn in other files")
            return
        outlines = sum(entity.dxftype() in ("LWPOLYLINE", "POLYLINE", "INSERT") for entity in block)
        name = _block_name(insert)
        roles = roles_of(name) or roles_of(layer)
        # A block called "Entrance level" may hold a whole floor.
        has_rooms = "room" in roles or any(
            "room" in roles_of(getattr(e.dxf, "layer", "")) for e in block
        )
        if not door and roles & {"door", "entrance"} and not has_rooms:
            door = len(self.drawing.doors) + 1
            self.drawing.doors[door] = f"{name} {layer}"
        elif roles_of(name) == {"window", "clutter"} and "window" not in roles_of(layer):
            # On any layer a window closes the wall, and its frame is no room.
            layer = name
        shown = [each for each in insert.attribs if _plain(each) and not each.is_invisible]
        if shown and not door:
            text = "\n".join(map(_plain, shown))
            points = self._placed(_text_points(shown[0], _plain(shown[0])), matrix)
            self.drawing.texts.append(Text(layer, text, points))
        # The fixed text of a much-used symbol, such as the N of a compass, names no room.
        is_symbol = self.uses[insert.dxf.name] > 1 and not outlines
        inner = insert.matrix44() @ matrix
        for entity in block:
            self._add(entity, inner, layer, door, is_symbol=is_symbol)

    def _placed(self, points: list[Vec3], matrix: Matrix44) -> np.ndarray:
        self.survey.budget.spend(self.drawing.name, vertices=len(points))
        placed = np.array([(point.x, point.y) for point in matrix.transform_vertices(points)])
        if not np.isfinite(placed).all():
            raise ValueError("a coordinate is not a finite number")
        return placed


def _block_name(insert: Any) -> str:
    """A dynamic block that was stretched or flipped is saved as a copy called "*U12"."""
    is_copy = insert.dxf.name.upper().startswith("*U")
    original = dynblkhelper.get_dynamic_block_definition(insert) if is_copy else None
    return insert.dxf.name if original is None else original.name


def _lines(entity: Any) -> Iterator[list[Vec3]]:
    """ezdxf's paths are in world coordinates, whichever way an entity's own plane faces."""
    kind = entity.dxftype()
    if kind in ("HATCH", "MPOLYGON"):
        paths = list(curves.from_hatch(entity))
    elif kind == "MLINE":
        paths = [curves.make_path(e) for e in entity.virtual_entities() if e.dxftype() in _CURVES]
    elif kind in _CURVES and not (kind == "POLYLINE" and "Mesh" in entity.get_mode()):
        paths = [curves.make_path(entity)]
    else:
        return
    for path in paths:
        if len(path):
            yield list(path.flattening(distance=float("inf"), segments=_CHORDS))


def _swings(entity: Any) -> Iterator[list[Vec3]]:
    if entity.dxftype() in ("LWPOLYLINE", "POLYLINE") and len(entity) <= 8 and entity.has_arc:
        for part in entity.virtual_entities():
            yield from _swings(part)
    elif (
        entity.dxftype() == "ARC"
        and 75 < (entity.dxf.end_angle - entity.dxf.start_angle) % 360 < 105
    ):
        yield [entity.ocs().to_wcs(entity.dxf.center), entity.start_point, entity.end_point]


def _plain(entity: Any) -> str:
    lines = ezdxf.decode_dxf_unicode(entity.plain_text()).splitlines()
    return "\n".join(filter(None, map(as_text, lines)))


def _text_points(entity: Any, text: str) -> list[Vec3]:
    lines = text.splitlines()
    letters = max(map(len, lines))
    if entity.dxftype() == "MTEXT":
        row, column = divmod(entity.dxf.attachment_point - 1, 3)
        height = entity.dxf.char_height
        width = min(letters * _LETTER_WIDTH * height, entity.dxf.get("width") or float("inf"))
        shift = Vec3(width * (1 - column), (row - 1) * len(lines) * _LINE_HEIGHT * height) / 2
        return [entity.dxf.insert, entity.ucs().to_wcs(shift)]
    alignment, start, end = entity.get_placement()
    side = ("LEFT" in alignment.name) - ("RIGHT" in alignment.name)
    shift = Vec3(side * letters * _LETTER_WIDTH * entity.dxf.height / 2, 0)
    middle = start.lerp(end) if end else start + shift.rotate_deg(entity.dxf.rotation)
    return list(entity.ocs().points_to_wcs([middle if end else start, middle]))
