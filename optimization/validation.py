"""Refuse a malformed problem, naming the place.

Rules that merely cannot all hold are not malformed: `solve` answers those with reasons.
"""

from collections import Counter
from collections.abc import Iterable

from optimization.problem import Person, Problem, ProblemError, Routes
from translation import gettext as _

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
        _within(length, MAX_LENGTH, _("The length of segment %(segment)r") % {"segment": segment})
    ids = Counter(person.id for person in problem.people)
    for person in problem.people:
        if ids[person.id] > 1:
            raise ProblemError(
                _("Duplicate id: %(ids)s people have the id %(person)r.")
                % {"ids": ids[person.id], "person": person.id}
            )
        _person(person, problem)
    for first, second in problem.conflicts:
        if first == second:
            raise ProblemError(
                _("Office %(first)r is listed in conflict with itself.") % {"first": first}
            )
    for office, desks in problem.office_capacity.items():
        _within(desks, MAX_COUNT, _("The capacity of office %(office)r") % {"office": office})
    for segment, most in problem.segment_limits.items():
        if segment not in problem.segments:
            raise ProblemError(
                _("segment_limits names the unknown segment %(segment)r.") % {"segment": segment}
            )
        _within(most, MAX_COUNT, _("The limit on segment %(segment)r") % {"segment": segment})
    for limit in problem.limits:
        _known(limit.people, ids, f"Limit {limit.name!r}")
        _within(limit.most, MAX_COUNT, _("'most' of limit %(limit)r") % {"limit": limit.name})
    for team in problem.teams:
        _known(team.people, ids, f"Team {team.name!r}")
        _within(team.together, MAX_COUNT, _("'together' of team %(team)r") % {"team": team.name})
        _within(team.quorum, MAX_COUNT, _("'at_least' of team %(team)r") % {"team": team.name})
        _periods(team.periods, problem, _("'periods' of team %(team)r") % {"team": team.name})
        _pattern(team.pattern, problem, f"Team {team.name!r}")
    for person_id, periods in problem.previous.items():
        _periods(
            periods, problem, _("The previous plan of %(person_id)r") % {"person_id": person_id}
        )


def _sizes(problem: Problem) -> None:
    if not 1 <= problem.periods <= MAX_PERIODS:
        raise ProblemError(
            _("'periods' must be from 1 to %(max_periods)s, not %(periods)s.")
            % {"max_periods": MAX_PERIODS, "periods": problem.periods}
        )
    if len(problem.period_names) not in (0, problem.periods):
        raise ProblemError(
            _("'period_names' must have one name for each of %(periods)s periods.")
            % {"periods": problem.periods}
        )
    for size, most, what in (
        (len(problem.people), MAX_PEOPLE, "people"),
        (len(problem.people) * problem.periods, MAX_SLOTS, "slots (people × periods)"),
        (len(problem.conflicts), MAX_CONFLICTS, "conflicts"),
        (len(problem.patterns), MAX_PATTERNS, "patterns"),
        (sum(map(len, problem.pools.values())), MAX_POOL_PLACES, _("offices in its pools")),
    ):
        if size > most:
            raise ProblemError(
                _("The problem has %(size)s %(what)s; the limit is %(most)s.")
                % {"size": f"{size:,}", "what": what, "most": f"{most:,}"}
            )


def _calendar(problem: Problem) -> None:
    for number, day in enumerate(problem.days):
        _periods(day, problem, f"days[{number}]")
    for period, times in Counter(period for day in problem.days for period in day).items():
        if times > 1:
            raise ProblemError(
                _("'days' has period %(period)s in %(times)s days.")
                % {"period": period, "times": times}
            )
    for name, periods in problem.patterns.items():
        if not name:
            raise ProblemError(_("A pattern has an empty name."))
        _periods(periods, problem, f"Pattern {name!r}")


def _places(problem: Problem) -> None:
    if "" in problem.pools:
        raise ProblemError(_("A pool has an empty name."))
    for office, routes in problem.office_routes.items():
        _routes(routes, problem, f"office {office!r}")
    for pool, own in problem.pool_routes.items():
        if pool not in problem.pools:
            raise ProblemError(_("pool_routes names the unknown pool %(pool)r.") % {"pool": pool})
        for office, routes in own.items():
            _routes(
                routes,
                problem,
                _("office %(office)r in pool %(pool)r") % {"office": office, "pool": pool},
            )
    if len(problem.previous_seats) not in (0, problem.periods):
        raise ProblemError(
            _("'previous_seats' must have one object for each of %(periods)s periods.")
            % {"periods": problem.periods}
        )
    for office, position in problem.office_positions.items():
        if len(position) not in (2, 3) or not all(abs(x) <= MAX_COORDINATE for x in position):
            raise ProblemError(
                _("The position of office %(office)r must be 2 or 3 coordinates.")
                % {"office": office}
            )


def _person(person: Person, problem: Problem) -> None:
    who = f"person {person.id!r}"
    _within(person.priority, MAX_PRIORITY, _("The priority of %(who)s") % {"who": who})
    _within(person.minimum, MAX_COUNT, _("The minimum of %(who)s") % {"who": who})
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
            _("Person %(person)r is pinned to period %(clash)s but unavailable then.")
            % {"person": person.id, "clash": min(clash)}
        )
    if not person.pool and not person.office and problem.pools:
        raise ProblemError(
            _("Person %(person)r has neither an office nor a pool.") % {"person": person.id}
        )
    if not person.pool:
        return
    if person.pool not in problem.pools:
        raise ProblemError(
            _("Person %(person)r names the unknown pool %(pool)r.")
            % {"person": person.id, "pool": person.pool}
        )
    if person.office:
        raise ProblemError(
            _("Person %(person)r has both an office and a pool. Give one.") % {"person": person.id}
        )
    if person.routes:
        raise ProblemError(
            _(
                "Person %(person)r has a pool and routes of their own. In a pool, routes belong "
                "to the desk: give them in 'office_routes'."
            )
            % {"person": person.id}
        )


def _pattern(name: str, problem: Problem, what: str) -> None:
    if name and name not in problem.patterns:
        raise ProblemError(
            _("%(what)s names the unknown pattern %(name)r.") % {"what": what, "name": name}
        )


def _routes(routes: Routes, problem: Problem, who: str) -> None:
    if len(routes) > MAX_ROUTES_EACH:
        raise ProblemError(
            _("%(who)s has %(count)s routes; the limit is %(max_routes_each)s.")
            % {
                "who": who[0].upper() + who[1:],
                "count": len(routes),
                "max_routes_each": MAX_ROUTES_EACH,
            }
        )
    for route in routes:
        if unknown := [segment for segment in route if segment not in problem.segments]:
            raise ProblemError(
                _("A route of %(who)s uses the unknown segment %(unknown)r.")
                % {"who": who, "unknown": min(unknown)}
            )


def _within(value: float, most: int, what: str) -> None:
    if not 0 <= value <= most:  # NaN fails this too.
        raise ProblemError(
            _("%(what)s must be a number from 0 to %(most)s, not %(value)s.")
            % {"what": what, "most": f"{most:,}", "value": value}
        )


def _periods(periods: Iterable[int], problem: Problem, what: str) -> None:
    for period in periods:
        if not 0 <= period < problem.periods:
            raise ProblemError(
                _("%(what)s names period %(period)s, but periods run from 0 to %(periods)s.")
                % {"what": what, "period": period, "periods": problem.periods - 1}
            )


def _known(people: Iterable[str], ids: Counter[str], what: str) -> None:
    if unknown := [person for person in people if person not in ids]:
        raise ProblemError(
            _("%(what)s names the unknown person %(unknown)r.")
            % {"what": what, "unknown": min(unknown)}
        )
