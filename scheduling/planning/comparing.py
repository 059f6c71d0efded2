"""Measures rotas on one scale, and ranks them by a committee's weights."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from buildings.models import Building
from scheduling.models import Allocation, Rota
from scheduling.models.weights import Weights
from scheduling.periods.timetable import Timetable

#: Each measure that can be weighted, and whether more of it is better.
MORE_IS_BETTER = {
    "served": True,
    "slots": True,
    "fairness": True,
    "overlap": False,
    "peak": False,
    "changes": False,
}
MOST_DRAFTS_COMPARED = 12
# Every cycle of one to four weeks repeats within this many.
_COMMON_CYCLE = 12


@dataclass(frozen=True)
class Turn:
    """One person's part in a rota."""

    person: int
    priority: float
    #: In a whole cycle.
    wanted: int
    periods: Sequence[int]


@dataclass(frozen=True)
class Measures:
    """Counts are for one week, so that rotas with different cycles can be compared."""

    rota: Rota
    people: int
    #: People with at least one period.
    served: int
    slots: float
    #: The percentage of slots that went where an exact split by priority would put them.
    fairness: float
    overlap: float
    #: The most people in at once.
    peak: int
    #: Slots gained or lost against the published rota, if there is one.
    changes: float | None
    head_counts: Sequence[int]


@dataclass(frozen=True)
class Comparison:
    #: The newest drafts, the best first, each with its score.
    ranked: list[tuple[Measures, float]]
    older: list[Rota]
    published: Rota | None


def compare_drafts(building: Building, weights: Weights) -> Comparison:
    drafts = list(building.rotas.drafts())
    published = building.rotas.published().first()
    ranked = rank(measure(drafts[:MOST_DRAFTS_COMPARED], published), weights)
    return Comparison(ranked, drafts[MOST_DRAFTS_COMPARED:], published)


def measure(rotas: Sequence[Rota], published: Rota | None = None) -> list[Measures]:
    """Costs one query, however many rotas there are."""
    everything = {rota.pk: rota for rota in (*rotas, published) if rota}
    turns = defaultdict(list)
    for pk, person, priority, wanted, periods in Allocation.objects.filter(
        rota__in=everything
    ).values_list("rota", "person", "person__priority", "person__wanted", "periods"):
        timetable = everything[pk].timetable
        most = len(timetable.periods)
        wanted = most if wanted is None else min(most, wanted * timetable.cycle)
        turns[pk].append(Turn(person, priority, wanted, periods))
    current = _weekly_slots(published.timetable, turns[published.pk]) if published else None
    return [_measure(rota, turns[rota.pk], current) for rota in rotas]


def rank(measures: Sequence[Measures], weights: Weights) -> list[tuple[Measures, float]]:
    """The best first, each with a score out of 100.

    On each measure the best rota gets 100 and the worst 0. The score is the weighted mean.
    """
    scores, total = [0.0] * len(measures), 0
    for name, more_is_better in MORE_IS_BETTER.items():
        values = [(getattr(m, name) or 0) * (1 if more_is_better else -1) for m in measures]
        worst, best = min(values, default=0), max(values, default=0)
        if best > worst:
            weight = getattr(weights, name)
            total += weight
            for index, value in enumerate(values):
                scores[index] += weight * (value - worst) / (best - worst)
    ranked = zip(measures, (100 * s / total if total else 100.0 for s in scores), strict=True)
    return sorted(ranked, key=lambda pair: -pair[1])


def fairness(turns: Sequence[Turn]) -> float:
    slots = sum(len(turn.periods) for turn in turns)
    due = _split_by_priority(turns, slots)
    placed = sum(min(len(turn.periods), due[turn.person]) for turn in turns)
    return round(100 * placed / slots, 6) if slots else 100.0


def _split_by_priority(turns: Sequence[Turn], slots: float) -> Mapping[int, float]:
    """Shares in proportion to priority, where what someone does not want goes to the others."""
    due = {}
    priorities = sum(turn.priority for turn in turns)
    for turn in sorted(turns, key=lambda turn: turn.wanted / turn.priority):
        due[turn.person] = min(turn.wanted, slots * turn.priority / priorities)
        slots -= due[turn.person]
        priorities -= turn.priority
    return due


def _measure(rota: Rota, turns: Sequence[Turn], current: set[tuple[int, ...]] | None) -> Measures:
    timetable = rota.timetable
    counts = Counter(period for turn in turns for period in turn.periods)
    changes = None
    if current is not None:
        changes = len(current ^ _weekly_slots(timetable, turns)) / _COMMON_CYCLE
    return Measures(
        rota=rota,
        people=len(turns),
        served=sum(bool(turn.periods) for turn in turns),
        slots=counts.total() / timetable.cycle,
        fairness=fairness(turns),
        overlap=rota.overlap / timetable.cycle,
        peak=max(counts.values(), default=0),
        changes=changes,
        head_counts=[counts[period.index] for period in timetable.periods],
    )


def _weekly_slots(timetable: Timetable, turns: Sequence[Turn]) -> set[tuple[int, ...]]:
    return {
        (turn.person, week, period.day, period.part)
        for turn in turns
        for period in (timetable.periods[index] for index in turn.periods)
        for week in range(period.week, _COMMON_CYCLE, timetable.cycle)
    }
