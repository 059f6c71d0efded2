"""How a rota uses people's weeks: hours, journeys, wishes, colleagues and changes."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache, partial, reduce
from operator import or_
from statistics import fmean

from scheduling.periods.patterns import weekly_indexes
from scheduling.periods.timetable import Period, Timetable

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
    prefers: str = ""
    avoids: str = ""


@dataclass(frozen=True)
class Use:
    """Everybody's turns in one cycle."""

    timetable: Timetable
    turns: Sequence[Turn]

    def hours_of(self, indexes: Iterable[int]) -> float:
        periods = self.timetable.periods
        return sum(periods[i].hours.end - periods[i].hours.start for i in indexes) / 60

    @property
    def hours(self) -> float:
        return self.hours_of(index for turn in self.turns for index in turn.periods)

    @property
    def journeys(self) -> int:
        return sum(len({(p.week, p.day) for p in self._periods(turn)}) for turn in self.turns)

    @property
    def wishes_met(self) -> float | None:
        """The percentage of preferred hours that are given and of avoided hours that are not.

        Nobody can be given more of the hours that they prefer than they have in all.
        """
        covered = cache(partial(weekly_indexes, timetable=self.timetable))
        met = wished = 0.0
        for turn in self.turns:
            prefers, avoids = covered(turn.prefers), covered(turn.avoids)
            prefers, avoids, given = prefers - avoids, avoids - prefers, set(turn.periods)
            met += self.hours_of((prefers & given) | (avoids - given))
            wished += min(self.hours_of(prefers), self.hours_of(given)) + self.hours_of(avoids)
        return 100 * met / wished if wished else None

    @property
    def colleagues_met(self) -> float:
        """How many others share a period with someone, on average, in a week when they come in."""
        # A cohort is a set of bits, one for each person, which keeps thousands of unions quick.
        cohorts: dict[int, int] = defaultdict(int)
        for bit, turn in enumerate(self.turns):
            for index in turn.periods:
                cohorts[index] |= 1 << bit
        met = [
            reduce(or_, theirs).bit_count() - 1
            for turn in self.turns
            for week in range(self.timetable.cycle)
            if (theirs := [cohorts[p.index] for p in self._periods(turn) if p.week == week])
        ]
        return fmean(met) if met else 0.0

    def changed_slots(self, other: "Use") -> float:
        """The slots a week that only one of the two has."""
        ours, theirs = (
            {(*day, period.part) for day, period in use._repeated()} for use in (self, other)
        )
        return len(ours ^ theirs) / _COMMON_CYCLE

    def changed_hours(self, other: "Use") -> float:
        """The hours a week that only one of the two has."""
        # A day is a set of bits, one for each minute. Periods of one rota never overlap.
        days: dict[tuple[int, int, int], int] = defaultdict(int)
        for day, period in (*self._repeated(), *other._repeated()):
            days[day] ^= (1 << period.hours.end) - (1 << period.hours.start)
        return sum(minutes.bit_count() for minutes in days.values()) / 60 / _COMMON_CYCLE

    def _periods(self, turn: Turn) -> list[Period]:
        return [self.timetable.periods[index] for index in turn.periods]

    def _repeated(self) -> Iterable[tuple[tuple[int, int, int], Period]]:
        """Each slot over the common cycle, after its person, week and day."""
        for turn in self.turns:
            for period in self._periods(turn):
                for week in range(period.week, _COMMON_CYCLE, self.timetable.cycle):
                    yield (turn.person, week, period.day), period
