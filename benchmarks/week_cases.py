"""Made-up problems with days, wishes, patterns, pools and dense conflicts, built on `towers`."""

import random
from dataclasses import replace
from itertools import combinations, product
from pathlib import Path

from optimization import Access, Limit, Person, Problem


def in_days(problem: Problem, length: int = 2) -> Problem:
    """Group the periods into days, which turns the journeys goal on."""
    starts = range(0, problem.periods, length)
    return replace(problem, days=tuple(frozenset(range(t, t + length)) for t in starts))


def with_wishes(problem: Problem, seed: int = 0) -> Problem:
    """Let each person prefer a day or two, mostly midweek, and perhaps avoid the first or last."""
    rng, days = random.Random(seed), problem.days
    popularity = [1 + min(day, len(days) - 1 - day) for day in range(len(days))]

    def wishing(person: Person) -> Person:
        prefers = frozenset[int]().union(*rng.choices(days, popularity, k=2))
        avoids = rng.choice([days[0], days[-1], days[-1], frozenset()])
        return replace(person, prefers=prefers, avoids=avoids - prefers)

    return replace(problem, people=tuple(map(wishing, problem.people)))


def with_patterns(problem: Problem) -> Problem:
    """Keep everyone to the first two days or to the rest."""
    first = frozenset[int]().union(*problem.days[:2])
    return replace(problem, patterns={"A": first, "B": frozenset(range(problem.periods)) - first})


def pooled(
    problem: Problem, people: int, pools: int = 1, *, scattered: bool = False, seed: int = 0
) -> Problem:
    """Share the offices out in pools, each of which overlaps the next by half.

    In `scattered` pools the offices are drawn at random, so that hardly any two are alike.
    """
    rng, desks = random.Random(seed), [person.office for person in problem.people]
    step = len(desks) // pools
    areas = {
        f"area {i}": frozenset(
            rng.sample(desks, 2 * step) if scattered else (desks * 2)[i * step : (i + 2) * step]
        )
        for i in range(pools)
    }
    return replace(
        problem,
        people=tuple(
            replace(
                rng.choice(problem.people),
                id=f"p{i}",
                office="",
                routes=(),
                pool=f"area {i % pools}",
            )
            for i in range(people)
        ),
        pools=areas,
        office_routes={person.office: person.routes for person in problem.people},
        limits=tuple(
            Limit(name=each.name, offices=each.people, most=each.most) for each in problem.limits
        ),
    )


def keller() -> Problem:
    """Give the complement of the DIMACS graph keller4, from its definition. 11 offices fit."""

    def adjacent(a: tuple[int, ...], b: tuple[int, ...]) -> bool:
        differences = [(x - y) % 4 for x, y in zip(a, b, strict=True)]
        return 2 in differences and differences.count(0) <= 2

    corners = [each for each in product(range(4), repeat=4) if adjacent(each, (0, 0, 0, 0))]
    pairs = combinations(range(len(corners)), 2)
    return _complement(len(corners), {(a, b) for a, b in pairs if adjacent(corners[a], corners[b])})


def dimacs(path: Path) -> Problem:
    """Give the complement of a graph in the DIMACS format, so that its cliques are cohorts."""
    lines = [line.split() for line in path.read_text().splitlines() if line.strip()]
    edges = [sorted(int(end) - 1 for end in line[1:3]) for line in lines if line[0] == "e"]
    size = next(int(line[2]) for line in lines if line[0] == "p")
    return _complement(size, {(a, b) for a, b in edges})


def _complement(size: int, edges: set[tuple[int, int]]) -> Problem:
    return Problem(
        periods=1,
        access=Access.MOST,
        people=tuple(Person(id=str(i), office=str(i)) for i in range(size)),
        conflicts=tuple(
            (str(a), str(b)) for a, b in combinations(range(size), 2) if (a, b) not in edges
        ),
    )
