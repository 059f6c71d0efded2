"""Recognise a digit or a capital by its shape: how much of its ink runs which way, and where."""

import tomllib
from functools import cache
from importlib.resources import files
from itertools import pairwise

import numpy as np
from scipy import ndimage

#: Cells across and up, and directions, over which a glyph's ink is counted.
_GRID = (7, 10, 4)
#: A glyph narrower than this share of its height is a bare stem.
STEM = 0.2
#: A 1 is no wider than this share of its height, and every other glyph at least as wide as that.
WIDEST_ONE, NARROWEST = 0.62, 0.4
_STEPS = np.linspace(0.05, 0.95, 10)


def likeness(start: np.ndarray, end: np.ndarray) -> dict[str, float]:
    """How like each character these upright segments are, from 0 to 1."""
    width, height = np.ptp(np.vstack([start, end]), axis=0)
    if width < STEM * height:
        return {"1": 1.0}
    characters, shapes = _templates()
    best: dict[str, float] = {}
    for character, score in zip(characters, (shapes @ _features(start, end)).tolist(), strict=True):
        fits = width < WIDEST_ONE * height if character == "1" else width > NARROWEST * height
        best[character] = max(score * fits, best.get(character, 0))
    return best


def _features(start: np.ndarray, end: np.ndarray) -> np.ndarray:
    low, high = np.minimum(start, end).min(axis=0), np.maximum(start, end).max(axis=0)
    size = np.array(_GRID[:2]) - 1
    start, along = (start - low) / (high - low) * size, (end - start) / (high - low) * size
    heading = np.arctan2(along[:, 1], along[:, 0]) / np.pi * _GRID[2]
    points = (start[:, None] + along[:, None] * _STEPS[:, None]).reshape(-1, 2)
    place = np.column_stack([points, heading.repeat(len(_STEPS))])
    weight, cell = np.hypot(*along.T).repeat(len(_STEPS)), np.floor(place).astype(int)
    counts = np.zeros((_GRID[0] + 1, _GRID[1] + 1, _GRID[2]))
    for corner in np.ndindex(2, 2, 2):
        x, y, way = (cell + corner).T
        share = (1 - np.abs(place - cell - corner)).prod(axis=1)
        np.add.at(
            counts, (x.clip(0, _GRID[0]), y.clip(0, _GRID[1]), way % _GRID[2]), weight * share
        )
    smooth = np.sqrt(ndimage.gaussian_filter(counts, (0.8, 0.8, 0))).ravel()
    smooth -= smooth.mean()
    return smooth / np.linalg.norm(smooth)


@cache
def _templates() -> tuple[list[str], np.ndarray]:
    known = tomllib.loads((files(__package__) / "glyphs.toml").read_text(encoding="utf-8"))
    characters, shapes = [], []
    for character, variants in known.items():
        for variant in variants:
            lines = [
                [(int(x), int(y)) for x, y in map(tuple, e.split())] for e in variant.split("/")
            ]
            start, end = np.array(
                [pair for line in lines for pair in pairwise(line)], float
            ).swapaxes(0, 1)
            characters.append(character)
            shapes.append(_features(start, end))
    return characters, np.array(shapes)
