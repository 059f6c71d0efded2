"""Join letters and words that are set one at a time into lines of text."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import cos, sin

from buildings.importers.features import as_text
from buildings.importers.linework.sheet import XY, Text

#: In font sizes: the gap that parts two words, the gap that parts two labels, and how far a
#: letter may step back or off its line and still follow the last.
WORD_GAP, LABEL_GAP, STEP_BACK, OFF_LINE = 0.22, 0.8, 0.45, 0.25
#: The letters of one label differ in size by less than this factor, as small capitals do.
SAME_SIZE = 1.45
#: Capitals and digits are about this part of the font size high.
CAPITAL = 0.7


@dataclass(frozen=True, slots=True)
class Run:
    """Letters that are set in one go."""

    pen: str
    text: str
    #: Where its baseline starts, which way that points in radians, and how long it is.
    origin: XY
    angle: float
    advance: float
    size: float

    def offset_of(self, point: XY) -> XY:
        """How far a point is along this baseline, and how far above it."""
        x, y = point[0] - self.origin[0], point[1] - self.origin[1]
        return x * cos(self.angle) + y * sin(self.angle), y * cos(self.angle) - x * sin(self.angle)


def lines_of(runs: Iterable[Run]) -> Iterator[Text]:
    line: list[Run] = []
    for run in runs:
        if line and not _follows(line[-1], run):
            yield from _text(line)
            line = []
        line.append(run)
    yield from _text(line)


def _follows(last: Run, run: Run) -> bool:
    along, above = last.offset_of(run.origin)
    return (
        cos(run.angle - last.angle) > 0.99
        and abs(above) <= OFF_LINE * last.size
        and -STEP_BACK <= (along - last.advance) / last.size <= LABEL_GAP
        and 1 / SAME_SIZE < run.size / last.size < SAME_SIZE
    )


def _text(line: list[Run]) -> Iterator[Text]:
    words = ""
    for last, run in zip([None, *line], line, strict=False):
        apart = last and last.offset_of(run.origin)[0] - last.advance > WORD_GAP * last.size
        words += f" {run.text}" if apart else run.text
    if inked := [run for run in line if as_text(run.text)]:
        first, last = inked[0], inked[-1]
        height = CAPITAL * max(run.size for run in inked)
        along, up = (first.offset_of(last.origin)[0] + last.advance) / 2, height / 2
        (x, y), c, s = first.origin, cos(first.angle), sin(first.angle)
        centre = (x + along * c - up * s, y + along * s + up * c)
        yield Text(first.pen, " ".join(as_text(words).split()), centre, height)
