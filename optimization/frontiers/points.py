"""A frontier, and what can be read off it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from math import inf, isclose
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

#: The least and the greatest w for which a point maximises w × benefit - (1 - w) × overlap.
Weights = tuple[float, float]

COLUMNS = ("benefit", "heads", "overlap", "proven", "w_from", "w_to", "knee", "offices")


@dataclass(frozen=True)
class Point:
    """One cohort of a single period.

    Attributes:
        people: Their ids.
        offices: Where they sit.
        benefit: The sum of their priorities.
        overlap: Metres of shared route, summed over their pairs.
        overlap_bound: No cohort with at least this benefit has less overlap.
        routes: Each person's route, as an index into their `routes`.
        seats: The office of each of them who is in a pool.
    """

    people: tuple[str, ...]
    offices: tuple[str, ...]
    benefit: float
    overlap: float
    overlap_bound: float
    routes: Mapping[str, int] = field(default_factory=dict)
    seats: Mapping[str, str] = field(default_factory=dict)

    @property
    def proven(self) -> bool:
        """Whether no cohort with at least this benefit has less overlap."""
        return self.overlap_bound == self.overlap


@dataclass(frozen=True)
class Frontier:
    """The Pareto front of benefit against overlap.

    Attributes:
        points: Cohorts by rising benefit, each with more overlap than the last.
        complete: Whether it is proven that these are the Pareto points, and all of them.
        seconds: The time taken.
    """

    points: tuple[Point, ...]
    complete: bool
    seconds: float = 0.0

    @property
    def knee(self) -> Point | None:
        """The point farthest below the line between the two ends, whatever the axes' scales."""
        if len(self.points) < 3:
            return None
        first, *inner, last = self.points
        slope = _slope(first, last)
        knee = min(inner, key=lambda point: round(point.overlap - slope * point.benefit, 6))
        return knee if _below(_slope(first, knee), slope) else None

    def nearest(self, benefit: float | None = None) -> Point | None:
        """Give the point nearest in benefit, and of two the fuller. With none, give the fullest."""
        fullest_first = self.points[::-1]
        if benefit is None:
            return next(iter(fullest_first), None)
        return min(fullest_first, key=lambda point: abs(point.benefit - benefit), default=None)

    def weights(self, unit: float = 1.0) -> list[Weights | None]:
        """Give each point's range of w, or None where no weighting finds it.

        w depends on the `unit` of overlap, which is given in metres: the paper's is 0.3048.
        """
        hull: list[Point] = []
        for point in self.points:
            while len(hull) > 1 and _below(_slope(hull[-1], point), _slope(hull[-2], hull[-1])):
                hull.pop()
            hull.append(point)
        slopes = [0, *(_slope(a, b) / unit for a, b in pairwise(hull)), inf]
        ranges = pairwise(1 - 1 / (1 + slope) for slope in slopes)
        by_benefit = dict(zip((point.benefit for point in hull), ranges, strict=False))
        return [by_benefit.get(point.benefit) for point in self.points]

    def rows(self, unit: float = 1.0) -> list[tuple[Any, ...]]:
        """Give the values under `COLUMNS`, with overlap in a `unit` of so many metres."""
        knee = self.knee
        return [
            (
                point.benefit,
                len(point.people),
                round(point.overlap / unit, 6),
                point.proven,
                *(weights or (None, None)),
                point is knee,
                "; ".join(point.offices),
            )
            for point, weights in zip(self.points, self.weights(unit), strict=True)
        ]

    def table(self, unit: float = 1.0) -> "pd.DataFrame":
        """Give the `rows` as a pandas table."""
        import pandas as pd

        return pd.DataFrame(self.rows(unit), columns=list(COLUMNS))


def point_to_json(point: Point) -> dict[str, Any]:
    """Give a point as JSON data. It has `seats` only if some of its people are in pools."""
    return {
        "people": list(point.people),
        "offices": list(point.offices),
        "routes": dict(point.routes),
        "benefit": int(point.benefit) if point.benefit.is_integer() else point.benefit,
        "overlap": round(point.overlap, 6),
        "overlap_bound": round(point.overlap_bound, 6),
        "proven": point.proven,
    } | ({"seats": dict(point.seats)} if point.seats else {})


def frontier_to_json(frontier: Frontier) -> dict[str, Any]:
    """Give a frontier as JSON data, with each point's weights and whether it is the knee."""
    knee = frontier.knee
    return {
        "points": [
            point_to_json(point) | {"weights": weights and list(weights), "knee": point is knee}
            for point, weights in zip(frontier.points, frontier.weights(), strict=True)
        ],
        "complete": frontier.complete,
        "seconds": round(frontier.seconds, 6),
    }


def frontier_from_json(document: Mapping[str, Any]) -> Frontier:
    points = (
        Point(
            tuple(point["people"]),
            tuple(point["offices"]),
            float(point["benefit"]),
            point["overlap"],
            point["overlap_bound"],
            point["routes"],
            point.get("seats", {}),
        )
        for point in document["points"]
    )
    return Frontier(tuple(points), document["complete"], document["seconds"])


def _slope(a: Point, b: Point) -> float:
    return (b.overlap - a.overlap) / (b.benefit - a.benefit)


def _below(slope: float, other: float) -> bool:
    return slope < other and not isclose(slope, other)
