"""Find the rooms of an office's size that people must walk through, and so are no offices."""

from collections.abc import Sequence

import networkx as nx

from buildings.floorplan import Kind
from buildings.geometry.adjacency.doorways import Doorway
from buildings.geometry.adjacency.places import Place
from buildings.geometry.primitives.room_numbers import same_suite

#: The fewest rooms outside its own suite that make an anteroom of the only room leading to them.
FEWEST_BEYOND = 2


def find_anterooms(doorways: Sequence[Doorway]) -> set[Place]:
    """Give the offices that are lobbies, or the only way into several other rooms.

    Where its doors are drawn, a room between two others is as likely a secretary's office.
    """
    guessed = {place for way in doorways if way.door.derived for place in way.places}
    graph: nx.Graph = nx.Graph()
    graph.add_edges_from(way.places for way in doorways if len(set(way.places)) == 2)
    cuts = [p for p in nx.articulation_points(graph) if p.kind == Kind.OFFICE]
    beyond = {place: _beyond(graph, place) for place in cuts}
    entered = {place for way in doorways if way.door.entrance for place in way.places}
    anterooms = {place for place in entered if place.kind == Kind.OFFICE and place in graph}
    anterooms |= {
        place
        for place in set(cuts) - guessed
        if any(other.is_shaft for other in beyond[place].intersection(graph[place]))
    }
    # From the inside out, so that the way to an anteroom is one too.
    for place in sorted(
        guessed.intersection(cuts), key=lambda place: (len(beyond[place]), place.room)
    ):
        passages = {other for other in beyond[place] if other.is_hall or other in anterooms}
        way = nx.node_connected_component(graph.subgraph({place, *passages}), place)
        rooms = {room for hub in way for room in graph[hub]} & beyond[place] - way
        if sum(not same_suite(room.room, place.room) for room in rooms) >= FEWEST_BEYOND:
            anterooms.add(place)
    return anterooms


def _beyond(graph: nx.Graph, place: Place) -> set[Place]:
    """Give what is cut off from the main part of the floor without this place."""
    rest = graph.subgraph(nx.node_connected_component(graph, place) - {place})
    sides = sorted(nx.connected_components(rest), key=_importance)
    return set().union(*sides[:-1])


def _importance(side: set[Place]) -> tuple[bool, int, str]:
    return any(place.is_hall for place in side), len(side), min(place.room for place in side)
