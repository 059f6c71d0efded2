"""States desks and rooms as a problem's offices, with their pools, routes, conflicts and limits."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache
from itertools import chain

import optimization
from buildings import store
from buildings.routing import Route
from optimization.problem import Routes
from scheduling.models import Person
from scheduling.planning.conflicts import conflict_words
from scheduling.planning.limits import head_count_limits
from scheduling.planning.seating import Choice
from scheduling.planning.space_rules import SpaceRules, desk_conflict_words

#: Metres on one floor that feel as far from a colleague as being a floor away does.
FLOOR_APART = 50.0


class Offices:
    """The places that some people may sit in, under the ids that the problem gives them."""

    def __init__(self, rules: SpaceRules, choices: Iterable[Choice]) -> None:
        self._rules = rules
        choices = list(dict.fromkeys(choices))
        places = dict.fromkeys(place for choice in choices for place in choice.routes)
        # Messages quote the ids, so they are plain names unless two places have the same.
        named = Counter(place.name for place in places)
        self.ids = {place: place.name if named[place.name] == 1 else place.key for place in places}
        self._pools: dict[Choice, str] = {}
        taken: Counter[str] = Counter()
        for choice in (choice for choice in choices if choice.is_pool):
            taken[choice.name] += 1
            repeat = f" #{taken[choice.name]}" if taken[choice.name] > 1 else ""
            self._pools[choice] = choice.name + repeat
        self._segments = cache(self._segment_ids)

    def seat(self, entry: optimization.Person, choice: Choice) -> optimization.Person:
        """The person with their office and routes, or with their pool."""
        if choice.is_pool:
            return replace(entry, pool=self._pools[choice])
        ((place, routes),) = choice.routes.items()
        return replace(entry, office=self.ids[place], routes=self._routes(routes))

    def problem(
        self,
        entries: tuple[optimization.Person, ...],
        people: Mapping[str, Person],
        choices: Mapping[str, Choice],
    ) -> optimization.Problem:
        """One period for these people, with every rule on space."""
        rules, ids, policy = self._rules, self.ids, self._rules.policy
        plan, network = store.load(policy.building)
        office_routes, pool_routes = self._shared_routes()
        every_route = chain(
            (entry.routes for entry in entries),
            *(routes.values() for routes in (office_routes, *pool_routes.values())),
        )
        used = frozenset().union(*chain.from_iterable(every_route))
        ways = dict.fromkeys(w for group in rules.passages.values() for w in group if w.id in used)
        by_key = {place.key: id_ for place, id_ in ids.items()}
        shared = {ids[place]: place.office for choice in self._pools for place in choice.routes}
        own_rooms = [
            (person, next(iter(choices[key].routes)).office)
            for key, person in people.items()
            if not choices[key].is_pool
        ]
        levels = {floor.name: floor.level for floor in plan.floors}
        return optimization.Problem(
            periods=1,
            people=entries,
            segments={f"s{s.id}": s.length for s in network.segments if f"s{s.id}" in used}
            | {way.id: 0.0 for way in ways},
            conflicts=tuple((by_key[a], by_key[b]) for a, b in rules.pairs_among(by_key)),
            conflict_words=conflict_words(policy),
            office_capacity={id_: p.capacity for p, id_ in ids.items() if p.capacity != 1},
            limits=head_count_limits(policy, own_rooms, shared),
            segment_limits={way.id: way.most for way in ways},
            segment_names={way.id: way.name for way in ways},
            pools={
                name: frozenset(map(ids.__getitem__, choice.routes))
                for choice, name in self._pools.items()
            },
            office_routes=office_routes,
            pool_routes=pool_routes,
            office_positions={
                id_: (*(round(at, 2) for at in place.point), FLOOR_APART * levels[place.floor])
                for place, id_ in ids.items()
                if self._pools
            },
            desk_rooms={id_: place.office.key for place, id_ in ids.items() if place.desk},
            desk_conflict_words=desk_conflict_words(policy)
            if policy.desk_separation
            else optimization.Problem.desk_conflict_words,
        )

    def _shared_routes(self) -> tuple[dict[str, Routes], dict[str, dict[str, Routes]]]:
        """Everybody's routes from each shared place, and those of each pool where they differ."""
        usual: dict[str, Routes] = {}
        differing: dict[str, dict[str, Routes]] = {}
        for choice in sorted(self._pools, key=lambda choice: choice.special):
            for place, walks in choice.routes.items():
                routes = self._routes(walks)
                if usual.setdefault(self.ids[place], routes) != routes:
                    differing.setdefault(self._pools[choice], {})[self.ids[place]] = routes
        return usual, differing

    def _routes(self, routes: Iterable[Route]) -> Routes:
        return tuple(self._segments(route.segments) for route in routes)

    def _segment_ids(self, segments: frozenset[int]) -> frozenset[str]:
        ways = {way.id for way in self._rules.ways_on(segments)}
        return frozenset({f"s{segment}" for segment in segments} | ways)
