"""Link the floors through the stairwells and lifts that stand above one another."""

import math
from collections.abc import Iterator, Sequence

import networkx as nx

from buildings.floorplan import WAYS, Floor, Kind, Report, Space, Way
from buildings.geometry.adjacency.places import Place
from buildings.geometry.centrelines.walkways import hub
from buildings.geometry.completion.storey import Storey
from buildings.geometry.primitives.tracks import EdgeTraits, Node
from buildings.importers.kinds.vocabulary import kind_of
from buildings.wording import counted, listing
from translation import gettext as _

#: Metres from floor to floor where the source gives no heights.
STOREY_HEIGHT = 3.5
#: Metres walked for each metre climbed, on a flight at the usual 30 degrees.
STAIR_SLOPE = 2.0
#: Metres of landing for each metre climbed: a turn of 1.75 m after each half of a usual storey.
LANDINGS = 1.0
#: Metres between the outlines of one stairwell on two floors: flights are often side by side.
DRIFT = 2.0


def link_shafts(graph: nx.Graph, storeys: Sequence[Storey], report: Report) -> None:
    """Join each stairwell and lift to its counterpart on the next floor up that has one."""
    shafts: nx.Graph = nx.Graph()
    for lower, below, upper, above in _matches(storeys):
        start, end = Node(lower.name, hub(below)), Node(upper.name, hub(above))
        way = WAYS[below.kind]
        direction = next((s.one_way for s in below.spaces + above.spaces if s.one_way), "")
        if direction == "down":
            start, end = end, start
        traits = EdgeTraits(
            way=way,
            space=(above if direction == "down" else below).spaces[0].key,
            one_way=bool(direction),
            closed=any(space.closed for space in below.spaces + above.spaces),
            assumed=is_assumed(below.spaces[0]) or is_assumed(above.spaces[0]),
        )
        length = max(climb(lower, upper, way), math.dist(start.point, end.point))
        graph.add_edge(start, end, traits=traits, start=start, length=length)
        shafts.add_edge(below, above)
    kinds = [next(iter(shaft)).kind for shaft in nx.connected_components(shafts)]
    nouns = {Kind.STAIRS: "stairwell", Kind.LIFT: "lift"}
    if kinds:
        found = listing(counted(kinds.count(k), noun) for k, noun in nouns.items() if k in kinds)
        report.guesses.append(
            _("Linked the floors through %(found)s, matched by position.") % {"found": found}
        )


def is_assumed(shaft: Space) -> bool:
    """Tell whether stairs or a lift are known only by their shape, with no word to say so."""
    return shaft.guessed and shaft.kind not in map(
        kind_of, (shaft.category, shaft.name, shaft.room)
    )


def height_between(first: Floor, second: Floor) -> float:
    if first.elevation is None or second.elevation is None or first.elevation == second.elevation:
        return STOREY_HEIGHT * (abs(first.level - second.level) or 1)
    return abs(first.elevation - second.elevation)


def climb(first: Floor, second: Floor, way: Way) -> float:
    """Give the metres travelled between two floors."""
    height = height_between(first, second)
    return height if way == Way.LIFT else height * (STAIR_SLOPE + LANDINGS)


def _matches(storeys: Sequence[Storey]) -> Iterator[tuple[Floor, Place, Floor, Place]]:
    open_ends: dict[Place, Floor] = {}
    for storey in storeys:
        shafts = [place for place in storey.places if place.is_shaft]
        pairs = [
            (below, above)
            for below, floor in open_ends.items()
            for above in shafts
            if below.kind == above.kind
            and floor.level < storey.floor.level
            and below.shape.distance(above.shape) <= DRIFT
        ]
        pairs.sort(key=lambda pair: (-open_ends[pair[0]].level, math.dist(*map(hub, pair))))
        matched = set()
        for below, above in pairs:
            if below in open_ends and above not in matched:
                matched.add(above)
                yield open_ends.pop(below), below, storey.floor, above
        open_ends.update(dict.fromkeys(shafts, storey.floor))
