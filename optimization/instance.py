"""A problem as arrays, which is how the solver works on it."""

from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, vstack

from optimization.arrays import Flags, Floats, Ints
from optimization.goals import Goal
from optimization.segments import members, nest, one_each

#: In place of an index: no office, no place, no choice of places.
NONE = -1


@dataclass(frozen=True)
class Assignment:
    """A plan as arrays."""

    #: People × periods.
    present: Flags
    #: Each person's route, as an index into their own routes.
    route: Ints
    #: People × periods: the place of someone in a pool while they are in, and otherwise `NONE`.
    place: Ints = field(default_factory=lambda: np.empty((0, 0), int))

    def __post_init__(self) -> None:
        if self.place.shape != self.present.shape:
            object.__setattr__(self, "place", np.full(self.present.shape, NONE))

    @property
    def turns(self) -> Ints:
        return self.present.sum(axis=1)


@dataclass(frozen=True, kw_only=True)
class Pools:
    """Where people in pools may sit. A *place* is an office with one route from it."""

    #: For each place, its office.
    office: Ints
    #: Choices × places. People with the same choice are interchangeable at the desks.
    choices: csr_array
    #: For each route of someone in a pool, the choice of places that goes with it.
    choice: Ints
    #: People × periods: the office in which someone in a pool sat in the previous plan.
    previous: Ints

    @property
    def places(self) -> int:
        return len(self.office)


@dataclass(frozen=True, kw_only=True)
class Teams:
    """The teams that must meet."""

    #: Teams × people.
    members: csr_array
    together: Ints
    quorum: Ints
    #: Teams × periods: when a meeting counts.
    days: Flags

    def __len__(self) -> int:
        return len(self.together)

    def meetings(self, present: Flags) -> Flags:
        """Teams × periods: when each has a meeting that counts."""
        return (self.members @ present >= self.quorum[:, None]) & self.days


@dataclass(frozen=True, kw_only=True)
class Patterns:
    """A *group* is a person, or people whom teams tie together. It keeps to one pattern."""

    #: Patterns × periods.
    periods: Flags
    #: For each person, their group.
    group: Ints
    #: Groups × patterns: those that each may take.
    allowed: Flags

    def __len__(self) -> int:
        return len(self.periods)

    def fitting(self, present: Flags) -> Flags:
        """Groups × patterns: those that each may take and that hold all its slots."""
        outside = present @ ~self.periods.T
        return self.allowed & (one_each(self.group, len(self.allowed)) @ outside == 0)

    def of(self, people: Ints, present: Flags) -> "Patterns":
        """Give the groups of some people, with the patterns that their other members leave."""
        if not len(self):
            return replace(self, group=self.group[people])
        groups, group = np.unique(self.group[people], return_inverse=True)
        others = present.copy()
        others[people] = False
        return replace(self, group=group, allowed=self.fitting(others)[groups])


@dataclass(frozen=True)
class Others:
    """What the people outside a piece of a larger instance take up."""

    #: Caps × periods.
    heads: Floats
    #: Merged segments × periods.
    loads: Floats


@dataclass(frozen=True, kw_only=True)
class Instance:
    """Routes are numbered through, person by person. Everyone has one, even if it is empty.

    The *columns* of `uses` and `caps` are the routes and then the places. Someone in a pool counts
    in two: their own route, which has no segments, and the place where they sit.
    """

    goals: tuple[Goal, ...]

    # For each person:
    priority: Floats
    had: Floats
    least: Ints
    most: Ints
    #: `NONE` for someone in a pool.
    office: Ints
    route_count: Ints

    # People × periods:
    available: Flags
    pinned: Flags
    previous: Flags
    #: 1 where preferred and -1 where avoided.
    liking: Ints

    #: Days × periods. Each period is in one.
    days: Flags

    #: Cliques × offices. At most one office of each is occupied at a time.
    cliques: csr_array
    desks: Ints

    #: Caps × columns. A cap is any head count: an office's desks, a limit or a segment's limit.
    caps: csr_array
    room: Ints

    teams: Teams
    patterns: Patterns
    pools: Pools

    #: Merged segments × columns.
    uses: csr_array
    lengths: Floats
    #: For each column, how much longer it is than the shortest way from that office.
    detour: Floats

    #: Only the model and `loads` take these into account.
    others: Others | None = None

    @property
    def people(self) -> int:
        return self.available.shape[0]

    @property
    def periods(self) -> int:
        return self.available.shape[1]

    @property
    def routes(self) -> int:
        return len(self.walker)

    @property
    def has_route_choice(self) -> bool:
        return bool((self.route_count > 1).any())

    @cached_property
    def in_pool(self) -> Flags:
        return self.office == NONE

    @cached_property
    def routes_matter(self) -> bool:
        """Whether someone's choice of route bears on a hard rule."""
        caps, pools, first = self.caps, self.pools, self.first_route[self.walker]
        if (caps[:, : self.routes] - caps[:, first]).count_nonzero():
            return True
        pairs = np.unique([pools.choice, pools.choice[first]], axis=1)
        for other, shortest in pairs.T[pairs[0] != pairs[1]]:
            places, usual = members(pools.choices, other), members(pools.choices, shortest)
            usual_at = np.zeros(len(self.desks), int)
            usual_at[pools.office[usual]] = usual
            same_desks = usual_at[pools.office[places]]
            if (caps[:, self.routes + places] - caps[:, self.routes + same_desks]).count_nonzero():
                return True
        return False

    @cached_property
    def walker(self) -> Ints:
        """Whose each route is."""
        return np.repeat(np.arange(self.people), self.route_count)

    @cached_property
    def first_route(self) -> Ints:
        return np.cumsum(self.route_count) - self.route_count

    @cached_property
    def whose(self) -> csr_array:
        """People × columns: their own routes."""
        return one_each(np.append(self.walker, np.full(self.pools.places, NONE)), self.people)

    @cached_property
    def nested_uses(self) -> tuple[csr_array, csr_array]:
        return nest(self.uses)

    @cached_property
    def sitting(self) -> csr_array:
        """Offices × people: their own offices."""
        return one_each(self.office, len(self.desks))

    @cached_property
    def exclusions(self) -> csr_array:
        """Offices × offices: 1 where someone in one keeps anyone else out of the other."""
        a, b = (self.cliques.T @ self.cliques).nonzero()
        sole = np.flatnonzero(self.desks <= 1)
        pairs = np.append(a[a != b], sole), np.append(b[a != b], sole)
        return csr_array((np.ones(len(pairs[0])), pairs), shape=(len(self.desks),) * 2)

    @cached_property
    def neighbours(self) -> csr_array:
        """People × people: 1 where two who have offices can never be in at the same time."""
        a, b = (self.sitting.T @ self.exclusions @ self.sitting).nonzero()
        entries = np.ones((a != b).sum()), (a[a != b], b[a != b])
        return csr_array(entries, shape=(self.people, self.people))

    @cached_property
    def day(self) -> Ints:
        """For each period, its day."""
        return self.days.argmax(axis=0)

    def closeness(self, person: int) -> Floats:
        """Say how much everyone has to do with this person. Small groups count for more."""
        groups, groups_by_person = self._groups
        own = groups[members(groups_by_person, person)]
        return (1 / np.diff(own.indptr)) @ own

    @cached_property
    def _groups(self) -> tuple[csr_array, csr_array]:
        pools = self.pools
        choosers = one_each(pools.choice[self.first_route], pools.choices.shape[0])
        rivals = (pools.choices @ pools.choices.T > 0).astype(float) @ choosers
        by_route = csr_array(vstack([self.uses, self.caps]))[:, self.first_route]
        groups = csr_array(vstack([by_route, self.cliques @ self.sitting, choosers, rivals]))
        return groups, csr_array(groups.T)

    def with_turns(self, least: Ints, most: Ints) -> "Instance":
        return replace(self, least=least, most=most)

    # What a plan comes to

    def days_in(self, present: Flags) -> Flags:
        """People × days."""
        return present @ self.days.T

    def offices_in(self, plan: Assignment) -> Ints:
        """People × periods: where each sits, or `NONE`."""
        at_places = np.append(self.pools.office, NONE)[plan.place]
        return np.where(plan.present & ~self.in_pool[:, None], self.office[:, None], at_places)

    def chosen(self, route: Ints) -> Flags:
        """Whether each route is its person's choice."""
        return np.arange(self.routes) == (self.first_route + route)[self.walker]

    def walking(self, plan: Assignment) -> Ints:
        """Columns × periods: how many people count in each."""
        at_places = np.zeros((self.pools.places, self.periods), int)
        seated = plan.place >= 0
        np.add.at(at_places, (plan.place[seated], np.nonzero(seated)[1]), 1)
        return np.vstack([plan.present[self.walker] & self.chosen(plan.route)[:, None], at_places])

    def occupied(self, plan: Assignment) -> Flags:
        """Offices × periods."""
        occupied = np.zeros((len(self.desks) + 1, self.periods), bool)
        occupied[self.offices_in(plan), np.arange(self.periods)] = True
        return occupied[:-1]

    def loads(self, plan: Assignment) -> Floats:
        """Merged segments × periods."""
        return self.uses @ self.walking(plan) + (self.others.loads if self.others else 0)

    def overlap(self, plan: Assignment) -> float:
        loads = self.loads(plan)
        return float(self.lengths @ (loads * (loads - 1)).sum(axis=1)) / 2

    def value(self, goal: Goal, plan: Assignment) -> float:
        return float(goal.scores(self, plan).sum())
