"""Finds a desk in a draft for someone who shares desks, while everyone else stays put."""

import math
from collections import Counter
from collections.abc import Collection, Iterator

from scheduling.planning.checking import Review
from scheduling.planning.space_rules import space_rules


def free_seats(checked: Review, key: str, periods: Collection[int]) -> Iterator[str]:
    """The offices of a person's pool that have room in all these periods, the likeliest first.

    Those are the ones where they sit already, and then the nearest to these. Limits on stairs and
    corridors are left to the checker.
    """
    posed = checked.posed
    rules = space_rules(posed.policy)
    taken = [
        Counter(
            posed.place_of(other, checked.seats[index]).key
            for other in checked.cohorts[index]
            if other != key
        )
        for index in periods
    ]
    loads = [
        Counter(m for place in heads.elements() for m in rules.limits[place]) for heads in taken
    ]

    def has_room(place: str) -> bool:
        return all(
            heads[place] < rules.capacity[place]
            and rules.conflicts[place].isdisjoint(heads)
            and all(load[name, most] < most for name, most in rules.limits[place])
            for heads, load in zip(taken, loads, strict=True)
        )

    def own(indexes: Collection[int]) -> list[str]:
        return [checked.seats[index][key] for index in indexes if key in checked.seats[index]]

    today, ever = own(periods), own(range(len(checked.seats)))
    positions = posed.problem.office_positions

    def rank(office: str) -> tuple[bool, float]:
        distances = (math.dist(positions[office], positions[other]) for other in ever)
        return office not in today, min(distances, default=0)

    open_to_them = posed.choices[key].routes
    pool = (id_ for id_, place in posed.workplaces.items() if place in open_to_them)
    return (id_ for id_ in sorted(pool, key=rank) if has_room(posed.workplaces[id_].key))
