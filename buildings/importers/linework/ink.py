"""The straight segments of a sheet as arrays, so that a hundred thousand are handled at once."""

import re
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Self

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from buildings.importers.features import parts
from buildings.importers.kinds.vocabulary import kind_of, roles_of
from buildings.importers.linework.sheet import Fill, Sheet

#: Points taken along all the segments of a sheet, at most. It bounds time and memory.
MOST_SAMPLES = 1_200_000
#: The share of a sheet by which the short pieces of one line may miss each other.
SLIP = 0.0008
_PAINT = re.compile(r" ?(fill )?#[0-9a-f]{6}( \S+)?$")


@dataclass(frozen=True)
class Ink:
    """Segments from `start` to `end`. Those of one `chain` follow each other along a line."""

    start: np.ndarray
    end: np.ndarray
    chain: np.ndarray
    #: Positions in `pens`.
    pen: np.ndarray
    #: Positions in the sheet's symbols, or -1.
    symbol: np.ndarray
    dashed: np.ndarray
    pens: tuple[str, ...]

    def __len__(self) -> int:
        return len(self.pen)

    def __getitem__(self, which: np.ndarray) -> "Ink":
        columns = (self.start, self.end, self.chain, self.pen, self.symbol, self.dashed)
        start, end, chain, pen, symbol, dashed = (column[which] for column in columns)
        return Ink(start, end, chain, pen, symbol, dashed, self.pens)

    def scaled(self, factor: float) -> Self:
        return replace(self, start=self.start * factor, end=self.end * factor)

    @cached_property
    def length(self) -> np.ndarray:
        return norm(self.end - self.start)

    @cached_property
    def direction(self) -> np.ndarray:
        return (self.end - self.start) / np.maximum(self.length, 1e-300)[:, None]

    @cached_property
    def middle(self) -> np.ndarray:
        return (self.start + self.end) / 2

    @cached_property
    def lines(self) -> np.ndarray:
        return lines_between(self.start, self.end)

    @cached_property
    def index(self) -> shapely.STRtree:
        return shapely.STRtree(self.lines)

    @cached_property
    def extent(self) -> float:
        """The width or height of the bulk of it, whatever strays lie far off."""
        if not len(self):
            return 0.0
        low, high = np.quantile(np.vstack([self.start, self.end]), [0.02, 0.98], axis=0)
        return float((high - low).max())

    def drawn_by(self, pens: set[str] | frozenset[str]) -> np.ndarray:
        return np.array([pen in pens for pen in self.pens], bool)[self.pen]

    def samples(self, step: float) -> tuple[np.ndarray, np.ndarray]:
        """Points along each segment, its ends included, and the segment of each."""
        step = max(step, self.length.sum() / MOST_SAMPLES)
        counts = np.ceil(self.length / step).astype(int) + 1
        owner, rank = spread(counts)
        share = rank / np.maximum(counts - 1, 1)[owner]
        return self.start[owner] + (self.end - self.start)[owner] * share[:, None], owner

    def chopped(self, longest: float) -> tuple["Ink", np.ndarray]:
        """The same lines in pieces no longer than this, and the segment of each."""
        longest = max(longest, 4 * self.length.sum() / MOST_SAMPLES)
        counts = np.maximum(np.ceil(self.length / longest).astype(int), 1)
        owner, rank = spread(counts)
        step = ((self.end - self.start) / counts[:, None])[owner]
        start = self.start[owner] + step * rank[:, None]
        return replace(self[owner], start=start, end=start + step), owner

    def figures(self, reach: float, within: np.ndarray) -> np.ndarray:
        """Number the sets of segments that touch and have the same value in `within`."""
        if not len(self):
            return np.zeros(0, int)
        points, owner = self.samples(2 * reach)
        points = (points - points.min(axis=0)) / (3 * reach)
        firsts, seconds = [], []
        # Two points that are close share a cell in at least one of three staggered grids.
        for shift in (0, 1 / 3, 2 / 3):
            x, y = (points + shift).astype(np.int64).T
            key = (x * 2_654_435_761 + y) * 1_000_003 + within[owner]
            order = np.argsort(key, kind="stable")
            shared = key[order][1:] == key[order][:-1]
            firsts.append(owner[order][1:][shared])
            seconds.append(owner[order][:-1][shared])
        return components(len(self), np.concatenate(firsts), np.concatenate(seconds))

    def joined(self) -> np.ndarray:
        """As few lines as draw the same."""
        if not len(self):
            return np.empty(0, object)
        return shapely.get_parts(shapely.line_merge(shapely.multilinestrings(self.lines)))


def ink_of(sheet: Sheet) -> Ink:
    """Take the strokes and the edges of the fills, each once, joined end to end where they meet."""
    drawn = [(s.line, (s.pen, s.symbol, s.dashed)) for s in sheet.strokes]
    for fill in whole_fills(sheet.fills):
        style = (fill.pen, fill.symbol, False)
        drawn += [(ring, style) for ring in shapely.get_rings(fill.shape)]
    styles: dict[tuple[str, int | None, bool], int] = {}
    style_of = np.array([styles.setdefault(style, len(styles)) for _, style in drawn], int)
    lines, style_of = _chains(np.array([line for line, _ in drawn], object), style_of)
    points, chain = shapely.get_coordinates(lines, return_index=True)
    at = np.flatnonzero((chain[1:] == chain[:-1]) & (points[1:] != points[:-1]).any(axis=1))
    pens = {pen: number for number, pen in enumerate(dict.fromkeys(pen for pen, _, _ in styles))}
    table = [(pens[pen], -1 if part is None else part, dash) for pen, part, dash in styles]
    pen, symbol, dashed = np.array(table, int).reshape(-1, 3)[style_of[chain[at]]].T
    return Ink(points[at], points[at + 1], chain[at], pen, symbol, dashed > 0, tuple(pens))


def _chains(lines: np.ndarray, style: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    if not len(lines):
        return lines, style
    keys = zip(shapely.to_wkb(shapely.normalize(lines)).tolist(), style.tolist(), strict=True)
    once = np.array(list({key: at for at, key in enumerate(keys)}.values()))
    once = once[np.argsort(style[once], kind="stable")]
    snapped = _snapped(lines[once], style[once])
    merged = shapely.line_merge(shapely.multilinestrings(snapped, indices=style[once]))
    chains, style = shapely.get_parts(merged, return_index=True)
    return shapely.simplify(chains, shapely.length(chains) * 1e-6, preserve_topology=False), style


def _snapped(lines: np.ndarray, style: np.ndarray) -> np.ndarray:
    """Close the slips between the pieces of a curve that was plotted as separate lines."""
    points, line = shapely.get_coordinates(lines, return_index=True)
    first = np.flatnonzero(np.diff(line, prepend=-1))
    ends = np.r_[first, np.r_[first[1:], len(line)] - 1]
    extent = np.ptp(np.quantile(points, [0.02, 0.98], axis=0), axis=0).max()
    places = np.column_stack([points[ends], style[line[ends]] * extent])
    gap, found = KDTree(places).query(places, 2)
    own, gap, other = np.arange(len(ends)), gap[:, 1], found[:, 1]
    length = shapely.length(lines)[line[ends]]
    slips = (other[other] == own) & (own < other) & (gap > 0) & (gap < extent * SLIP)
    slips &= (gap < np.minimum(length, length[other]) / 3) & (
        np.maximum(length, length[other]) < 12 * extent * SLIP
    )
    points[ends[other[slips]]] = points[ends[slips]]
    return shapely.linestrings(points, indices=line)


def whole_fills(fills: list[Fill]) -> list[Fill]:
    """Put together again the areas that a plotter has cut into triangles."""
    corners = shapely.get_num_coordinates([fill.shape for fill in fills])
    whole = [fill for fill, count in zip(fills, corners, strict=True) if count > 4]
    triangles: dict[tuple[str, int | None], list[shapely.Polygon]] = {}
    for fill, count in zip(fills, corners, strict=True):
        if count <= 4 and fill.shape.area:
            triangles.setdefault((fill.pen, fill.symbol), []).append(fill.shape)
    for (pen, symbol), shapes in triangles.items():
        whole += [Fill(pen, e, symbol) for e in parts(shapely.union_all(shapes), shapely.Polygon)]
    return whole


def layer_of(pen: str) -> str:
    """The part of a pen's name that a person chose: without its colour and width."""
    return _PAINT.sub("", pen)


@lru_cache(maxsize=4096)
def named_for(pen: str) -> frozenset[str]:
    """What the name of a pen or a symbol suggests: its roles, and a kind of space."""
    roles = roles_of(layer_of(pen)) | {kind_of(layer_of(pen))} - {""}
    return roles - {"clutter"} if "window" in roles else roles


def norm(vectors: np.ndarray) -> np.ndarray:
    return np.hypot(vectors[..., 0], vectors[..., 1])


def cross(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return first[..., 0] * second[..., 1] - first[..., 1] * second[..., 0]


def dot(first: np.ndarray, second: np.ndarray) -> np.ndarray:
    return (first * second).sum(axis=-1)


def left_of(vectors: np.ndarray) -> np.ndarray:
    return vectors[..., ::-1] * (-1, 1)


def lines_between(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    return shapely.linestrings(np.stack([start, end], axis=1).reshape(-1, 2, 2))


def spread(counts: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """For counts 2 and 3, give the owners 0 0 1 1 1 and the ranks 0 1 0 1 2."""
    owner = np.repeat(np.arange(len(counts)), counts)
    return owner, np.arange(len(owner)) - (np.cumsum(counts) - counts)[owner]


def components(count: int, first: np.ndarray, second: np.ndarray) -> np.ndarray:
    """Number the groups into which these links join so many things."""
    links = coo_array((np.ones(len(first), bool), (first, second)), shape=(count, count))
    return connected_components(links, directed=False)[1]


def hulls(ink: Ink, group: np.ndarray) -> np.ndarray:
    """The convex hull of each group of segments. Groups are numbered from 0 without a gap."""
    if not len(ink):
        return np.empty(0, object)
    order = np.argsort(group, kind="stable")
    points = np.stack([ink.start[order], ink.end[order]], axis=1).reshape(-1, 2)
    return shapely.convex_hull(shapely.linestrings(points, indices=np.repeat(group[order], 2)))


def sides(shapes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The width and the length of the tightest rectangle around each shape."""
    boxes = shapely.oriented_envelope(shapes)
    area = shapely.area(boxes)
    half = np.where(area > 0, shapely.length(boxes) / 2, shapely.length(boxes))
    excess = np.sqrt(np.maximum(half**2 - 4 * area, 0))
    return (half - excess) / 2, (half + excess) / 2
