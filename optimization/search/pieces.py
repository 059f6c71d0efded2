"""Cut a few people out of a large instance, to be planned afresh while the rest stay as they are.

A piece is an instance of its own, so its model costs nothing for the people who are not in it.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import csr_array, eye_array, vstack

from optimization.arrays import Flags, Ints
from optimization.instance import NONE, Assignment, Instance, Others, Pools, Teams

#: Beyond the places that its people have, a piece gets at most this many more for each of them.
SPARE_PLACES = 0.5
#: A day of more free periods has too many shapes for people in pools.
LONGEST_DAY = 3


@dataclass(frozen=True)
class Piece:
    instance: Instance
    plan: Assignment
    #: Where its people and its places are in the whole.
    people: Ints
    places: Ints

    def put_back(self, own: Assignment, whole: Assignment) -> Assignment:
        present, route, place = whole.present.copy(), whole.route.copy(), whole.place.copy()
        present[self.people], route[self.people] = own.present, own.route
        place[self.people] = np.append(self.places, NONE)[own.place]
        return Assignment(present, route, place)


def cut_out(instance: Instance, plan: Assignment, people: Ints, rng: np.random.Generator) -> Piece:
    """Give the piece of these people. Any valid plan of it leaves the whole plan valid."""
    inside = np.bincount(people, minlength=instance.people) > 0
    people, routes = np.flatnonzero(inside), np.flatnonzero(inside[instance.walker])
    stay = ~inside[:, None]
    rest = Assignment(plan.present & stay, plan.route, np.where(stay, plan.place, NONE))
    walking = instance.walking(rest)
    kept_out = instance.exclusions @ instance.occupied(rest) > 0
    pools, places = _pools(instance, plan, people, routes, kept_out, rng)
    columns = np.append(routes, instance.routes + places)

    # Each place gets a cap of its own, which is full while a neighbour keeps it empty.
    caps, uses = instance.caps[:, columns], instance.uses[:, columns]
    touched, walked = np.diff(caps.indptr) > 0, np.diff(uses.indptr) > 0
    own_caps = eye_array(len(places), len(columns), k=len(routes), format="csr")
    heads = np.vstack([(instance.caps @ walking)[touched], kept_out[pools.office] * len(people)])

    teams, attending = _teams(instance, plan, inside)
    available = instance.available & (instance.sitting.T @ kept_out == 0)
    free = _free_periods(instance, rng)
    own = replace(
        instance,
        **{name: getattr(instance, name)[people] for name in _BY_PERSON},
        available=np.where(free, available, plan.present)[people],
        pinned=np.where(free, instance.pinned | attending, plan.present)[people],
        caps=csr_array(vstack([caps[touched], own_caps])),
        room=np.append(instance.room[touched], np.full(len(places), len(people))),
        teams=teams,
        patterns=instance.patterns.of(people, plan.present),
        pools=pools,
        uses=uses[walked],
        lengths=instance.lengths[walked],
        detour=instance.detour[columns],
        others=Others(heads, (instance.uses @ walking)[walked]),
    )
    place = np.where(plan.place[people] == NONE, NONE, np.searchsorted(places, plan.place[people]))
    return Piece(own, Assignment(plan.present[people], plan.route[people], place), people, places)


_BY_PERSON = ("priority", "had", "least", "most", "office", "route_count", "previous", "liking")


def _free_periods(instance: Instance, rng: np.random.Generator) -> Flags:
    free = np.ones(instance.periods, bool)
    for day in instance.days if instance.in_pool.any() else ():
        free[rng.permutation(np.flatnonzero(day))[LONGEST_DAY:]] = False
    return free


def _pools(
    instance: Instance,
    plan: Assignment,
    people: Ints,
    routes: Ints,
    kept_out: Flags,
    rng: np.random.Generator,
) -> tuple[Pools, Ints]:
    """Give the places that these people have, and some of the freest that they could have."""
    pools, choice = instance.pools, instance.pools.choice[routes]
    own_choices = np.unique(choice[choice != NONE])
    choices = pools.choices[own_choices]
    taken = np.setdiff1d(plan.place[people], [NONE])
    spare = np.setdiff1d(choices.indices, taken)
    free_for = (~kept_out[pools.office[spare]]).sum(axis=1)
    order = np.argsort(-free_for * rng.uniform(0.5, 1, len(spare)))
    places = np.union1d(taken, spare[order[free_for[order] > 0]][: int(SPARE_PLACES * len(people))])
    own = Pools(
        office=pools.office[places],
        choices=choices[:, places],
        choice=np.where(choice == NONE, NONE, np.searchsorted(own_choices, choice)),
        previous=pools.previous[people],
    )
    own.choices.sort_indices()
    return own, places


def _teams(instance: Instance, plan: Assignment, inside: Flags) -> tuple[Teams, Flags]:
    """Give the teams that are wholly inside, and the slots that other teams' meetings need."""
    teams = instance.teams
    whole, meets = teams.members @ ~inside == 0, teams.meetings(plan.present)
    needed = meets & (meets.cumsum(axis=1) <= teams.together[:, None]) & ~whole[:, None]
    own = Teams(
        members=teams.members[whole][:, inside],
        together=teams.together[whole],
        quorum=teams.quorum[whole],
        days=teams.days[whole],
    )
    return own, plan.present & (teams.members.T @ needed > 0)
