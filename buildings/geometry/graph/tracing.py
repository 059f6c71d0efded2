"""Add all the lines of one floor to the building's graph."""

from collections.abc import Callable, Sequence

import networkx as nx

from buildings.floorplan import Path
from buildings.geometry.centrelines.walkways import track_in, walkways
from buildings.geometry.completion.storey import Storey
from buildings.geometry.graph.rules import rule_ends
from buildings.geometry.primitives.tracks import Node, add_tracks
from buildings.geometry.vertical.links import landing, link_ends


def trace(graph: nx.Graph, storey: Storey, paths: Sequence[Path], tick: Callable[[], None]) -> None:
    name = storey.floor.name
    stops = storey.doors_by_place()
    landings = [landing(storey, end) for floor, end in link_ends(paths) if floor == name]
    for point, place in landings:
        if place and point not in stops[place]:
            stops[place].append(point)
    tracks = [track for track, _ in storey.drawing.pieces]
    for place in storey.places:
        tick()
        if place.is_hall or place.is_shaft or len(stops[place]) > 1:
            tracks += walkways(place, stops[place], storey.drawing)
    for doorway in storey.doorways:
        if len(set(doorway.places)) == 2:
            graph.add_node(Node(name, doorway.point))
        if doorway.faces and doorway.places[0] is doorway.places[1]:
            tracks.append(track_in(doorway.places[0], doorway.faces))
    add_tracks(graph, name, tracks, [*rule_ends(paths, tracks), *(at for at, _ in landings)])
