"""What stands in the way of those who got less than they wanted. This needs no solver."""

from collections import Counter, defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

from optimization.patterns import pattern_groups
from optimization.plan import Reason, Rule
from optimization.problem import Access, Limit, Person, Problem
from optimization.wording import counted, listed, people_count
from translation import gettext as _

#: What is someone's own doing is blamed only when there is nothing else.
OWN_DOING = (Rule.ABSENCE, Rule.PATTERN)


@dataclass(frozen=True)
class _Obstacle:
    rule: Rule
    #: Completes "In 3 periods, ...".
    words: str
    mend: str


def shortfalls(
    problem: Problem,
    periods: Sequence[Collection[str]],
    routes: Mapping[str, int] | None = None,
    seats: Sequence[Mapping[str, str]] | None = None,
) -> dict[str, Reason]:
    """Say, for each person who wants more, why they cannot simply be added to another period.

    Args:
        problem: A well-formed problem.
        periods: The ids in each period's cohort. The plan need not be valid.
        routes: Each person's route, as for `check`.
        seats: Each period's seats, as for `check`.

    Returns:
        A reason by person's id, in which each period is put down to the first rule that bars it.
        Someone with no `wanted` wants every period.
    """
    view = _PlanView(problem, periods, routes or {}, seats or ())
    reasons = {}
    for person in problem.people:
        missed = [t for t in range(problem.periods) if person.id not in view.cohorts[t]]
        has = problem.periods - len(missed)
        if missed and (person.wanted is None or has < person.wanted):
            reasons[person.id] = view.explain(person, has, missed)
    return reasons


class _PlanView:
    def __init__(
        self,
        problem: Problem,
        periods: Sequence[Collection[str]],
        routes: Mapping[str, int],
        seats: Sequence[Mapping[str, str]],
    ) -> None:
        self.problem, self.routes = problem, routes
        people = {person.id: person for person in problem.people}
        #: For each period, where each of its cohort sits.
        self.cohorts: list[dict[str, str]] = []
        for t in range(problem.periods):
            ids, given = periods[t] if t < len(periods) else (), seats[t] if t < len(seats) else {}
            self.cohorts.append(
                {i: people[i].office or given.get(i, "") for i in ids if i in people}
            )
        self.near: dict[str, set[str]] = defaultdict(set)
        for first, second in problem.conflicts:
            self.near[first].add(second)
            self.near[second].add(first)
        self.occupants = [Counter(cohort.values()) for cohort in self.cohorts]
        self.full_limits: list[list[Limit]] = [
            [limit for limit in problem.limits if _heads(limit, cohort) >= limit.most]
            for cohort in self.cohorts
        ]
        self.loads = [
            Counter(chain.from_iterable(self._limited(people[i], at) for i, at in cohort.items()))
            for cohort in self.cohorts
        ]
        #: By person: the periods of the patterns that they could still keep to.
        self.within: dict[str, frozenset[int]] = {}
        for group in pattern_groups(problem):
            ids = [person.id for person in group.people]
            used = {t for t, cohort in enumerate(self.cohorts) if any(i in cohort for i in ids)}
            fitting = (p for name in group.allowed if used <= (p := problem.patterns[name]))
            self.within |= dict.fromkeys(ids, frozenset().union(*fitting))
        self._has_room: dict[tuple[str, int, int], bool] = {}

    def explain(self, person: Person, has: int, missed: list[int]) -> Reason:
        close = () if person.pool else self.near[person.office]
        in_use = sorted(o for o in close if any(o in self.occupants[t] for t in missed))
        barred: dict[_Obstacle | None, list[int]] = defaultdict(list)
        for period in missed:
            barred[self._obstacle(person, period, in_use)].append(period)

        ranked = sorted(barred.items(), key=lambda item: -len(item[1]))
        obstacles = [(obstacle, periods) for obstacle, periods in ranked if obstacle]
        facts = {"name": person.label, "has": counted(has, "period"), "wanted": person.wanted}
        if person.wanted is None:
            sentences = [_("%(name)s has %(has)s.") % facts]
        else:
            sentences = [_("%(name)s has %(has)s but wants %(wanted)d.") % facts]
        sentences += (
            _("In %(periods)s, %(why)s.")
            % {"periods": counted(len(ts), "period"), "why": each.words}
            for each, ts in obstacles
        )
        if None in barred:
            room = {"periods": listed(map(self.problem.period_name, barred[None]))}
            if self.problem.access == Access.EQUAL:
                sentences.append(_("There is room in %(periods)s, but shares are equal.") % room)
                rule, mend = Rule.ACCESS, _("Share the building fairly instead of equally.")
            else:
                sentences.append(_("There is room in %(periods)s.") % room)
                rule, mend = Rule.ACCESS, _("Add them there, or plan again.")
        else:
            main = min(obstacles, key=lambda item: item[0].rule in OWN_DOING)[0]
            rule, mend = main.rule, main.mend
        offices = () if person.pool else (person.office, *in_use)
        return Reason(" ".join(sentences), mend, (person.id,), offices, rule)

    def _obstacle(self, person: Person, period: int, in_use: list[str]) -> _Obstacle | None:
        if period in person.unavailable:
            mend = _("Remove one of their absences.")
            return _Obstacle(Rule.ABSENCE, _("they are unavailable"), mend)
        if period not in self.within.get(person.id, [period]):
            mend = _("Give them a longer pattern.")
            return _Obstacle(Rule.PATTERN, _("they would leave their pattern"), mend)
        if person.pool:
            return self._in_pool(person, period)
        return self._at(person, person.office, period, in_use)

    def _in_pool(self, person: Person, period: int) -> _Obstacle | None:
        for limit in self.full_limits[period]:
            if person.id in limit.people or self.problem.pools[person.pool] <= limit.offices:
                return _at_limit(Rule.LIMIT, limit.name, limit.most)
        key = person.pool, self.routes.get(person.id, 0), period
        if key not in self._has_room:
            desks = self.problem.pools[person.pool]
            self._has_room[key] = any(not self._at(person, d, period, self.near[d]) for d in desks)
        if not self._has_room[key]:
            words = _("no desk of pool %(pool)r can be used") % {"pool": person.pool}
            mend = _("Add desks to their pool, or raise their priority or minimum.")
            return _Obstacle(Rule.POOL, words, mend)
        day = next((day for day in self.problem.days if period in day), ())
        for desk in {self.cohorts[t].get(person.id) for t in day}:
            if desk and self._at(person, desk, period, self.near[desk]):
                words = _("the desk that they have that day cannot be used")
                return _Obstacle(Rule.DESK, words, _("Give them another desk for that day."))
        return None

    def _at(
        self, person: Person, office: str, period: int, near: Collection[str]
    ) -> _Obstacle | None:
        problem, occupants = self.problem, self.occupants[period]
        if occupants[office] >= problem.office_capacity.get(office, 1):
            mend = _("Raise the capacity of office %(office)s, or their priority or minimum.")
            words = _("office %(office)s is full")
            return _Obstacle(Rule.CAPACITY, words % {"office": office}, mend % {"office": office})
        if any(other in occupants for other in near):
            words = _("office %(offices)s is occupied, and that office and theirs are %(close)s")
            facts = {"offices": listed(near, "or"), "close": problem.too_close(office, *near)}
            mend = _("Reduce the separation, or raise their priority or minimum.")
            return _Obstacle(Rule.SEPARATION, words % facts, mend)
        for limit in self.full_limits[period]:
            if person.id in limit.people or office in limit.offices:
                return _at_limit(Rule.LIMIT, limit.name, limit.most)
        for segment in self._limited(person, office):
            if self.loads[period][segment] >= (most := problem.segment_limits[segment]):
                return _at_limit(Rule.SEGMENT_LIMIT, problem.segment_name(segment), most)
        return None

    def _limited(self, person: Person, office: str) -> list[str]:
        routes = self.problem.routes_at(person, office)[self.routes.get(person.id, 0) :]
        return sorted(routes[0].intersection(self.problem.segment_limits)) if routes else []


def _heads(limit: Limit, cohort: Mapping[str, str]) -> int:
    inside = (id_ for id_, office in cohort.items() if office in limit.offices)
    return len(limit.people.intersection(cohort).union(inside if limit.offices else ()))


def _at_limit(rule: Rule, name: str, most: int) -> _Obstacle:
    facts = {"name": name, "most": people_count(most)}
    mend = _("Raise the limit for %(name)s, or their priority or minimum.")
    return _Obstacle(rule, _("%(name)s is at its limit of %(most)s") % facts, mend % facts)
