"""Sort a sheet's ink into doors, stairs, walls and the rest. Lengths are metres."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from shapely import Polygon, STRtree

from buildings.floorplan import Kind
from buildings.importers.linework.clutter import (
    COLUMN,
    LONGEST_FURNITURE,
    PARTITION,
    Sorting,
    find_piers,
    sort_ink,
)
from buildings.importers.linework.ink import Ink, cross, hulls, named_for, sides
from buildings.importers.linework.outlines import Outline
from buildings.importers.linework.parallels import PARALLEL, find_crosses
from buildings.importers.linework.pens import wall_pens
from buildings.importers.linework.sheet import Sheet
from buildings.importers.linework.study import Study
from buildings.importers.linework.swings import Swings, find_swings

#: From one tread to the next, and along a tread.
GOING, TREAD = (0.19, 0.42), (0.65, 6.0)
#: Of the diagonal of the smallest lift.
SHORTEST_CROSS = 1.3
#: Across a revolving door. A block named for doors that is larger holds a whole floor.
LARGEST_SYMBOL = 4.5
#: Between two columns, at least.
BAY = 2.0
_NO_WALLS = {"void", "clutter", "note", "path", "outline", Kind.STAIRS, Kind.LIFT}


@dataclass(frozen=True)
class Declared:
    """The pens of which the user has said what they draw."""

    walls: frozenset[str] = frozenset()
    doors: frozenset[str] = frozenset()
    nothing: frozenset[str] = frozenset()
    #: Only these draw rooms, by their outlines or as walls.
    layers: tuple[str, ...] = ()


class Roles:
    """Selections of the segments of a sheet's ink, each worked out when it is first asked for."""

    def __init__(self, study: Study, scale: float, declared: Declared) -> None:
        self.study, self.scale, self.declared = study, scale, declared
        self.sheet: Sheet = study.sheet
        self.ink: Ink = study.ink.scaled(scale)

    @cached_property
    def _symbol_sizes(self) -> np.ndarray:
        symbols, ink = self.sheet.symbols, self.ink
        low, high = np.full((len(symbols) + 1, 2), np.inf), np.full((len(symbols) + 1, 2), -np.inf)
        np.minimum.at(low, ink.symbol, np.minimum(ink.start, ink.end))
        np.maximum.at(high, ink.symbol, np.maximum(ink.start, ink.end))
        for at in reversed(range(len(symbols))):
            if (parent := symbols[at].parent) is not None:
                low[parent] = np.minimum(low[parent], low[at])
                high[parent] = np.maximum(high[parent], high[at])
        return (high - low).max(axis=1)

    def outermost(self, largest: float) -> np.ndarray:
        """For each symbol, the outermost one around it that is no larger than this, or -1."""
        is_small = self._symbol_sizes <= largest
        outer = np.full(len(is_small), -1)
        for at, symbol in enumerate(self.sheet.symbols):
            if is_small[at]:
                is_part = symbol.parent is not None and is_small[symbol.parent]
                outer[at] = outer[symbol.parent] if is_part else at
        return outer

    @cached_property
    def symbol(self) -> np.ndarray:
        """For each segment, the outermost symbol that it is in and that is no whole room, or -1."""
        return self.outermost(LARGEST_SYMBOL)[self.ink.symbol]

    def pens_named(self, *roles: str) -> np.ndarray:
        return self.ink.drawn_by({pen for pen in self.ink.pens if named_for(pen) & set(roles)})

    def named(self, *roles: str) -> np.ndarray:
        """Select by the names of symbols or, where those say nothing, of pens."""
        names = [named_for(each.name) or named_for(each.pen) for each in self.sheet.symbols]
        says = np.array([*map(bool, names), False])[self.symbol]
        fits = np.array([*(bool(each & set(roles)) for each in names), False])[self.symbol]
        return np.where(says, fits, self.pens_named(*roles))

    @cached_property
    def is_door(self) -> np.ndarray:
        named = self.named("door", "entrance") & ~self.pens_named("note", "room", "wall")
        return named | self.ink.drawn_by(self.declared.doors)

    @cached_property
    def swings(self) -> Swings:
        is_furniture = self.named("clutter", "room", Kind.STAIRS) & ~self.is_door
        is_built = ~self.named("clutter", "path") & ~self.ink.dashed
        return find_swings(
            self.ink, self.study.arcs, self.scale, self.is_door, ~is_furniture, is_built
        )

    @cached_property
    def flights(self) -> list[tuple[Polygon, np.ndarray]]:
        """The area and the treads of each flight of stairs."""
        is_other = self.named("clutter", "note", "window", "door")
        return [
            (shapely.transform(each.shape, lambda xy: xy * self.scale), each.treads)
            for each in self.study.flights
            if GOING[0] <= each.going * self.scale <= GOING[1]
            and TREAD[0] <= np.median(self.ink.length[each.treads]) <= TREAD[1]
            and is_other[each.treads].mean() < 0.5
        ]

    @cached_property
    def _crosses(self) -> tuple[np.ndarray, np.ndarray]:
        return find_crosses(self.ink, SHORTEST_CROSS)

    @property
    def crosses(self) -> np.ndarray:
        return self._crosses[0]

    @cached_property
    def _barred(self) -> np.ndarray:
        """What is no wall, for its name or for being part of a door, of stairs or of a cross."""
        ink, declared = self.ink, self.declared
        barred = self.named(*_NO_WALLS) & ~self.named("wall", "window")
        barred |= self._is_furniture_symbol()
        barred &= ~ink.drawn_by(declared.walls | set(declared.layers))
        barred |= self.swings.drawn | ink.drawn_by(declared.doors)
        barred[self._crosses[1]] = True
        is_wall = self.pens_named("wall")
        for shape, treads in self.flights:
            inside = ink.index.query(shape.buffer(-0.1), "intersects")
            near = ink.index.query(shape.buffer(GOING[1]), "contains")
            is_tread = np.abs(cross(ink.direction[near], ink.direction[treads[0]])) < PARALLEL
            is_tread &= np.abs(ink.length[near] / np.median(ink.length[treads]) - 1) < 0.1
            # The first and the last tread often run on across the next flight.
            edge = ink.index.query(shape, "dwithin", 0.03)
            edge = edge[np.abs(cross(ink.direction[edge], ink.direction[treads[0]])) < PARALLEL]
            edge = edge[ink.length[edge] < 2.5 * np.median(ink.length[treads])]
            steps = np.r_[inside[ink.length[inside] < shape.length / 2], near[is_tread], edge]
            barred[steps[~is_wall[steps]]] = barred[treads] = True
        return barred

    def _is_furniture_symbol(self) -> np.ndarray:
        inside = np.flatnonzero((self.symbol >= 0) & ~self.named("wall", "window"))
        symbol = np.unique(self.symbol[inside], return_inverse=True)[1]
        width, length = sides(hulls(self.ink[inside], symbol))
        found = np.zeros(len(self.ink), bool)
        found[inside] = ((width > 1.5 * PARTITION) & (length < LONGEST_FURNITURE))[symbol]
        return found

    @cached_property
    def _sorting(self) -> Sorting:
        is_wall = self.pens_named("wall") | self.ink.drawn_by(self.declared.walls)
        return sort_ink(self.ink[~self._barred], is_wall[~self._barred])

    def _spread(self, selection: np.ndarray) -> np.ndarray:
        whole = np.zeros(len(self.ink), bool)
        whole[~self._barred] = selection
        return whole

    @cached_property
    def solid(self) -> np.ndarray:
        """What may be wall, by its shape."""
        return self._spread(self._sorting.solid) | (
            self.ink.drawn_by(self.declared.walls) & ~self._barred
        )

    @cached_property
    def paired(self) -> np.ndarray:
        return self._spread(self._sorting.paired)

    def walls(self, outlines: Sequence[Outline], numbers: np.ndarray) -> np.ndarray:
        """Choose the pens that draw walls, beside these outlines of rooms, and add the columns."""
        ink, declared = self.ink, self.declared
        usable = self.solid & ~self._on(outlines)
        if declared.layers and not outlines:
            return usable & ink.drawn_by(declared.walls | set(declared.layers))
        is_named = self.pens_named("wall", "window")
        pens = {at: ink.pens[at] for at in np.unique(ink.pen[usable]).tolist()}
        leaning = {
            at: -0.9 if named_for(pen) & {"wall", "window"} else float(pen in self.sheet.hidden)
            for at, pen in pens.items()
        }
        certain = {
            at
            for at, pen in pens.items()
            if pen in declared.walls
            or (leaning[at] < 0 and "door" not in named_for(pen) and pen not in self.sheet.hidden)
        }
        doors = shapely.get_coordinates(shapely.segmentize(self.swings.shut, 0.3))
        chosen = wall_pens(
            ink[usable],
            self.paired[usable],
            doors,
            numbers,
            leaning,
            certain,
            has_outlines=bool(outlines),
        )
        walls = usable & np.isin(ink.pen, list(chosen))
        if not walls.any():
            return usable & (is_named if outlines else True)
        walls |= self.piers(walls) & ~self._on(outlines)
        return walls | self._columns(walls)

    def piers(self, walls: np.ndarray) -> np.ndarray:
        """Select the loose figures of the walls' pens that a wall of another pen runs into."""
        ink, built = self.ink, self.ink[walls & self.solid]
        at = np.flatnonzero(self._spread(self._sorting.loose) & np.isin(ink.pen, built.pen))
        return np.isin(np.arange(len(ink)), at[find_piers(ink[at], built)])

    def _on(self, outlines: Sequence[Outline]) -> np.ndarray:
        """Select the outlines of the rooms, and the pens that only colour those again."""
        ink = self.ink
        if not outlines:
            return np.zeros(len(ink), bool)
        edges = STRtree([each.shape.boundary for each in outlines])
        at = np.flatnonzero(self.solid)
        on = np.isin(
            np.arange(len(ink)), at[edges.query(shapely.points(ink.middle[at]), "dwithin", 0.01)[0]]
        )
        is_copy = np.bincount(ink.pen, ink.length * on) > 0.9 * np.bincount(
            ink.pen, ink.length * self.solid
        )
        is_copy = is_copy[ink.pen] & ~self.pens_named("wall")
        return (
            self.pens_named("room") | is_copy | (on & ink.drawn_by({each.pen for each in outlines}))
        )

    def _columns(self, walls: np.ndarray) -> np.ndarray:
        """Select the columns: those that walls run into, and those that stand far apart."""
        ink = self.ink
        free = np.flatnonzero(
            ~walls & ~self.swings.drawn & ~self.is_door & ~ink.dashed & ~self.named("note")
        )
        first, chain = np.unique(ink.chain[free], return_index=True, return_inverse=True)[1:]
        shapes, pen = hulls(ink[free], chain), ink.pen[free[first]]
        width, length = sides(shapes)
        total = np.bincount(chain, ink.length[free])
        likely = (width > COLUMN[0]) & (length < COLUMN[1]) & (length < 2.2 * width)
        at = np.flatnonzero(likely & (np.abs(total - shapely.length(shapes)) < 0.03 * total))
        texts = np.reshape([each.centre for each in self.sheet.texts], (-1, 2)) * self.scale
        at = np.delete(at, STRtree(shapely.points(texts)).query(shapes[at], "contains")[0])
        long = ink[walls & (ink.length > COLUMN[0])]
        stubs = STRtree(shapely.points(np.vstack([long.start, long.end])))
        is_met = np.bincount(stubs.query(shapes[at], "dwithin", 0.05)[0], minlength=len(at)) >= 2
        is_own = np.bincount(pen[at], total[at], len(ink.pens)) > 0.4 * np.bincount(
            ink.pen, ink.length, len(ink.pens)
        )
        is_own[ink.pen[walls]] = True
        around = STRtree(shapes[likely]).query(shapes[at], "dwithin", BAY)
        around = around[:, pen[at][around[0]] == pen[likely][around[1]]]
        others = around[0][~shapely.intersects(shapes[at][around[0]], shapes[likely][around[1]])]
        is_free = (
            is_own[pen[at]] & ~np.isin(np.arange(len(at)), others) & (length[at] < 1.15 * width[at])
        )
        found = np.zeros(len(ink), bool)
        # A chair or a table has other furniture around it.
        shape, line = ink.index.query(shapes[at], "dwithin", 0.6)
        is_other = (ink.length[line] > 0.5) & (ink.pen[line] == pen[at][shape])
        is_free[shape[is_other & ~shapely.dwithin(ink.lines[line], shapes[at][shape], 0.01)]] = (
            False
        )
        found[free] = np.isin(chain, at[is_met | is_free])
        return found

    def main_walls(self, walls: np.ndarray) -> np.ndarray:
        """Of the walls, select those that are named so, unless they are few."""
        named = walls & (self.pens_named("wall") | self.ink.drawn_by(self.declared.walls))
        return named if self.ink.length[named].sum() > 0.3 * self.ink.length[walls].sum() else walls

    def infill(self, walls: np.ndarray) -> np.ndarray:
        """Select what may stand in the gap of a wall: a window, a sliding door, a threshold."""
        ink = self.ink
        passing = self.named("note", "path", "room", "outline", "clutter", *Kind) | ink.dashed
        return ~walls & ~passing & ~self.swings.drawn & (ink.length < 3 * LARGEST_SYMBOL)
