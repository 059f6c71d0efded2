"""Write separation as cliques, whose linear relaxation is far tighter than that of pairs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice

#: Conflicts that come from distances have few maximal cliques, but an arbitrary graph can have
#: exponentially many. Beyond this many for each office, the remaining pairs are covered greedily.
CLIQUES_PER_OFFICE = 4


def conflict_cliques(conflicts: Iterable[tuple[int, int]]) -> list[tuple[int, ...]]:
    """Give maximal cliques that between them cover every conflict, in a fixed order."""
    if not (pairs := sorted(conflicts)):
        return []
    import networkx as nx  # It takes as long to load as the rest of the solver.

    graph = nx.Graph(pairs)
    cliques: list[tuple[int, ...]] = []
    for component in nx.connected_components(graph):
        neighbours = {office: set(graph[office]) for office in sorted(component)}
        budget = CLIQUES_PER_OFFICE * len(component)
        part = nx.Graph([(office, other) for office in neighbours for other in graph[office]])
        found = list(islice(nx.find_cliques(part), budget))
        if len(found) == budget:
            found += _cover_the_rest(neighbours, found)
        cliques += (tuple(sorted(clique)) for clique in found)
    return sorted(cliques)


def _cover_the_rest(
    neighbours: Mapping[int, set[int]], cliques: list[list[int]]
) -> Iterator[list[int]]:
    covered: dict[int, set[int]] = defaultdict(set)

    def cover(clique: list[int]) -> list[int]:
        for member in clique:
            covered[member].update(clique)
        return clique

    for clique in list(cliques):
        cover(clique)
    for office, near in neighbours.items():
        while uncovered := near - covered[office]:
            clique, candidates = [office], set(near)
            while candidates:
                clique.append(min(candidates & uncovered or candidates))
                candidates &= neighbours[clique[-1]]
            yield cover(clique)
