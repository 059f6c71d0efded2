"""Tell apart the wings of a floor that only guessed doors through an office join."""

from collections.abc import Iterable, Sequence

import networkx as nx

from buildings.floorplan import Kind
from buildings.geometry.completion.storey import Storey
from buildings.geometry.primitives.room_numbers import suite_of

#: A corridor to this many rooms, a suite counting as one, is a wing's and no inner corridor.
WING_ROOMS = 6


def is_wing(rooms: Iterable[str]) -> bool:
    """Tell whether the rooms with these numbers or keys make a wing."""
    return len(set(map(suite_of, rooms))) >= WING_ROOMS


def without_guessed_offices(graph: nx.Graph, storeys: Sequence[Storey]) -> nx.Graph:
    """Give the graph without the walks through offices that have a guessed door."""
    offices = {
        place.spaces[0].key
        for storey in storeys
        for doorway in storey.doorways
        for place in doorway.places
        if doorway.door.derived and place.kind == Kind.OFFICE
    }
    clear = graph.copy()
    clear.remove_edges_from(
        (a, b)
        for a, b, traits in graph.edges(data="traits")
        if traits.derived and traits.space in offices
    )
    return clear
