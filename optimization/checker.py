"""Validate and score any plan, straight from the problem's own words.

No plan is trusted, so this shares no logic with the solvers and needs only the standard library.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import chain
from math import comb, fsum

from optimization.plan import Rule
from optimization.problem import Person, Problem
from optimization.verdict import Score, Verdict, Violation
from optimization.wording import counted, listed, people_count, team_names
from translation import gettext as _


def check(
    problem: Problem,
    periods: Sequence[Collection[str]],
    routes: Mapping[str, int] | None = None,
    seats: Sequence[Mapping[str, str]] | None = None,
) -> Verdict:
    """Judge a plan against every hard rule, and score it on every goal.

    Args:
        problem: A well-formed problem.
        periods: The ids in each period's cohort.
        routes: Each person's route, by its index. Anyone missing takes their first.
        seats: For each period, each person's office. Only people in pools need an entry.

    Returns:
        The verdict. A plan that does not fit the problem at all raises nothing: it has
        violations of `Rule.MALFORMED`.
    """
    plan = _Reading(problem, periods, routes or {}, seats or ())
    violations = list(plan.malformed())
    for period in range(len(periods)):
        violations += plan.pools(period)
        violations += plan.offices(period)
        violations += plan.limits(period)
        violations += plan.segment_limits(period)
    for person in problem.people:
        violations += plan.personal(person)
    violations += plan.teams()
    violations += plan.patterns()
    return Verdict(tuple(violations), plan.score())


class _Reading:
    """A plan, looked up by period and by person. Each family of rules is one method."""

    def __init__(
        self,
        problem: Problem,
        periods: Sequence[Collection[str]],
        routes: Mapping[str, int],
        seats: Sequence[Mapping[str, str]],
    ) -> None:
        self.problem, self.periods, self.routes, self.seats = problem, periods, routes, seats
        self.people = people = {person.id: person for person in problem.people}
        self.day = {period: min(day) for day in problem.days for period in day}
        #: For each period, where each of its cohort sits. Someone in a pool may lack a seat.
        self.cohorts: list[dict[str, str]] = []
        self.attended: dict[str, set[int]] = {id_: set() for id_ in people}
        for period, ids in enumerate(periods):
            given = seats[period] if period < len(seats) else {}
            cohort = {i: people[i].office or given.get(i, "") for i in ids if i in people}
            self.cohorts.append(cohort)
            for id_ in cohort:
                self.attended[id_].add(period)
        self.walks = [{i: self._walk(i, at) for i, at in each.items()} for each in self.cohorts]
        self.loads = [Counter(chain.from_iterable(walks.values())) for walks in self.walks]

    def score(self) -> Score:
        problem = self.problem
        slots = [(person, self.attended[person.id]) for person in problem.people]
        overlaps = tuple(
            fsum(problem.segments[segment] * comb(users, 2) for segment, users in load.items())
            for load in self.loads
        )
        return Score(
            served=fsum(p.priority for p, own in slots if own),
            share=fsum(p.priority / (p.had + n + 1) for p, own in slots for n in range(len(own))),
            benefit=fsum(p.priority * len(own) for p, own in slots),
            overlap=fsum(overlaps),
            kept=sum(len(own.intersection(problem.previous.get(p.id, ()))) for p, own in slots),
            period_overlaps=overlaps,
            wishes=fsum(
                p.priority * (len(own & p.prefers) - len(own & p.avoids)) for p, own in slots
            ),
            journeys=sum(len({self.day.get(t, t) for t in own}) for _person, own in slots),
            kept_seats=sum(
                before.get(id_) == office
                for before, cohort in zip(problem.previous_seats, self.cohorts, strict=False)
                for id_, office in cohort.items()
                if self.people[id_].pool
            ),
        )

    def malformed(self) -> Iterator[Violation]:
        people, count = self.people, len(self.periods)
        if count != self.problem.periods:
            text = _("The plan has %(has)s instead of %(count)d.") % {
                "has": counted(count, "period"),
                "count": self.problem.periods,
            }
            yield Violation(Rule.MALFORMED, text)
        for period, ids in enumerate(self.periods):
            for id_, times in Counter(iter(ids)).items():
                if id_ not in people:
                    yield Violation(
                        Rule.MALFORMED, _("Nobody has the id %(id)r.") % {"id": id_}, period, (id_,)
                    )
                elif times > 1:
                    text = _("%(name)s is listed %(count)d times.") % {
                        "name": people[id_].label,
                        "count": times,
                    }
                    yield self._violation(Rule.MALFORMED, text, period, [id_])
        for period, (given, cohort) in enumerate(zip(self.seats, self.cohorts, strict=False)):
            for id_, office in cohort.items():
                if given.get(id_, office) != office:
                    text = _("%(name)s has office %(own)s, but sits in %(office)s.") % {
                        "name": people[id_].label,
                        "own": office,
                        "office": given[id_],
                    }
                    yield self._violation(Rule.MALFORMED, text, period, [id_])
        for id_, route in self.routes.items():
            if (person := people.get(id_)) and any(
                route not in range(len(self.problem.routes_at(person, office)) or 1)
                for office in self._offices_of(id_, None)
            ):
                text = _("%(name)s has no route %(route)s.") % {
                    "name": person.label,
                    "route": route,
                }
                yield self._violation(Rule.MALFORMED, text, None, [id_])

    def pools(self, period: int) -> Iterator[Violation]:
        for id_, office in self.cohorts[period].items():
            name, pool = self.people[id_].label, self.people[id_].pool
            if pool and not office:
                text = _("%(name)s is in, but has no desk.") % {"name": name}
                yield self._violation(Rule.POOL, text, period, [id_])
            elif pool and office not in self.problem.pools[pool]:
                text = _("%(name)s sits at %(desk)s, which is not in pool %(pool)r.") % {
                    "name": name,
                    "desk": office,
                    "pool": pool,
                }
                yield self._violation(Rule.POOL, text, period, [id_])

    def offices(self, period: int) -> Iterator[Violation]:
        problem, occupants = self.problem, defaultdict(list)
        for id_, office in self.cohorts[period].items():
            if office or not self.people[id_].pool:
                occupants[office].append(id_)
        for office, inside in occupants.items():
            desks = problem.office_capacity.get(office, 1)
            if len(inside) > desks:
                names = listed(self.people[id_].label for id_ in inside)
                text = _("Office %(office)s has room for %(most)s, but holds %(names)s.") % {
                    "office": office,
                    "most": people_count(desks),
                    "names": names,
                }
                yield self._violation(Rule.CAPACITY, text, period, inside)
        clashes = {
            (min(a, b), max(a, b))
            for a, b in problem.conflicts
            if a in occupants and b in occupants
        }
        for a, b in sorted(clashes):
            if {a, b} <= problem.desk_rooms.keys():
                text = _("Desks %(first)s and %(second)s are both occupied, but are %(close)s.")
            else:
                text = _("Offices %(first)s and %(second)s are both occupied, but are %(close)s.")
            text %= {"first": a, "second": b, "close": problem.too_close(a, b)}
            yield self._violation(Rule.SEPARATION, text, period, occupants[a] + occupants[b])

    def limits(self, period: int) -> Iterator[Violation]:
        cohort = self.cohorts[period]
        for limit in self.problem.limits:
            inside = {id_ for id_ in limit.people if id_ in cohort}
            if limit.offices:
                inside.update(id_ for id_, office in cohort.items() if office in limit.offices)
            if len(inside) > limit.most:
                text = _over_limit(limit.name, limit.most, len(inside))
                yield self._violation(Rule.LIMIT, text, period, sorted(inside))

    def segment_limits(self, period: int) -> Iterator[Violation]:
        for segment, most in self.problem.segment_limits.items():
            if (load := self.loads[period][segment]) > most:
                text = _over_limit(self.problem.segment_name(segment), most, load)
                users = (id_ for id_, walk in self.walks[period].items() if segment in walk)
                yield self._violation(Rule.SEGMENT_LIMIT, text, period, users)

    def personal(self, person: Person) -> Iterator[Violation]:
        attended, who = self.attended[person.id], [person.id]
        facts = {"name": person.label, "minimum": person.minimum, "wanted": person.wanted}
        facts["has"] = counted(len(attended), "period")
        for period in sorted(attended & person.unavailable):
            text = _("%(name)s is in, but unavailable.")
            yield self._violation(Rule.ABSENCE, text % facts, period, who)
        for period in sorted(person.pinned - attended):
            text = _("%(name)s is pinned, but not in.")
            yield self._violation(Rule.PIN, text % facts, period, who)
        if len(attended) < person.minimum:
            text = _("%(name)s has %(has)s, but needs %(minimum)d.")
            yield self._violation(Rule.MINIMUM, text % facts, None, who)
        if person.wanted is not None and len(attended) > person.wanted:
            text = _("%(name)s has %(has)s, but wants %(wanted)d.")
            yield self._violation(Rule.WANTED, text % facts, None, who)
        desk_of_day: dict[int, str] = {}
        for period in sorted(attended) if person.pool else ():
            if office := self.cohorts[period][person.id]:
                first = desk_of_day.setdefault(self.day.get(period, period), office)
                if office != first:
                    text = _("%(name)s moves from %(first)s to %(second)s within a day.")
                    text %= {"name": person.label, "first": first, "second": office}
                    yield self._violation(Rule.DESK, text, period, who)

    def teams(self) -> Iterator[Violation]:
        for team in self.problem.teams:
            if not team.people:
                continue
            heads = Counter(chain.from_iterable(self.attended[id_] for id_ in team.people))
            met = sum(heads[t] >= team.quorum for t in team.periods or range(len(self.periods)))
            if met < team.together:
                if team.periods or team.at_least is not None:
                    text = _(
                        "Team %(team)r has %(quorum)s together in %(met)s in which it may meet, "
                        "but needs %(count)d."
                    )
                else:
                    text = _("Team %(team)r is together in %(met)s, but needs %(count)d.")
                text %= {
                    "team": team.name,
                    "quorum": people_count(team.quorum),
                    "met": counted(met, "period"),
                    "count": team.together,
                }
                yield self._violation(Rule.TEAM, text, None, sorted(team.people))

    def patterns(self) -> Iterator[Violation]:
        problem = self.problem
        if not problem.patterns:
            return
        fixed = {id_: {person.pattern} for id_, person in self.people.items()}
        for team in problem.teams:
            for id_ in team.people:
                fixed[id_].add(team.pattern)
        fitting = {}
        for id_, attended in self.attended.items():
            name, own = self.people[id_].label, fixed[id_] - {""}
            fitting[id_] = {
                pattern
                for pattern, periods in problem.patterns.items()
                if attended <= periods and own <= {pattern}
            }
            if len(own) == 1:
                for period in sorted(attended - problem.patterns[min(own)]):
                    text = _("%(name)s is in outside their pattern, %(pattern)s.")
                    text %= {"name": name, "pattern": min(own)}
                    yield self._violation(Rule.PATTERN, text, period, [id_])
            elif not fitting[id_]:
                text = _("%(name)s does not keep to one pattern.") % {"name": name}
                yield self._violation(Rule.PATTERN, text, None, [id_])
        for names, ids in self._joined_teams():
            choices = [fitting[id_] for id_ in ids]
            if all(choices) and not set.intersection(*choices):
                text = _("The members of %(teams)s do not share one pattern.")
                text %= {"teams": team_names(names)}
                yield self._violation(Rule.PATTERN, text, None, sorted(ids))

    def _joined_teams(self) -> list[tuple[list[str], frozenset[str]]]:
        """Give the teams that must meet, merged where they have a member in common."""
        joined: list[tuple[list[str], frozenset[str]]] = []
        for team in self.problem.teams:
            if team.together and team.people:
                linked = [each for each in joined if each[1] & team.people]
                joined = [each for each in joined if not each[1] & team.people]
                names = [*(name for each in linked for name in each[0]), team.name]
                joined.append((names, team.people.union(*(each[1] for each in linked))))
        return joined

    def _walk(self, id_: str, office: str) -> frozenset[str]:
        routes = self.problem.routes_at(self.people[id_], office)
        route = self.routes.get(id_, 0)
        return routes[int(route)] if route in range(len(routes)) else frozenset()

    def _offices_of(self, id_: str, period: int | None) -> list[str]:
        if not self.people[id_].pool:
            return [self.people[id_].office]
        own = sorted(t for t in self.attended[id_] if period in (None, t))
        return [office for t in own if (office := self.cohorts[t][id_])]

    def _violation(
        self, rule: Rule, text: str, period: int | None, who: Iterable[str]
    ) -> Violation:
        ids = tuple(who)
        offices = dict.fromkeys(office for id_ in ids for office in self._offices_of(id_, period))
        return Violation(rule, text, period, ids, tuple(offices))


def _over_limit(name: str, most: int, heads: int) -> str:
    facts = {"name": name, "most": people_count(most), "count": heads}
    return _("The limit for %(name)s is %(most)s, not %(count)d.") % facts
