"""States what people and teams ask of a week: how often, when, with whom and in which pattern."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from functools import cache, partial

from django.utils.translation import gettext as _

import optimization
from buildings.wording import listing
from scheduling.models import Person, Policy, Team
from scheduling.periods.patterns import find_pattern, pattern_periods, weekly_indexes


class Week:
    """A policy's cycle, in the period numbers of its problem."""

    def __init__(self, policy: Policy) -> None:
        self.policy = policy
        self.timetable = timetable = policy.timetable
        self.patterns = pattern_periods(policy.patterns, timetable)
        self._indexes = cache(partial(weekly_indexes, timetable=timetable))

    @property
    def days(self) -> tuple[frozenset[int], ...]:
        days = defaultdict(set)
        for period in self.timetable.periods:
            days[period.week, period.day].add(period.index)
        return tuple(map(frozenset, days.values()))

    def person(self, person: Person) -> optimization.Person:
        """Someone's part of the problem, but for their place."""
        prefers, avoids = self._indexes(person.prefers), self._indexes(person.avoids)
        return optimization.Person(
            id=person.key,
            name=person.name,
            priority=person.priority,
            minimum=person.minimum * self.policy.cycle,
            wanted=None if person.wanted is None else person.wanted * self.policy.cycle,
            unavailable=self._indexes(person.unavailable),
            # A period that is both counts as neither.
            prefers=prefers - avoids,
            avoids=avoids - prefers,
            pattern=find_pattern(self.patterns, person.pattern),
        )

    def teams(
        self, people: Iterable[Person], sharing: Collection[str]
    ) -> tuple[optimization.Team, ...]:
        """Those that must meet or keep to a pattern, or that have members `sharing` desks."""
        members = defaultdict(set)
        for person in people:
            if person.team:
                members[person.team].add(person.key)
        teams = (self._team(team, frozenset(keys)) for team, keys in members.items())
        return tuple(
            t for t in teams if t.together or t.pattern or not t.people.isdisjoint(sharing)
        )

    def warnings(self, people: Collection[Person]) -> list[str]:
        """Sentences on the patterns and team days that this policy has no place for."""
        teams = list(dict.fromkeys(person.team for person in people if person.team))
        asking: list[Person | Team] = [*teams, *people] if self.patterns else []
        unknown = defaultdict(list)
        for each in asking:
            if each.pattern and not find_pattern(self.patterns, each.pattern):
                unknown[each.pattern].append(each.name)
        sentences = [
            _("The policy has no pattern “%(pattern)s”, so the plan chooses one for %(names)s.")
            % {"pattern": pattern, "names": listing(names)}
            for pattern, names in unknown.items()
        ]
        return sentences + [
            _("The rota has no period on the team days of %(team)s (%(days)s).")
            % {"team": team, "days": team.meets_on}
            for team in teams
            if team.meets_on and not self._indexes(team.meets_on)
        ]

    def open_periods(self, person: Person, had: Iterable[int]) -> frozenset[int]:
        """The periods that someone may add to those that they have, and keep to one pattern."""
        if not self.patterns:
            return frozenset(range(len(self.timetable.periods)))
        stated = (person.pattern, person.team.pattern if person.team else "")
        fixed = [name for text in stated if (name := find_pattern(self.patterns, text))]
        had = frozenset(had)
        # What they have comes first, because their pattern may have been changed since.
        fitting = [name for name, periods in self.patterns.items() if had <= periods]
        names = [name for name in fitting if name in fixed[:1]] or fitting or fixed[:1]
        return frozenset().union(*(self.patterns[name] for name in names))

    def _team(self, team: Team, keys: frozenset[str]) -> optimization.Team:
        pattern, days = find_pattern(self.patterns, team.pattern), self._indexes(team.meets_on)
        everything = frozenset(range(len(self.timetable.periods)))
        within = [self.patterns[pattern]] if pattern else [*self.patterns.values()] or [everything]
        weekly = self.policy.together if team.together is None else team.together
        if team.meets_on and not days:
            together = 0
        elif team.together is None and days:
            together = max(1, *(len(days & periods) for periods in within))
        else:
            if team.together is None and team.at_least:
                weekly = weekly or 1
            # A team that is in on alternate weeks meets only in its own.
            weeks = ({self.timetable.periods[i].week for i in periods} for periods in within)
            together = weekly * max(map(len, weeks))
        return optimization.Team(
            name=team.name,
            people=keys,
            together=together,
            periods=days,
            at_least=team.at_least and min(team.at_least, len(keys)),
            pattern=pattern,
        )
