"""A PNG or JPEG picture as a sheet, in pixels: thin ink as centre lines, thick ink as fills.

Nothing reads its letters. Pens are told apart by colour and weight.
"""

from collections import Counter
from collections.abc import Iterator

import numpy as np
import shapely
from PIL.Image import Image
from scipy import ndimage
from shapely import LineString, Polygon, STRtree
from skimage.measure import find_contours
from skimage.morphology import skeletonize

from buildings.importers.features import parts
from buildings.importers.formats.graphics.pixels import LONGEST_SIDE, open_picture
from buildings.importers.formats.graphics.skeleton import branches, smoothed, through_junctions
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
#: Of the longer side. Ink that touches nothing else is text if it is this small, or if it is no
#: larger than a large letter and has a neighbour of its kind beside it, within a part of its size.
SMALL_LETTER, LARGE_LETTER, LETTER_GAP = 0.012, 0.04, 0.6
#: Pixels. A smaller hole lies between the lines of a hatch, which is read as solid.
PINHOLE = 12
#: Ink is an area where it is this many usual lines wide, and at least so many pixels.
THICK, THICK_PIXELS = 2.5, 5
#: Pixels. Ink that runs off the picture is a wall if it has two faces or is this wide.
THINNEST_WALL = 4
#: A line is faint if it has less than this part of the usual weight.
FAINT = 0.6
_HUES = ("red", "yellow", "green", "cyan", "blue", "magenta", "grey")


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
    marks = _lettering(ink)
    ink |= _pinholes(ink & ~marks)
    skeleton = skeletonize(ink)
    survey.budget.spend_on_drawing(sheet.source, 0, int(skeleton.sum()) * 4)
    if not skeleton.any():
        return
    survey.progress(_("Tracing %(name)s") % {"name": sheet.source}, 0.2)
    thick = _thick(ink & ~marks, skeleton)
    lines = list(through_junctions(branches(skeleton & ~ndimage.binary_erosion(thick))))
    shapes = list(_solids(thick, colours))
    survey.budget.spend_on_drawing(sheet.source, len(lines) + len(shapes), 0)

    def placed(points: np.ndarray) -> np.ndarray:
        return (points * (1, -1) + (0.5, image.height - 0.5)) * pixel

    sheet.precision = pixel
    sheet.fills += [Fill(pen, shapely.transform(shape, placed)) for pen, shape in shapes]
    lengths: Counter[str] = Counter()
    for points, pen in zip(lines, _pens(lines, colours, darkness, marks), strict=True):
        sheet.strokes += [Stroke(pen, shapely.transform(each, placed)) for each in smoothed(points)]
        lengths[pen] += len(points) * (pen != "text")
    for pen, _length in lengths.most_common(1):
        sheet.strokes += [
            Stroke(pen, shapely.transform(cut, placed)) for cut in _cuts(ink & ~marks)
        ]


def _pixels(image: Image) -> np.ndarray:
    """Red, green and blue, as dark ink on light paper whichever way round the picture is."""
    values = np.asarray(image.convert("RGBA") if image.has_transparency_data else image)
    if values.shape[2] == 4:
        colours, cover = values[..., :3], values[..., 3:] / np.float32(255)
        shown = colours[values[..., 3] > 127]
        # Light lines on nothing were meant for a dark page.
        is_light = cover.mean() < 0.5 and len(shown) and shown.mean() > 200
        values = (colours * cover + (0 if is_light else 255) * (1 - cover)).astype(np.uint8)
    # Ink is what stands out from its surroundings, which skews the differences from them. The
    # commonest shade may be only the screen round a plan.
    grey = values @ np.ones(3, np.float32)
    differences = grey - ndimage.uniform_filter(grey, 5 * THICK_PIXELS)
    return 255 - values if np.vdot(differences**2, differences) > 0 else values


def _ink(colours: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Which pixels are ink, and how much darker each is than the paper round it."""
    red, green, blue = np.moveaxis(colours, 2, 0)
    grey = np.minimum(np.minimum(red, green), blue)
    window = max(round(WIDEST_INK * max(grey.shape)), 9)
    darkness = ndimage.grey_closing(grey, size=window) - grey
    # Most of a plan is paper, so the usual darkness is that of a scan's grain.
    faintest = max(FAINTEST, 2.5 * np.median(darkness[::4, ::4]))
    is_halo = darkness < ndimage.maximum_filter(darkness, 3) // 4
    is_black = np.maximum(np.maximum(red, green), blue) < min(
        BLACK, np.percentile(grey[::8, ::8], 95) / 2
    )
    # Of a dark area that is too wide for a wall, only the edge is a line.
    is_ground = ndimage.grey_opening(is_black, size=2 * window + 1)
    is_black &= ~is_ground
    is_edge = is_ground & ~ndimage.binary_erosion(is_ground, border_value=1)
    return (darkness > faintest) & ~is_halo | is_black | is_edge, darkness


def _lettering(ink: np.ndarray) -> np.ndarray:
    labels = ndimage.label(ink, np.ones((3, 3)))[0]
    spans = [(x.start, y.start, x.stop, y.stop) for y, x in ndimage.find_objects(labels)]
    corners = np.reshape(spans, (-1, 4))
    sizes = (corners[:, 2:] - corners[:, :2]).max(axis=1)
    is_letter = sizes < SMALL_LETTER * max(ink.shape)
    small = np.flatnonzero((sizes < LARGE_LETTER * max(ink.shape)) & (sizes > PINHOLE / 2))
    boxes = shapely.box(*corners[small].T)
    # Letters stand side by side, where the pieces of a wall lie end to end.
    reach = LETTER_GAP * (corners[small, 2:] - corners[small, :2])[:, ::-1]
    around = shapely.box(*(corners[small] + np.hstack([-reach, reach])).T)
    one, other = small[STRtree(boxes).query(around)]
    is_letter[one[(one != other) & (sizes[one] < 3 * sizes[other])]] = True
    return np.array([False, *is_letter])[labels]


def _pinholes(ink: np.ndarray) -> np.ndarray:
    labels = ndimage.label(~ink)[0]
    return (np.bincount(labels.ravel()) <= PINHOLE)[labels]


def _thick(ink: np.ndarray, skeleton: np.ndarray) -> np.ndarray:
    depths = ndimage.distance_transform_cdt(ink)[skeleton & ink]
    usual = 2 * np.percentile(depths, 20) - 1 if len(depths) else 1
    return ndimage.grey_opening(ink, size=max(round(THICK * usual), THICK_PIXELS) | 1)


def _solids(thick: np.ndarray, colours: np.ndarray) -> Iterator[tuple[str, Polygon]]:
    """Thick ink by its hue, so that furniture does not become part of the wall that it touches."""
    hues = np.full(thick.shape, -1, np.int8)
    hues[thick] = _hues(ndimage.uniform_filter(colours, (3, 3, 1))[thick])
    for at in np.unique(hues[thick]):
        yield from ((f"solid {_HUES[at]}", shape) for shape in _outlines(hues == at))


def _outlines(thick: np.ndarray) -> list[Polygon]:
    rings = [LineString(each[:, ::-1] - 1) for each in find_contours(np.pad(thick, 1), 0.5)]
    area = shapely.build_area(shapely.GeometryCollection(rings))
    return parts(shapely.simplify(area, 1), Polygon)


def _cuts(ink: np.ndarray) -> Iterator[LineString]:
    """Where the picture was cropped through the building, its edge closes the rooms it cuts."""
    (height, width), along = ink.shape, slice(None)
    for x, y in ((along, 0), (along, height - 1), (0, along), (width - 1, along)):
        inked = np.flatnonzero(ink[y, x])
        groups = np.split(inked, np.flatnonzero(np.diff(inked) > WIDEST_INK * max(ink.shape)) + 1)
        walls = [each for each in groups if len(each) and np.ptp(each) + 1 >= THINNEST_WALL]
        if len(walls) > 1:
            ends = walls[0][0], walls[-1][-1]
            yield LineString([(at, y) if x is along else (x, at) for at in ends])


def _pens(
    lines: list[np.ndarray], colours: np.ndarray, darkness: np.ndarray, marks: np.ndarray
) -> Iterator[str]:
    weights = ndimage.uniform_filter(darkness, 5)
    places = [tuple(points[:, ::-1].astype(int).T) for points in lines]
    own = [np.median(weights[place]) for place in places]
    usual = np.median(np.repeat(own, [len(points) for points in lines])) if lines else 0
    for place, weight in zip(places, own, strict=True):
        hue = _HUES[_hues(colours[place].mean(axis=0))]
        yield (
            "text" if marks[place][0] else f"{'faint' if weight < FAINT * usual else 'firm'} {hue}"
        )


def _hues(colours: np.ndarray) -> np.ndarray:
    """For each row of red, green and blue, its place in `_HUES`."""
    red, green, blue = colours.T.astype(np.float32)
    sixths = np.arctan2(np.sqrt(3) * (green - blue), 2 * red - green - blue) / (np.pi / 3)
    return np.where(np.ptp(colours, axis=-1) < 2 * FAINTEST, 6, np.round(sixths).astype(int) % 6)
