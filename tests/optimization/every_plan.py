"""Tiny random problems with days, wishes, patterns and pools, and their answers by enumeration.

Nothing here uses the solver or the checker. A plan is a tuple of `{person's id: office}`.
"""

import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, product

from optimization import Access, Limit, Person, Problem, Team
from tests.optimization.brute_force import some, walk

DAYS = {
    1: [[[0]]],
    2: [[[0, 1]], [[0, 1]], [[0], [1]]],
    3: [[[0, 1], [2]], [[0, 1, 2]], [[0, 2]]],
    4: [[[0, 1], [2, 3]], [[0, 1], [2, 3]], [[0, 1, 2]]],
}


def add_days(rng, problem):
    days = tuple(map(frozenset, rng.choice(DAYS[problem.periods])))
    return replace(problem, days=days, fewest_journeys=rng.random() < 0.85)


def add_wishes(rng, problem):
    periods = range(problem.periods)
    return each_person(
        problem, lambda p: {"prefers": some(rng, periods, 0.3), "avoids": some(rng, periods, 0.3)}
    )


def add_carrying_over(rng, problem):
    return each_person(problem, lambda p: {"had": rng.choice([0, 0, 1, 3])})


def add_team_days(rng, problem):
    ids = [person.id for person in problem.people]
    teams = tuple(
        Team(
            name=f"t{i}",
            people=frozenset(rng.sample(ids, rng.choice([2, 3, 3]))),
            together=rng.choice([0, 1, 1, 1, 2]),
            periods=some(rng, range(problem.periods), 0.5),
            at_least=rng.choice([None, 1, 2, 2]),
        )
        for i in range(rng.choice([1, 1, 2]))
    )
    return replace(problem, teams=teams)


def add_patterns(rng, problem):
    periods, cut = range(problem.periods), rng.randint(1, problem.periods)
    patterns = {"A": frozenset(periods[:cut]), "B": frozenset(periods[cut:])}
    if rng.random() < 0.3:
        patterns = {name: some(rng, periods, 0.6) for name in "ABC"}
    teams = tuple(replace(t, pattern=rng.choice(["", "", "", "A"])) for t in problem.teams)
    problem = replace(problem, patterns=patterns, teams=teams)
    return each_person(problem, lambda p: {"pattern": rng.choice(["", "", "", "", "", "A", "B"])})


def add_pools(rng, problem):
    desks = ["o0", "d0", "d1", "d2"][rng.random() < 0.7 :][: 2 + (len(problem.people) < 5)]
    pools = {name: some(rng, desks, 0.75) for name in "XY"}
    alternatives = rng.choice([1, 1, 1, 2])

    def routes():
        own = [some(rng, problem.segments, 0.5) for _ in range(rng.randint(1, alternatives))]
        return tuple(sorted(own, key=lambda route: walk(problem.segments, route)))

    problem = each_person(
        problem,
        lambda p: (
            {"office": "", "routes": (), "pool": rng.choice("XY")} if rng.random() < 0.75 else {}
        ),
    )
    offices = sorted({*desks, *(p.office for p in problem.people if p.office)})
    limit = Limit(
        name="area",
        offices=some(rng, offices, 0.7),
        people=some(rng, [p.id for p in problem.people], rng.choice([0, 0.3])),
        most=rng.randint(1, 2),
    )
    before = [{p.id: rng.choice(desks) for p in problem.people} for _ in range(problem.periods)]
    return replace(
        problem,
        pools=pools,
        office_routes={office: routes() for office in offices if rng.random() < 0.9},
        pool_routes={"Y": {desk: routes() for desk in desks if rng.random() < 0.2}},
        conflicts=tuple(sorted(some(rng, combinations(offices, 2), 0.2))),
        office_capacity=dict.fromkeys(some(rng, offices, 0.25), rng.choice([0, 2, 2, 9])),
        limits=problem.limits + (limit,) * (rng.random() < 0.4),
        previous_seats=tuple(before) * (rng.random() < 0.3),
    )


FEATURES = {
    "days": add_days,
    "wishes": add_wishes,
    "carrying over": add_carrying_over,
    "team days": add_team_days,
    "patterns": add_patterns,
    "pools": add_pools,
}


def each_person(problem, changes):
    return replace(problem, people=tuple(replace(p, **changes(p)) for p in problem.people))


def random_problem(seed, features=None):
    """With no `features` named, each is there or not at random."""
    rng = random.Random(seed)
    features = features or some(rng, FEATURES, 0.6)
    sizes = [(5, 1), (4, 2), (3, 2), (3, 3)] if "pools" in features else [(5, 2), (4, 3), (3, 4)]
    count, periods = rng.choice(sizes)
    segments = {f"s{i}": rng.choice([0, 1, 2, 3.5, 10]) for i in range(4)}
    ids = [f"p{i}" for i in range(count)]

    def person(number):
        unavailable = some(rng, range(periods), rng.choice([0, 0.3]))
        routes = [some(rng, segments, 0.5) for _ in range(1 + (rng.random() < 0.1))]
        return Person(
            id=ids[number],
            office=f"o{rng.randrange(number + 1) if rng.random() < 0.2 else number}",
            priority=rng.choice([1, 1, 1, 2, 2.5, 0]),
            minimum=rng.choice([0] * 8 + [1, min(2, periods)]),
            wanted=rng.choice([None, None, 1, 2, 2, 3]),
            unavailable=unavailable,
            pinned=some(rng, range(periods), 0.04) - unavailable,
            routes=tuple(sorted(routes, key=lambda route: walk(segments, route))),
        )

    problem = Problem(
        periods=periods,
        access=rng.choice([Access.FAIR, *Access]),
        people=tuple(map(person, range(count))),
        segments=segments,
        conflicts=tuple(sorted(some(rng, combinations([f"o{i}" for i in range(count)], 2), 0.3))),
        office_capacity={"o0": rng.choice([1, 2])},
        limits=(Limit(name="zone", people=some(rng, ids, 0.7), most=2),) * (rng.random() < 0.4),
        segment_limits={s: rng.randint(1, 2) for s in sorted(some(rng, segments, 0.1))},
        previous={id_: some(rng, range(periods), 0.4) for id_ in ids if seed % 4 == 0},
    )
    for name, add in FEATURES.items():
        if name in features:
            problem = add(rng, problem)
    return problem


def alternatives(problem, person, office):
    own = problem.pool_routes.get(person.pool, {}).get(office)
    return own or person.routes or problem.office_routes.get(office) or (frozenset(),)


def desks_of(problem, person):
    return sorted(problem.pools[person.pool]) if person.pool else [person.office]


def walks(problem, seats, routes):
    return [
        alternatives(problem, p, seats[p.id])[routes.get(p.id, 0)]
        for p in problem.people
        if p.id in seats
    ]


def period_is_valid(problem, period, seats, routes):
    inside, offices = [p for p in problem.people if p.id in seats], list(seats.values())
    return (
        all(seats[p.id] in desks_of(problem, p) and period not in p.unavailable for p in inside)
        and all(routes.get(p.id, 0) < len(alternatives(problem, p, seats[p.id])) for p in inside)
        and all(p.id in seats for p in problem.people if period in p.pinned)
        and all(offices.count(o) <= problem.office_capacity.get(o, 1) for o in offices)
        and not any(a in offices and b in offices for a, b in problem.conflicts)
        and all(
            sum(i in limit.people or o in limit.offices for i, o in seats.items()) <= limit.most
            for limit in problem.limits
        )
        and all(
            sum(segment in route for route in walks(problem, seats, routes)) <= most
            for segment, most in problem.segment_limits.items()
        )
    )


def divisions(problem):
    """Every way of giving each person a pattern."""
    ids = [person.id for person in problem.people]
    return [
        own
        for own in (
            dict(zip(ids, each, strict=True)) for each in product(problem.patterns, repeat=len(ids))
        )
        if all(p.pattern in ("", own[p.id]) for p in problem.people)
        and all(t.pattern in ("", own[i]) for t in problem.teams for i in t.people)
        and all(len({own[i] for i in t.people}) == 1 for t in problem.teams if t.together)
    ]


def week_is_valid(problem, plan, ways):
    slots = {p.id: {t for t, seats in enumerate(plan) if p.id in seats} for p in problem.people}
    return (
        all(p.minimum <= len(slots[p.id]) <= wanted(problem, p) for p in problem.people)
        and all(
            len({plan[t][i] for t in day & slots[i]}) < 2 for i in slots for day in problem.days
        )
        and all(meetings(team, plan) >= team.together for team in problem.teams)
        and (
            not problem.patterns
            or any(all(slots[i] <= problem.patterns[own[i]] for i in slots) for own in ways)
        )
    )


def wanted(problem, person):
    return problem.periods if person.wanted is None else person.wanted


def meetings(team, plan):
    enough = team.at_least or len(team.people)
    return sum(
        len(team.people & plan[t].keys()) >= enough for t in team.periods or range(len(plan))
    )


def scores(problem, plan, routes):
    slots = [(p, {t for t, seats in enumerate(plan) if p.id in seats}) for p in problem.people]
    in_days = frozenset().union(*problem.days)
    return {
        "served": sum(p.priority for p, own in slots if own),
        "benefit": sum(p.priority * len(own) for p, own in slots),
        "kept": sum(len(own & problem.previous.get(p.id, set())) for p, own in slots),
        "share": sum(
            Fraction(p.priority) / (p.had + k + 1) for p, own in slots for k in range(len(own))
        ),
        "wishes": sum(
            p.priority * ((t in p.prefers) - (t in p.avoids)) for p, own in slots for t in own
        ),
        "journeys": sum(
            sum(bool(day & own) for day in problem.days) + len(own - in_days) for _, own in slots
        ),
        "kept_seats": sum(
            problem.previous_seats[t].get(p.id) == plan[t][p.id]
            for p, own in slots
            for t in own
            if p.pool and problem.previous_seats
        ),
        "overlap": sum(
            walk(problem.segments, a & b)
            for seats in plan
            for a, b in combinations(walks(problem, seats, routes), 2)
        ),
    }


def level(problem, plan, ways):
    """The highest equal share that the plan is, or None."""

    def share(person, level):
        sets = [problem.patterns[own[person.id]] for own in ways] or [set(range(problem.periods))]
        can = max(len(periods - person.unavailable) for periods in sets)
        return max(min(level, wanted(problem, person), can), person.minimum, len(person.pinned))

    turns = [(person, sum(person.id in seats for seats in plan)) for person in problem.people]
    fitting = (k for k in range(problem.periods + 1) if all(n == share(p, k) for p, n in turns))
    return max(fitting, default=None)


def rank(problem, plan, routes, ways):
    """The goals in order. None if shares should be equal and are not."""
    score = scores(problem, plan, routes)
    if problem.access == Access.FAIR:
        first = score["served"], score["kept"], score["share"]
    elif problem.access == Access.MOST:
        first = score["benefit"], score["kept"]
    elif (equal := level(problem, plan, ways)) is None:
        return None
    else:
        first = equal, score["kept"]
    journeys = score["journeys"] if problem.days and problem.fewest_journeys else 0
    return *first, score["wishes"], -journeys, score["kept_seats"], -score["overlap"]


def every_plan(problem):
    """Each valid plan with its routes."""
    ids, ways = [person.id for person in problem.people], divisions(problem)
    seatings = [
        {i: office for i, office in zip(ids, offices, strict=True) if office}
        for offices in product(*([None, *desks_of(problem, p)] for p in problem.people))
    ]
    counts = [
        max((len(alternatives(problem, p, o)) for o in desks_of(problem, p)), default=1)
        for p in problem.people
    ]
    for choice in product(*map(range, counts)):
        routes = dict(zip(ids, choice, strict=True))
        options = [
            [seats for seats in seatings if period_is_valid(problem, t, seats, routes)]
            for t in range(problem.periods)
        ]
        yield from (
            (plan, routes) for plan in product(*options) if week_is_valid(problem, plan, ways)
        )


def best_rank(problem):
    """The greatest `rank` of any valid plan, or None if there is none."""
    ways = divisions(problem)
    ranks = (rank(problem, plan, routes, ways) for plan, routes in every_plan(problem))
    return max(filter(None, ranks), default=None)
