"""Other walks that are not much longer than the shortest, and a few diverse routes made of them."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import Any

import networkx as nx
import numpy as np

from buildings.routing.graph import Hop, Tree
from buildings.routing.route import Visit

#: Each further route is one more thing for the solver to weigh, and saves less than the last.
MOST_ROUTES = 8
#: The walks kept to each kind of facility, before they are combined into routes.
MOST_VISITS = 6
#: The most combinations of walks held at once, however many kinds are visited.
MOST_COMBINATIONS = 72
#: Metres. A walk with less than this to itself only passes the other side of a pillar.
LEAST_NEW = 2.0


def near_walks(
    tree: Tree, doors: Iterable[int], slack: int, may_turn: Callable[[int], bool]
) -> Iterator[tuple[int, list[Hop]]]:
    """Walks without loops that cost at most `slack` more than the best, with the goal of each.

    Each goes the shortest way to some step that the tree would not take, and follows the tree
    from there. That yields other facilities, other stairs and the other way round a ring. A walk
    gives up ground only at nodes where it `may_turn`.
    """
    doors = [door for door in doors if door in tree.costs]
    best = min(tree.costs[door] for door in doors)
    for door in doors:
        if (left := slack - (tree.costs[door] - best)) >= 0:
            yield from _from_door(tree, door, left, may_turn)


def _from_door(
    tree: Tree, door: int, slack: int, may_turn: Callable[[int], bool]
) -> Iterator[tuple[int, list[Hop]]]:
    # Searching by the ground lost against the tree explores only what lies within the slack.
    def loss(node: int, other: int, _: Any) -> int | None:
        steps = tree.losses(node).get(other)
        return steps[0][0] if steps and (not steps[0][0] or may_turn(node)) else None

    before, lost = nx.dijkstra_predecessor_and_distance(tree.graph, door, slack, weight=loss)

    def way_to(node: int) -> list[Hop]:
        steps = []
        while node != door:
            previous = before[node][0]
            steps.append(tree.losses(previous)[node][0][1])
            node = previous
        return steps[::-1]

    walks = [tree.walk(door)]
    for node, spent in lost.items():
        if node in tree.goals and spent + tree.goals[node] - tree.costs[node] <= slack:
            walks.append(way_to(node))
        if not may_turn(node):
            continue
        for other, steps in tree.losses(node).items():
            onward = tree.step(other)
            if (onward and onward.node == node) or other in before[node][:1]:
                continue
            walks.extend(
                [*way_to(node), step, *tree.walk(other)]
                for more, step in steps
                if spent + more <= slack and step != tree.step(node)
            )
    for walk in walks:
        nodes = [door, *(step.node for step in walk)]
        if len(set(nodes)) == len(nodes):
            yield nodes[-1], walk


def diverse_visits(
    nearest: Visit, others: Iterable[Visit], lengths: Mapping[int, float]
) -> list[Visit]:
    """The nearest, and then always the walk that adds least overlap to those kept so far.

    Taking the next nearest instead would mostly offer the restroom next door.
    """
    kept = [nearest]
    walked = Counter(nearest.there)

    def is_new(visit: Visit) -> bool:
        return sum(lengths[s] for s in visit.there if s not in walked) >= LEAST_NEW

    def charge(visit: Visit) -> tuple[float, tuple[int, ...]]:
        return round(sum(lengths[s] * (1 + walked[s]) for s in visit.there), 6), visit.there

    while len(kept) < MOST_VISITS and (others := list(filter(is_new, others))):
        kept.append(min(others, key=charge))
        walked.update(kept[-1].there)
    return kept


def diverse_combinations(
    choices: Sequence[Sequence[Visit]], lengths: Mapping[int, float]
) -> list[tuple[Visit, ...]]:
    """Combine one visit of each kind into a few routes. The first has the first of each."""
    combined: list[tuple[Visit, ...]] = [()]
    for visits in choices:
        if len(combined) * len(visits) > MOST_COMBINATIONS:
            combined = _spread(combined, lengths, MOST_COMBINATIONS // len(visits))
        combined = [(*so_far, visit) for so_far, visit in product(combined, visits)]
    first, *others = _spread(combined, lengths, MOST_ROUTES)
    return [first, *sorted(others, key=lambda route: sum(visit.length for visit in route))]


def _spread(
    combined: list[tuple[Visit, ...]], lengths: Mapping[int, float], most: int
) -> list[tuple[Visit, ...]]:
    """Keep the first, then always the one that would overlap least with those kept so far."""
    if len(combined) == 1:
        return combined
    visits = {id(visit): visit for route in combined for visit in route}
    segments = sorted({s for visit in visits.values() for s in visit.there + visit.back})
    rows = {key: np.isin(segments, visit.there + visit.back) for key, visit in visits.items()}
    uses = np.array([np.any([rows[id(visit)] for visit in route], axis=0) for route in combined])
    metres = np.array([lengths[segment] for segment in segments])

    kept = [0]
    # A route that holds all of another can never lower overlap.
    useful = ~(uses >= uses[0]).all(axis=1)
    while len(kept) < most and useful.any():
        overlap = uses @ (metres * (1 + uses[kept].sum(axis=0)))
        kept.append(int(np.where(useful, overlap.round(6), np.inf).argmin()))
        useful &= ~(uses >= uses[kept[-1]]).all(axis=1)
    return [combined[index] for index in kept]
