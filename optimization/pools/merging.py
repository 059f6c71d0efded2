"""Merge interchangeable desks, for the goals that do not ask who sits where.

Take a set of desks that are in the same pools and under the same limits, and in conflict with the
same offices outside the set. However they conflict among themselves, they are as good as one
office that holds as many people as the most of them that can be used at once.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from optimization.compiling import Seats
from optimization.pools.places import offices_in_use
from optimization.problem import Problem, Routes
from optimization.separation.packing import pack
from optimization.watch import Watch


@dataclass(frozen=True)
class Merged:
    #: It has no overlap, and no previous seats.
    problem: Problem
    #: For each merged office, the desks that it stands for: one entry for each person held.
    desks: Mapping[str, list[str]]
    #: Whether those are proven to be the most. Only then do its bounds hold for the original.
    exact: bool

    def spread(self, seats: Seats) -> Seats | None:
        """Give everyone a desk for each day. On days of over two periods that can fail."""
        day_of = {period: min(day) for day in self.problem.days for period in day}
        stays: dict[tuple[int, str], dict[str, set[int]]] = defaultdict(lambda: defaultdict(set))
        for period, cohort in enumerate(seats):
            for id_, office in cohort.items():
                if office in self.desks:
                    stays[day_of.get(period, period), office][id_].add(period)
        result = tuple(dict(cohort) for cohort in seats)
        for (_day, office), own in stays.items():
            # Taken in order of arrival, stays without a break always fit.
            busy: dict[frozenset[int], list[str]] = {frozenset(): self.desks[office][::-1]}
            for id_, periods in sorted(own.items(), key=lambda stay: (min(stay[1]), -len(stay[1]))):
                fitting = [
                    each for each, desks in busy.items() if desks and periods.isdisjoint(each)
                ]
                if not fitting:
                    return None
                desk = busy[fullest := max(fitting, key=len)].pop()
                busy.setdefault(fullest | periods, []).append(desk)
                for period in periods:
                    result[period][id_] = desk
        return result


def merge_desks(problem: Problem, watch: Watch) -> Merged | None:
    """Give the smaller problem, or None if no desks are interchangeable."""
    in_use = offices_in_use(problem)
    near: dict[str, set[str]] = {office: set() for office in in_use}
    for a, b in problem.conflicts:
        if a in near and b in near:
            near[a].add(b)
            near[b].add(a)

    twins: dict[Hashable, list[list[str]]] = defaultdict(list)
    for kind, module in _modules(problem, near):
        twins[kind, frozenset(near[module[0]].difference(module))].append(module)
    desks: dict[str, list[str]] = {}
    stands_for: dict[str, str] = {}
    exact = True
    for modules in twins.values():
        if len(alike := [desk for module in modules for desk in module]) > 1:
            stands_for |= dict.fromkeys(alike, alike[0])
            desks[alike[0]] = []
            for module in modules:
                usable, proven = _most_usable(module, near, watch)
                exact &= proven
                for desk in usable:
                    seats = min(problem.office_capacity.get(desk, 1), len(problem.people))
                    desks[alike[0]] += [desk] * seats
    return Merged(_merged(problem, stands_for, desks), desks, exact) if desks else None


def _modules(
    problem: Problem, near: Mapping[str, set[str]]
) -> Iterator[tuple[Hashable, list[str]]]:
    """Give connected sets of desks of one kind that have the same conflicts outside the set."""
    kind = _kinds(problem)
    cell = {
        desk: (own, problem.desk_rooms.get(desk), problem.office_capacity.get(desk, 1))
        for desk, own in kind.items()
    }
    seen: set[str] = set()
    for first in kind:
        if first in seen:
            continue
        module = [first]
        seen.add(first)
        for desk in module:
            module += sorted(d for d in near[desk] - seen if cell.get(d) == cell[first])
            seen.update(module[module.index(desk) :])
        inside = set(module)
        if all(near[desk] - inside == near[first] - inside for desk in module):
            yield kind[first], module
        else:
            yield from ((kind[desk], [desk]) for desk in module)


def _kinds(problem: Problem) -> dict[str, int]:
    """Number the desks that nobody owns, alike where no pool and no limit tells them apart."""
    traits: dict[str, list[Hashable]] = defaultdict(list)
    for pool, person in {person.pool: person for person in problem.people if person.pool}.items():
        for desk in sorted(problem.pools[pool]):
            traits[desk].append((pool, _limited(problem, problem.routes_at(person, desk))))
    for number, limit in enumerate(problem.limits):
        for desk in limit.offices & traits.keys():
            traits[desk].append(number)
    owned, numbers = {person.office for person in problem.people}, dict[Hashable, int]()
    return {
        desk: numbers.setdefault(tuple(own), len(numbers))
        for desk, own in traits.items()
        if desk not in owned
    }


def _most_usable(
    module: list[str], near: Mapping[str, set[str]], watch: Watch
) -> tuple[list[str], bool]:
    if len(module) == 1:
        return module, True
    index, conflicts = {desk: i for i, desk in enumerate(module)}, np.eye(len(module), dtype=bool)
    for desk, i in index.items():
        conflicts[i, [index[other] for other in near[desk] if other in index]] = True
    chosen, bound = pack(conflicts, watch)
    return [module[i] for i in chosen], len(chosen) == bound


def _limited(problem: Problem, routes: Routes) -> Routes:
    return tuple(route.intersection(problem.segment_limits) for route in routes or [frozenset()])


def _merged(
    problem: Problem, stands_for: Mapping[str, str], desks: Mapping[str, list[str]]
) -> Problem:
    def renamed(offices: frozenset[str]) -> frozenset[str]:
        return frozenset(stands_for.get(office, office) for office in offices)

    pairs = {(stands_for.get(a, a), stands_for.get(b, b)) for a, b in problem.conflicts}
    return replace(
        problem,
        segments=dict.fromkeys(problem.segments, 0.0),
        conflicts=tuple(sorted((a, b) for a, b in pairs if a != b)),
        office_capacity={**problem.office_capacity, **{o: len(own) for o, own in desks.items()}},
        limits=tuple(replace(limit, offices=renamed(limit.offices)) for limit in problem.limits),
        pools={name: renamed(offices) for name, offices in problem.pools.items()},
        previous_seats=(),
    )
