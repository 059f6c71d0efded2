"""Small charts as SVG that stands by itself, in a page or in a file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import ceil, floor, log10
from typing import Any

from django.template.loader import render_to_string
from django.utils.formats import number_format
from django.utils.safestring import SafeString

from buildings.drawing import ACCENT, WARNING

# The size of a phone's screen, so that the lettering is never scaled down far.
WIDTH, HEIGHT = 400, 215
LEFT, RIGHT, TOP, BOTTOM = 54, 386, 26, 173
MOST_TICKS = 6
# Pixels. The second is a mean for the lettering of the axes.
WIDEST_COLUMN, CHARACTER_WIDTH = 44, 7


@dataclass(frozen=True)
class Axis:
    """From the last tick that is not above `least` to the first that is not below `most`."""

    label: str
    most: float
    whole: bool = False
    least: float = 0

    @property
    def ticks(self) -> list[float]:
        span = self.most - self.least or 1
        power = 10 ** floor(log10(span / MOST_TICKS))
        step = next(power * each for each in (1, 2, 5, 10) if power * each * MOST_TICKS >= span)
        step = max(step, 1) if self.whole else step
        first, last = floor(round(self.least / step, 9)), ceil(round((self.least + span) / step, 9))
        return [round(step * number, 9) for number in range(first, last + 1)]

    @classmethod
    def around(cls, label: str, values: Sequence[float]) -> "Axis":
        """For dots, whose differences matter more than their distance from 0."""
        least, most = min(values, default=0), max(values, default=0)
        margin = max((most - least) / 5, most / 50)
        return cls(label, most + margin, least=max(0, least - margin))


@dataclass(frozen=True)
class Dot:
    x: float
    y: float
    note: str
    url: str = ""
    #: A word beside it.
    label: str = ""
    chosen: bool = False
    hollow: bool = False


@dataclass(frozen=True)
class Bar:
    left: float
    right: float
    height: float
    note: str
    url: str = ""


@dataclass(frozen=True)
class Column:
    label: str
    value: float
    note: str = ""
    #: The most that the value could be, which is drawn pale behind it.
    limit: float | None = None
    url: str = ""


def draw_chart(
    title: str,
    x: Axis,
    y: Axis,
    *,
    line: Sequence[tuple[float, float]] = (),
    dashed: Sequence[tuple[float, float]] = (),
    dots: Sequence[Dot] = (),
    bars: Sequence[Bar] = (),
    rule: float | None = None,
) -> SafeString:
    """`rule` is an x to draw a line at. Whatever lies beyond the x axis is drawn at its end."""
    xs, ys = x.ticks, y.ticks

    def across(value: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * min(1, (value - xs[0]) / (xs[-1] - xs[0])), 1)

    def up(value: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * (value - ys[0]) / (ys[-1] - ys[0]), 1)

    def polyline(points: Sequence[tuple[float, float]]) -> str:
        return " ".join(f"{across(a)},{up(b)}" for a, b in points)

    context = {
        **_frame(title, y, up),
        "box": {"width": WIDTH, "height": HEIGHT, "left": LEFT, "right": RIGHT},
        "x": x,
        "x_ticks": [(across(tick), _tick_label(tick)) for tick in x.ticks],
        "line": polyline(line),
        "dashed": polyline(dashed),
        "radius": 4 if len(dots) < 30 else 2.5,
        "dots": [(across(d.x), up(d.y), d) for d in sorted(dots, key=lambda dot: dot.chosen)],
        "bars": [
            (f"M{across(b.left)} {BOTTOM}V{up(b.height)}H{across(b.right)}V{BOTTOM}Z", b)
            for b in bars
        ],
        "rule": None if rule is None else across(rule),
    }
    return render_to_string("scheduling/chart.svg", context)


def draw_columns(title: str, columns: Sequence[Column], y_label: str = "") -> SafeString:
    """Draw a column for each of some named things, such as days or floors."""
    y = Axis(y_label, max((max(c.value, c.limit or 0) for c in columns), default=0), whole=True)
    pitch = (RIGHT - LEFT) / max(1, len(columns))
    width = min(WIDEST_COLUMN, pitch * 0.7)
    longest = max((len(column.label) for column in columns), default=0)
    every = ceil((longest + 1) * CHARACTER_WIDTH / pitch)

    def up(value: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * value / y.ticks[-1], 1)

    def outline(middle: float, value: float) -> str:
        return f"M{middle - width / 2:.1f} {BOTTOM}V{up(value)}h{width:.1f}V{BOTTOM}Z"

    placed = [(round(LEFT + pitch * (n + 0.5), 1), column) for n, column in enumerate(columns)]
    context = {
        **_frame(title, y, up),
        "box": {"width": WIDTH, "height": BOTTOM + 24, "left": LEFT, "right": RIGHT},
        "x_ticks": [(middle, column.label) for middle, column in placed[::every]],
        "tracks": [outline(middle, c.limit) for middle, c in placed if c.limit],
        "bars": [(outline(middle, column.value), column) for middle, column in placed],
        "rule": None,
    }
    return render_to_string("scheduling/chart.svg", context)


def _frame(title: str, y: Axis, up: Callable[[float], float]) -> dict[str, Any]:
    return {
        "title": title,
        "top": TOP,
        "bottom": BOTTOM,
        "accent": ACCENT,
        "warning": WARNING,
        "y": y,
        "y_ticks": [(up(tick), _tick_label(tick)) for tick in y.ticks],
    }


def _tick_label(value: float) -> str:
    if value >= 1_000_000:
        return f"{value / 1_000_000:g}M"
    return number_format(int(value) if value == int(value) else value, force_grouping=True)
