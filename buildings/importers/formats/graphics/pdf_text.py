"""The text of a PDF page: its letters, and the notes that stand in for lettering in strokes."""

import ctypes
import sys
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from math import atan2, cos, hypot, sin
from typing import Any

import pypdfium2
import pypdfium2.raw as pdfium

from buildings.importers.features import as_text
from buildings.importers.formats.graphics.canvas import Matrix
from buildings.importers.formats.graphics.lettering import Run, lines_of
from buildings.importers.linework.sheet import Text
from buildings.importers.survey import Survey

PEN = "text"
#: In font sizes, for a letter whose font gives no width.
USUAL_ADVANCE = 0.55


def page_texts(page: pypdfium2.PdfPage, upright: Matrix, survey: Survey, place: str) -> list[Text]:
    with closing(page.get_textpage()) as letters:
        survey.budget.spend_on_drawing(place, 0, letters.count_chars())
        return [*lines_of(_letters(letters, upright)), *_notes(page, upright)]


def utf16(getter: Callable[[Any, int], int]) -> str:
    """Call a PDFium function that fills a buffer with text and returns the bytes that it needs."""
    if (size := getter(None, 0)) <= 2:
        return ""
    buffer = (pdfium.FPDF_WCHAR * (size // 2))()
    getter(buffer, size)
    return as_text(bytes(buffer).decode("utf-16-le", "replace"))


def _letters(page: pypdfium2.PdfTextPage, upright: Matrix) -> Iterator[Run]:
    x, y, m, box = ctypes.c_double(), ctypes.c_double(), pdfium.FS_MATRIX(), pdfium.FS_RECTF()
    for at in range(page.count_chars()):
        code = pdfium.FPDFText_GetUnicode(page, at)
        if pdfium.FPDFText_IsGenerated(page, at) or not 0 < code <= sys.maxunicode:
            continue
        pdfium.FPDFText_GetCharOrigin(page, at, x, y)
        pdfium.FPDFText_GetMatrix(page, at, m)
        pdfium.FPDFText_GetLooseCharBox(page, at, box)
        font_size = pdfium.FPDFText_GetFontSize(page, at)
        if not (size := abs(font_size) * hypot(m.c, m.d)) > 0:
            continue
        angle = atan2(font_size * m.b, font_size * m.a)
        # The box stands square on the page, but its middle is the letter's at any angle.
        across, up = (box.left + box.right) / 2 - x.value, (box.top + box.bottom) / 2 - y.value
        advance = 2 * (across * cos(angle) + up * sin(angle))
        yield Run(
            PEN,
            # PDFium marks a hyphen at the end of a line with this control character.
            "-" if code == 2 else chr(code),
            upright(x.value, y.value),
            angle + atan2(upright.b, upright.a),
            advance if advance > 0 else USUAL_ADVANCE * size,
            size,
        )


def _notes(page: pypdfium2.PdfPage, upright: Matrix) -> Iterator[Text]:
    """AutoCAD draws its own fonts as strokes, and puts what they say in a note over them.

    People also type room numbers on to a plan as notes.
    """
    box = pdfium.FS_RECTF()
    for at in range(pdfium.FPDFPage_GetAnnotCount(page)):
        note = pdfium.FPDFPage_GetAnnot(page, at)
        author, words = (
            utf16(partial(pdfium.FPDFAnnot_GetStringValue, note, key))
            for key in (b"T", b"Contents")
        )
        is_typed = pdfium.FPDFAnnot_GetSubtype(note) == pdfium.FPDF_ANNOT_FREETEXT
        is_placed = pdfium.FPDFAnnot_GetRect(note, box)
        pdfium.FPDFPage_CloseAnnot(note)
        if words and is_placed and (is_typed or author == "AutoCAD SHX Text"):
            centre = upright((box.left + box.right) / 2, (box.top + box.bottom) / 2)
            height = min(abs(box.right - box.left), abs(box.top - box.bottom))
            yield Text(PEN, " ".join(words.split()), centre, height)
