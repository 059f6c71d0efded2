"""Door-to-door distances between offices, for the separation rule."""

import math
from collections.abc import Collection
from typing import Literal

from buildings.floorplan import FloorPlan, Kind
from buildings.geometry.adjacency.leeway import door_leeway
from buildings.network import Network
from buildings.routing.closest import Pairs, lines_between, walks_between
from buildings.routing.graph import SLACK
from translation import gettext as _


def office_distances(
    plan: FloorPlan,
    network: Network,
    *,
    measure: Literal["walking", "straight"],
    within: float | None = None,
    offices: Collection[str] | None = None,
    cautious: bool = False,
) -> dict[tuple[str, str], float]:
    """Metres between the nearest doors of each sorted pair of office keys, up to `within`.

    Walking ignores one-way rules and closures. A straight line joins offices on one floor only.
    With `cautious`, each distance is the least over all the places where a guessed door may be.
    """
    wanted = None if offices is None else set(offices)
    spaces = [
        space
        for space in plan.spaces
        if (space.kind == Kind.OFFICE if wanted is None else space.key in wanted)
    ]
    reach = math.inf if within is None else within + SLACK
    leeway = door_leeway(plan) if cautious else {}
    pairs: Pairs
    if measure == "walking":
        pairs = walks_between(network, spaces, leeway, reach)
    elif measure == "straight":
        pairs = lines_between(network, spaces, leeway, reach)
    else:
        raise ValueError(
            _('The measure must be "walking" or "straight", not "%(measure)s".')
            % {"measure": measure}
        )
    distances: dict[tuple[str, str], float] = {}
    for first, second, metres in pairs:
        if first < second and metres < distances.get((first, second), math.inf):
            distances[first, second] = metres
    return dict(sorted(distances.items()))
