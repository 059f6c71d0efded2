"""The most offices at every separation. Two offices conflict when they are within it."""

from bisect import bisect_right
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from math import inf
from typing import TYPE_CHECKING, Any

import numpy as np

from optimization.arrays import Flags, Floats, Ints
from optimization.plan import Progress
from optimization.problem import ProblemError
from optimization.separation.packing import pack
from optimization.watch import DEFAULT_TIME_LIMIT, Watch
from translation import gettext as _
from translation import gettext_noop

if TYPE_CHECKING:
    import pandas as pd

Pair = tuple[str, str]

COLUMNS = ("separation_from", "separation_below", "most", "proven", "offices")


@dataclass(frozen=True)
class Step:
    """These offices fit at any separation from `start` up to, but not including, `end`."""

    start: float
    end: float
    offices: tuple[str, ...]
    #: It is proven that no more than this many fit.
    bound: int

    @property
    def proven(self) -> bool:
        return len(self.offices) == self.bound


@dataclass(frozen=True)
class SeparationCurve:
    """The most offices that can be used at once, as a step function of the separation.

    Attributes:
        steps: From a separation of 0 to infinity.
        seconds: The time taken.
    """

    steps: tuple[Step, ...]
    seconds: float = 0.0

    @property
    def proven(self) -> bool:
        """Whether every step is a proven maximum."""
        return all(step.proven for step in self.steps)

    def at(self, separation: float) -> Step:
        """Give the step that holds at a separation, in metres."""
        return self.steps[bisect_right(self.steps, separation, 1, key=lambda s: s.start) - 1]

    def widest_for(self, offices: int) -> float | None:
        """Give the separation below which so many offices are known to fit, if they ever are."""
        return max((s.end for s in self.steps if len(s.offices) >= offices), default=None)

    def narrowest_for(self, cap: int) -> float | None:
        """Give the least separation that is known to let in no more than `cap` offices."""
        return next((step.start for step in self.steps if step.bound <= cap), None)

    def rows(self, unit: float = 1.0) -> list[tuple[Any, ...]]:
        """Give the values under `COLUMNS`, with lengths in a `unit` of so many metres."""
        return [
            (
                round(step.start / unit, 6),
                None if step.end == inf else round(step.end / unit, 6),
                len(step.offices),
                step.proven,
                "; ".join(step.offices),
            )
            for step in self.steps
        ]

    def table(self, unit: float = 1.0) -> "pd.DataFrame":
        """Give the `rows` as a pandas table."""
        import pandas as pd

        return pd.DataFrame(self.rows(unit), columns=list(COLUMNS))


def separation_curve(
    offices: Sequence[str],
    distances: Mapping[Pair, float],
    *,
    apart: Collection[Pair] = (),
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Callable[[Progress], None] | None = None,
    cancelled: Callable[[], bool] | None = None,
) -> SeparationCurve:
    """Find a maximum independent set of the offices at every separation.

    The answer changes only at a distance, and only downwards, so each solve bounds it on both
    sides and bisection finds the steps.

    Args:
        offices: Their names.
        distances: Metres between pairs. A pair that is missing is infinitely far apart.
        apart: Pairs that conflict at any separation.
        time_limit: Seconds.
        progress: Is told how many of the distances are settled, and how many there are.
        cancelled: Once it returns true, the search ends.

    Returns:
        The curve. If the search was cut short, its steps still cover every separation.

    Raises:
        ProblemError: A distance is negative or not a number.
    """
    watch = Watch(time_limit, progress, cancelled)
    between = _matrix(offices, {**distances, **dict.fromkeys(apart, 0.0)})
    starts = np.union1d([0.0], between[between < inf])
    found: list[list[int]] = [[0] if offices else []]
    # For each start: which of `found` is the best, its size, a bound, and whether it was solved.
    best, fit = np.zeros(len(starts), int), np.full(len(starts), len(found[0]))
    bound, tried = np.full(len(starts), len(offices)), np.zeros(len(starts), bool)

    # Short separations matter most and are solved fastest, so the first round leans to them.
    places = 2 ** np.arange(len(starts).bit_length()) - 1
    while len(places) and not watch.expired():
        for place in places:
            if watch.expired():
                break
            chosen, most = pack(between <= starts[place], watch)
            closest = between[np.ix_(chosen, chosen)][np.triu_indices(len(chosen), 1)]
            improved = (starts < closest.min(initial=inf)) & (fit < len(chosen))
            best[improved], fit[improved] = len(found), len(chosen)
            found.append(chosen)
            bound[place:], tried[place] = np.minimum(bound[place:], most), True
            watch.report(gettext_noop("Trying separations"), int((fit == bound).sum()), len(starts))
        places = _middles((fit < bound) & ~tried)

    firsts = np.flatnonzero(np.diff(fit, prepend=-1) | np.diff(bound, prepend=-1))
    lasts = np.append(firsts[1:], len(starts)) - 1
    ends = np.append(starts[1:], inf)
    steps = (
        Step(
            float(starts[first]),
            float(ends[last]),
            tuple(offices[office] for office in found[best[last]]),
            int(bound[first]),
        )
        for first, last in zip(firsts, lasts, strict=True)
    )
    return SeparationCurve(tuple(steps), watch.elapsed)


def sufficient_separation(
    curve: SeparationCurve,
    distances: Mapping[Pair, float],
    *,
    walls: Iterable[Pair] = (),
    cap: int | None = None,
) -> float | None:
    """Give the least separation that by itself keeps apart the pairs in `walls` and meets a cap.

    This is how the paper came to 40.36 ft.

    Args:
        curve: The offices' separation curve.
        distances: Metres between pairs, as the curve was made from.
        walls: Pairs of offices that share a wall.
        cap: The most offices that may be in use at once.

    Returns:
        Metres, or None if no separation is known to do it.
    """
    needed = [distances.get((a, b), distances.get((b, a), inf)) for a, b in walls]
    if cap is not None:
        narrowest = curve.narrowest_for(cap)
        needed.append(inf if narrowest is None else narrowest)
    return None if inf in needed else max(needed, default=0.0)


def curve_to_json(curve: SeparationCurve) -> dict[str, Any]:
    """Give a curve as JSON data, in metres. The last step's `below` is null."""
    steps = [
        {
            "from": round(step.start, 6),
            "below": None if step.end == inf else round(step.end, 6),
            "offices": list(step.offices),
            "bound": step.bound,
            "proven": step.proven,
        }
        for step in curve.steps
    ]
    return {"steps": steps, "seconds": round(curve.seconds, 6)}


def curve_from_json(document: Mapping[str, Any]) -> SeparationCurve:
    steps = (
        Step(step["from"], step["below"] or inf, tuple(step["offices"]), step["bound"])
        for step in document["steps"]
    )
    return SeparationCurve(tuple(steps), document["seconds"])


def _matrix(offices: Sequence[str], distances: Mapping[Pair, float]) -> Floats:
    index = {office: i for i, office in enumerate(offices)}
    if len(index) < len(offices):
        twice = next(office for i, office in enumerate(offices) if index[office] != i)
        raise ProblemError(_("Office %(twice)s is listed twice.") % {"twice": twice})
    between = np.full((len(offices), len(offices)), inf)
    for (a, b), metres in distances.items():
        if not metres >= 0:
            raise ProblemError(
                _("The distance from %(first)s to %(second)s must be 0 or more, not %(metres)s.")
                % {"first": a, "second": b, "metres": metres}
            )
        if a in index and b in index:
            between[index[a], index[b]] = min(metres, between[index[a], index[b]])
    np.fill_diagonal(between, 0)
    return np.minimum(between, between.T)


def _middles(unsettled: Flags) -> Ints:
    """Give the middle of each run of true values."""
    edges = np.flatnonzero(np.diff(unsettled, prepend=False, append=False))
    return (edges[::2] + edges[1::2] - 1) // 2
