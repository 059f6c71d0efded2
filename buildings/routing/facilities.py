"""The places that people visit, and what to call them."""

import math
from collections import Counter
from dataclasses import dataclass

from buildings.floorplan import FloorPlan
from buildings.network import Network, node_places
from buildings.routing.route import ENTRANCE
from buildings.routing.shafts import BARE_NAME

SIDES = (
    "east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east",
)  # fmt: skip


@dataclass(frozen=True, kw_only=True)
class Facility:
    place: str
    floor: str
    nodes: tuple[int, ...]
    team: str = ""
    #: For an entrance, the most people passing at one moment.
    at_once: int | None = None

    def serves(self, team: str) -> bool:
        return not self.team or self.team.strip().casefold() == team.strip().casefold()


def find_facilities(plan: FloorPlan, network: Network, kind: str) -> tuple[Facility, ...]:
    """The facilities of one kind that are open and have a way in."""
    if kind == ENTRANCE:
        return _entrances(network)
    return tuple(
        Facility(
            place=space.room if space.room.lower().startswith(kind) else f"{kind} {space.room}",
            floor=space.floor,
            nodes=network.access[space.key],
            team=space.team,
        )
        for space in plan.spaces
        if space.kind == kind and not space.closed and network.access.get(space.key)
    )


def _entrances(network: Network) -> tuple[Facility, ...]:
    places = node_places(network)
    entrances = [entrance for entrance in network.entrances if entrance.node in places]
    if not entrances:
        return ()
    _, xs, ys = zip(*places.values(), strict=True)
    names = []
    for entrance in entrances:
        _, x, y = places[entrance.node]
        # Scaled to the building's extent, so that a long building has a north side too.
        angle = math.atan2(_off_centre(y, ys), _off_centre(x, xs))
        side = SIDES[round(angle / math.tau * len(SIDES)) % len(SIDES)]
        name = entrance.name or f"{side} {ENTRANCE}"
        names.append(name if len(name) > BARE_NAME else f"{ENTRANCE} {name}")
    repeated = {name for name, count in Counter(names).items() if count > 1}
    return tuple(
        Facility(
            place=f"{name} {names[: index + 1].count(name)}" if name in repeated else name,
            floor=entrance.floor,
            nodes=(entrance.node,),
            at_once=entrance.at_once,
        )
        for index, (entrance, name) in enumerate(zip(entrances, names, strict=True))
    )


def _off_centre(value: float, values: tuple[float, ...]) -> float:
    low, high = min(values), max(values)
    return (value - (low + high) / 2) / (high - low or 1)
