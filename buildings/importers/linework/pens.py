"""Find the pens that draw walls, by trying them on a coarse picture of the sheet.

Each line is thickened until doorways close. The right pens then enclose many rooms, with one
number in each, for little ink. Furniture, hatching and leaders cost ink and enclose nothing.
"""

from collections.abc import Callable, Iterable
from functools import cache

import numpy as np
from scipy import ndimage

from buildings.importers.linework.captions import FEWEST_NUMBERS
from buildings.importers.linework.ink import Ink

#: Metres: the side of a pixel, and the width to which a line is thickened.
PIXEL, THICKENED = 0.15, 1.05
#: Pixels in the picture. A larger sheet gets larger pixels.
MOST_PIXELS = 700_000
#: The pens with most ink are tried one by one, and the rest together.
MOST_TRIED = 24
#: Metres of ink that a room is worth for each metre of its side: with a number of its own, on a
#: sheet that has none, and without one on a sheet that has.
NUMBERED, PLAIN, UNNUMBERED = 8.0, 4.5, 2.5
#: Metres. A room is worth no more for being wider, or a frame would outweigh the walls.
WIDEST_ROOM = 25.0
#: Square metres that thickened lines leave free in the smallest room that counts.
SMALLEST_CORE = 1.2
#: Metres of ink that a pen must be worth, so that one that changes nothing is left out.
WORTHWHILE = 2.0
#: The share of its own ink and of the walls by which a pen that draws them again overlaps them.
REPEATED = 0.4
#: The pen with most double lines draws walls if the rooms are worth this much more with it.
MUCH_BETTER = 1.3
#: Metres. Double lines this long that lie outdoors are part of an outer wall.
FACADE = 1.0


class _Picture:
    """A grid over some ink, from which wide empty bands are cut out."""

    def __init__(self, ink: Ink) -> None:
        points = ink.samples(1.0)[0]
        self.marks = [np.unique(np.round(axis)) for axis in points.T]
        self.places = [
            np.cumsum(np.minimum(np.diff(marks, prepend=marks[0]), 8)) + 3 for marks in self.marks
        ]
        size = np.array([places[-1] + 3 for places in self.places])
        self.pixel = max(PIXEL, float(np.sqrt(size.prod() / MOST_PIXELS)))
        self.shape = tuple((size / self.pixel).astype(int) + 1)

    def cells(self, points: np.ndarray) -> tuple[np.ndarray, ...]:
        return tuple(
            (
                np.interp(axis, np.r_[m[0] - 2, m, m[-1] + 2], np.r_[1, p, p[-1] + 2]) / self.pixel
            ).astype(int)
            for axis, m, p in zip(points.T, self.marks, self.places, strict=True)
        )

    def thickened(self, points: np.ndarray, width: float = THICKENED) -> np.ndarray:
        drawn = np.zeros(self.shape, bool)
        drawn[self.cells(points)] = True
        return ndimage.maximum_filter(drawn, max(round(width / self.pixel), 2))


def wall_pens(
    ink: Ink,
    paired: np.ndarray,
    doors: np.ndarray,
    numbers: np.ndarray,
    leaning: dict[int, float],
    certain: set[int],
    *,
    has_outlines: bool,
) -> set[int]:
    """Choose among the pens of `ink`, beside those that are `certain`.

    `doors` are points along the shut doors, and `numbers` the places of the room numbers.
    `leaning` is what a pen's name adds to the cost of its ink, from -1 for a wall upwards.
    """
    if not len(ink):
        return set()
    picture = _Picture(ink)
    lengths = np.bincount(ink.pen, ink.length, len(ink.pens))
    ranked = [
        int(p) for p in np.argsort(-lengths, kind="stable") if lengths[p] and p not in certain
    ]
    groups = [[pen] for pen in ranked[:MOST_TRIED]]
    for lean in sorted({leaning.get(pen, 0) for pen in ranked[MOST_TRIED:]}):
        groups.append([pen for pen in ranked[MOST_TRIED:] if leaning.get(pen, 0) == lean])
    points, owner = ink.samples(picture.pixel * 2)
    drawn = [picture.thickened(points[np.isin(ink.pen[owner], group)]) for group in groups]
    base = picture.thickened(np.vstack([doors, points[np.isin(ink.pen[owner], list(certain))]]))
    extra = [
        WORTHWHILE
        + leaning.get(group[0], 0) * (mask.sum() * picture.pixel**2 / THICKENED + WORTHWHILE)
        for group, mask in zip(groups, drawn, strict=True)
    ]
    worth = _valuer(picture, numbers)

    def solid_of(chosen: frozenset[int]) -> np.ndarray:
        return np.logical_or.reduce([base, *(drawn[at] for at in chosen)])

    @cache
    def score(chosen: frozenset[int]) -> float:
        solid = solid_of(chosen)
        cost = solid.sum() * picture.pixel**2 / THICKENED + sum(extra[at] for at in chosen)
        return worth(solid) - cost

    doubled = np.bincount(ink.pen, ink.length * paired, len(ink.pens))
    likely = [
        at
        for at, group in enumerate(groups)
        if leaning.get(group[0], 0) < 0 or doubled[group].sum() > lengths[group].sum() / 2
    ]
    peaks = [_climb(start, len(groups), score) for start in (likely, range(len(groups)))]
    # Where all walls cost more than they bring in, a choice that encloses nothing is no answer.
    best = max(peaks, key=lambda e: (has_outlines or worth(solid_of(e)) > 0, score(e)))
    # Large rooms and a legend can cost the walls' own pen more than they bring in.
    main = max(
        range(len(groups)),
        key=lambda at: doubled[groups[at]].sum() * (leaning.get(groups[at][0], 0) <= 0),
        default=None,
    )
    if (
        main is not None
        and not (certain or has_outlines)
        and worth(solid_of(best | {main}))
        > MUCH_BETTER * (worth(solid_of(best)) + PLAIN * WIDEST_ROOM / 2)
    ):
        best |= {main}
    chosen = certain | {pen for at in best for pen in groups[at]}
    if not (certain or has_outlines):
        # A facade encloses nothing, and so earns nothing, where the plan is open at another place.
        area = ndimage.label(~solid_of(best))[0]
        is_outer = paired & (ink.length > FACADE) & (area[picture.cells(ink.middle)] == area[0, 0])
        outer = np.bincount(ink.pen, ink.length * is_outer, len(ink.pens))
        chosen |= {
            e
            for e in ranked
            if outer[e] > max(lengths[e] / 3, WIDEST_ROOM) and leaning.get(e, 0) <= 0
        }
    # The outlines of filled walls add no room, but their pen draws railings and glass as well.
    is_chosen = np.isin(ink.pen[owner], list(chosen))
    along = picture.thickened(points[is_chosen], 3 * picture.pixel)[picture.cells(points)]
    share = np.bincount(owner, along) / np.bincount(owner)
    repeated = np.bincount(ink.pen, ink.length * share * paired, len(ink.pens))
    enough = (
        np.maximum(lengths[list(chosen)].max(initial=np.inf if not chosen else 0), lengths)
        * REPEATED
    )
    return chosen | {
        pen for pen in ranked if repeated[pen] > enough[pen] and leaning.get(pen, 0) <= 0
    }


def _climb(
    start: Iterable[int], count: int, score: Callable[[frozenset[int]], float]
) -> frozenset[int]:
    """Add or drop one pen at a time, the best change first, for as long as that helps."""
    chosen = frozenset(start)
    while True:
        gains = {at: score(chosen ^ {at}) - score(chosen) for at in range(count)}
        helpful = sorted((at for at in gains if gains[at] > 0), key=lambda at: -gains[at])
        if not helpful:
            return chosen
        for at in helpful:
            chosen = max(chosen, chosen ^ {at}, key=score)


def _valuer(picture: _Picture, numbers: np.ndarray) -> Callable[[np.ndarray], float]:
    """Give a function from thickened lines to what the rooms between them are worth."""
    # A number near a wall is under the thickened line, so its room is looked for around it.
    steps = np.array([(0, 0), (1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)])
    around = picture.cells(
        (numbers[:, None] + np.vstack([0.3 * steps, 0.6 * steps])).reshape(-1, 2)
    )

    def worth(solid: np.ndarray) -> float:
        room, count = ndimage.label(~solid)
        area = np.bincount(room.ravel(), minlength=count + 1) * picture.pixel**2
        area[[0, room[0, 0]]] = 0
        side = np.minimum(np.sqrt(area) + THICKENED, WIDEST_ROOM)
        plain = side * (area > SMALLEST_CORE)
        if len(numbers) < FEWEST_NUMBERS:
            return float(PLAIN * plain.sum())
        found = room[around].reshape(len(numbers), -1)
        home = found[np.arange(len(numbers)), (found > 0).argmax(axis=1)]
        held = np.bincount(home, minlength=count + 1) * (area > 0)
        # Where few rooms have a number, its lack says little.
        share = min(2 * len(numbers) / max((plain > 0).sum(), 1), 1)
        bare = PLAIN + share * (UNNUMBERED - PLAIN)
        return float(
            np.where(held == 1, NUMBERED * (side + 1), np.where(held, PLAIN, bare) * plain).sum()
        )

    return worth
