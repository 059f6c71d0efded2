"""The most offices of which no two conflict: a maximum independent set.

Offices lie along corridors, so nearly always some office conflicts with all that its neighbour
does, and can be dropped in the neighbour's favour. That leaves little or nothing to search. A curve
takes hundreds of these solves, so sets of offices are the bits of an integer.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations
from math import floor

import numpy as np
from scipy.sparse import csr_array

from optimization.arrays import Flags
from optimization.cliques import conflict_cliques
from optimization.milp.engine import branch
from optimization.milp.faces import TOLERANCE
from optimization.milp.program import Program
from optimization.search.tabu import DENSE, Packing, tabu_search
from optimization.segments import membership
from optimization.watch import Watch

#: A search that has not finished after this many branchings is left to the integer program.
BRANCHINGS = 5000


class _TooHardError(Exception):
    pass


def pack(conflicts: Flags, watch: Watch) -> tuple[list[int], int]:
    """Give the most offices found, and a bound. `conflicts` is symmetric, with a true diagonal."""
    rows = np.packbits(conflicts, axis=1, bitorder="little")
    near = [int.from_bytes(row.tobytes(), "little") for row in rows]
    chosen, rest = _reduce(near, (1 << len(near)) - 1)
    bound = chosen.bit_count()
    for part in _parts(near, rest):
        try:
            with watch.within(watch.remaining / 4):
                best = _Search(near, watch).best(part)
            most = best.bit_count()
        except (_TooHardError, RecursionError):
            best, most = _by_program(near, part, watch)
        chosen |= best
        bound += most
    return list(_each(chosen)), bound


class _Search:
    def __init__(self, near: Sequence[int], watch: Watch) -> None:
        self._near, self._watch = near, watch
        self._known: dict[int, int] = {}
        self._branchings = 0

    def best(self, part: int) -> int:
        """Some office near the least crowded one is in every largest set, so try each."""
        if part not in self._known:
            near, best, left = self._near, 0, part
            most = _cliques_needed(near, part)
            for office in _each(near[_least_crowded(near, part)] & part):
                self._branchings += 1
                if self._branchings > BRANCHINGS or self._watch.expired():
                    raise _TooHardError
                chosen, rest = _reduce(near, left & ~near[office])
                chosen |= 1 << office
                if chosen.bit_count() + _cliques_needed(near, rest) > best.bit_count():
                    chosen |= sum(map(self.best, _parts(near, rest)))
                    best = max(best, chosen, key=int.bit_count)
                if best.bit_count() == most:
                    break
                left ^= 1 << office
            self._known[part] = best
        return self._known[part]


def _by_program(near: Sequence[int], part: int, watch: Watch) -> tuple[int, int]:
    best, left, bound = 0, part, _cliques_needed(near, part)
    while left:
        office = _least_crowded(near, left)
        best, left = best | 1 << office, left & ~near[office]
    if best.bit_count() == bound or watch.expired():
        return best, bound

    offices = list(_each(part))
    pairs = [(i, j) for (i, a), (j, b) in combinations(enumerate(offices), 2) if near[a] >> b & 1]
    if 2 * len(pairs) > DENSE * len(offices):
        with watch.within(watch.remaining / 3):
            start = np.array([[best >> office & 1] for office in offices], bool)
            chosen = _by_tabu_search(pairs, start, bound, watch)
        best = sum(1 << offices[i] for i in np.flatnonzero(chosen))
    if best.bit_count() == bound or watch.expired():
        return best, bound

    cliques = conflict_cliques(pairs)
    program = Program()
    used = program.variables(0, np.ones(len(offices)))
    program.require(used.summed(membership(cliques, len(offices))), most=1)
    with watch.within(watch.remaining / 4):
        outcome = branch(program, -np.ones(len(offices)), watch, gap=0.99)
    if outcome.values is None:
        return best, bound
    found = sum(1 << offices[i] for i in np.flatnonzero(outcome.values > 0.5))
    return max(best, found, key=int.bit_count), floor(min(bound, TOLERANCE - outcome.bound))


def _by_tabu_search(pairs: list[tuple[int, int]], start: Flags, bound: int, watch: Watch) -> Flags:
    size = len(start)
    one_way = csr_array((np.ones(len(pairs)), np.transpose(pairs)), shape=(size, size))
    packing = Packing(
        neighbours=csr_array(one_way + one_way.T),
        caps=csr_array((0, size)),
        room=np.empty((0, 1), int),
        most=np.ones(size, int),
        open=np.ones((size, 1), bool),
        turn_worth=np.ones((size, 1)),
        slot_worth=np.zeros((size, 1)),
    )
    return tabu_search(packing, start, np.random.default_rng(0), watch, enough=bound - start.sum())


def _reduce(near: Sequence[int], left: int) -> tuple[int, int]:
    """Give offices that some largest set has, and those that are still in question."""
    chosen, before = 0, None
    while left != before:
        before = left
        for office in _each(before):
            if not left >> office & 1:
                continue
            own = 1 << office
            # Whatever is near all of this office's neighbours can only be a worse choice than it.
            worse = unseen = near[office] & left ^ own
            while unseen and worse:
                last = unseen.bit_length() - 1
                worse &= near[last] & near[(unseen & -unseen).bit_length() - 1]
                unseen &= (unseen - 1) & ~(1 << last)
            left ^= worse
            if near[office] & left == own:
                chosen, left = chosen | own, left ^ own
    return chosen, left


def _parts(near: Sequence[int], left: int) -> Iterator[int]:
    while left:
        part = new = left & -left
        while new:
            reached = 0
            for office in _each(new):
                reached |= near[office]
            new = reached & left & ~part
            part |= new
        yield part
        left ^= part


def _cliques_needed(near: Sequence[int], left: int) -> int:
    """Cover the offices greedily with cliques, of which a set can use one office each."""
    cliques = 0
    while left:
        cliques, candidates = cliques + 1, left
        while candidates:
            own = candidates & -candidates
            left ^= own
            candidates &= near[own.bit_length() - 1] ^ own
    return cliques


def _least_crowded(near: Sequence[int], left: int) -> int:
    return min(_each(left), key=lambda office: (near[office] & left).bit_count())


def _each(offices: int) -> Iterator[int]:
    while offices:
        own = offices & -offices
        yield own.bit_length() - 1
        offices ^= own
