"""Measures rotas on one scale, and ranks them by a committee's weights."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from buildings.models import Building
from scheduling.models import Allocation, Rota
from scheduling.models.weights import Weights
from scheduling.planning.use import Turn, Use

#: Each measure that can be weighted, and whether more of it is better.
MORE_IS_BETTER = {
    "served": True,
    "slots": True,
    "fairness": True,
    "overlap": False,
    "peak": False,
    "changes": False,
    "journeys": False,
    "wishes": True,
    "colleagues": False,
}
MOST_DRAFTS_COMPARED = 12
# These are ranked in hours, so that the same use ranks alike in half days and in whole ones.
_IN_HOURS = {"slots": "hours", "changes": "changed_hours", "overlap": "overlap_hours"}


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
    #: The hours that people are in, added up.
    hours: float = 0.0
    #: The days that someone with a turn comes in, on average.
    journeys: float = 0.0
    #: The percentage of wished-for hours that are as wished. None if nobody has a wish.
    wishes: float | None = None
    #: The others who are in at the same time as someone, on average.
    colleagues: float = 0.0
    #: `changes`, as hours.
    changed_hours: float | None = None
    #: `overlap` times the hours of a period.
    overlap_hours: float = 0.0

    def ranked_on(self, name: str) -> float:
        """The figure by which the weight of that name ranks this rota."""
        return round(getattr(self, _IN_HOURS.get(name, name)) or 0, 6)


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
    theirs = (f"person__{name}" for name in ("priority", "wanted", "prefers", "avoids"))
    rows = Allocation.objects.filter(rota__in=everything)
    for pk, person, periods, priority, wanted, *wishes in rows.values_list(
        "rota", "person", "periods", *theirs
    ):
        timetable = everything[pk].timetable
        most = len(timetable.periods)
        wanted = most if wanted is None else min(most, wanted * timetable.cycle)
        turns[pk].append(Turn(person, priority, wanted, periods, *wishes))
    current = Use(published.timetable, turns[published.pk]) if published else None
    return [_measure(rota, turns[rota.pk], current) for rota in rotas]


def rank(measures: Sequence[Measures], weights: Weights) -> list[tuple[Measures, float]]:
    """The best first, each with a score out of 100.

    On each measure the best rota gets 100 and the worst 0. The score is the weighted mean.
    """
    scores, total = [0.0] * len(measures), 0
    for name, more_is_better in MORE_IS_BETTER.items():
        values = [m.ranked_on(name) * (1 if more_is_better else -1) for m in measures]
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


def _measure(rota: Rota, turns: Sequence[Turn], current: Use | None) -> Measures:
    timetable, use = rota.timetable, Use(rota.timetable, turns)
    counts = Counter(period for turn in turns for period in turn.periods)
    served = sum(bool(turn.periods) for turn in turns)
    period_hours = use.hours_of(range(len(timetable.periods))) / len(timetable.periods)
    return Measures(
        rota=rota,
        people=len(turns),
        served=served,
        slots=counts.total() / timetable.cycle,
        fairness=fairness(turns),
        overlap=rota.overlap / timetable.cycle,
        peak=max(counts.values(), default=0),
        changes=use.changed_slots(current) if current else None,
        head_counts=[counts[period.index] for period in timetable.periods],
        hours=use.hours / timetable.cycle,
        journeys=use.journeys / timetable.cycle / (served or 1),
        wishes=use.wishes_met,
        colleagues=use.colleagues_met,
        changed_hours=use.changed_hours(current) if current else None,
        overlap_hours=rota.overlap / timetable.cycle * period_hours,
    )
