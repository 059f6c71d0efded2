"""Deal out the open desks, so that people keep one through the week and sit near their team.

Two stays of one day that cover the same periods can exchange desks, and no load or head count
changes. So can all the people of two desks that are in use in the same periods. Each such set of
exchanges is a linear assignment problem, and the days are dealt in turn until nothing changes.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy.sparse import csr_array

from optimization.arrays import Flags, Floats, Ints
from optimization.instance import NONE, Assignment, Instance
from optimization.pools.places import offices_in_use
from optimization.problem import Problem
from optimization.segments import membership, one_each
from optimization.watch import Watch

#: Rounds in which only the teams count, so that they gather before people settle at desks.
GATHERING_ROUNDS = 3
MOST_ROUNDS = 6
#: An assignment costs the cube of its size, so more stays than this are dealt in batches.
BATCH = 500

# What a stay gains, each more than all that follow. Distance from the team costs at most 1.
PREVIOUS_SEAT = 1e7
SAME_DESK = 1e3
#: For each of their other days on which the desk is in use, so that they could have it again.
IN_USE_AGAIN = 2.0
#: So that nobody is moved for nothing.
STAYING_PUT = 1e-6


def deal_desks(problem: Problem, instance: Instance, plan: Assignment, watch: Watch) -> Assignment:
    """Give a plan that is as good on every goal, with the same desks in use."""
    if (plan.place == NONE).all():
        return plan
    dealer = _Dealer(problem, instance, plan)
    for _ in range(GATHERING_ROUNDS if dealer.teams.nnz else 0):
        dealer.deal(watch, settling=False)
    dealer.dealt[:] = False
    for _ in range(MOST_ROUNDS):
        if not dealer.deal(watch, settling=True):
            break
    return dealer.plan


class _Dealer:
    def __init__(self, problem: Problem, instance: Instance, plan: Assignment) -> None:
        self.instance, self.plan = instance, replace(plan, place=plan.place.copy())
        index = {person.id: i for i, person in enumerate(problem.people)}
        teams = [[index[id_] for id_ in t.people] for t in problem.teams if len(t.people) > 1]
        self.teams = membership(teams, instance.people)
        # Unequal weights keep two teams that are evenly mixed from having the same middle.
        self.teams.data = np.random.default_rng(0).uniform(1, 1.2, self.teams.nnz)
        self._positions = _positions(problem) if teams else csr_array((len(instance.desks), 0))
        self._choice = instance.pools.choice[instance.first_route + plan.route]
        self._allowed = instance.pools.choices.astype(bool).toarray()
        #: The days whose desks people should keep to. The others are still to be dealt.
        self.dealt = np.zeros(len(instance.days), bool)

    def deal(self, watch: Watch, *, settling: bool) -> bool:
        """Deal each day once, and say whether anybody moved."""
        # SciPy's optimisers take long to load, and only pools need them.
        from scipy.optimize import linear_sum_assignment

        place, moved = self.plan.place, not self.dealt.all()
        for number, day in enumerate(self.instance.days):
            for whole_desks in (True, False) if day.sum() > 1 else (False,):
                for parties, places in self._exchangeable(day, whole_desks=whole_desks):
                    if watch.expired():
                        return False
                    people = np.concatenate(parties)
                    party = np.arange(len(parties)).repeat([len(each) for each in parties])
                    gains = self._gains(people, places, number, settling=settling)
                    gains = np.add.reduceat(gains, np.flatnonzero(np.diff(party, prepend=-1)))
                    gains[np.diag_indices(len(places))] += STAYING_PUT
                    taken = places[linear_sum_assignment(gains, maximize=True)[1]]
                    moved |= bool((taken != places).any())
                    here = self.plan.present[people] & day
                    place[people] = np.where(here, taken[party, None], place[people])
            self.dealt[number] = True
        return moved

    def _exchangeable(
        self, day: Flags, *, whole_desks: bool
    ) -> Iterator[tuple[list[list[int]], Ints]]:
        """Give sets of parties that cover the same periods of a day, and the place of each."""
        places = self.plan.place[:, day]
        people = np.flatnonzero((places != NONE).any(axis=1))
        people = people[np.argsort(self._choice[people], kind="stable")]
        at_place: dict[int, list[tuple[list[int], set[int]]]] = defaultdict(list)
        for person, own in zip(people.tolist(), places[people].tolist(), strict=True):
            periods = {t for t, place in enumerate(own) if place != NONE}
            parties = at_place[max(own)]
            party = next((p for p in parties if whole_desks and periods.isdisjoint(p[1])), None)
            if party is None:
                parties.append(party := ([], set()))
            party[0].append(person)
            party[1].update(periods)
        alike = defaultdict(list)
        for place, parties in at_place.items():
            for who, periods in parties:
                alike[frozenset(periods)].append((who, place))
        for each in alike.values():
            for start in range(0, len(each) - 1, BATCH):
                batch = each[start : start + BATCH]
                yield [who for who, _ in batch], np.array([place for _, place in batch])

    def _gains(self, people: Ints, places: Ints, number: int, *, settling: bool) -> Floats:
        """People × places."""
        instance, present = self.instance, self.plan.present[people]
        offices, seats = instance.pools.office[places], instance.offices_in(self.plan)
        day, desks = instance.days[number], len(instance.desks)

        def times_at(where: Ints, periods: Flags) -> Floats:
            row, period = np.nonzero(present & periods & (where != NONE))
            entries = np.ones(len(row)), (row, where[row, period])
            return csr_array(entries, shape=(len(people), desks))[:, offices].toarray()

        gains = PREVIOUS_SEAT * times_at(instance.pools.previous[people], day)
        if settling:
            gains += SAME_DESK * times_at(seats[people], self.dealt[instance.day] & ~day)
            gains += IN_USE_AGAIN * (present & ~day) @ instance.occupied(self.plan)[offices].T
        if self.teams.nnz:
            gains -= self._distances(people, offices, seats)
        return np.where(self._allowed[self._choice[people]][:, places], gains, -np.inf)

    def _distances(self, people: Ints, offices: Ints, seats: Ints) -> Floats:
        """Give the squared distance to the middle of their teams' seats, scaled to 0-1.

        Dealing by this, and finding the middles again, is k-means clustering with capacities.
        """
        person = np.arange(seats.size) // seats.shape[1]
        sat = one_each(person, len(seats)) @ one_each(seats.ravel(), len(self.instance.desks)).T
        mates = self.teams[:, people].T @ (self.teams @ sat)
        heads, here = mates.sum(axis=1)[:, None], self._positions[offices]
        towards = ((mates @ self._positions) @ here.T).toarray() / np.maximum(heads, 1)
        squares = ((here * here).sum(axis=1) - 2 * towards) * (heads > 0)
        squares -= squares.min(axis=1, keepdims=True)
        return squares / (squares.max() or 1)


def _positions(problem: Problem) -> csr_array:
    """Offices × coordinates. Failing real ones, each segment of a route is a dimension."""
    offices = list(offices_in_use(problem))
    shared = {office for person in problem.people for office in problem.pools.get(person.pool, ())}
    if shared <= problem.office_positions.keys():
        known = np.array(
            [(*problem.office_positions.get(o, (np.nan,) * 3), 0)[:3] for o in offices]
        )
        return csr_array(np.nan_to_num(known - np.nanmean(known, axis=0)))
    routes = {p.office: p.routes for p in problem.people if p.routes} | dict(problem.office_routes)
    index = {segment: i for i, segment in enumerate(problem.segments)}
    walked = [[index[s] for route in routes.get(o, ())[:1] for s in route] for o in offices]
    lengths = np.fromiter(problem.segments.values(), float)
    return csr_array(membership(walked, len(index)) * np.sqrt(lengths))
