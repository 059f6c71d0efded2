"""Tabu search for the first goals, where conflicts are dense and the relaxation says little.

A move gives someone a slot and takes it from whoever is in the way. With one period this is the
usual search for a maximum-weight independent set, and with several, for a partial colouring. Ties
go to the slot that has been tried least, which finds the sets that good-looking moves lead away
from.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from optimization.arrays import Flags, Floats, Ints
from optimization.segments import members
from optimization.watch import Watch

#: From this many neighbours each, cliques no longer describe the conflicts well.
DENSE = 12
#: Someone who loses a slot may not have it back for between one and two times this many moves.
TENURE = 4
#: After this many moves without a gain, one is made at random.
KICK_EVERY = 40
#: The search ends after this many moves without a gain for each open slot, and at most so many.
IDLE_MOVES_A_SLOT = 250
MOST_IDLE_MOVES = 50_000
#: As a fraction of the greatest worth. Smaller differences are rounding.
NOISE = 1e-11


@dataclass(frozen=True, kw_only=True)
class Packing:
    """Slots to fill, of which the search may add or remove those that are `open`."""

    #: People × people: who cannot be in together.
    neighbours: csr_array
    #: Caps × people, and caps × periods: the room that is left for the open slots.
    caps: csr_array
    room: Ints
    #: The most open slots that each person may have.
    most: Ints

    # People × periods:
    open: Flags
    #: What their first, second, ... open slot adds.
    turn_worth: Floats
    slot_worth: Floats


def tabu_search(
    packing: Packing,
    start: Flags,
    rng: np.random.Generator,
    watch: Watch,
    *,
    enough: float = np.inf,
) -> Flags:
    """Give the best open slots found. Stop early once they gain `enough` over the `start`."""
    state = _State(packing, start)
    best, best_gain, idle, move = start.copy(), 0.0, 0, 0
    patience = min(MOST_IDLE_MOVES, IDLE_MOVES_A_SLOT * int(packing.open.sum()))
    noise = NOISE * max(
        abs(packing.turn_worth).max(initial=0), abs(packing.slot_worth).max(initial=0)
    )
    tabu_until, tried = np.zeros(start.shape, int), rng.random(start.shape)
    while idle < patience and best_gain < enough - noise and not watch.expired():
        move, idle = move + 1, idle + 1
        gains = state.gains()
        gains[tabu_until > move] = -np.inf
        if (top := gains.max()) == -np.inf:
            continue
        ties = np.flatnonzero(gains >= top - noise if idle % KICK_EVERY else gains > -np.inf)
        person, period = divmod(int(ties[tried.flat[ties].argmin()]), start.shape[1])
        tried[person, period] += 1 + rng.random()
        for other in state.insert(person, period, rng):
            tabu_until[other, period] = move + int(TENURE * (1 + rng.random())) + 1
        if state.gain > best_gain + noise * move**0.5:
            best, best_gain, idle = state.present.copy(), state.gain, 0
    return best


class _State:
    def __init__(self, packing: Packing, start: Flags) -> None:
        self.packing = packing
        people = range(len(start))
        self._near = [members(packing.neighbours, person) for person in people]
        self._caps_by_person = csr_array(packing.caps.T)
        self._caps = [members(self._caps_by_person, person) for person in people]
        self.present, self._turns = start.copy(), start.sum(axis=1).tolist()
        self._slack = packing.room - (packing.caps @ start).astype(int)
        self.gain = 0.0
        # People × periods: what a slot would add, what losing it would cost, and what it would
        # cost to clear the neighbours out of it.
        self._adds, self._losses, self._clearing = np.zeros((3, *start.shape))
        for person in people:
            self._price(person)

    def gains(self) -> Floats:
        """Estimate each move. One into a full cap costs at least the period's cheapest slot."""
        if self._slack.all():
            return self._adds - self._clearing
        cheapest = np.where(self.present, self._losses, self._losses.max()).min(axis=0)
        at_cap = self._caps_by_person @ (self._slack == 0) > 0
        return self._adds - np.maximum(self._clearing, at_cap * cheapest)

    def insert(self, person: int, period: int, rng: np.random.Generator) -> list[int]:
        """Give a slot, and say who lost theirs."""
        near = self._near[person]
        ousted = near[self.present[near, period]].tolist()
        for other in ousted:
            self._change(other, period, -1)
        for cap in self._caps[person].tolist():
            if not self._slack[cap, period]:
                inside = members(self.packing.caps, cap)
                inside = rng.permutation(inside[self.present[inside, period]])
                ousted.append(int(inside[self._losses[inside, period].argmin()]))
                self._change(ousted[-1], period, -1)
        self._change(person, period, 1)
        return ousted

    def _change(self, person: int, period: int, change: int) -> None:
        self.gain += self._adds[person, period] if change > 0 else -self._losses[person, period]
        self.present[person, period] = change > 0
        self._turns[person] += change
        if len(caps := self._caps[person]):
            self._slack[caps, period] -= change
        self._price(person)

    def _price(self, person: int) -> None:
        packing, turns, present = self.packing, self._turns[person], self.present[person]
        worth, slots = packing.turn_worth[person], packing.slot_worth[person]
        if turns < packing.most[person]:
            self._adds[person] = np.where(
                packing.open[person] > present, worth[turns] + slots, -np.inf
            )
        else:
            self._adds[person] = -np.inf
        losses = (worth[turns - 1] + slots) * present
        self._clearing[self._near[person]] += losses - self._losses[person]
        self._losses[person] = losses
