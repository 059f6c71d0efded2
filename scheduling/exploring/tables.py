"""A study's answers as tables, in the building's unit of length."""

from collections.abc import Sequence

from optimization import Frontier, Point, SeparationCurve
from optimization.frontiers import points
from optimization.separation import curve as steps
from scheduling.attendance.rota_tables import Listing
from scheduling.exploring.study import Study

_LENGTHS = ("overlap", "separation_from", "separation_below")


def frontier_table(study: Study, frontier: Frontier) -> Listing:
    return Listing(_header(study, points.COLUMNS), list(map(list, frontier.rows(study.unit))))


def points_table(study: Study, cohorts: Sequence[Point]) -> Listing:
    """For a point and its alternatives, which have no weights of their own."""
    rows = [
        [p.benefit, len(p.people), round(p.overlap / study.unit, 6), p.proven, "; ".join(p.offices)]
        for p in cohorts
    ]
    return Listing(_header(study, ("benefit", "heads", "overlap", "proven", "offices")), rows)


def curve_table(study: Study, curve: SeparationCurve) -> Listing:
    return Listing(_header(study, steps.COLUMNS), list(map(list, curve.rows(study.unit))))


def _header(study: Study, columns: tuple[str, ...]) -> list[str]:
    return [f"{name}_{study.building.units}" if name in _LENGTHS else name for name in columns]
