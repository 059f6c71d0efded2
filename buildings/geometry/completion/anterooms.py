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
    """Give the offices that are the only way into a further corridor, or into several rooms.

    Where its doors are drawn, such a room is as likely a secretary's office, and so stays one.
    """
    guessed = {place for way in doorways if way.door.derived for place in way.places}
    graph: nx.Graph = nx.Graph()
    graph.add_edges_from(way.places for way in doorways if len(set(way.places)) == 2)
    anterooms = set()
    for place in nx.articulation_points(graph):
        if place.kind == Kind.OFFICE and place in guessed:
            rest = graph.subgraph(nx.node_connected_component(graph, place) - {place})
            sides = sorted(nx.connected_components(rest), key=_importance)
            beyond = set().union(*sides[:-1])
            halls = beyond & {other for other in graph[place] if other.is_hall}
            next_rooms = beyond & {room for hub in (place, *halls) for room in graph[hub]}
            strangers = [r for r in next_rooms - halls if not same_suite(r.room, place.room)]
            if len(strangers) >= FEWEST_BEYOND:
                anterooms.add(place)
    return anterooms


def _importance(side: set[Place]) -> tuple[bool, int, str]:
    return any(place.is_hall for place in side), len(side), min(place.room for place in side)
