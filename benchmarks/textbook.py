"""Baseline T: days, wishes, patterns and pools as one textbook integer program on HiGHS.

It is written from the problem alone, with a variable for each person, desk and period, and
is solved a goal at a time. Of the solver it uses only the cliques and the call to HiGHS. Everyone
walks their first route. Under equal access it is told that everyone gets what they want.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator
from itertools import product

import numpy as np
from scipy.sparse import csr_array

from optimization import Access, Person, Plan, Problem, Status
from optimization.cliques import conflict_cliques
from optimization.milp.engine import branch
from optimization.milp.program import Program
from optimization.watch import Watch

#: A linear expression, as pairs of a variable's name and its coefficient.
Terms = list[tuple[Hashable, float]]


def textbook_program(problem: Problem, time_limit: float, *, overlap: bool = False) -> Plan:
    """Solve for the goals before overlap, and for that too if asked."""
    watch, model, best, proven = Watch(time_limit), _Textbook(problem), None, True
    for goal in [*model.goals(), *([model.overlap()] if overlap else [])]:
        program, cost = model.program(), -model.matrix([goal]).toarray()[0]
        outcome = branch(program, cost, watch, gap=1e-6)
        if outcome.infeasible and best is None:
            return Plan(Status.INFEASIBLE, seconds=watch.elapsed)
        if outcome.values is None:
            proven = False
            break
        best, value = outcome.values, float(cost @ outcome.values)
        proven &= value - outcome.bound <= 1e-6 * (2 + abs(value))
        model.require(goal, least=-value - 1e-5)
    if best is None:
        return Plan(Status.TIMEOUT, seconds=watch.elapsed)
    seats = tuple(
        {id_: office for office, id_ in own if best[model.columns["at", id_, office, t]] > 0.5}
        for t, own in enumerate(model.options)
    )
    status = Status.OPTIMAL if proven else Status.FEASIBLE
    return Plan(status, tuple(map(tuple, seats)), seconds=watch.elapsed, seats=seats)


def _ones(names: Iterable[Hashable]) -> Terms:
    return [(name, 1) for name in names]


class _Textbook:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.periods = problem, range(problem.periods)
        self.people = {person.id: person for person in problem.people}
        self.columns: dict[Hashable, int] = {}
        self.rows: list[tuple[Terms, float, float]] = []
        #: For each period, the pairs of an office and someone who may sit in it.
        self.options = [
            [(o, p.id) for p in problem.people for o in self._desks(p) if t not in p.unavailable]
            for t in self.periods
        ]
        for person in problem.people:
            self._person(person)
        for period in self.periods:
            self._space(period)
        self._teams()

    def require(self, terms: Terms, least: float = -np.inf, most: float = np.inf) -> None:
        for name, _ in terms:
            self.columns.setdefault(name, len(self.columns))
        self.rows.append((terms, least, most))

    def matrix(self, rows: list[Terms]) -> csr_array:
        entries = [(i, self.columns[n], c) for i, terms in enumerate(rows) for n, c in terms]
        row, column, data = np.array(entries).reshape(-1, 3).T
        shape = len(rows), len(self.columns)
        return csr_array((data, (row.astype(int), column.astype(int))), shape=shape)

    def program(self) -> Program:
        (terms, least, most), size = zip(*self.rows, strict=True), len(self.columns)
        matrix = self.matrix(list(terms))
        bounds = np.zeros(size), np.ones(size), np.ones(size, bool)
        return Program(*bounds, matrix, np.array(least, float), np.array(most, float))

    def goals(self) -> Iterator[Terms]:
        problem, people = self.problem, self.problem.people
        turns = [(("turn", p.id, k), p, k) for p in people for k in self.periods]
        slots = [(("in", p.id, t), p, t) for p in people for t in self.periods]
        if problem.access != Access.EQUAL:
            yield [(n, p.priority) for n, p, k in turns if k == 0 or problem.access == Access.MOST]
        if problem.previous:
            yield _ones(n for n, p, t in slots if t in problem.previous.get(p.id, ()))
        if problem.access == Access.FAIR:
            yield [(n, p.priority / (p.had + k + 1)) for n, p, k in turns]
        if any(p.prefers or p.avoids for p in people):
            yield [(n, p.priority * ((t in p.prefers) - (t in p.avoids))) for n, p, t in slots]
        if problem.days and problem.fewest_journeys:
            for person, day in product(people, problem.days):
                for t in day:
                    self.require([(("in", person.id, t), 1), (("day", person.id, day), -1)], most=0)
            yield [(("day", p.id, day), -1) for p, day in product(people, problem.days)]

    def overlap(self) -> Terms:
        """Add a variable for each possible user of a segment. The m-th costs length × (m - 1)."""
        cost: Terms = []
        for t in self.periods:
            for segment, users in self._users(t).items():
                steps = [("user", segment, t, m) for m in range(min(len(users), len(self.people)))]
                self.require(_ones(users) + [(step, -1) for step in steps], most=0)
                cost += [
                    (step, -self.problem.segments[segment] * m) for m, step in enumerate(steps)
                ]
        return cost

    def _desks(self, person: Person) -> list[str]:
        return sorted(self.problem.pools[person.pool]) if person.pool else [person.office]

    def _users(self, t: int) -> dict[str, list[Hashable]]:
        users: dict[str, list[Hashable]] = defaultdict(list)
        for office, id_ in self.options[t]:
            for route in self.problem.routes_at(self.people[id_], office)[:1]:
                for segment in sorted(route):
                    users[segment].append(("at", id_, office, t))
        return users

    def _person(self, person: Person) -> None:
        problem, id_, desks = self.problem, person.id, self._desks(person)
        slots = _ones(("in", id_, t) for t in self.periods)
        wanted = problem.periods if person.wanted is None else person.wanted
        self.require(slots, wanted if problem.access == Access.EQUAL else person.minimum, wanted)
        self.require(slots + [(("turn", id_, k), -1) for k in self.periods], 0, 0)
        self.require(_ones(("turn", id_, k) for k in self.periods[wanted:]), most=0)
        for t in self.periods:
            seats = [("at", id_, office, t) for office in desks if t not in person.unavailable]
            self.require([*_ones(seats), (("in", id_, t), -1)], 0, 0)
        self.require(_ones(("in", id_, t) for t in sorted(person.pinned)), least=len(person.pinned))
        for day in problem.days if person.pool else ():
            self.require(_ones(("desk", id_, office, day) for office in desks), most=1)
            for office, t in product(desks, sorted(day - person.unavailable)):
                self.require(
                    [(("at", id_, office, t), 1), (("desk", id_, office, day), -1)], most=0
                )
        if problem.patterns:
            self._pattern(person)

    def _pattern(self, person: Person) -> None:
        patterns, id_ = self.problem.patterns, person.id
        self.require(_ones(("follows", id_, name) for name in patterns), 1, 1)
        fixed = {person.pattern, *(t.pattern for t in self.problem.teams if id_ in t.people)} - {""}
        self.require(_ones(("follows", id_, name) for name in sorted(fixed)), least=len(fixed))
        for t in self.periods:
            holding = [(("follows", id_, name), -1.0) for name in patterns if t in patterns[name]]
            self.require([(("in", id_, t), 1), *holding], most=0)
            turns = [(("turn", id_, t, name), -1.0) for name in patterns if t < len(patterns[name])]
            self.require([(("turn", id_, t), 1), *turns], 0, 0)
        for name, periods in patterns.items():
            own = [("turn", id_, k, name) for k in range(len(periods))]
            for turn in own:
                self.require([(turn, 1), (("follows", id_, name), -1)], most=0)
            self.require(_ones(own) + [(("in", id_, t), -1) for t in sorted(periods)], most=0)

    def _space(self, t: int) -> None:
        problem, inside = self.problem, defaultdict(list)
        for office, id_ in self.options[t]:
            inside[office].append(("at", id_, office, t))
        for office, seats in inside.items():
            capacity = problem.office_capacity.get(office, 1)
            self.require([*_ones(seats), (("open", office, t), -capacity)], most=0)
        offices = list(inside)
        index = {office: i for i, office in enumerate(offices)}
        pairs = [(index[a], index[b]) for a, b in problem.conflicts if a in index and b in index]
        for clique in conflict_cliques(pairs):
            self.require(_ones(("open", offices[i], t) for i in clique), most=1)
        for limit in problem.limits:
            counted = (
                (o, i) for o, i in self.options[t] if i in limit.people or o in limit.offices
            )
            self.require(_ones(("at", i, o, t) for o, i in counted), most=limit.most)
        users = self._users(t) if problem.segment_limits else {}
        for segment, most in problem.segment_limits.items():
            self.require(_ones(users.get(segment, ())), most=most)

    def _teams(self) -> None:
        for team in self.problem.teams:
            days, members = sorted(team.periods or self.periods), sorted(team.people)
            self.require(_ones(("meets", team, t) for t in days), least=team.together)
            for t in days:
                heads = _ones(("in", id_, t) for id_ in members)
                self.require([*heads, (("meets", team, t), -team.quorum)], least=0)
            for id_, name in product(members[1:] if team.together else (), self.problem.patterns):
                self.require(
                    [(("follows", id_, name), 1), (("follows", members[0], name), -1)], 0, 0
                )
