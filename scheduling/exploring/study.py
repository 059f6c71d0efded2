"""One floor or a whole building under a policy, and the questions that can be put to it."""

import uuid
from collections.abc import Callable
from copy import copy
from functools import cached_property, lru_cache
from typing import Any, TypedDict, Unpack

from django.utils.translation import gettext as _

import optimization
from buildings import store
from buildings.models import Building
from buildings.routing import office_distances
from buildings.units import METRES_PER_UNIT
from optimization import Frontier, Point, Progress, Rotation, SeparationCurve
from optimization.separation.curve import Pair
from scheduling.models import Person, Policy
from scheduling.planning.drafts import require_people
from scheduling.planning.limits import HeadCounts
from scheduling.planning.problem import people_to_plan, pose, unnamed_person
from scheduling.planning.workplaces import owned_places, workplaces_for, workplaces_of

#: Where a building with no policy starts, in its own unit.
FIRST_SEPARATION = {"m": 6, "ft": 20}
#: Lengths are compared to the micrometre, so that two sums of the same lengths are equal.
PLACES = 6
#: An alternative leaves out one in so many people, or it would look just like the last.
DIFFERING_ONE_IN = 5


class Patience(TypedDict, total=False):
    time_limit: float
    progress: Callable[[Progress], None] | None
    cancelled: Callable[[], bool] | None


def default_policy(building: Building) -> Policy:
    """The rules of a file that gives only a usual separation. It is not saved."""
    separation = FIRST_SEPARATION[building.units] * METRES_PER_UNIT[building.units]
    return Policy(building=building, name=_("Default rules"), separation=separation)


class Study:
    """Raises PlanningError if there is no such floor, or nobody to place.

    It is about the offices where staff may sit or, where there are no staff, about every office.
    A room with desks is one office that holds as many people.
    """

    def __init__(
        self, policy: Policy, *, floor: str | None = None, separation: float | None = None
    ) -> None:
        self.policy, self.building, self.floor = copy(policy), policy.building, floor
        if separation is not None:
            self.policy.separation = separation
        self.separation = round(self.policy.separation, PLACES)
        people = _one_room_each(self.building)
        self.posed = pose(self.policy, people=people, floor=floor, whole_rooms=True)
        require_people(self.posed)
        #: Metres in the building's unit of length.
        self.unit = METRES_PER_UNIT[self.building.units]
        self._ids = {office.key: id_ for id_, office in self.posed.offices.items()}

    @property
    def distances(self) -> dict[Pair, float]:
        """Metres between each two offices, by the problem's ids and the policy's measure."""
        building, policy, offices = self.building, self.policy, tuple(self._ids.items())
        return _distances(
            building, building.revision, policy.measure, policy.cautious_doors, offices
        )

    @cached_property
    def walls(self) -> list[Pair]:
        """The pairs of offices that share a wall."""
        ids, pairs = self._ids, store.load(self.building)[1].shared_walls
        return [(ids[a], ids[b]) for a, b in pairs if a in ids and b in ids]

    @cached_property
    def cap(self) -> int | None:
        """The policy's tightest limit on all the people here."""
        most = HeadCounts.under(self.policy)
        floors = {office.floor.name for office in self.posed.offices.values()}
        by_floor = sum(most.floors.get(floor, 0) for floor in floors) if most.floors else None
        return min((cap for cap in (most.building, by_floor) if cap is not None), default=None)

    def curve(self, **patience: Unpack[Patience]) -> SeparationCurve:
        """The most offices at every separation. Limits on head counts play no part."""
        apart = self.walls if self.policy.no_shared_walls else ()
        offices = list(self.posed.offices)
        return optimization.separation_curve(offices, self.distances, apart=apart, **patience)

    def sufficient(self, curve: SeparationCurve, cap: int | None) -> float | None:
        """The least separation that by itself keeps wall-sharers apart and meets the cap."""
        return optimization.sufficient_separation(curve, self.distances, walls=self.walls, cap=cap)

    def frontier(self, **patience: Unpack[Patience]) -> Frontier:
        return optimization.frontier(self.posed.problem, **patience)

    def alternatives(
        self, point: Point, *, count: int = 5, time_limit: float = 60.0
    ) -> tuple[Point, ...]:
        return optimization.alternatives(
            self.posed.problem,
            point,
            count=count,
            differing=len(point.people) // DIFFERING_ONE_IN,
            time_limit=time_limit,
        )

    def rotation(self, **patience: Unpack[Patience]) -> Rotation:
        """The fewest periods in which everyone gets a turn."""
        return optimization.fewest_periods(self.posed.problem, **patience)


def floors_to_study(building: Building) -> list[str]:
    """Those where staff may sit or, where there are no staff, with offices."""
    places = workplaces_of(building)
    seats = (places.find(person.office_id, person.desk_id) for person in _one_room_each(building))
    used = {seat.floor for seat in seats if seat}
    return [name for name in building.floors.values_list("name", flat=True) if name in used]


def _one_room_each(building: Building) -> list[Person]:
    """Everyone who has a room, and an unnamed person for each shared place in other rooms."""
    people, workplaces = people_to_plan(building), workplaces_of(building)
    owned = owned_places(people, workplaces)
    sharers = {tuple(p.pools): p for p in people if p.pools and not p.office_id}
    shared = (place for p in sharers.values() for place in workplaces_for(p, workplaces, owned))
    staffed = {person.office_id for person in people}
    return [
        *(person for person in people if person.office_id or not person.pools),
        *(unnamed_person(building, p) for p in dict.fromkeys(shared) if p.office.pk not in staffed),
    ]


@lru_cache(maxsize=4)
def _distances(
    building: Building,
    revision: uuid.UUID,
    measure: Any,
    cautious: bool,
    offices: tuple[tuple[str, str], ...],
) -> dict[Pair, float]:
    ids = dict(offices)
    found = office_distances(*store.load(building), measure=measure, offices=ids, cautious=cautious)
    # A separation of 0 is no rule at all, even for two offices with a door between them.
    least = 10.0**-PLACES
    return {(ids[a], ids[b]): max(least, round(apart, PLACES)) for (a, b), apart in found.items()}
