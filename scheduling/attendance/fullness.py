"""Head counts against what the rules allow, where the separation may bind before any limit."""

from collections.abc import Mapping

from scheduling.attendance.occupancy import Fullness, Occupancy
from scheduling.models import Rota
from scheduling.planning.limits import HeadCounts

Limits = tuple[int | None, dict[str, int | None]]


def most_allowed(rota: Rota) -> Limits:
    """The most people in the building, and on each floor, under a rota's rules."""
    limits = HeadCounts.under(rota.as_planned)
    return _within_fit(rota, limits.building, limits.floors)


def against_rules(occupancy: Occupancy) -> Occupancy:
    """The same head counts, each against its limit or the most who fit, whichever is less."""
    limits = {name: each.limit for name, each in occupancy.floors.items()}
    most, floors = _within_fit(occupancy.period.rota, occupancy.building.limit, limits)
    return Occupancy(
        occupancy.period,
        at_most(occupancy.building.people, most),
        {name: at_most(each.people, floors[name]) for name, each in occupancy.floors.items()},
    )


def at_most(people: int, allowed: int | None) -> Fullness:
    """People who have moved or joined since a rota was planned may make more fit than did then."""
    return Fullness(people, None if allowed is None else max(people, allowed))


def _within_fit(rota: Rota, building: int | None, limits: Mapping[str, int | None]) -> Limits:
    fit = rota.most_that_fit
    floors = {name: _least(limits.get(name), fit.get(name)) for name in (*limits, *fit)}
    return _least(building, sum(floors[name] or 0 for name in fit) if fit else None), floors


def _least(*bounds: int | None) -> int | None:
    return min((bound for bound in bounds if bound is not None), default=None)
