"""Even out the loads by exchanging Kempe chains between two periods, days or patterns at a time.

Take the people who are in exactly one of two periods. Those linked by conflicts must change sides
together, and any such chain can do so without breaking separation or changing anyone's turns.

If a segment's loads in the two periods differ by d, its overlap is a constant plus length × d²/4.
So the effect of exchanging any one or two chains can be read off one Gram matrix, and a short tabu
search over those moves costs a few array operations a step.
"""

from functools import cache

import numpy as np
from scipy.sparse import csr_array
from threadpoolctl import ThreadpoolController

from optimization.arrays import Floats, Ints
from optimization.instance import NONE, Assignment, Instance
from optimization.search.chains import Chains
from optimization.watch import Watch

#: A step costs the square of the number of chains, so a large building's are sampled.
MOST_CHAINS = 120
IDLE_EXCHANGES = 100
TABU_STEPS = 8
TABU_TENURE = 3
#: Only so many of the best moves are tested against the caps.
CANDIDATES = 60
#: How often an exchange takes in the whole days of its two periods, or their whole patterns.
WHOLE_DAYS = 0.6
WHOLE_PATTERNS = 0.7
#: Metres. Smaller gains are rounding.
NOISE = 1e-7
#: An exchange that closes less of the gap than this counts as gaining nothing.
WORTHWHILE = 1e-3

#: Finding the libraries that run threads takes a moment, and most small solves never need it.
_threads = cache(ThreadpoolController)


def balance(
    instance: Instance,
    start: Assignment,
    rng: np.random.Generator,
    watch: Watch,
    *,
    target: float,
) -> Assignment:
    """Reduce overlap until it reaches `target`, or many exchanges in a row gain nothing."""
    search = _Exchanges(instance, start, rng)
    overlap, idle = instance.overlap(start), 0
    patience = min(IDLE_EXCHANGES, instance.people)
    # The matrices are small, and threads that wait for each other on a busy machine are slow.
    with _threads().limit(limits=1):
        while overlap > target and idle < patience and not watch.expired():
            if (periods := search.uneven_periods()) is None:
                break
            gain = search.exchange(*periods)
            overlap -= gain
            idle = 0 if gain > max(NOISE, WORTHWHILE * (overlap - target)) else idle + 1
    return search.plan


class _Exchanges:
    def __init__(self, instance: Instance, start: Assignment, rng: np.random.Generator) -> None:
        self.instance, self.rng, self.plan = instance, rng, start
        self.chains = Chains(instance)
        self.uses, self.caps = csr_array(instance.uses.T), csr_array(instance.caps.T)
        walking = instance.walking(start)
        self.loads = instance.uses @ walking
        self.slack = instance.room[:, None] - instance.caps @ walking
        self.unevenness = np.array([self._unevenness(t) for t in range(instance.periods)])

    def _unevenness(self, period: int) -> Floats:
        """What evening out this period with each other would gain, were nothing in the way."""
        return self.instance.lengths @ np.floor((self.loads - self.loads[:, [period]]) ** 2 / 4)

    def uneven_periods(self) -> tuple[Ints, Ints] | None:
        """Draw two periods, or two equally long sets of them.

        Even ones get a chance too, as changing them opens other ways.
        """
        if not self.unevenness.any():
            return None
        instance, rng = self.instance, self.rng
        weights = np.triu(self.unevenness + self.unevenness.mean() / 2, 1).ravel().cumsum()
        pair = int(weights.searchsorted(rng.random() * weights[-1], side="right"))
        first, second = divmod(pair, instance.periods)
        for sets, chance in (
            (instance.patterns.periods, WHOLE_PATTERNS),
            (instance.days, WHOLE_DAYS),
        ):
            if len(sets):
                a, b = (sets[sets[:, period].argmax()] for period in (first, second))
                if a.sum() == b.sum() > 1 and not (a & b).any() and rng.random() < chance:
                    return np.flatnonzero(a), np.flatnonzero(b)
        return np.array([first]), np.array([second])

    def exchange(self, first: Ints, second: Ints) -> float:
        """Exchange the best set of chains found, and give the overlap saved."""
        instance = self.instance
        swapped, chain = self.chains.between(self.plan, first, second)
        chain = self._sample(chain)
        if not (count := chain.max(initial=NONE) + 1):
            return 0.0
        moves = [self._moves(chain, count, a, b) for a, b in zip(first, second, strict=True)]
        shifts = np.hstack([(each @ self.uses).toarray() for each in moves])
        transfers = np.hstack([(each @ self.caps).toarray() for each in moves])
        touched = shifts.any(axis=0)
        chosen, gain = _tabu_search(
            shifts[:, touched],
            np.tile(instance.lengths, len(first))[touched],
            (self.loads[:, first] - self.loads[:, second]).T.ravel()[touched],
            transfers,
            (-self.slack[:, first].T.ravel(), self.slack[:, second].T.ravel()),
            self.rng,
        )
        moved = (np.append(chosen, 0)[chain] > 0)[:, None]
        self.plan = Assignment(
            np.where(moved, swapped.present, self.plan.present),
            self.plan.route,
            np.where(moved, swapped.place, self.plan.place),
        )
        for periods, sign in ((first, -1), (second, 1)):
            self.loads[:, periods] += sign * (chosen @ shifts).reshape(len(first), -1).T
            self.slack[:, periods] -= sign * (chosen @ transfers).reshape(len(first), -1).T
        for period in (*first, *second):
            self.unevenness[period] = self.unevenness[:, period] = self._unevenness(period)
        return gain

    def _moves(self, chain: Ints, count: int, first: int, second: int) -> csr_array:
        """Chains × columns: how many people each would move from one period to the other."""
        instance, plan = self.instance, self.plan
        people = np.flatnonzero(chain != NONE)
        row, end = np.nonzero(plan.present[people][:, [first, second]])
        people, sign = people[row], 1.0 - 2 * end
        routes = instance.first_route[people] + plan.route[people]
        places = plan.place[people, np.where(end, second, first)]
        seated = places != NONE
        rows = chain[np.append(people, people[seated])]
        columns = np.append(routes, instance.routes + places[seated])
        entries = np.append(sign, sign[seated]), (rows, columns)
        return csr_array(entries, shape=(count, self.uses.shape[0]))

    def _sample(self, chain: Ints) -> Ints:
        """Take half near one person, as those can make up for each other, and half at random."""
        if (count := chain.max(initial=NONE) + 1) <= MOST_CHAINS:
            return chain
        movers, closeness = np.flatnonzero(chain != NONE), np.zeros(count)
        closeness[chain[movers]] = self.instance.closeness(self.rng.choice(movers))[movers]
        ranked = np.argsort(-closeness * self.rng.random(count), kind="stable")
        half = MOST_CHAINS // 2
        number = np.full(count + 1, NONE)
        number[np.append(ranked[:half], self.rng.permutation(ranked[half:])[:half])] = range(
            2 * half
        )
        return number[chain]


def _tabu_search(
    shifts: Floats,
    lengths: Floats,
    difference: Floats,
    transfers: Floats,
    allowed: tuple[Floats, Floats],
    rng: np.random.Generator,
) -> tuple[Floats, float]:
    """Choose chains to minimise `lengths @ (difference - 2 * chosen @ shifts) ** 2 / 4`.

    `chosen @ transfers` must stay within `allowed`. Of equally good choices the last one seen is
    taken, so that the search drifts across plateaus.
    """
    # A chain of nobody lets single exchanges be treated as pairs.
    shifts, transfers = (np.vstack([m, np.zeros(m.shape[1])]) for m in (shifts, transfers))
    count = len(shifts)
    weighted = shifts * lengths
    gram = weighted @ shifts.T
    pull = weighted @ difference
    own = gram.diagonal()

    low, high = allowed
    at_risk = (np.minimum(transfers, 0).sum(axis=0) < low) | (
        np.maximum(transfers, 0).sum(axis=0) > high
    )
    transfers, low, high = transfers[:, at_risk], low[at_risk], high[at_risk]
    # Caps that are full in both periods rule out most pairs, so those are dropped at a stroke.
    full = transfers[:, low == high]
    fingerprint = full @ rng.integers(1, 2**30, full.shape[1])
    a, b = np.nonzero(np.triu(abs(fingerprint[:, None]) == abs(fingerprint), 1))
    coupling = 2 * gram[a, b]
    tie_break = rng.random(len(a)) * NOISE

    sign = np.ones(count)
    tabu_until = np.zeros(count, int)
    best, best_change, change = sign.copy(), 0.0, 0.0
    for step in range(TABU_STEPS if len(a) else 0):
        single = np.where(tabu_until > step, np.inf, own - sign * pull)
        cost = single[a] + single[b] + sign[a] * sign[b] * coupling
        signed = sign * fingerprint
        cost[signed[a] != -signed[b]] = np.inf
        order = cost + tie_break
        candidates = np.argpartition(order, min(len(a) - 1, CANDIDATES))[:CANDIDATES]
        i, j = a[candidates], b[candidates]
        moved = sign[i, None] * transfers[i] + sign[j, None] * transfers[j]
        fits = ((low <= moved) & (moved <= high)).all(axis=1) & (order[candidates] < np.inf)
        if not fits.any():
            break
        pick = np.where(fits, order[candidates], np.inf).argmin()
        change += cost[candidates[pick]]
        low, high = low - moved[pick], high - moved[pick]
        for chain in (i[pick], j[pick]):
            if chain < count - 1:
                pull -= 2 * sign[chain] * gram[chain]
                sign[chain] *= -1
                tabu_until[chain] = step + 1 + TABU_TENURE
        if change <= best_change + NOISE:
            best, best_change = sign.copy(), change
    return (best[:-1] < 0).astype(float), -best_change
