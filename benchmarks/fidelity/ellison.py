"""Level 4 of Ellison Hall, beside Tables 1 to 3 of Burtner and Murray, doi:10.1145/3486970."""

from buildings.floorplan import FloorPlan, Kind
from buildings.network import Network
from buildings.routing import Router, office_distances
from buildings.units import METRES_PER_UNIT
from optimization import Person, Problem, frontier

FOOT = METRES_PER_UNIT["ft"]
_TABLES = {
    40.36: """
        124.91 374.73 749.47 1255.03 1905.96 2707.65
    """,
    20.12: """
        124.91 374.73 749.47 1249.12 1873.67 2629.05 3529.81 4560.11 5752.63 7074.09 8573.28
        10202.48 12020.20 13976.60 16132.34
    """,
    9: """
        124.91 374.73 749.47 1249.12 1873.67 2623.14 3497.53 4496.82 5621.02 6870.14 8244.17
        9749.01 11395.22 13150.96 15070.32 17107.83 19273.76 21595.12 24045.64 26642.44 29488.62
        32381.06 35412.28 38520.71 41842.23 45339.08 48966.67 52822.00 56727.02 60836.08
        65071.17 69507.39 74070.82 78825.58 83716.21 88798.51 94017.80 99429.12 104990.52
        110739.85 116703.73 122891.18
    """,
}
#: By separation in feet, the least overlap in feet for each number of offices from two up.
PAPER = {feet: dict(enumerate(map(float, text.split()), 2)) for feet, text in _TABLES.items()}


def least_overlaps(plan: FloorPlan, network: Network, feet: float) -> dict[int, float]:
    """Work out the same table on the derived network."""
    offices = [s.key for s in plan.spaces if s.floor == "4" and s.kind == Kind.OFFICE]
    router = Router(plan, network, visits=[Kind.RESTROOM, Kind.LOUNGE])
    near = office_distances(plan, network, measure="walking", within=feet * FOOT, offices=offices)
    problem = Problem(
        periods=1,
        segments={str(segment.id): segment.length for segment in network.segments},
        people=tuple(
            Person(
                id=key, office=key, routes=(frozenset(map(str, router.routes(key)[0].segments)),)
            )
            for key in offices
        ),
        conflicts=tuple(near),
    )
    points = frontier(problem).points
    return {len(point.people): point.overlap / FOOT for point in points if len(point.people) > 1}
