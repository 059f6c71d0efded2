"""A problem taken apart into clauses, any of which can be dropped."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from optimization.patterns import pattern_groups
from optimization.plan import Rule
from optimization.problem import Limit, Person, Problem, Routes, Team


@dataclass(frozen=True)
class Clause:
    rule: Rule
    #: What it is about: a person's id, an office, two offices, a segment, a pool, a limit or a
    #: team. It is empty for the rule of one desk a day, and for that of one pattern each.
    subject: str | tuple[str, str] | Limit | Team
    period: int | None = None
    #: The pattern to which a person is fixed.
    pattern: str = ""


ONE_DESK_A_DAY = Clause(Rule.DESK, "")
ONE_PATTERN_EACH = Clause(Rule.PATTERN, "")


def demands(problem: Problem) -> Iterator[Clause]:
    """Give the clauses that make people come in."""
    for person in sorted(problem.people, key=lambda person: (person.pool, person.office)):
        if person.minimum:
            yield Clause(Rule.MINIMUM, person.id)
        yield from (Clause(Rule.PIN, person.id, period) for period in sorted(person.pinned))
    yield from (Clause(Rule.TEAM, team) for team in problem.teams if team.people and team.together)


def concerned(problem: Problem, clauses: list[Clause]) -> list[Person]:
    """Give the people whom these clauses make come in."""
    ids = {clause.subject for clause in clauses if clause.rule in (Rule.MINIMUM, Rule.PIN)}
    ids.update(*(clause.subject.people for clause in clauses if isinstance(clause.subject, Team)))
    return [person for person in problem.people if person.id in ids]


def restrictions(problem: Problem, demanded: list[Clause]) -> Iterator[Clause]:
    """Give the clauses that may keep those people out."""
    people = concerned(problem, demanded)
    ids, own = {p.id for p in people}, dict.fromkeys(p.office for p in people if not p.pool)
    pools = dict.fromkeys(p.pool for p in people if p.pool)
    shared = frozenset().union(*(problem.pools[pool] for pool in pools))
    offices = shared.union(own)
    yield from (Clause(Rule.ABSENCE, p.id) for p in people if p.unavailable)
    yield from (Clause(Rule.WANTED, p.id) for p in people if p.wanted is not None)
    for group in pattern_groups(problem):
        for pattern in group.fixed:
            yield from (
                Clause(Rule.PATTERN, p.id, None, pattern) for p in group.people if p.id in ids
            )
    if problem.patterns:
        yield ONE_PATTERN_EACH
    if pools and problem.days:
        yield ONE_DESK_A_DAY
    yield from (Clause(Rule.POOL, pool) for pool in pools)
    yield from (Clause(Rule.CAPACITY, office) for office in own if office not in shared)
    for limit in problem.limits:
        if limit.people & ids or limit.offices & offices:
            yield Clause(Rule.LIMIT, limit)
    yield from (Clause(Rule.SEGMENT_LIMIT, segment) for segment in problem.segment_limits)
    pairs = {(min(a, b), max(a, b)) for a, b in problem.conflicts if {a, b} <= offices}
    yield from (Clause(Rule.SEPARATION, pair) for pair in sorted(pairs))


def only(problem: Problem, clauses: list[Clause]) -> Problem:
    """Give the problem that has these clauses and no others.

    A pool's clause is that its offices hold no more than they do. Without it they hold anyone.
    """
    held, subjects = set(clauses), [clause.subject for clause in clauses]
    fixed = {c.subject: c.pattern for c in clauses if c.pattern and ONE_PATTERN_EACH in held}
    segment_limits = {
        segment: most
        for segment, most in problem.segment_limits.items()
        if Clause(Rule.SEGMENT_LIMIT, segment) in held
    }

    def limited(routes: Routes) -> Routes:
        return tuple(route.intersection(segment_limits) for route in routes)

    people = tuple(
        replace(
            p,
            minimum=p.minimum if Clause(Rule.MINIMUM, p.id) in held else 0,
            wanted=p.wanted if Clause(Rule.WANTED, p.id) in held else None,
            pinned=frozenset(t for t in p.pinned if Clause(Rule.PIN, p.id, t) in held),
            unavailable=p.unavailable if Clause(Rule.ABSENCE, p.id) in held else frozenset(),
            routes=tuple(dict.fromkeys(limited(p.routes))),
            pattern=fixed.get(p.id, ""),
        )
        for p in concerned(problem, clauses)
    )
    full = {str(clause.subject) for clause in clauses if clause.rule is Rule.CAPACITY}
    full.update(*(own for pool, own in problem.pools.items() if Clause(Rule.POOL, pool) in held))
    offices = {person.office for person in people}.union(*problem.pools.values())
    return Problem(
        periods=problem.periods,
        people=people,
        segments=dict.fromkeys(segment_limits, 0.0),
        conflicts=tuple(each for each in subjects if isinstance(each, tuple)),
        office_capacity={
            office: problem.office_capacity.get(office, 1) if office in full else len(people)
            for office in offices
        },
        limits=tuple(each for each in subjects if isinstance(each, Limit)),
        segment_limits=segment_limits,
        teams=tuple(replace(each, pattern="") for each in subjects if isinstance(each, Team)),
        days=problem.days if ONE_DESK_A_DAY in held else (),
        patterns=problem.patterns if ONE_PATTERN_EACH in held else {},
        pools=problem.pools,
        office_routes={office: limited(own) for office, own in problem.office_routes.items()},
        pool_routes={
            pool: {office: limited(own) for office, own in routes.items()}
            for pool, routes in problem.pool_routes.items()
        },
    )
