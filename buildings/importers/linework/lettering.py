"""Read room numbers that a plotter, a designer or a scanner has turned into lines.

Lengths are metres. Only rows of digits and capitals that stand free of other lines are read.
"""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.spatial import KDTree

from buildings.importers.kinds.vocabulary import kind_of
from buildings.importers.linework.glyphs import likeness
from buildings.importers.linework.ink import Ink, components
from buildings.importers.linework.sheet import Text

#: The pen of the texts that are read here.
PEN = "lettering"
#: Of a letter on a plan.
HEIGHT = (0.09, 1.5)
#: Shares of its height: by which a letter's top and foot may be out of line, and the widest gap
#: within a word.
IN_LINE, LETTER_GAP = 0.14, 0.52
#: How like its character each glyph of a word is at least, and they are on average.
LEGIBLE, CLEAR = 0.6, 0.72
#: What a digit gains over a letter where a number is expected: 8 over B, and 5 over S.
DIGIT_BIAS = 0.08
#: Glyphs that are looked at in one direction, at most. More are a hatch or a page of notes.
MOST_GLYPHS = 6_000
_NUMBER = re.compile(r"[A-Z]{0,2}-?\d[\d.-]{1,6}\d[A-Z]{0,2}|[A-Z]\d\d|\d\d[A-Z]?")


def read_lettering(ink: Ink) -> list[Text]:
    """The numbers, and the words that name a kind of room, in the direction that has most."""
    low, high = _bounds(ink, chain := np.unique(ink.chain, return_inverse=True)[1])
    small = ink[((high - low).max(axis=1) < 1.3 * HEIGHT[1])[chain] & ~ink.dashed]
    if not len(small):
        return []
    figure = small.figures(HEIGHT[0] / 15, np.zeros(len(small), int))
    x, y = ink.direction.T
    walls = np.angle(((x + 1j * y) ** 4 * ink.length**2).sum()) / 4
    angles = [0, np.pi / 2] + (
        [walls, walls + np.pi / 2, walls - np.pi / 2] if abs(walls) > 0.03 else []
    )
    return max(
        (list(_words(small, figure, angle)) for angle in angles),
        key=lambda e: len({t.text for t in e}),
    )


def _bounds(ink: Ink, group: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    low = np.full((group.max(initial=-1) + 1, 2), np.inf)
    high = -low
    np.minimum.at(low, group, np.minimum(ink.start, ink.end))
    np.maximum.at(high, group, np.maximum(ink.start, ink.end))
    return low, high


def _words(ink: Ink, figure: np.ndarray, angle: float) -> Iterator[Text]:
    turn = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    ink = replace(ink, start=ink.start @ turn, end=ink.end @ turn)
    glyph = _with_counters(*_bounds(ink, figure))[figure]
    low, high = _bounds(ink, glyph)
    middles, (width, height) = (low + high) / 2, (high - low).T
    tall = np.flatnonzero((height > HEIGHT[0]) & (height < HEIGHT[1]) & (width < 1.25 * height))
    if not 1 < len(tall) <= MOST_GLYPHS:
        return
    other = tall[KDTree(middles[tall]).query(middles[tall], min(8, len(tall)))[1]].ravel()
    own = tall.repeat(len(other) // len(tall))
    gap = (low[other, 0] - high[own, 0]) / height[own]
    out_of_line = np.maximum(*(np.abs(e[other, 1] - e[own, 1]) for e in (low, high))) / height[own]
    follows = (gap > -0.1) & (
        gap < LETTER_GAP + 0.2 * (np.minimum(width[own], width[other]) < height[own] / 3)
    )
    follows &= (out_of_line < IN_LINE) & (own != other)
    word = components(len(low), own[follows], other[follows])
    order = np.argsort(glyph, kind="stable")
    segments = np.split(order, np.cumsum(np.bincount(glyph))[:-1])
    dots = KDTree(middles)
    for number in np.flatnonzero((np.bincount(word) > 1) & (np.bincount(word) < 12)):
        members = np.flatnonzero(word == number)
        members = members[np.argsort(low[members, 0])]
        letters = _spelled(
            [likeness(ink.start[segments[at]], ink.end[segments[at]]) for at in members]
        )
        size = float(np.median(height[members]))
        text = letters[:1]
        for before, after, letter in zip(members, members[1:], letters[1:], strict=False):
            between = (high[before, 0] + low[after, 0]) / 2, low[after, 1]
            marks = [
                at for at in dots.query_ball_point(between, 0.17 * size) if height[at] < size / 4
            ]
            text += "." * bool(marks) + letter
        if (_NUMBER.fullmatch(text) and text.strip("1")) or kind_of(
            text := text.translate(_AS_LETTERS)
        ):
            x, y = turn @ ((low[members].min(axis=0) + high[members].max(axis=0)) / 2)
            yield Text(PEN, text, (float(x), float(y)), size)


_AS_LETTERS = str.maketrans("015826", "OISBZG")


def _with_counters(low: np.ndarray, high: np.ndarray) -> np.ndarray:
    """Number the glyphs: an outlined 0 or 8 has figures inside it."""
    middles = (low + high) / 2
    other = KDTree(middles).query(middles, min(4, len(middles)))[1].ravel()
    own = np.arange(len(low)).repeat(len(other) // len(low))
    size = (high - low).max(axis=1)
    inside = (low[other] > low[own]).all(axis=1) & (high[other] < high[own]).all(axis=1)
    inside &= (size[own] < HEIGHT[1]) & ((high - low)[other, 0] > 0.3 * (high - low)[own, 0])
    return components(len(low), own[inside], other[inside])


def _spelled(glyphs: list[dict[str, float]]) -> str:
    """The likeliest characters, or "" where one is not clear. A suffix is as likely a letter."""
    letters = [
        max(scores, key=lambda e: scores[e] + DIGIT_BIAS * e.isdigit() * (1 if at < 3 else 0.3))
        for at, scores in enumerate(glyphs)
    ]
    found = [scores[letter] for scores, letter in zip(glyphs, letters, strict=True)]
    return "".join(letters) if min(found) >= LEGIBLE and np.mean(found) >= CLEAR else ""
