"""Flatten a DXF's model space into a sheet of linework. Its layers are the pens."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import Any

import ezdxf
import numpy as np
import shapely
from ezdxf import dynblkhelper
from ezdxf import path as curves
from ezdxf.math import Matrix44, Vec3

from buildings.floorplan import FloorPlanError
from buildings.importers import limits
from buildings.importers.features import as_text, parts
from buildings.importers.formats.dxf.document import open_document
from buildings.importers.kinds.vocabulary import kind_of
from buildings.importers.linework.sheet import Dimension, Fill, Sheet, Stroke, Symbol, Text
from buildings.importers.sources import Source
from buildings.importers.survey import Survey
from buildings.units import METRES_PER_UNIT
from translation import gettext as _

#: By the codes of the header's $INSUNITS.
_UNITS = {1: "in", 2: "ft", 4: "mm", 5: "cm", 6: "m", 7: "km", 10: "yd", 14: "dm", 21: "us-ft"}
_CURVES = ("LINE", "LWPOLYLINE", "POLYLINE", "ARC", "CIRCLE", "ELLIPSE", "SPLINE")
#: Chords for each quarter of a circle. A round room's area is then within 0.7%.
_CHORDS = 8
#: Points. A curve with more control points than this is a plant or a logo, and is kept coarse.
_ORNATE = 40
#: The flag of a boundary of a hatch that encloses nothing.
_NOT_CLOSED = 32
#: Of a typical letter and of a line of text, as multiples of the text's height.
_LETTER_WIDTH, _LINE_HEIGHT = 0.75, 5 / 3


def read_sheet(source: Source, survey: Survey) -> Sheet:
    """Read a DXF file. Raises `FloorPlanError`."""
    try:
        return _Flattener(open_document(source, survey), source.name, survey).flatten()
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
        raise FloorPlanError(
            _("%(source)s is a damaged DXF file: %(reason)s.")
            % {"source": source.name, "reason": reason}
        ) from error


def header_scale(code: int) -> float | None:
    """Metres to the unit that a header's $INSUNITS names."""
    return METRES_PER_UNIT.get(_UNITS.get(code, ""))


class _Flattener:
    def __init__(self, document: Any, name: str, survey: Survey) -> None:
        self.document, self.survey = document, survey
        self.sheet = Sheet(
            source=name,
            full_size=True,
            stated_scale=header_scale(document.header.get("$INSUNITS", 0)),
            hidden={each.dxf.name for each in document.layers if each.is_off() or each.is_frozen()},
        )
        # CAD programs ignore the letter case of layer names.
        self.layers = {layer.dxf.name.casefold(): layer.dxf.name for layer in document.layers}
        broken = {
            each.dxf.name.casefold() for each in document.linetypes if len(each.pattern_tags) > 3
        }
        self.dashed_types = broken
        self.dashed_layers = {
            layer.dxf.name for layer in document.layers if layer.dxf.linetype.casefold() in broken
        }
        self.uses = Counter(
            entity.dxf.name for entity in document.entitydb.values() if entity.dxftype() == "INSERT"
        )
        self.sizes: dict[str, int] = {}
        #: A block's curves are flattened once, however often it is used.
        self.flattened: dict[int, tuple[Any, list[np.ndarray]]] = {}

    def flatten(self) -> Sheet:
        space, name = self.document.modelspace(), self.sheet.source
        self.survey.budget.spend(name, features=self._size(space, 0))
        for done, entity in enumerate(space):
            if done % 500 == 0:
                self.survey.progress(f"Reading {name}", 0.1 + 0.2 * done / len(space))
            self._add(entity, Matrix44(), "0", None, is_mark=False)
        return self.sheet

    def _size(self, entities: Iterable[Any], depth: int) -> int:
        """How many entities there are with every block expanded, found without expanding any."""
        if depth > limits.DEEPEST_NESTING:
            raise limits.TooLarge(
                self.sheet.source,
                _("%(deepest_nesting)s blocks, one inside the other")
                % {"deepest_nesting": limits.DEEPEST_NESTING},
            )
        total = 0
        for entity in entities:
            total += 1
            if entity.dxftype() == "INSERT":
                if entity.dxf.name not in self.sizes:
                    self.sizes[entity.dxf.name] = self._size(entity.block() or (), depth + 1)
                total += max(self.sizes[entity.dxf.name], 1) * entity.mcount
        return total

    def _add(
        self, entity: Any, matrix: Matrix44, outer: str, symbol: int | None, *, is_mark: bool
    ) -> None:
        kind = entity.dxftype()
        if kind.startswith(("AEC_", "ACAD_PROXY")):
            self.survey.leave_out(
                f"{kind} objects",
                _("because only their own CAD program reads them (export them as plain lines)"),
            )
            return
        # A dynamic block holds all of its variants, and hides those that were not chosen.
        if not entity.dxf.is_supported("layer") or getattr(entity.dxf, "invisible", False):
            return
        own = entity.dxf.layer
        # Inside a block, layer 0 stands for the layer that the block is inserted on.
        layer = outer if own == "0" else self.layers.setdefault(own.casefold(), own)
        match kind:
            case "INSERT":
                for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                    self._add_block(insert, matrix, layer, symbol)
            case "TEXT" | "MTEXT":
                if (text := _plain(entity)) and (not is_mark or kind_of(text)):
                    self._add_text(entity, text, matrix, layer, symbol)
            case "DIMENSION":
                self._add_dimension(entity, matrix)
            case "HATCH" | "MPOLYGON" | "SOLID" | "TRACE":
                self._add_fill(entity, matrix, layer, symbol)
            case _:
                linetype = getattr(entity.dxf, "linetype", "").casefold()
                dashed = linetype in self.dashed_types or (
                    linetype == "bylayer" and layer in self.dashed_layers
                )
                for points in self._lines(entity, matrix):
                    line = shapely.linestrings(points)
                    self.sheet.strokes.append(Stroke(layer, line, symbol, dashed))

    def _add_block(self, insert: Any, matrix: Matrix44, layer: str, outer: int | None) -> None:
        block = insert.block()
        if block is None or block.block_record.is_xref:
            self.survey.leave_out(insert.dxf.name, _("because they are drawn in other files"))
            return
        symbol = len(self.sheet.symbols)
        self.sheet.symbols.append(Symbol(_block_name(insert), layer, outer))
        if shown := [each for each in insert.attribs if _plain(each) and not each.is_invisible]:
            self._add_text(shown[0], "\n".join(map(_plain, shown)), matrix, layer, symbol)
        # The fixed text of a much-used mark, such as the N of a compass, names no room.
        is_mark = self.uses[insert.dxf.name] > 1 and not any(
            entity.dxftype() in ("LWPOLYLINE", "POLYLINE", "INSERT") for entity in block
        )
        inner = insert.matrix44() @ matrix
        for entity in block:
            self._add(entity, inner, layer, symbol, is_mark=is_mark)

    def _add_text(
        self, entity: Any, text: str, matrix: Matrix44, layer: str, symbol: int | None
    ) -> None:
        is_block = entity.dxftype() == "MTEXT"
        height = entity.dxf.char_height if is_block else entity.dxf.height
        points = np.array([point.xyz for point in _text_points(entity, _plain(entity))])
        anchor, centre = map(tuple, self._placed(points, matrix).tolist())
        self.sheet.texts.append(
            Text(layer, text, centre, height * matrix.uy.magnitude, anchor, symbol)
        )

    def _add_dimension(self, entity: Any, matrix: Matrix44) -> None:
        """Only one that was typed over says anything: the rest repeat the coordinates."""
        text = str(ezdxf.tools.text.plain_mtext(entity.dxf.get("text", "")))
        if entity.dimtype in (0, 1) and text.strip() and "<>" not in text:
            ends = np.array([entity.dxf.defpoint2.xyz, entity.dxf.defpoint3.xyz])
            start, end = map(tuple, self._placed(ends, matrix).tolist())
            self.sheet.dimensions.append(Dimension(start, end, as_text(text)))

    def _add_fill(self, entity: Any, matrix: Matrix44, layer: str, symbol: int | None) -> None:
        rings = [shapely.polygons(each) for each in self._lines(entity, matrix) if len(each) > 3]
        area = shapely.Polygon()
        for ring in shapely.make_valid(rings, method="structure", keep_collapsed=False):
            area = area ^ ring if not area.is_empty else ring
        self.sheet.fills += [Fill(layer, shape, symbol) for shape in parts(area, shapely.Polygon)]

    def _lines(self, entity: Any, matrix: Matrix44) -> list[np.ndarray]:
        if id(entity) not in self.flattened:
            self.flattened[id(entity)] = entity, [np.array(line) for line in _flattened(entity)]
        return [self._placed(line, matrix) for line in self.flattened[id(entity)][1]]

    def _placed(self, points: np.ndarray, matrix: Matrix44) -> np.ndarray:
        self.survey.budget.spend(self.sheet.source, vertices=len(points))
        placed = points.astype(float)
        matrix.transform_array_inplace(placed, 3)
        if not np.isfinite(placed).all():
            raise ValueError(_("a coordinate is not a finite number"))
        return placed[:, :2]


def _block_name(insert: Any) -> str:
    """A dynamic block that was stretched or flipped is saved as a copy called "*U12"."""
    is_copy = insert.dxf.name.upper().startswith("*U")
    original = dynblkhelper.get_dynamic_block_definition(insert) if is_copy else None
    return insert.dxf.name if original is None else original.name


def _flattened(entity: Any) -> Iterator[list[tuple[float, float, float]]]:
    """ezdxf's paths are in world coordinates, whichever way an entity's own plane faces."""
    kind = entity.dxftype()
    if kind == "LINE":
        yield [entity.dxf.start.xyz, entity.dxf.end.xyz]
        return
    if kind == "POINT":
        yield [entity.dxf.location.xyz] * 2
        return
    if kind in ("HATCH", "MPOLYGON"):
        entity.paths.paths = [e for e in entity.paths if not e.path_type_flags & _NOT_CLOSED]
        paths = list(curves.from_hatch(entity))
    elif kind == "MLINE":
        paths = [curves.make_path(e) for e in entity.virtual_entities() if e.dxftype() in _CURVES]
    elif kind in (*_CURVES, "SOLID", "TRACE") and not (
        kind == "POLYLINE" and "Mesh" in entity.get_mode()
    ):
        paths = [curves.make_path(entity)]
    else:
        return
    for path in paths:
        if len(path):
            chords = _CHORDS if len(path) < _ORNATE else 2
            yield [each.xyz for each in path.flattening(distance=float("inf"), segments=chords)]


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
