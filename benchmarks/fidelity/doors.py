"""What guessing doors does to the separation rule, judged against the doors that were drawn."""

from dataclasses import replace
from typing import NamedTuple

from buildings.floorplan import FloorPlan, Kind, Report
from buildings.geometry import derive
from buildings.network import Network
from buildings.routing import office_distances
from optimization import Access, Person, Problem, solve

#: Metres on foot, and periods in a week.
SEPARATION, PERIODS = 6.0, 10

Pairs = set[tuple[str, str]]


class ClosePairs(NamedTuple):
    """The pairs of offices within the separation."""

    offices: list[str]
    true: Pairs
    guessed: Pairs
    cautious: Pairs


def close_pairs(plan: FloorPlan, network: Network) -> ClosePairs:
    """Take the doors out of a derived plan, all but its entrances, and guess them again."""
    guessed = {(door.floor, door.room) for door in plan.doors if door.derived}
    offices = [
        space.key
        for space in plan.spaces
        if space.kind == Kind.OFFICE and (space.floor, space.room) not in guessed
    ]
    stripped = derive(replace(plan, doors=tuple(d for d in plan.doors if d.entrance)), Report())

    def within(building: tuple[FloorPlan, Network], cautious: bool = False) -> Pairs:
        return set(
            office_distances(
                *building, measure="walking", within=SEPARATION, offices=offices, cautious=cautious
            )
        )

    return ClosePairs(offices, within((plan, network)), within(stripped), within(stripped, True))


def most_slots(offices: list[str], conflicts: Pairs) -> int:
    """Give the most slots in a week, with one person to an office."""
    people = tuple(Person(id=key, office=key) for key in offices)
    problem = Problem(
        periods=1, people=people, conflicts=tuple(sorted(conflicts)), access=Access.MOST
    )
    return PERIODS * len(solve(problem).periods[0])
