"""A PNG or JPEG picture as a sheet, in pixels: thin ink as centre lines, thick ink as fills.

Nothing reads its letters. Pens are told apart by colour and weight.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from PIL.Image import Image
from scipy import ndimage
from shapely import LineString, Polygon
from skimage.measure import find_contours
from skimage.morphology import skeletonize

from buildings.importers.features import parts
from buildings.importers.formats.graphics.pixels import LONGEST_SIDE, open_picture
from buildings.importers.linework.sheet import Fill, Sheet, Stroke
from buildings.importers.sources import Source
from buildings.importers.survey import Survey
from translation import gettext as _

#: Of 255. Ink is this much darker than the paper round it. JPEG's ripples are fainter.
FAINTEST = 32
#: Of 255. Anything darker is ink however wide it is.
BLACK = 90
#: Of the longer side. A wider patch of colour is paper, such as a tinted room.
WIDEST_INK = 0.015
#: Of the longer side. Ink that is smaller and touches nothing else is a letter or a symbol.
LARGEST_MARK = 0.02
#: Ink is an area where it is this many usual lines wide, and at least so many pixels.
THICK, THICK_PIXELS = 2.5, 5
#: Pixels by which the steps of a straight line leave it, and by which a smoothed one may.
STEPS, SMOOTHED = 1.3, 0.35
#: Radians. A sharper turn is a corner, and a gentler one part of a curve.
CORNER = np.radians(50)
#: Pixels. A shorter line that ends freely is a speck, or a burr that thinning left.
BURR = 4
_HUES = ("red", "yellow", "green", "cyan", "blue", "magenta")


def read_picture(source: Source, survey: Survey) -> Sheet:
    sheet = Sheet(source=source.name)
    image = open_picture(source.path.read_bytes(), source.name)
    width = image.width
    image.thumbnail((LONGEST_SIDE, LONGEST_SIDE))
    trace(image, sheet, survey, pixel=width / image.width)
    return sheet


def trace(image: Image, sheet: Sheet, survey: Survey, *, pixel: float) -> None:
    """Add a picture's ink to a sheet, on which a pixel is `pixel` units wide."""
    survey.progress(_("Tracing %(name)s") % {"name": sheet.source}, 0.1)
    colours = _pixels(image)
    ink, darkness = _ink(colours)
    skeleton = skeletonize(ink)
    survey.budget.spend_on_drawing(sheet.source, 0, int(skeleton.sum()) * 4)
    if not skeleton.any():
        return
    survey.progress(_("Tracing %(name)s") % {"name": sheet.source}, 0.2)
    marks = _marks(ink)
    thick = _thick(ink & ~marks, skeleton)
    lines = list(_centre_lines(skeleton & ~ndimage.binary_erosion(thick)))
    shapes = _outlines(thick)
    survey.budget.spend_on_drawing(sheet.source, len(lines) + len(shapes), 0)

    def placed(points: np.ndarray) -> np.ndarray:
        return (points * (1, -1) + (0.5, image.height - 0.5)) * pixel

    sheet.precision = pixel
    sheet.fills += [Fill("solid", shapely.transform(shape, placed)) for shape in shapes]
    for points, pen in zip(lines, _pens(lines, colours, darkness, marks), strict=True):
        sheet.strokes += [Stroke(pen, shapely.transform(each, placed)) for each in _drawn(points)]


def _pixels(image: Image) -> np.ndarray:
    """Red, green and blue, as dark ink on light paper whichever way round the picture is."""
    values = np.asarray(image.convert("RGBA") if image.has_transparency_data else image)
    if values.shape[2] == 4:
        colours, cover = values[..., :3], values[..., 3:] / np.float32(255)
        shown = colours[values[..., 3] > 127]
        # Light lines on nothing were meant for a dark page.
        is_light = cover.mean() < 0.5 and len(shown) and shown.mean() > 200
        values = (colours * cover + (0 if is_light else 255) * (1 - cover)).astype(np.uint8)
    return 255 - values if np.median(values[::8, ::8].mean(axis=2)) < 110 else values


def _ink(colours: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which pixels are ink, and how much darker each is than the paper round it."""
    red, green, blue = np.moveaxis(colours, 2, 0)
    grey = np.minimum(np.minimum(red, green), blue)
    window = max(round(WIDEST_INK * max(grey.shape)), 9)
    darkness = ndimage.grey_closing(grey, size=window) - grey
    # Most of a plan is paper, so the usual darkness is that of a scan's grain.
    faintest = max(FAINTEST, 2.5 * np.median(darkness[::4, ::4]))
    is_halo = darkness < ndimage.maximum_filter(darkness, 3) // 4
    is_black = np.maximum(np.maximum(red, green), blue) < min(BLACK, np.median(grey[::8, ::8]) / 2)
    return (darkness > faintest) & ~is_halo | is_black, darkness


def _marks(ink: np.ndarray) -> np.ndarray:
    labels = ndimage.label(ink, np.ones((3, 3)))[0]
    sizes = [max(side.stop - side.start for side in box) for box in ndimage.find_objects(labels)]
    return (np.array([np.inf, *sizes]) < LARGEST_MARK * max(ink.shape))[labels]


def _thick(ink: np.ndarray, skeleton: np.ndarray) -> np.ndarray:
    depths = ndimage.distance_transform_cdt(ink)[skeleton & ink]
    usual = 2 * np.percentile(depths, 20) - 1 if len(depths) else 1
    return ndimage.grey_opening(ink, size=max(round(THICK * usual), THICK_PIXELS) | 1)


def _outlines(thick: np.ndarray) -> list[Polygon]:
    rings = [LineString(each[:, ::-1] - 1) for each in find_contours(np.pad(thick, 1), 0.5)]
    area = shapely.build_area(shapely.GeometryCollection(rings))
    return parts(shapely.simplify(area, 1), Polygon)


def _centre_lines(skeleton: np.ndarray) -> Iterator[np.ndarray]:
    """The pixels of each line, as x and y, from one junction or end to the next."""
    padded = np.pad(skeleton, 1)
    rows, columns = np.nonzero(padded)
    points = np.column_stack([columns, rows]) - 1
    steps = []
    for x, y in ((1, 0), (0, 1), (1, 1), (-1, 1)):
        joined = padded[rows + y, columns + x]
        if x and y:
            joined &= ~padded[rows + y, columns] & ~padded[rows, columns + x]
        steps.append(np.stack([points[joined], points[joined] + (x, y)], axis=1))
    lines = _merged(shapely.linestrings(np.concatenate(steps)))
    ends = shapely.get_coordinates([shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
    which, meeting = np.unique(ends, axis=0, return_inverse=True, return_counts=True)[1:]
    is_free = (meeting[which].reshape(2, -1) == 1).any(axis=0)
    for line in _merged(lines[~is_free | (shapely.length(lines) >= BURR)]):
        yield shapely.get_coordinates(line)


def _merged(lines: np.ndarray) -> np.ndarray:
    return shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines)))


def _pens(
    lines: list[np.ndarray], colours: np.ndarray, darkness: np.ndarray, marks: np.ndarray
) -> Iterator[str]:
    weights = ndimage.uniform_filter(darkness, 5)
    places = [tuple(points[:, ::-1].astype(int).T) for points in lines]
    own = [np.median(weights[place]) for place in places]
    usual = np.median(np.repeat(own, [len(points) for points in lines])) if lines else 0
    for place, weight in zip(places, own, strict=True):
        if marks[place][0]:
            yield "small marks"
        else:
            yield f"{'faint' if weight < 0.6 * usual else 'firm'} {_hue(colours[place])}"


def _hue(colours: np.ndarray) -> str:
    red, green, blue = colours.mean(axis=0)
    if max(red, green, blue) - min(red, green, blue) < 2 * FAINTEST:
        return "grey"
    angle = np.arctan2(np.sqrt(3) * (green - blue), 2 * red - green - blue)
    return _HUES[round(angle / (np.pi / 3)) % 6]


def _drawn(points: np.ndarray) -> Iterator[LineString]:
    """Split a line of pixels at its corners, and take the steps out of each part."""
    rough = shapely.get_coordinates(shapely.simplify(LineString(points), STEPS))
    headings = np.arctan2(*np.diff(rough, axis=0).T)
    corners = set(map(tuple, rough[1:-1][np.cos(np.diff(headings)) < np.cos(CORNER)].tolist()))
    cuts = [at for at, point in enumerate(points.tolist()) if tuple(point) in corners]
    for start, end in pairwise(sorted({0, *cuts, len(points) - 1})):
        part = points[start : end + 1]
        if len((straight := shapely.simplify(LineString(part), STEPS)).coords) == 2:
            yield straight
        else:
            smooth = ndimage.gaussian_filter1d(part, 2, axis=0, mode="nearest")
            yield shapely.simplify(LineString([part[0], *smooth[2:-2], part[-1]]), SMOOTHED)
