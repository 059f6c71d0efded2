"""A policy's rules on space as plain data: what planning poses and what a claim is held to."""

import json
import uuid
from collections import defaultdict
from collections.abc import Collection, Mapping
from copy import copy
from functools import cached_property, lru_cache

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from buildings import store
from buildings.floorplan import Kind
from buildings.models import Building
from buildings.routing.desk_distances import close_desks
from scheduling.models import Policy
from scheduling.planning.conflicts import conflicting_offices
from scheduling.planning.limits import Desks, HeadCounts, LimitedWay, passages
from scheduling.planning.workplaces import workplaces_of


class SpaceRules:
    """Everything is by a workplace's key, and is worked out when it is first asked for."""

    def __init__(self, policy: Policy) -> None:
        self.policy = policy
        self.workplaces = workplaces_of(policy.building)

    @cached_property
    def capacity(self) -> Mapping[str, int]:
        return {key: place.capacity for key, place in self.workplaces.items()}

    @cached_property
    def conflicts(self) -> Mapping[str, frozenset[str]]:
        """What may not be in use at the same time as each place.

        `separation` holds between rooms, and so between all their desks. `desk_separation` holds
        between the desks of one room.
        """
        places = self.workplaces
        # A corridor has no door to measure from.
        rooms = {k for k, p in places.items() if not p.desk and p.office.kind != Kind.CORRIDOR}
        near: dict[str, set[str]] = defaultdict(set)
        for pair in conflicting_offices(self.policy, rooms):
            for room, other in (pair, pair[::-1]):
                near[room] |= {other, *(d.key for d in places.desks_in(places[other].office))}
        plan = store.load(self.policy.building)[0]
        for first, second in close_desks(plan.desks, self.policy.desk_separation):
            near[first].add(second)
            near[second].add(first)
        return {key: frozenset(near[key] | near[p.office.key]) for key, p in places.items()}

    @cached_property
    def limits(self) -> Mapping[str, tuple[tuple[str, int], ...]]:
        """The head counts that each place falls under, as a name and the most people."""
        most = HeadCounts.under(self.policy)
        return {key: most.over(place.office) for key, place in self.workplaces.items()}

    @cached_property
    def passages(self) -> Mapping[int, list[LimitedWay]]:
        """By segment, the limited ways that it is part of."""
        return dict(passages(self.policy))

    def pairs_among(self, keys: Collection[str]) -> list[tuple[str, str]]:
        """The conflicts between these places, each once."""
        keys = frozenset(keys)
        return sorted((a, b) for a in keys for b in self.conflicts[a] & keys if a < b)

    def ways_on(self, segments: Collection[int]) -> set[LimitedWay]:
        """The limited ways that a route touches."""
        return {way for number in segments for way in self.passages.get(number, ())}


def space_rules(policy: Policy) -> SpaceRules:
    """Repeated calls cost little until the floor plan, the rules or the count of desks changes."""
    building, desks = policy.building, Desks.of(policy.building)
    # Percentages follow the desks, and the limits' names the language and the unit of length.
    context = (*desks.floors.items(), *desks.zones.items(), get_language(), building.units)
    return _space_rules(building, building.revision, json.dumps(policy.rules()), context)


def desk_conflict_words(policy: Policy) -> str:
    distance = policy.building.format_length(policy.desk_separation)
    return _("within %(distance)s of each other") % {"distance": distance}


@lru_cache(maxsize=8)
def _space_rules(
    building: Building, revision: uuid.UUID, rules: str, context: tuple[object, ...]
) -> SpaceRules:
    # Copies, because the caller's own may be edited or refitted while these rules are kept.
    return SpaceRules(Policy(building=copy(building), **json.loads(rules)))
