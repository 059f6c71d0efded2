"""Routes from each office to the nearest facility of each kind, and back."""

import threading
from collections.abc import Sequence
from itertools import groupby

import networkx as nx

from buildings.floorplan import FloorPlan
from buildings.network import Network, node_places
from buildings.routing.alternatives import diverse_combinations, diverse_visits, near_walks
from buildings.routing.facilities import Facility, find_facilities
from buildings.routing.graph import (
    METRE,
    SLACK,
    Hop,
    Tree,
    room_depths,
    walking_graph,
)
from buildings.routing.route import ENTRANCE, Route, Unreachable, Visit
from buildings.routing.shafts import find_shafts
from translation import gettext, gettext_noop

# A router outlives a request, so these are translated only when they are shown.
_OFFICE = gettext_noop("Office %(name)s on floor %(floor)s")
_DESK = gettext_noop("Desk %(name)s on floor %(floor)s")
_UNKNOWN = gettext_noop("Office %(name)s")


class Router:
    """Finds routes in one building. Searches are shared between people, so make one and keep it.

    `visits` are the kinds of facility that everyone goes to. `detour` is how many metres farther
    than the nearest one a person may be sent.
    """

    def __init__(
        self, plan: FloorPlan, network: Network, *, visits: Sequence[str], detour: float = 0.0
    ) -> None:
        self.plan = plan
        self.network = network
        self.detour = detour
        found = {kind: find_facilities(plan, network, kind) for kind in visits}
        #: The kinds of which the building has none that is open and has a way in. They are skipped.
        self.missing = tuple(kind for kind, facilities in found.items() if not facilities)
        self.shafts = find_shafts(plan, network)
        self.entrances = found.get(ENTRANCE, ())
        self._facilities = {kind: facilities for kind, facilities in found.items() if facilities}
        self._names = {s.key: (_OFFICE, s.room, s.floor) for s in plan.spaces}
        self._names |= {d.key: (_DESK, d.name, d.floor) for d in plan.desks}
        self._lengths = {segment.id: segment.length for segment in network.segments}
        self._floors = {node: floor for node, (floor, _, _) in node_places(network).items()}
        self._one_way = {segment.id for segment in network.segments if segment.one_way}
        flights = {segment.id for segment in network.segments if segment.to_floor is not None}
        self._flights = {id: shaft.name for shaft in self.shafts for id in shaft.segments & flights}
        self._graphs: dict[bool, nx.MultiDiGraph] = {}
        self._served: dict[tuple[str, str], dict[int, Facility]] = {}
        self._outward: dict[tuple[frozenset[int], bool], Tree] = {}
        self._homeward: dict[tuple[tuple[int, ...], bool], Tree] = {}
        self._known: dict[tuple[str, bool, str], list[tuple[Visit, ...]]] = {}
        # A server's threads share one router, and a search changes its graph for a moment.
        self._searching = threading.Lock()

    def routes(
        self, office_key: str, *, step_free: bool = False, team: str = ""
    ) -> tuple[Route, ...]:
        """The routes open to a person in this office, shortest first. Raises `Unreachable`."""
        person = (office_key, step_free, team)
        with self._searching:
            if person not in self._known:
                choices = [self._visits(office_key, k, step_free, team) for k in self._facilities]
                self._known[person] = diverse_combinations(choices, self._lengths)
        return tuple(map(Route.of, self._known[person]))

    def _visits(self, office: str, kind: str, step_free: bool, team: str) -> list[Visit]:
        nearest, tree = self._nearest(office, kind, step_free, team)
        if self.detour <= 0:
            return [nearest]
        goals = self._goals(kind, team)
        doors = self.network.access[office]
        # Nobody is sent to change stairs on a floor that they would only pass.
        floors = {nearest.floor, *map(self._floors.get, doors)}
        slack = round(self.detour * METRE)
        walks = near_walks(tree, doors, slack, lambda node: self._floors.get(node) in floors)
        visits = (self._visit(office, kind, goals[node], node, w, step_free) for node, w in walks)
        others = [visit for visit in visits if visit and self._is_fair(visit, nearest)]
        return diverse_visits(nearest, others, self._lengths)

    def _is_fair(self, visit: Visit, nearest: Visit) -> bool:
        """Within the detour each way, and with no more changes of stairs."""
        return len(visit.via) <= max(1, len(nearest.via)) and all(
            self._metres(walk) <= self._metres(shortest) + self.detour + SLACK
            for walk, shortest in ((visit.there, nearest.there), (visit.back, nearest.back))
        )

    def _metres(self, segments: Sequence[int]) -> float:
        return sum(map(self._lengths.__getitem__, segments))

    def _nearest(self, office: str, kind: str, step_free: bool, team: str) -> tuple[Visit, Tree]:
        goals = self._goals(kind, team)
        doors = self.network.access.get(office, ())
        while goals:
            tree = self._tree(frozenset(goals), step_free)
            door = tree.nearest(doors)
            if door is None:
                break
            steps = tree.walk(door)
            node = steps[-1].node if steps else door
            if visit := self._visit(office, kind, goals[node], node, steps, step_free):
                return visit, tree
            # One-way rules leave no way back from this one, so try the next nearest.
            goals = {other: facility for other, facility in goals.items() if other != node}
        raise Unreachable(self._complaint(office, kind, step_free, team))

    def _visit(
        self,
        office: str,
        kind: str,
        facility: Facility,
        node: int,
        steps: Sequence[Hop],
        step_free: bool,
    ) -> Visit | None:
        """Complete a walk to a facility with the way back, if there is one."""
        there = tuple(step.segment for step in steps)
        back = there[::-1]
        if not self._one_way.isdisjoint(there):
            tree = self._tree_from(facility, step_free)
            door = tree.nearest(self.network.access[office])
            if door is None:
                return None
            back = tuple(step.segment for step in reversed(tree.walk(door)))
        return Visit(
            kind=kind,
            place=facility.place,
            floor=facility.floor,
            there=there,
            back=back,
            length=self._metres(there + back),
            via=self._via(there),
            via_back=self._via(back),
            node=node,
        )

    def _via(self, segments: Sequence[int]) -> tuple[str, ...]:
        return tuple(name for name, _ in groupby(filter(None, map(self._flights.get, segments))))

    def _goals(self, kind: str, team: str) -> dict[int, Facility]:
        if (kind, team) not in self._served:
            self._served[kind, team] = {
                node: facility
                for facility in reversed(self._facilities[kind])
                if facility.serves(team)
                for node in facility.nodes
            }
        return self._served[kind, team]

    def _graph(self, step_free: bool) -> nx.MultiDiGraph:
        if step_free not in self._graphs:
            graph = walking_graph(self.plan, self.network, step_free=step_free)
            graph.graph["depths"] = room_depths(graph)
            self._graphs[step_free] = graph
        return self._graphs[step_free]

    def _tree(self, goals: frozenset[int], step_free: bool) -> Tree:
        if (goals, step_free) not in self._outward:
            graph = self._graph(step_free)
            # A restroom's anteroom must not send everybody to the one restroom that has none,
            # so the rooms that lie between a facility and its corridor are not held against it.
            depths = {node: graph.graph["depths"].get(node, 0) for node in goals}
            deepest = max(depths.values())
            offsets = {node: deepest - depth for node, depth in depths.items()}
            self._outward[goals, step_free] = Tree(graph, offsets)
        return self._outward[goals, step_free]

    def _tree_from(self, facility: Facility, step_free: bool) -> Tree:
        """The walks from a facility to everywhere, each to be read backwards."""
        key = (facility.nodes, step_free)
        if key not in self._homeward:
            graph = self._graph(step_free)
            if "reversed" not in graph.graph:
                graph.graph["reversed"] = nx.MultiDiGraph()
                graph.graph["reversed"].add_nodes_from(graph)
                graph.graph["reversed"].add_edges_from(
                    graph.reverse(copy=False).edges(keys=True, data=True)
                )
            self._homeward[key] = Tree(graph.graph["reversed"], dict.fromkeys(facility.nodes, 0))
        return self._homeward[key]

    def _complaint(self, office: str, kind: str, step_free: bool, team: str) -> str:
        words, name, floor = self._names.get(office, (_UNKNOWN, office, ""))
        sentence = (
            gettext("%(place)s has no step-free way to any %(kind)s: %(why)s.")
            if step_free
            else gettext("%(place)s has no way to any %(kind)s: %(why)s.")
        )
        return sentence % {
            "place": gettext(words) % {"name": name, "floor": floor},
            "kind": kind,
            "why": self._why_not(office, kind, step_free, team),
        }

    def _why_not(self, office: str, kind: str, step_free: bool, team: str) -> str:
        """Lift the rules one after another, and blame the one that opens a way."""
        doors = self.network.access.get(office)
        if not doors:
            return gettext("it has no door on the walking network")
        goals = self._goals(kind, team)
        if not goals:
            return gettext("every %(kind)s is kept for another team") % {"kind": kind}

        def linked(step_free: bool, closures: bool) -> bool:
            parts = self._parts(step_free, closures)
            return not {parts[door] for door in doors}.isdisjoint(parts.get(n) for n in goals)

        if linked(step_free, closures=True):
            return gettext("one-way rules leave no way there and back")
        if linked(step_free, closures=False):
            return gettext("a corridor, stair or lift on the way is closed")
        if linked(step_free=False, closures=False):
            return gettext("every way has stairs, and no lift serves it")
        return gettext("no corridor or stair links them")

    def _parts(self, step_free: bool, closures: bool) -> dict[int, int]:
        """Number each node by its connected part of the network, ignoring one-way rules."""
        known = self._graph(step_free).graph.setdefault("parts", {})
        if closures not in known:
            graph = walking_graph(self.plan, self.network, step_free=step_free, closures=closures)
            parts = enumerate(nx.weakly_connected_components(graph))
            known[closures] = {node: number for number, part in parts for node in part}
        return known[closures]
