"""The pages of a PDF as sheets, in points from the lower left corner as a viewer shows them.

PDFium is built without scripts, and is given only the file's bytes, so it opens nothing else.
"""

import ctypes
import threading
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from math import hypot
from typing import Any

import numpy as np
import pypdfium2
import pypdfium2.raw as pdfium
import shapely
from shapely.geometry.base import BaseGeometry

from buildings.floorplan import FloorPlanError
from buildings.importers import limits
from buildings.importers.formats.graphics.canvas import Canvas, Matrix, Paint, Subpath
from buildings.importers.formats.graphics.pdf_text import page_texts, utf16
from buildings.importers.formats.graphics.pixels import LONGEST_SIDE
from buildings.importers.linework.sheet import Sheet, Symbol
from buildings.importers.sources import Source
from buildings.importers.survey import Survey
from translation import gettext as _

METRES_PER_POINT = 0.0254 / 72
#: A page is a scan if pictures cover this much of it, and it has too few lines for a plan.
SCAN_COVER, FEWEST_LINES = 0.15, 200
#: Pixels along the longer side of the rendering that shows which layers are switched off.
PROOF_SIDE = 2000
_OBJECTS_BETWEEN_REPORTS = 5000

# PDFium is not thread-safe, and the web server has threads.
_lock = threading.Lock()


@contextmanager
def open_pdf(content: bytes, name: str) -> Iterator[pypdfium2.PdfDocument]:
    try:
        with _lock, closing(pypdfium2.PdfDocument(content)) as document:
            yield document
    except pypdfium2.PdfiumError as error:
        if error.err_code == pdfium.FPDF_ERR_PASSWORD:
            raise FloorPlanError(
                _("%(name)s has a password. Save it again without one.") % {"name": name}
            ) from error
        raise FloorPlanError(
            _("%(name)s is damaged. Save or copy it again.") % {"name": name}
        ) from error


def read_pdf(source: Source, survey: Survey) -> list[Sheet]:
    sheets = []
    with open_pdf(source.path.read_bytes(), source.name) as document:
        count = len(document)
        if count > limits.MOST_PAGES:
            raise limits.TooLarge(source.name, f"{limits.MOST_PAGES} pages")
        for index in range(count):
            sheet = Sheet(
                source=source.name,
                page=index + 1 if count > 1 else None,
                paper_scale=METRES_PER_POINT,
            )
            doing = _("Reading page %(page)d of %(name)s") % {
                "page": index + 1,
                "name": source.name,
            }
            report = partial(survey.progress, doing, 0.05 + 0.25 * index / count)
            with closing(document[index]) as page:
                sheets.append(_Page(page, sheet, survey, report).read())
    return sheets


class _Page:
    def __init__(
        self, page: pypdfium2.PdfPage, sheet: Sheet, survey: Survey, report: Callable[[], None]
    ) -> None:
        self.page, self.sheet, self.survey, self.report = page, sheet, survey, report
        self.width, self.height = (max(side, 1) for side in page.get_size())
        self.canvas = Canvas(sheet, max(self.width, self.height), survey.budget)
        #: The area that each picture covers, and its pixels to a point.
        self.pictures: list[tuple[float, float]] = []
        self.layers: set[str] = set()
        self._floats = ctypes.c_float(), ctypes.c_float()

    def read(self) -> Sheet:
        paper = shapely.box(0, 0, self.width, self.height)
        upright = _upright(self.page)
        count = pdfium.FPDFPage_CountObjects(self.page)
        objects = (pdfium.FPDFPage_GetObject(self.page, at) for at in range(count))
        self._draw(objects, upright, paper, layer="", symbol=None, depth=0)
        sheet = self.canvas.finish()
        covered = sum(area for area, _density in self.pictures) / paper.area
        if covered > SCAN_COVER and len(sheet.strokes) + len(sheet.fills) < FEWEST_LINES:
            self._trace()
        elif self.layers:
            self._drop_hidden_layers()
        sheet.texts = [
            text
            for text in page_texts(self.page, upright, self.survey, sheet.source)
            if shapely.contains_xy(paper, *text.centre)
        ]
        return sheet

    def _draw(
        self,
        objects: Iterator[Any],
        outer: Matrix,
        bounds: BaseGeometry,
        *,
        layer: str,
        symbol: int | None,
        depth: int,
    ) -> None:
        if depth > limits.DEEPEST_NESTING:
            raise limits.TooLarge(self.sheet.source, f"{limits.DEEPEST_NESTING} levels of nesting")
        shapely.prepare(bounds)
        clips: dict[tuple[int, ...], BaseGeometry] = {(): bounds}
        for done, item in enumerate(objects):
            if done % _OBJECTS_BETWEEN_REPORTS == 0:
                self.report()
            kind = pdfium.FPDFPageObj_GetType(item)
            if kind in (pdfium.FPDF_PAGEOBJ_TEXT, pdfium.FPDF_PAGEOBJ_SHADING):
                continue
            matrix = _matrix_of(item).then(outer)
            clip = self._clip_of(item, outer, clips)
            on_layer = self._layer_of(item) or layer
            if kind == pdfium.FPDF_PAGEOBJ_PATH:
                count = pdfium.FPDFPath_CountSegments(item)
                path = self._path(partial(pdfium.FPDFPath_GetPathSegment, item), count, matrix)
                self.canvas.draw(path, _paint_of(item, matrix, on_layer), clip, symbol)
            elif kind == pdfium.FPDF_PAGEOBJ_IMAGE:
                self._note_picture(item, matrix)
            elif kind == pdfium.FPDF_PAGEOBJ_FORM:
                self._draw_form(item, matrix, clip, on_layer, depth)

    def _draw_form(
        self, form: Any, matrix: Matrix, clip: BaseGeometry, layer: str, depth: int
    ) -> None:
        self.survey.budget.spend_on_drawing(self.sheet.source, 1, 0)
        count = pdfium.FPDFFormObj_CountObjects(form)
        members = (pdfium.FPDFFormObj_GetObject(form, at) for at in range(count))
        symbol = None
        # A form as large as the plan is a wrapper, as when a page is placed on another.
        if count < FEWEST_LINES:
            symbol = len(self.sheet.symbols)
            self.sheet.symbols.append(Symbol("", layer))
        self._draw(members, matrix, clip, layer=layer, symbol=symbol, depth=depth + 1)

    def _path(self, segment_at: Callable[[int], Any], count: int, matrix: Matrix) -> list[Subpath]:
        x, y = self._floats
        path: list[Subpath] = []
        controls = []
        for segment in map(segment_at, range(count)):
            pdfium.FPDFPathSegment_GetPoint(segment, x, y)
            point = matrix(x.value, y.value)
            kind = pdfium.FPDFPathSegment_GetType(segment)
            if kind == pdfium.FPDF_SEGMENT_MOVETO or not path:
                path.append([point])
            elif kind == pdfium.FPDF_SEGMENT_LINETO:
                path[-1].append(point)
            else:
                controls.append(point)
                if len(controls) == 3:
                    path[-1] += self.canvas.curve(path[-1][-1], *controls)
                    controls = []
            if pdfium.FPDFPathSegment_GetClose(segment) and path[-1][-1] != path[-1][0]:
                path[-1].append(path[-1][0])
        return path

    def _clip_of(
        self, item: Any, matrix: Matrix, known: dict[tuple[int, ...], BaseGeometry]
    ) -> BaseGeometry:
        """Objects under one clipping path share its memory, so its address names it."""
        clip = pdfium.FPDFPageObj_GetClipPath(item)
        key: tuple[int, ...] = ()
        for at in range(pdfium.FPDFClipPath_CountPaths(clip) if clip else 0):
            segment_at = partial(pdfium.FPDFClipPath_GetPathSegment, clip, at)
            outer, key = known[key], (*key, ctypes.cast(segment_at(0), ctypes.c_void_p).value or 0)
            if key not in known:
                count = pdfium.FPDFClipPath_CountPathSegments(clip, at)
                self.survey.budget.spend_on_drawing(self.sheet.source, 0, count)
                known[key] = outer & self.canvas.area(self._path(segment_at, count, matrix))
                shapely.prepare(known[key])
        return known[key]

    def _layer_of(self, item: Any) -> str:
        for at in reversed(range(pdfium.FPDFPageObj_CountMarks(item))):
            mark = pdfium.FPDFPageObj_GetMark(item, at)
            if name := utf16(partial(_mark_name, mark)):
                self.layers.add(name)
                return name
        return ""

    def _note_picture(self, item: Any, matrix: Matrix) -> None:
        across, down = ctypes.c_uint(), ctypes.c_uint()
        pdfium.FPDFImageObj_GetImagePixelSize(item, across, down)
        if across.value * down.value > limits.MOST_PIXELS:
            raise limits.too_many_pixels(self.sheet.source)
        if side := hypot(matrix.a, matrix.b):
            self.pictures.append((matrix.scale**2, across.value / side))

    def _trace(self) -> None:
        from buildings.importers.formats.graphics.picture import trace

        scale = min(max(self.pictures)[1], LONGEST_SIDE / max(self.width, self.height))
        self.sheet.strokes, self.sheet.fills, self.sheet.symbols = [], [], []
        image = self.page.render(scale=scale).to_pil()
        trace(image, self.sheet, self.survey, pixel=self.width / image.width)

    def _drop_hidden_layers(self) -> None:
        """PDFium does not say which layers are off, but they leave no ink where it renders."""
        scale = PROOF_SIDE / max(self.width, self.height)
        inked = self.page.render(scale=scale, grayscale=True).to_numpy().squeeze() < 250
        by_pen = defaultdict(list)
        for stroke in self.sheet.strokes:
            by_pen[stroke.pen].append(stroke.line)
        hidden = set()
        for pen, lines in by_pen.items():
            middles = shapely.line_interpolate_point(lines, 0.5, normalized=True)
            x, y = shapely.get_coordinates(middles).T
            rows = np.clip(((self.height - y) * scale).astype(int), 0, inked.shape[0] - 1)
            columns = np.clip((x * scale).astype(int), 0, inked.shape[1] - 1)
            if np.average(inked[rows, columns], weights=shapely.length(lines)) < 0.25:
                hidden.add(pen)
        self.sheet.strokes = [each for each in self.sheet.strokes if each.pen not in hidden]


def _upright(page: pypdfium2.PdfPage) -> Matrix:
    """From the page's own coordinates to those of its visible part, turned as it is shown."""
    left, bottom, right, top = page.get_bbox()
    return {
        0: Matrix(1, 0, 0, 1, -left, -bottom),
        90: Matrix(0, -1, 1, 0, -bottom, right),
        180: Matrix(-1, 0, 0, -1, right, top),
        270: Matrix(0, 1, -1, 0, top, -left),
    }[page.get_rotation()]


def _matrix_of(item: Any) -> Matrix:
    m = pdfium.FS_MATRIX(1, 0, 0, 1, 0, 0)
    pdfium.FPDFPageObj_GetMatrix(item, m)
    return Matrix(m.a, m.b, m.c, m.d, m.e, m.f)


def _paint_of(item: Any, matrix: Matrix, layer: str) -> Paint:
    rule, stroked, width = ctypes.c_int(), ctypes.c_int(), ctypes.c_float()
    pdfium.FPDFPath_GetDrawMode(item, rule, stroked)
    pdfium.FPDFPageObj_GetStrokeWidth(item, width)
    fill, opaque = _colour(pdfium.FPDFPageObj_GetFillColor, item) if rule.value else ("", False)
    return Paint(
        stroke=_colour(pdfium.FPDFPageObj_GetStrokeColor, item)[0] if stroked.value else "",
        fill=fill,
        width=width.value * matrix.scale,
        dashed=pdfium.FPDFPageObj_GetDashCount(item) > 0,
        even_odd=rule.value == pdfium.FPDF_FILLMODE_ALTERNATE,
        opaque=opaque,
        layer=layer,
    )


def _colour(getter: Callable[..., int], item: Any) -> tuple[str, bool]:
    """The colour, or "" if it is wholly clear, and whether it is opaque."""
    red, green, blue, alpha = (ctypes.c_uint() for _n in range(4))
    if not getter(item, red, green, blue, alpha):
        return "#000000", False
    colour = f"#{red.value:02x}{green.value:02x}{blue.value:02x}"
    return colour if alpha.value else "", alpha.value == 255


def _mark_name(mark: Any, buffer: Any, size: int) -> int:
    needed = ctypes.c_ulong()
    pdfium.FPDFPageObjMark_GetParamStringValue(mark, b"Name", buffer, size, needed)
    return needed.value
