"""An SVG drawing as a sheet, in CSS pixels. Only references within the file are followed."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from math import atan2, hypot
from typing import Any
from xml.etree.ElementTree import Element, ParseError

import shapely
from cssselect2 import ElementWrapper
from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring
from fontTools.pens.basePen import BasePen
from fontTools.svgLib.path import parse_path
from shapely.geometry.base import BaseGeometry

from buildings.floorplan import FloorPlanError
from buildings.importers import limits
from buildings.importers.formats.graphics.canvas import FARTHEST, Canvas, Matrix, Paint, Subpath
from buildings.importers.formats.graphics.lettering import CAPITAL, Run, lines_of
from buildings.importers.formats.graphics.svg_style import (
    Style,
    Styles,
    colour,
    length,
    numbers,
    transform,
)
from buildings.importers.kinds.vocabulary import roles_of
from buildings.importers.linework.sheet import XY, Sheet, Symbol
from buildings.importers.sources import Source, unicode_encoding
from buildings.importers.survey import Survey
from translation import gettext as _

METRES_PER_PIXEL = 0.0254 / 96
#: In font sizes. The font is not at hand, so every letter is taken to be as wide as a digit.
LETTER_WIDTH = 0.55
#: Pixels across a drawing that states no size.
USUAL_SIZE = 1000.0
_INKSCAPE = "{http://www.inkscape.org/namespaces/inkscape}"
_XLINK = "{http://www.w3.org/1999/xlink}"


def read_svg(source: Source, survey: Survey) -> Sheet:
    if source.path.stat().st_size > limits.MOST_SVG_BYTES:
        raise limits.TooLarge(source.name, limits.megabytes(limits.MOST_SVG_BYTES))
    content = source.path.read_bytes()
    declared = re.match(rb"\s*<\?xml[^>]*encoding=[\"']([\w-]+)", content)
    encoding = unicode_encoding(content) or (declared[1].decode() if declared else "utf-8")
    try:
        # Illustrator names its namespaces by entities. Expat stops any that multiply.
        root = fromstring(
            _with_xlink(content.decode(encoding, "replace").lstrip()), forbid_entities=False
        )
        return _Drawing(root, source.name, survey).read()
    except DefusedXmlException as error:
        raise FloorPlanError(
            _("%(name)s refers to another file. Save it as plain SVG.") % {"name": source.name}
        ) from error
    except (ParseError, LookupError) as error:
        raise FloorPlanError(
            _("%(name)s is damaged: %(why)s. Save it again.") % {"name": source.name, "why": error}
        ) from error


def _with_xlink(text: str) -> str:
    """A drawing that was cut out of a web page uses this prefix without declaring it."""
    if re.search(r"<svg\b[^>]*xmlns:xlink", text):
        return text
    return re.sub(r"<svg\b", f'<svg xmlns:xlink="{_XLINK[1:-1]}"', text, count=1)


@dataclass(frozen=True)
class _Context:
    """What an element takes from those around it."""

    style: Style
    matrix: Matrix
    clip: BaseGeometry
    layer: str = ""
    symbol: int | None = None
    depth: int = 0


class _Drawing:
    def __init__(self, root: Element, name: str, survey: Survey) -> None:
        self.root, self.name, self.survey = ElementWrapper.from_xml_root(root), name, survey
        self.styles = Styles(self.root)
        self.by_id = {each.id: each for each in self.root.iter_subtree() if each.id}
        box = _view_box(root) or [0, 0, 0, 0]
        self.width = length(root.get("width")) or box[2]
        self.height = length(root.get("height")) or box[3]
        self.view = (box[2] or self.width, box[3] or self.height)
        on_paper = re.search(r"(mm|cm|in|pt)\s*$", root.get("width", ""))
        self.sheet = Sheet(source=name, paper_scale=METRES_PER_PIXEL if on_paper else None)
        self.size = max(self.width, self.height, 0) or USUAL_SIZE
        self.canvas = Canvas(self.sheet, self.size, survey.budget)
        self.runs: list[Run] = []
        self.visited = 0

    def read(self) -> Sheet:
        far = FARTHEST * self.size
        is_sized = self.width > 0 and self.height > 0
        paper = shapely.box(
            *((0, 0, self.width, self.height) if is_sized else (-far, -far, far, far))
        )
        shapely.prepare(paper)
        matrix = _fitted(self.root.etree_element, self.width, self.height)
        upright = matrix.then(Matrix(d=-1, f=self.height))
        self._draw_members(self.root, _Context(self.styles.of(self.root, {}), upright, paper))
        self.sheet.texts = list(lines_of(self.runs))
        return self.canvas.finish()

    def _draw_members(self, group: ElementWrapper, context: _Context) -> None:
        for member in group.iter_children():
            self._draw(member, context)

    def _draw(self, element: ElementWrapper, outer: _Context) -> None:
        context = self._entered(element, outer)
        style, node = context.style, element.etree_element
        if style.get("display") == "none" or length(style.get("opacity"), 1, whole=1) == 0:
            return
        match element.local_name:
            case "g" | "a" | "switch":
                self._draw_members(element, replace(context, layer=_layer(node) or outer.layer))
            case "svg":
                self._draw_viewport(element, node, context)
            case "use":
                self._draw_use(node, context)
            case _ if style.get("visibility") in ("hidden", "collapse"):
                pass
            case "text":
                self._letter(element, context, (0.0, 0.0))
            case "image":
                self.survey.warn(_("Pictures inside %(name)s were not read.") % {"name": self.name})
            case _:
                if path := self._path(element, context.matrix):
                    self.canvas.draw(path, _paint(context), context.clip, context.symbol)

    def _entered(self, element: ElementWrapper, outer: _Context) -> _Context:
        if outer.depth > limits.DEEPEST_SVG_NESTING:
            raise limits.TooLarge(self.name, f"{limits.DEEPEST_SVG_NESTING} levels of nesting")
        self.visited += 1
        if self.visited > limits.MOST_SVG_ELEMENTS:
            raise limits.TooLarge(self.name, f"{limits.MOST_SVG_ELEMENTS:,} elements")
        if self.visited % 5000 == 0:
            self.survey.progress(_("Reading %(name)s") % {"name": self.name}, 0.1)
        style = self.styles.of(element, outer.style)
        matrix = transform(style.get("transform", "")).then(outer.matrix)
        context = replace(outer, style=style, matrix=matrix, depth=outer.depth + 1)
        named = re.search(r"#([^)\"']+)", style.get("clip-path", ""))
        clip = self.by_id.get(named[1]) if named else None
        if clip is None or clip.etree_element.get("clipPathUnits") == "objectBoundingBox":
            return context
        inside = outer.clip & shapely.union_all(list(self._areas(clip, context)))
        shapely.prepare(inside)
        return replace(context, clip=inside)

    def _areas(self, element: ElementWrapper, outer: _Context) -> Iterator[BaseGeometry]:
        """What a clipping path, or a member of one, covers."""
        context = self._entered(element, outer)
        yield self.canvas.area(self._path(element, context.matrix))
        for member in filter(None, [*element.iter_children(), self._used(element.etree_element)]):
            yield from self._areas(member, context)

    def _used(self, node: Element) -> ElementWrapper | None:
        address = node.get("href") or node.get(f"{_XLINK}href") or ""
        return self.by_id.get(address[1:]) if address.startswith("#") else None

    def _draw_use(self, node: Element, context: _Context) -> None:
        if (used := self._used(node)) is None:
            return
        context = replace(context, symbol=len(self.sheet.symbols))
        self.sheet.symbols.append(Symbol(used.id, context.layer))
        if used.local_name in ("symbol", "svg"):
            self._draw_viewport(used, node, self._entered(used, context))
        else:
            moved = Matrix(e=length(node.get("x")), f=length(node.get("y"))).then(context.matrix)
            self._draw(used, replace(context, matrix=moved))

    def _draw_viewport(self, element: ElementWrapper, place: Element, context: _Context) -> None:
        node = element.etree_element
        width, height = (
            length(place.get(side) or node.get(side), whole, whole=whole)
            for side, whole in zip(("width", "height"), self.view, strict=True)
        )
        moved = Matrix(e=length(place.get("x")), f=length(place.get("y")))
        matrix = _fitted(node, width, height).then(moved).then(context.matrix)
        self._draw_members(element, replace(context, matrix=matrix))

    def _path(self, element: ElementWrapper, matrix: Matrix) -> list[Subpath]:
        pen = _Pen(self.canvas, matrix)
        try:
            parse_path(_outline(element.local_name, element.etree_element, self.view), pen)
        except (ValueError, IndexError, TypeError, ArithmeticError):
            # A viewer, too, draws a path as far as its first mistake.
            self.survey.warn(
                _("Some lines of %(name)s are damaged, and were read in part.")
                % {"name": self.name}
            )
        return pen.path

    def _letter(self, element: ElementWrapper, context: _Context, at: XY) -> XY:
        """Set a `text` or `tspan` from the point `at`, and return where it ends."""
        node = element.etree_element
        size = length(context.style.get("font-size"), 16, whole=16)
        x, y = (
            length(node.get(axis), start, whole=whole) + _shift(node.get(f"d{axis}", ""), size)
            for axis, start, whole in zip("xy", at, self.view, strict=True)
        )
        at = self._set(node.text, context, (x, y), size)
        for span in element.iter_children():
            if span.local_name in ("tspan", "a"):
                at = self._letter(span, self._entered(span, context), at)
            at = self._set(span.etree_element.tail, context, at, size)
        return at

    def _set(self, words: str | None, context: _Context, at: XY, size: float) -> XY:
        if not words or not words.strip():
            return at
        words, style, m = re.sub(r"\s+", " ", words), context.style, context.matrix
        advance = LETTER_WIDTH * size * len(words)
        x = at[0] - advance * {"middle": 0.5, "end": 1}.get(style.get("text-anchor", ""), 0)
        drop = {"middle": 0.5, "central": 0.5, "hanging": 1}.get(style.get("dominant-baseline", ""))
        origin = m(x, at[1] + CAPITAL * size * (drop or 0))
        if size * m.scale > 0 and shapely.intersects_xy(context.clip, *origin):
            pen, wide = context.layer or "text", advance * hypot(m.a, m.b)
            self.runs.append(Run(pen, words, origin, atan2(m.b, m.a), wide, size * m.scale))
        return x + advance, at[1]


class _Pen(BasePen):
    """Collects a path's points, with its curves flattened."""

    def __init__(self, canvas: Canvas, matrix: Matrix) -> None:
        super().__init__()
        self.canvas, self.matrix = canvas, matrix
        self.path: list[Subpath] = []

    def _moveTo(self, point: XY) -> None:
        self.path.append([self.matrix(*point)])

    def _lineTo(self, point: XY) -> None:
        self.path[-1].append(self.matrix(*point))

    def _curveToOne(self, *points: Any) -> None:
        self.path[-1] += self.canvas.curve(self.path[-1][-1], *(self.matrix(*p) for p in points))


def _outline(tag: str, node: Element, view: XY) -> str:
    """Any shape as path data."""

    def across(*names: str) -> list[float]:
        return [length(node.get(name), whole=view[at % 2]) for at, name in enumerate(names)]

    match tag:
        case "path":
            return node.get("d", "")
        case "line":
            return "M{} {} {} {}".format(*across("x1", "y1", "x2", "y2"))
        case "polyline" | "polygon" if node.get("points", "").strip():
            return f"M{node.get('points')}{'Z' * (tag == 'polygon')}"
        case "rect":
            return "M{0} {1}h{2}v{3}H{0}Z".format(*across("x", "y", "width", "height"))
        case "circle" | "ellipse":
            x, y, a, b = across("cx", "cy", *(("r", "r") if tag == "circle" else ("rx", "ry")))
            return f"M{x - a} {y}A{a} {b} 0 0 0 {x + a} {y}A{a} {b} 0 0 0 {x - a} {y}Z"
    return ""


def _paint(context: _Context) -> Paint:
    style = context.style
    fill, opaque = colour(style, "fill")
    width = length(style.get("stroke-width"), 1)
    return Paint(
        stroke=colour(style, "stroke")[0] if width > 0 else "",
        fill=fill,
        width=width * context.matrix.scale,
        dashed=any(numbers(style.get("stroke-dasharray"))),
        even_odd=style.get("fill-rule") == "evenodd",
        opaque=opaque,
        layer=context.layer,
    )


def _layer(group: Element) -> str:
    """The name of a group that is a layer, or that says what it holds, such as "Walls"."""
    name = group.get(f"{_INKSCAPE}label") or group.get("data-name") or group.get("id", "")
    if group.get(f"{_INKSCAPE}groupmode") == "layer":
        return name
    return name.rstrip("0123456789_- ") if roles_of(name) else ""


def _shift(text: str, font_size: float) -> float:
    return numbers(text)[0] * font_size if re.search(r"\dem", text) else length(text)


def _view_box(node: Element) -> list[float] | None:
    box = numbers(node.get("viewBox"))
    return box if len(box) == 4 and min(box[2:]) > 0 else None


def _fitted(node: Element, width: float, height: float) -> Matrix:
    """From an element's view box to the middle of a viewport of this size."""
    if not (box := _view_box(node)):
        return Matrix()
    x, y = width / box[2], height / box[3]
    if node.get("preserveAspectRatio") != "none":
        x = y = min(x, y)
    left, top = (width - x * box[2]) / 2, (height - y * box[3]) / 2
    return Matrix(x, 0, 0, y, left - x * box[0], top - y * box[1])
