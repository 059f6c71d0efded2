"""Split a graph into its runs of edges between junctions."""

from collections.abc import Callable, Hashable, Iterator
from itertools import pairwise
from typing import TypeVar

import networkx as nx

N = TypeVar("N", bound=Hashable)


def chains(graph: nx.Graph, stops_at: Callable[[N], bool] = lambda _: False) -> Iterator[list[N]]:
    """Yield every edge once, in runs that end at junctions, dead ends and wherever `stops_at`."""
    ends = {node for node in graph if graph.degree(node) != 2 or stops_at(node)}
    walked: set[tuple[N, N]] = set()
    # Whatever is left once the ends are done is a ring, which may begin anywhere.
    for start in sorted(graph, key=lambda node: (node not in ends, node)):
        for step in sorted(graph[start]):
            if (start, step) in walked:
                continue
            chain = [start, step]
            while chain[-1] not in ends and chain[-1] != start:
                chain.append(next(node for node in graph[chain[-1]] if node != chain[-2]))
            walked.update(pairwise(chain), pairwise(reversed(chain)))
            yield chain
