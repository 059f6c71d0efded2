"""The head counts that a policy comes to in one building."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from django.db.models import Q
from django.utils.translation import gettext as _

import optimization
from buildings import floorplan, store
from buildings.floorplan import Kind, Way
from buildings.models import Building, Desk, Space
from buildings.network import Segment
from scheduling.head_counts import head_count
from scheduling.models import Person, Policy


@dataclass(frozen=True)
class Desks:
    """The desks that percentages are taken of."""

    floors: Counter[str]
    zones: Counter[str]

    @classmethod
    def of(cls, building: Building) -> "Desks":
        """Those in open offices, and in any other room that has desks or someone seated in it."""
        seated = building.people.filter(unnamed=False).values("office")
        used = Q(kind=Kind.OFFICE) | Q(pk__in=seated) | Q(pk__in=Desk.objects.values("space"))
        rooms = Space.objects.filter(used, floor__building=building, closed=False).order_by(
            "floor__level", "floor__name", "position"
        )
        drawn: Counter[int | None] = Counter()
        for room, closed in Desk.objects.filter(floor__building=building).values_list(
            "space", "closed"
        ):
            drawn[room] += not closed
        desks = cls(Counter(), Counter())
        for pk, floor, zone, capacity in rooms.values_list("pk", "floor__name", "zone", "capacity"):
            count = drawn.get(pk, 1 if capacity is None else capacity)
            desks.floors[floor] += count
            if zone:
                desks.zones[zone] += count
        return desks

    @property
    def total(self) -> int:
        return self.floors.total()


@dataclass(frozen=True)
class HeadCounts:
    """The most people in one period. What has no limit is None or absent."""

    building: int | None
    floors: dict[str, int]
    zones: dict[str, int]

    @classmethod
    def under(cls, policy: Policy, desks: Desks | None = None) -> "HeadCounts":
        desks = desks or Desks.of(policy.building)

        def each(limit: str, groups: Counter[str]) -> dict[str, int]:
            return {name: head_count(limit, count) for name, count in groups.items() if limit}

        return cls(
            building=_most(policy.building_limit, desks.total),
            floors=each(policy.floor_limit, desks.floors),
            zones=each(policy.zone_limit, desks.zones),
        )

    def over(self, office: Space) -> tuple[tuple[str, int], ...]:
        """The limits that everyone in a room counts against, each as its name and head count."""
        limits = []
        if self.building is not None:
            limits.append((_("the building"), self.building))
        if (floor := office.floor.name) in self.floors:
            limits.append((_("floor %s") % floor, self.floors[floor]))
        if office.zone in self.zones:
            limits.append((_("ventilation zone %s") % office.zone, self.zones[office.zone]))
        if office.limit is not None:
            limits.append((_("room %s") % office, office.limit))
        return tuple(limits)


@dataclass(frozen=True)
class LimitedWay:
    """A stairwell, lift or corridor that only `most` people may use in a period.

    It joins the problem as a segment of no length on every route that touches it, so a person
    counts once however much of it they walk, and route choice respects the limit.
    """

    id: str
    name: str
    most: int


def head_count_limits(
    policy: Policy,
    seated: Sequence[tuple[Person, Space]],
    shared: Mapping[str, Space] | None = None,
) -> tuple[optimization.Limit, ...]:
    """Limits on people with a room, and on whoever sits in a `shared` place, given by its id."""
    most = HeadCounts.under(policy)
    people, offices = defaultdict(set), defaultdict(set)
    for person, office in seated:
        for limit in most.over(office):
            people[limit].add(person.key)
    for id_, office in (shared or {}).items():
        for limit in most.over(office):
            offices[limit].add(id_)
    return tuple(
        optimization.Limit(
            name=limit[0],
            most=limit[1],
            people=frozenset(people[limit]),
            offices=frozenset(offices[limit]),
        )
        for limit in people | offices
    )


def passages(policy: Policy) -> dict[int, list[LimitedWay]]:
    """By segment, the limited ways that it is part of."""
    found = defaultdict(list)
    for number, (name, segments, limits) in enumerate(_candidates(policy)):
        if stated := [limit for limit in limits if limit is not None]:
            way = LimitedWay(f"limit{number}", name, min(stated))
            for segment in segments:
                found[segment.id].append(way)
    return found


def _candidates(policy: Policy) -> Iterator[tuple[str, Sequence[Segment], list[int | None]]]:
    """Everything that can be limited: its name, its segments and the limits that apply."""
    plan, network = store.load(policy.building)
    spaces = {space.key: space for space in plan.spaces}
    desks = Desks.of(policy.building).total
    stairwell_most = _most(policy.stairwell_limit, desks)
    corridor_most = _most(policy.corridor_limit, desks)

    for shaft in store.router(policy.building, policy.visits, policy.detour).shafts:
        # Crossing a landing on one's own floor is not using the stairs.
        flights = [s for s in network.segments if s.id in shaft.segments and s.to_floor is not None]
        limits = [spaces[key].capacity for key in shaft.spaces]
        yield shaft.name, flights, [*limits, stairwell_most if shaft.way == Way.STAIRS else None]

    corridors = defaultdict(list)
    for segment in network.segments:
        space = spaces.get(segment.space)
        in_corridor = segment.to_floor is None and (space is None or space.kind == Kind.CORRIDOR)
        limits = [segment.capacity, corridor_most if in_corridor else None]
        if limits != [None, None]:
            yield _("a stretch of %s") % _called(space, segment), [segment], limits
        if in_corridor and space:
            corridors[space.key].append(segment)
    for key, segments in corridors.items():
        yield _called(spaces[key], segments[0]), segments, [spaces[key].capacity]


def _called(space: floorplan.Space | None, segment: Segment) -> str:
    name = (space.name or space.room) if space else _("the way")
    return _("%(name)s on floor %(floor)s") % {"name": name, "floor": segment.floor}


def _most(limit: str, desks: int) -> int | None:
    return head_count(limit, desks) if limit else None
