"""Reasons that name a pool and the number of desks that it is short.

Pools overlap, so those to blame are a set that fails Hall's condition: its people need more than
all its desks together can give.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace

import numpy as np

from optimization.patterns import pattern_groups
from optimization.plan import Reason, Rule
from optimization.problem import Person, Problem
from optimization.reasons.demands import Demands, reason
from optimization.separation.packing import pack
from optimization.watch import Watch
from optimization.wording import counted, listed, people_count
from translation import gettext as _
from translation import ngettext

#: By person's id, the periods in which they can come.
Windows = Mapping[str, frozenset[int]]
#: Only so many of the commonest are tried as the periods that are overbooked.
MOST_WINDOWS = 20


def desks_short(problem: Problem, watch: Watch) -> Iterator[Reason]:
    """Give reasons that each prove that there is no plan, for the smallest sets of pools first."""
    demands, blamed = Demands.of(problem), set[str]()
    windows = _windows(problem)
    pools = {person.pool: problem.pools[person.pool] for person in problem.people if person.pool}
    suspects = {
        *pools.values(),
        _beyond_the_minimum_cut(demands),
        frozenset().union(*pools.values()),
    }
    for desks in sorted(suspects, key=lambda desks: (len(desks), sorted(desks))):
        own = sorted(pool for pool, offices in pools.items() if offices <= desks)
        if not own or not blamed.isdisjoint(own) or watch.expired():
            continue
        people = [p for p in problem.people if p.pool in own or (not p.pool and p.office in desks)]
        needed, why, concerned = max(
            _peaks(problem, demands, windows, people), key=lambda peak: peak[0]
        )
        if needed and needed > (usable := _usable(problem, desks, watch)):
            blamed.update(own)
            found = _described(problem, own, desks, needed, usable, why)
            yield replace(reason(Rule.POOL, *found, concerned), offices=tuple(sorted(desks)))


def pool_names(pools: Collection[str]) -> str:
    words = ngettext("pool %(names)s", "pools %(names)s", len(pools))
    return words % {"names": listed(map(repr, pools))}


def _windows(problem: Problem) -> Windows:
    windows = {p.id: frozenset(range(problem.periods)) - p.unavailable for p in problem.people}
    for group in pattern_groups(problem):
        for person in group.people:
            windows[person.id] &= frozenset().union(*(problem.patterns[n] for n in group.allowed))
    return windows


def _peaks(
    problem: Problem, demands: Demands, windows: Windows, people: list[Person]
) -> Iterator[tuple[int, str, list[Person]]]:
    """Give numbers of these people who must at some time be in at once, each with why and who."""
    ids = {person.id for person in people}
    coming = demands.among(ids)
    whenever = frozenset[int]().union(*(windows[person.id] for person in coming))
    usual = Counter(windows[person.id] for person in coming).most_common(MOST_WINDOWS)
    for window in [whenever, *dict(usual)]:
        confined = [person for person in coming if windows[person.id] <= window]
        need, free = sum(demands.needs[person.id] for person in confined), max(1, len(window))
        why = _("%(need)s must be found for %(people)s, and %(but)s") % {
            "need": counted(need, "period"),
            "people": people_count(len(confined)),
            "but": demands.there_are(free),
        }
        yield -(-need // free), why, confined
    for period, heads in Counter(t for p in coming for t in sorted(p.pinned)).most_common(1):
        facts = {"people": people_count(heads), "period": problem.period_name(period)}
        why = _("pins bring %(people)s in %(period)s") % facts
        yield heads, why, [person for person in coming if period in person.pinned]
    for team in problem.teams:
        if team.together and (heads := team.quorum - len(team.people - ids)) > 0:
            facts = {"team": team.name, "people": people_count(heads)}
            why = _("a meeting of team %(team)r brings %(people)s at once") % facts
            yield heads, why, [person for person in people if person.id in team.people]


def _beyond_the_minimum_cut(demands: Demands) -> frozenset[str]:
    """Send each pool's need to its desks as a flow, and give the desks that it overflows."""
    import networkx as nx  # It takes as long to load as the rest of the solver.

    problem, graph = demands.problem, nx.DiGraph()
    needs = Counter[frozenset[str]]()
    for person in problem.people:
        needs[problem.pools.get(person.pool, frozenset([person.office]))] += demands.needs[
            person.id
        ]
    graph.add_nodes_from([0, 1])
    for desks, need in needs.items():
        graph.add_edge(0, desks, capacity=need)
        graph.add_edges_from((desks, desk) for desk in desks)
        for desk in desks:
            graph.add_edge(desk, 1, capacity=problem.office_capacity.get(desk, 1) * problem.periods)
    # The sink's side of the reversed graph is the smallest of the cuts.
    overflowing = nx.minimum_cut(graph.reverse(), 1, 0)[1][1]
    return frozenset(node for node in overflowing if isinstance(node, str))


def _usable(problem: Problem, desks: frozenset[str], watch: Watch) -> int:
    """Bound how many people these desks can hold at once."""
    pairs = [(a, b) for a, b in problem.conflicts if a in desks and b in desks]
    index = {desk: i for i, desk in enumerate(dict.fromkeys(d for pair in pairs for d in pair))}
    conflicts = np.eye(len(index), dtype=bool)
    for a, b in pairs:
        conflicts[index[a], index[b]] = conflicts[index[b], index[a]] = True
    crowded = sorted((problem.office_capacity.get(desk, 1) for desk in index), reverse=True)
    apart = pack(conflicts, watch)[1] if pairs else 0
    return _seats(problem, desks - index.keys()) + sum(crowded[:apart])


def _seats(problem: Problem, desks: Collection[str]) -> int:
    return sum(problem.office_capacity.get(desk, 1) for desk in desks)


def _described(
    problem: Problem, pools: list[str], desks: frozenset[str], needed: int, usable: int, why: str
) -> tuple[str, str]:
    facts = {
        "pools": listed(map(repr, pools)),
        "short": counted(needed - usable, "desk"),
        "why": why,
        "needed": counted(needed, "desk"),
        "usable": usable,
        "all": _seats(problem, desks),
    }
    short = ngettext(
        "Pool %(pools)s is %(short)s short: %(why)s.",
        "Pools %(pools)s are %(short)s short: %(why)s.",
        len(pools),
    )
    if usable == facts["all"]:
        count = _("That takes %(needed)s, against %(usable)d.")
        mend = _("Add %(short)s, let some of these people use another pool, or ask for less.")
    else:
        count = _("That takes %(needed)s, and the separation leaves %(usable)d of %(all)d at once.")
        mend = _("Add %(short)s, reduce the separation, or ask for less.")
    return f"{short} {count}" % facts, mend % facts
