"""What a rota's figures are held against: a plain rota, and the most people who fit."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import optimization
from scheduling.planning.problem import Posed

# For each of the two solves. Neither has overlap to minimise, so they seldom need it.
_SECONDS = 3.0


@dataclass(frozen=True)
class Yardsticks:
    """The fields of a rota with the same names. What was not found in time is empty."""

    plain_pair_overlap: float | None = None
    most_that_fit: dict[str, int] = field(default_factory=dict)


def yardsticks_for(posed: Posed, plan: optimization.Plan) -> Yardsticks:
    """This solves twice, so call it outside a transaction."""
    return Yardsticks(_plain_pair_overlap(posed.problem, plan), _most_that_fit(posed))


def pair_overlap(overlap: float, head_counts: Iterable[int]) -> float | None:
    """The metres that two people in one period both walk, on average. None with no such pair."""
    pairs = sum(count * (count - 1) // 2 for count in head_counts)
    return overlap / pairs if pairs else None


def _plain_pair_overlap(problem: optimization.Problem, plan: optimization.Plan) -> float | None:
    """That of a rota which keeps every rule and gives each person as many periods as the plan,
    but pays no heed to corridors: people take their shortest routes unless a limit forbids it.
    """
    turns = Counter(key for cohort in plan.periods for key in cohort)
    people = (
        replace(person, wanted=turns[person.id], prefers=frozenset(), avoids=frozenset())
        for person in problem.people
    )
    heedless = replace(
        problem,
        people=tuple(people),
        access=optimization.Access.MOST,
        segments=dict.fromkeys(problem.segments, 0.0),
        previous={},
        previous_seats=(),
        fewest_journeys=False,
    )
    plain = optimization.solve(heedless, time_limit=_SECONDS)
    if not plain.found:
        return None
    routes = plain.routes if problem.segment_limits else None
    score = optimization.check(problem, plain.periods, routes, plain.seats).score
    return pair_overlap(score.overlap, map(len, plain.periods))


def _most_that_fit(posed: Posed) -> dict[str, int]:
    """By floor, the most of these people who can keep the separation, before any limit."""
    problem = posed.problem
    floors = {office: space.floor.name for office, space in posed.offices.items()}
    sitters = Counter(person.office for person in problem.people if not person.pool)
    shared = {office for offices in problem.pools.values() for office in offices}
    office_of = {
        f"{seat} {office}": office
        for office in floors
        for seat in range(problem.office_capacity.get(office, 1))
        if office in shared or seat < sitters[office]
    }
    used = set(office_of.values())
    packing = optimization.Problem(
        periods=1,
        access=optimization.Access.MOST,
        people=tuple(optimization.Person(id=key, office=each) for key, each in office_of.items()),
        conflicts=tuple(
            (a, b) for a, b in problem.conflicts if {a, b} <= used and floors[a] == floors[b]
        ),
        office_capacity={o: most for o, most in problem.office_capacity.items() if o in used},
    )
    packed = optimization.solve(packing, time_limit=_SECONDS)
    if packed.status != optimization.Status.OPTIMAL:
        return {}
    return dict(Counter(floors[office_of[key]] for key in packed.periods[0]))
