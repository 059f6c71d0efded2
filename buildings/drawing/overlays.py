"""What is drawn over a plan: marked places, and lines such as routes."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from django.utils.translation import ngettext

from buildings.drawing.palette import ACCENT, WARNING

Points = Sequence[Sequence[float]]

#: From a stretch that one person walks to the busiest. Width says the same without colour.
SHADES = ("#e9b949", "#e58a2b", "#cf5a17", "#a3330c", "#661a06")


@dataclass(frozen=True)
class Mark:
    """Makes a space or a desk stand out. The fill must be dark enough for white lettering."""

    note: str = ""
    fill: str = ACCENT
    #: A plan that is too large for the screen opens here.
    focus: bool = False


@dataclass(frozen=True)
class Trace:
    """A line over the plan, such as part of a route. Its width is in pixels."""

    points: Points
    colour: str = WARNING
    width: float = 2.5
    opacity: float = 1.0
    note: str = ""


@dataclass(frozen=True)
class Pin:
    """A numbered place that a list beside the picture refers to."""

    point: Sequence[float]
    label: str
    note: str = ""


def shade(count: int, most: int) -> int:
    """Which of `SHADES` so many walkers get. The first is kept for someone alone.

    The scale is geometric, or beside a busy entrance every corridor would look the same.
    """
    return min(count - 1, math.ceil((len(SHADES) - 1) * math.log(count, max(2, most))))


def shade_key(most: int) -> list[tuple[str, str]]:
    """Each shade in use, with the numbers of walkers that it stands for."""
    counts = defaultdict(list)
    for count in range(1, most + 1):
        counts[SHADES[shade(count, most)]].append(count)
    return [
        (colour, "-".join(map(str, sorted({each[0], each[-1]})))) for colour, each in counts.items()
    ]


def shaded_by_load(walkers: Mapping[tuple[tuple[float, ...], ...], int], most: int) -> list[Trace]:
    """A line for each stretch, the busiest last so that it lies on top."""
    looks = {
        count: (SHADES[level], 1.5 + level, 1.0, ngettext("%d person", "%d people", count) % count)
        for count in set(walkers.values())
        for level in [shade(count, most)]
    }
    return [
        Trace(line, *looks[count])
        for line, count in sorted(walkers.items(), key=lambda item: item[1])
    ]
