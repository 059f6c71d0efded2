"""Write drafted floors as DXF, PDF, SVG and PNG files."""

import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from xml.sax.saxutils import escape

import ezdxf
import numpy as np
import pypdfium2
import shapely
from ezdxf.enums import TextEntityAlignment
from shapely import Polygon

from scripts.drafting.drafter import Mark

POINTS_PER_METRE = 72 / 0.0254
#: Metres of the building round the plan.
MARGIN = 2.0
#: For each layer: its name in CAD, its grey from black to white, and its width in points.
PENS = {
    "0": ("0", 0.0, 0.35),
    "wall": ("A-WALL", 0.12, 0.6),
    "window": ("A-GLAZ", 0.35, 0.3),
    "door": ("A-DOOR", 0.25, 0.3),
    "stairs": ("A-FLOR-STRS", 0.3, 0.25),
    "lift": ("A-FLOR-EVTR", 0.3, 0.25),
    "furniture": ("I-FURN", 0.6, 0.25),
    "grid": ("S-GRID", 0.7, 0.2),
    "text": ("A-ANNO", 0.0, 0.2),
    "frame": ("G-ANNO-TTLB", 0.0, 0.8),
}
#: Of Helvetica's font size: the height of a capital, and the width of most letters.
_CAPITAL, _LETTER = 0.72, 0.556
_NARROW = dict.fromkeys(" ftijl.,:()Ir", 0.28) | dict.fromkeys("mwMW", 0.85)


def write_dxf(path: Path, marks: Sequence[Mark], *, unit: float = 0.001) -> Path:
    """`unit` is metres to a drawing unit. The header does not give it away."""
    document = ezdxf.new(units=0)
    space = document.modelspace()
    for mark in marks:
        layer = {"layer": PENS[mark.layer][0]}
        rings = [ring / unit for ring in _rings(mark)]
        if mark.text:
            text = space.add_text(mark.text, height=mark.height / unit, dxfattribs=layer)
            text.set_placement(tuple(rings[0][0]), align=TextEntityAlignment.MIDDLE_CENTER)
        elif isinstance(mark.shape, Polygon):
            hatch = space.add_hatch(dxfattribs=layer)
            for ring in rings:
                hatch.paths.add_polyline_path(ring.tolist())
        else:
            space.add_lwpolyline(rings[0].tolist(), dxfattribs=layer)
    document.saveas(path)
    return path


def write_pdf(path: Path, pages: Sequence[Sequence[Mark]], *, scale: float = 150) -> Path:
    """A page for each floor, at 1 to `scale`."""
    left, bottom, right, top = _extent([mark for page in pages for mark in page])
    factor = POINTS_PER_METRE / scale
    contents = [
        "\n".join(line for mark in page for line in _operators(mark, (left, bottom), factor))
        for page in pages
    ]
    box = f"/MediaBox [0 0 {(right - left) * factor:.2f} {(top - bottom) * factor:.2f}]"
    path.write_bytes(pdf_file(contents, box))
    return path


def write_png(path: Path, marks: Sequence[Mark], *, pixels_per_metre: float = 36) -> Path:
    scale = 100
    document = pypdfium2.PdfDocument(write_pdf(path, [marks], scale=scale).read_bytes())
    document[0].render(scale=pixels_per_metre * scale / POINTS_PER_METRE).to_pil().save(path, "PNG")
    document.close()
    return path


def write_svg(path: Path, marks: Sequence[Mark], *, pixels_per_metre: float = 20) -> Path:
    left, bottom, right, top = _extent(marks)
    elements = []
    for mark in marks:
        _, grey, width = PENS[mark.layer]
        colour = "#" + f"{round(255 * grey):02x}" * 3
        rings = [(ring - (left, top)) * (1, -1) * pixels_per_metre for ring in _rings(mark)]
        if mark.text:
            (x, y), height = rings[0][0], mark.height * pixels_per_metre
            place = f'x="{x:.2f}" y="{y + height / 2:.2f}" font-size="{height / _CAPITAL:.2f}"'
            elements.append(f'<text {place} text-anchor="middle">{escape(mark.text)}</text>')
            continue
        data = " ".join("M" + " ".join(f"{x:.2f},{y:.2f}" for x, y in ring) for ring in rings)
        stroked = f'fill="none" stroke="{colour}" stroke-width="{width}"'
        filled = f'fill="{colour}" fill-rule="evenodd"'
        elements.append(f'<path d="{data}" {filled if mark.shape.area else stroked}/>')
    size = f"{(right - left) * pixels_per_metre:.0f} {(top - bottom) * pixels_per_metre:.0f}"
    opening = f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {size}">'
    path.write_text("\n".join([opening, *elements, "</svg>"]))
    return path


def pdf_file(
    contents: Sequence[str],
    page: str,
    *,
    resources: str = "",
    catalog: str = "",
    objects: Sequence[bytes] = (),
) -> bytes:
    """A PDF with a page for each content stream. `objects` are numbered from 3, and /F is a font.

    `page`, `resources` and `catalog` are further entries for those dictionaries.
    """
    first = 3 + len(objects)
    kids = " ".join(f"{first + 2 * at} 0 R" for at in range(len(contents)))
    font = "/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >>"
    bodies = [
        f"<< /Type /Catalog /Pages 2 0 R {catalog} >>".encode(),
        f"<< /Type /Pages /Kids [{kids}] /Count {len(contents)} >>".encode(),
        *objects,
    ]
    for content in contents:
        entries = f"/Resources << {font} {resources} >> /Contents {len(bodies) + 2} 0 R {page}"
        bodies += [f"<< /Type /Page /Parent 2 0 R {entries} >>".encode(), pdf_stream(content)]
    data, table = b"%PDF-1.5\n%\xe2\xe3\xcf\xd3\n", b"0000000000 65535 f \n"
    for number, body in enumerate(bodies, 1):
        table += b"%010d 00000 n \n" % len(data)
        data += b"%d 0 obj\n%s\nendobj\n" % (number, body)
    size = len(bodies) + 1
    trailer = b"trailer\n<< /Size %d /Root 1 0 R >>\nstartxref\n%d\n%%%%EOF\n" % (size, len(data))
    return data + b"xref\n0 %d\n" % size + table + trailer


def pdf_stream(content: str, entries: str = "") -> bytes:
    packed = zlib.compress(content.encode("latin-1"), 9)
    opening = f"<< {entries} /Filter /FlateDecode /Length {len(packed)} >>\nstream\n"
    return opening.encode() + packed + b"\nendstream"


def _operators(mark: Mark, origin: tuple[float, float], factor: float) -> Iterator[str]:
    _, grey, width = PENS[mark.layer]
    rings = [(ring - origin) * factor for ring in _rings(mark)]
    yield f"{grey} g {grey} G {width} w"
    if mark.text:
        (x, y), size = rings[0][0], mark.height * factor / _CAPITAL
        x -= size * sum(_NARROW.get(letter, _LETTER) for letter in mark.text) / 2
        yield f"BT /F {size:.2f} Tf {x:.2f} {y - size * _CAPITAL / 2:.2f} Td ({mark.text}) Tj ET"
        return
    for ring in rings:
        yield " ".join(f"{x:.2f} {y:.2f} {'l' if at else 'm'}" for at, (x, y) in enumerate(ring))
    yield "f*" if mark.shape.area else "S"


def _rings(mark: Mark) -> list[np.ndarray]:
    lines = shapely.get_rings(mark.shape) if mark.shape.area else [mark.shape]
    return [shapely.get_coordinates(line) for line in lines]


def _extent(marks: Sequence[Mark]) -> np.ndarray:
    return shapely.total_bounds([mark.shape for mark in marks]) + MARGIN * np.array([-1, -1, 1, 1])
