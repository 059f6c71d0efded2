"""List the places that people in pools may take. A place is an office with one route from it."""

from collections import Counter
from math import fsum
from typing import NamedTuple

from optimization.problem import Person, Problem


class Place(NamedTuple):
    office: str
    route: frozenset[str]
    #: How much longer the route is than the office's shortest.
    detour: float
    #: The limits, by number, that name both the office and those who take this place. They count
    #: there once, as people.
    counted_in: frozenset[int]


def offices_in_use(problem: Problem) -> dict[str, int]:
    """Number the offices in which somebody may sit."""
    own = [person.office for person in problem.people if not person.pool]
    pools = {person.pool for person in problem.people if person.pool}
    shared = sorted(frozenset().union(*(problem.pools[pool] for pool in pools)))
    return {office: number for number, office in enumerate(dict.fromkeys(own + shared))}


class Places:
    """A person's k-th route is a *choice* of places: their pool's offices, each by its k-th."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._places: dict[Place, int] = {}
        self._choices: dict[tuple[int, ...], int] = {}
        mixed = [(i, each) for i, each in enumerate(problem.limits) if each.offices and each.people]
        known: dict[tuple[str, frozenset[int]], list[int]] = {}
        #: By the id of someone in a pool, their choice for each route.
        self.choices_of: dict[str, list[int]] = {}
        for person in problem.people:
            if person.pool:
                limits = frozenset(i for i, limit in mixed if person.id in limit.people)
                if (person.pool, limits) not in known:
                    known[person.pool, limits] = self._add_choices(person, limits)
                self.choices_of[person.id] = known[person.pool, limits]
        self.all = list(self._places)
        self.choices = list(self._choices)
        #: For each place, how many people may take it.
        self.most_heads = [0] * len(self.all)
        for choice, heads in Counter(c for own in self.choices_of.values() for c in own).items():
            for place in self.choices[choice]:
                self.most_heads[place] += heads

    def _add_choices(self, person: Person, limits: frozenset[int]) -> list[int]:
        problem = self._problem
        by_rank: list[list[int]] = [[]]
        for office in sorted(problem.pools[person.pool]):
            routes = problem.routes_at(person, office) or (frozenset(),)
            walks = [fsum(problem.segments[segment] for segment in route) for route in routes]
            counted_in = frozenset(i for i in limits if office in problem.limits[i].offices)
            by_rank += ([] for _ in range(len(routes) - len(by_rank)))
            for own, route, walk in zip(by_rank, routes, walks, strict=False):
                place = Place(office, route, walk - min(walks), counted_in)
                own.append(self._places.setdefault(place, len(self._places)))
        return [self._choices.setdefault(tuple(sorted(own)), len(self._choices)) for own in by_rank]
