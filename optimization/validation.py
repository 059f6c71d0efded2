"""Refuse a malformed problem, naming the place.

Rules that merely cannot all hold are not malformed: `solve` answers those with reasons.
"""

from collections import Counter
from collections.abc import Iterable

from optimization.problem import Person, Problem, ProblemError, Routes

MAX_PERIODS = 400
MAX_PEOPLE = 50_000
#: People × periods, which is what memory grows with.
MAX_SLOTS = 2_000_000
MAX_ROUTES_EACH = 64
MAX_CONFLICTS = 2_000_000
MAX_PATTERNS = 64
#: Summed over the pools.
MAX_POOL_PLACES = 2_000_000
#: Metres from the origin, which leaves room for any map projection.
MAX_COORDINATE = 1e9
#: Beyond these, rounding in the linear solvers would outgrow the tolerance of a proof.
MAX_PRIORITY = 1_000_000
MAX_LENGTH = 1_000_000
MAX_COUNT = 1_000_000_000


def validate(problem: Problem) -> None:
    """Check that a problem is well formed and within the limits on size.

    Args:
        problem: The problem, however it was made.

    Raises:
        ProblemError: At the first thing that is malformed or too large.
    """
    _sizes(problem)
    _calendar(problem)
    _places(problem)
    for segment, length in problem.segments.items():
        _within(length, MAX_LENGTH, f"The length of segment {segment!r}")
    ids = Counter(person.id for person in problem.people)
    for person in problem.people:
        if ids[person.id] > 1:
            raise ProblemError(f"Duplicate id: {ids[person.id]} people have the id {person.id!r}.")
        _person(person, problem)
    for first, second in problem.conflicts:
        if first == second:
            raise ProblemError(f"Office {first!r} is listed in conflict with itself.")
    for office, desks in problem.office_capacity.items():
        _within(desks, MAX_COUNT, f"The capacity of office {office!r}")
    for segment, most in problem.segment_limits.items():
        if segment not in problem.segments:
            raise ProblemError(f"segment_limits names the unknown segment {segment!r}.")
        _within(most, MAX_COUNT, f"The limit on segment {segment!r}")
    for limit in problem.limits:
        _known(limit.people, ids, f"Limit {limit.name!r}")
        _within(limit.most, MAX_COUNT, f"'most' of limit {limit.name!r}")
    for team in problem.teams:
        _known(team.people, ids, f"Team {team.name!r}")
        _within(team.together, MAX_COUNT, f"'together' of team {team.name!r}")
        _within(team.quorum, MAX_COUNT, f"'at_least' of team {team.name!r}")
        _periods(team.periods, problem, f"'periods' of team {team.name!r}")
        _pattern(team.pattern, problem, f"Team {team.name!r}")
    for person_id, periods in problem.previous.items():
        _periods(periods, problem, f"The previous plan of {person_id!r}")


def _sizes(problem: Problem) -> None:
    if not 1 <= problem.periods <= MAX_PERIODS:
        raise ProblemError(f"'periods' must be from 1 to {MAX_PERIODS}, not {problem.periods}.")
    if len(problem.period_names) not in (0, problem.periods):
        raise ProblemError(
            f"'period_names' must have one name for each of {problem.periods} periods."
        )
    for size, most, what in (
        (len(problem.people), MAX_PEOPLE, "people"),
        (len(problem.people) * problem.periods, MAX_SLOTS, "slots (people × periods)"),
        (len(problem.conflicts), MAX_CONFLICTS, "conflicts"),
        (len(problem.patterns), MAX_PATTERNS, "patterns"),
        (sum(map(len, problem.pools.values())), MAX_POOL_PLACES, "offices in its pools"),
    ):
        if size > most:
            raise ProblemError(f"The problem has {size:,} {what}; the limit is {most:,}.")


def _calendar(problem: Problem) -> None:
    for number, day in enumerate(problem.days):
        _periods(day, problem, f"days[{number}]")
    for period, times in Counter(period for day in problem.days for period in day).items():
        if times > 1:
            raise ProblemError(f"'days' has period {period} in {times} days.")
    for name, periods in problem.patterns.items():
        if not name:
            raise ProblemError("A pattern has an empty name.")
        _periods(periods, problem, f"Pattern {name!r}")


def _places(problem: Problem) -> None:
    if "" in problem.pools:
        raise ProblemError("A pool has an empty name.")
    for office, routes in problem.office_routes.items():
        _routes(routes, problem, f"office {office!r}")
    for pool, own in problem.pool_routes.items():
        if pool not in problem.pools:
            raise ProblemError(f"pool_routes names the unknown pool {pool!r}.")
        for office, routes in own.items():
            _routes(routes, problem, f"office {office!r} in pool {pool!r}")
    if len(problem.previous_seats) not in (0, problem.periods):
        raise ProblemError(
            f"'previous_seats' must have one object for each of {problem.periods} periods."
        )
    for office, position in problem.office_positions.items():
        if len(position) not in (2, 3) or not all(abs(x) <= MAX_COORDINATE for x in position):
            raise ProblemError(f"The position of office {office!r} must be 2 or 3 coordinates.")


def _person(person: Person, problem: Problem) -> None:
    who = f"person {person.id!r}"
    _within(person.priority, MAX_PRIORITY, f"The priority of {who}")
    _within(person.minimum, MAX_COUNT, f"The minimum of {who}")
    _within(person.wanted or 0, MAX_COUNT, f"'wanted' of {who}")
    _periods(person.unavailable, problem, f"'unavailable' of {who}")
    _periods(person.pinned, problem, f"'pinned' of {who}")
    _periods(person.prefers, problem, f"'prefers' of {who}")
    _periods(person.avoids, problem, f"'avoids' of {who}")
    _within(person.had, MAX_PRIORITY, f"'had' of {who}")
    _pattern(person.pattern, problem, f"Person {person.id!r}")
    _routes(person.routes, problem, who)
    if clash := person.pinned & person.unavailable:
        raise ProblemError(
            f"Person {person.id!r} is pinned to period {min(clash)} but unavailable then."
        )
    if not person.pool:
        return
    if person.pool not in problem.pools:
        raise ProblemError(f"Person {person.id!r} names the unknown pool {person.pool!r}.")
    if person.office:
        raise ProblemError(f"Person {person.id!r} has both an office and a pool. Give one.")
    if person.routes:
        raise ProblemError(
            f"Person {person.id!r} has a pool and routes of their own. In a pool, routes belong "
            "to the desk: give them in 'office_routes'."
        )


def _pattern(name: str, problem: Problem, what: str) -> None:
    if name and name not in problem.patterns:
        raise ProblemError(f"{what} names the unknown pattern {name!r}.")


def _routes(routes: Routes, problem: Problem, who: str) -> None:
    if len(routes) > MAX_ROUTES_EACH:
        raise ProblemError(
            f"{who[0].upper()}{who[1:]} has {len(routes)} routes; the limit is {MAX_ROUTES_EACH}."
        )
    for route in routes:
        if unknown := [segment for segment in route if segment not in problem.segments]:
            raise ProblemError(f"A route of {who} uses the unknown segment {min(unknown)!r}.")


def _within(value: float, most: int, what: str) -> None:
    if not 0 <= value <= most:  # NaN fails this too.
        raise ProblemError(f"{what} must be a number from 0 to {most:,}, not {value}.")


def _periods(periods: Iterable[int], problem: Problem, what: str) -> None:
    for period in periods:
        if not 0 <= period < problem.periods:
            raise ProblemError(
                f"{what} names period {period}, but periods run from 0 to {problem.periods - 1}."
            )


def _known(people: Iterable[str], ids: Counter[str], what: str) -> None:
    if unknown := [person for person in people if person not in ids]:
        raise ProblemError(f"{what} names the unknown person {min(unknown)!r}.")
