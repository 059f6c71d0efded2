"""Tell by its shape what cannot be wall, whichever pen draws it. Lengths are metres."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from buildings.importers.linework.ink import Ink, cross, hulls, sides
from buildings.importers.linework.parallels import WALL_THICKNESS, Pairing, pair_up

#: Lines that come this close to each other are parts of one figure.
TOUCHING = 0.02
#: A figure that is longer than this is taken for part of the building.
LONGEST_FURNITURE = 3.6
#: Across a column, at least and at most.
COLUMN = (0.18, 1.25)
#: The height of letters on a small-scale plan.
LARGEST_LETTER = 0.9
#: Between the faces of a partition. A desk or a cupboard is deeper.
PARTITION = 0.42
#: A line this long that runs through walls is a grid line, a section mark or a dimension.
SHORTEST_AXIS = 2.5
#: Shorter segments are the chords of a curve.
CHORD = 0.2
#: The share of a pier's lines that bound its body, at least. A door's leaf sticks out.
FACES = 0.85


@dataclass(frozen=True)
class Sorting:
    """Selections of the segments of some ink."""

    #: What may be wall, and of that what has a second face.
    solid: np.ndarray
    paired: np.ndarray
    #: What was set aside only for being a small figure of its own: furniture, or a pier.
    loose: np.ndarray


def sort_ink(ink: Ink, is_wall: np.ndarray) -> Sorting:
    """Set aside furniture, lettering, hatching and axes. `is_wall` selects pens named for walls."""
    figure = ink.figures(TOUCHING, ink.pen)
    count = figure.max(initial=-1) + 1
    shapes = hulls(ink, figure)
    width, length = sides(shapes)
    total = np.bincount(figure, ink.length, count)
    fine = np.bincount(figure, ink.length * (ink.length < 0.12), count) / np.maximum(total, 1e-9)
    is_plain = total < 1.12 * shapely.length(shapes)
    is_ornate = (fine > 0.45) & (length < LONGEST_FURNITURE) & (np.bincount(figure) > 12)
    is_speck = length < COLUMN[0]
    chain = np.unique(ink.chain, return_inverse=True)[1]
    is_curly = (np.bincount(chain) > 9) & (sides(hulls(ink, chain))[1] < COLUMN[1])
    is_box = is_plain & (total > 0.9 * shapely.length(shapes)) & (width > 0.06)
    is_mark = _marks(ink, shapes, length, is_box)
    is_trifle = (is_ornate | is_speck | is_mark)[figure] | is_curly[chain]
    rest = np.flatnonzero((is_wall | ~is_trifle) & ~ink.dashed)
    own = ink[rest]
    pairing = pair_up(own)
    near = pairing.pieces.length * (pairing.gap <= PARTITION)
    doubled = np.bincount(figure[rest][pairing.owner], near, count) / np.maximum(total, 1e-9)
    is_piece = (width <= PARTITION) | (doubled > 0.6) | (total < 0.8 * shapely.length(shapes))
    is_loose = (length < LONGEST_FURNITURE) & ~is_piece
    loose = np.flatnonzero(is_loose & ~is_ornate & (length > COLUMN[1]))
    is_loose[loose] = _rim_drawn(ink, shapes[loose]) > 0.72
    solid, paired = np.zeros((2, len(ink)), bool)
    solid[rest] = (pairing.ruled < 0.6) & ~_axes(own, pairing)
    apart = solid & is_loose[figure] & ~is_wall
    solid &= ~apart
    paired[rest] = pairing.paired > 0.5
    return Sorting(solid, solid & paired, apart)


def find_piers(loose: Ink, walls: Ink) -> np.ndarray:
    """Select the figures that touch a wall, and are straight-sided and closed as no door is."""
    figure = loose.figures(TOUCHING, loose.pen)
    found = np.zeros(len(loose), bool)
    for each in np.unique(figure[walls.index.query(loose.lines, "dwithin", 2 * TOUCHING)[0]]):
        own = loose[figure == each]
        drawn = shapely.buffer(shapely.multilinestrings(own.lines), TOUCHING, quad_segs=1)
        filled = shapely.polygons(shapely.get_exterior_ring(shapely.get_parts(drawn)))
        core = shapely.union_all(shapely.buffer(filled, -COLUMN[0] / 2))
        is_face = shapely.dwithin(core, shapely.points(own.middle), COLUMN[0])
        is_curved = own.length[own.length < CHORD].sum() > own.length.sum() / 3
        found[figure == each] = (
            not is_curved and own.length[is_face].sum() > FACES * own.length.sum()
        )
    return found


def _rim_drawn(ink: Ink, shapes: np.ndarray) -> np.ndarray:
    """The share of each hull that is drawn: all of a desk's, and part of a glass corner's."""
    shares = np.linspace(0, 1, 24, endpoint=False)
    points = shapely.line_interpolate_point(
        shapely.boundary(shapes)[:, None], shares, normalized=True
    )
    drawn = np.unique(ink.index.query(points.ravel(), "dwithin", 0.1)[0])
    return np.bincount(drawn // len(shares), minlength=len(shapes)) / len(shares)


def _marks(ink: Ink, shapes: np.ndarray, length: np.ndarray, is_box: np.ndarray) -> np.ndarray:
    """Select the small figures that stand free: letters, arrows, dashes. A lone box is a pier."""
    small = np.flatnonzero(length < LARGEST_LETTER)
    long = ink[ink.length >= LARGEST_LETTER].index
    small = np.delete(small, long.query(shapes[small], "dwithin", 2 * TOUCHING)[0])
    places = shapely.get_coordinates(shapely.centroid(shapes[small]))
    gaps = KDTree(places).query(places, 4)[0][:, 1:]
    in_row = ((gaps > 0.3 * length[small, None]) & (gaps < 1.2 * length[small, None])).any(axis=1)
    return np.isin(np.arange(len(shapes)), small[in_row | ~is_box[small]])


def _axes(ink: Ink, pairing: Pairing) -> np.ndarray:
    """Select the single lines that go in at one face of a wall and out at the other, twice."""
    single = (pairing.gap > WALL_THICKNESS[1]) & (ink.length[pairing.owner] > SHORTEST_AXIS)
    lines = np.unique(pairing.owner[single])
    lines = lines[pairing.paired[lines] < 0.85]
    is_face = (pairing.gap <= WALL_THICKNESS[1]) & (ink.length[pairing.owner] > 0.6)
    line, piece = pairing.pieces[is_face].index.query(ink.lines[lines], "intersects")
    line, face = lines[line], pairing.owner[is_face][piece]
    sine = cross(ink.direction[line], ink.direction[face])
    line, face, sine = (each[np.abs(sine) > 0.3] for each in (line, face, sine))
    at, there = (
        cross(ink.start[face] - ink.start[line], ink.direction[e]) / sine for e in (face, line)
    )
    inner = (
        (at > 0.5)
        & (at < ink.length[line] - 0.5)
        & (there > 0.1)
        & (there < ink.length[face] - 0.1)
    )
    order = np.lexsort((at[inner], line[inner]))
    line, at = line[inner][order], at[inner][order]
    step = np.diff(at)
    through = (line[1:] == line[:-1]) & (step > WALL_THICKNESS[0]) & (step < WALL_THICKNESS[1])
    walls = np.unique(np.column_stack([line[1:], at[1:] // 1.5])[through], axis=0)
    return np.bincount(walls[:, 0].astype(int), minlength=len(ink)) >= 2
