"""Find the Kempe chains between two sets of periods: people who must change sides together."""

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from optimization.arrays import Flags, Ints
from optimization.goals import TurnGoal
from optimization.instance import NONE, Assignment, Instance

#: Goal values that differ by less are equal.
ROUNDING = 1e-9


class Chains:
    """People in pools take their desks with them."""

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self._excluding = instance.exclusions.nonzero()
        self._team, self._member = instance.teams.members.nonzero()
        # An exchange leaves everyone's number of turns as it was.
        self._goals = [goal for goal in instance.goals if not isinstance(goal, TurnGoal)]

    def between(self, plan: Assignment, first: Ints, second: Ints) -> tuple[Assignment, Ints]:
        """Give the plan with everyone exchanged, and each person's chain or `NONE`.

        Any set of those chains can be exchanged with no loss on a goal, and with no harm to any
        rule but the caps.
        """
        instance = self.instance
        order = np.arange(instance.periods)
        order[first], order[second] = second, first
        swapped = Assignment(plan.present[:, order], plan.route, plan.place[:, order])
        both = np.append(first, second)
        after = swapped.present[:, both]
        differs = (plan.present[:, both] != after) | (plan.place[:, both] != swapped.place[:, both])
        moving = differs.any(axis=1)
        barred = (instance.pinned[:, both] > after) | (after > instance.available[:, both])
        stuck = barred.sum(axis=1) > 0

        links = [self._conflicts(plan, moving, *pair) for pair in zip(first, second, strict=True)]
        if len(instance.teams):
            links.append(self._meetings(plan, order, moving, stuck))
        if len(instance.patterns):
            links.append(self._patterns(plan, swapped, moving, stuck))
        if instance.pools.places:
            stuck |= self._changes_desk(swapped, both)
        a, b = np.concatenate(links, axis=1)
        graph = csr_array((np.ones(len(a)), (a, b)), shape=(instance.people, instance.people))
        count, chain = connected_components(graph, directed=False)

        free = np.zeros(count, bool)
        free[chain[moving]] = True
        free[chain[moving & stuck]] = False
        for goal in self._goals:
            gains = goal.scores(instance, swapped) - goal.scores(instance, plan)
            free &= np.bincount(chain, gains, count) > -ROUNDING
        return swapped, np.where(free, free.cumsum() - 1, NONE)[chain]

    def _conflicts(self, plan: Assignment, moving: Flags, first: int, second: int) -> Ints:
        """Link those in an office in one period with those who exclude it in the other."""
        instance, ends = self.instance, []
        for period in (first, second):
            people = np.flatnonzero(moving & plan.present[:, period])
            offices = instance.office[people]
            seated = offices == NONE
            offices[seated] = instance.pools.office[plan.place[people[seated], period]]
            someone = np.full(len(instance.desks), NONE)
            someone[offices] = people
            ends.append((people, offices, someone))
        a, b = self._excluding
        clash = (ends[0][2][a] != NONE) & (ends[1][2][b] != NONE)
        links = [np.array([ends[0][2][a[clash]], ends[1][2][b[clash]]])]
        for (people, offices, someone), clashing in zip(ends, (a[clash], b[clash]), strict=True):
            involved = np.bincount(clashing, minlength=len(someone))[offices] > 0
            links.append(np.array([people[involved], someone[offices[involved]]]))
        return np.concatenate(links, axis=1)

    def _meetings(self, plan: Assignment, order: Ints, moving: Flags, stuck: Flags) -> Ints:
        """Link those who attend a meeting that cannot be spared. Mark them if it cannot move."""
        teams, team, member = self.instance.teams, self._team, self._member
        meets, exchanged = teams.meetings(plan.present), order != np.arange(len(order))
        needed = (meets & ~exchanged).sum(axis=1) < teams.together
        attends = (meets[team] & plan.present[member]) @ exchanged
        tied = needed[team] & attends & moving[member]
        too_few = (meets[:, order] & teams.days).sum(axis=1) < teams.together
        stuck[member[tied & too_few[team]]] = True
        return _in_a_row(team[tied], member[tied])

    def _patterns(self, plan: Assignment, swapped: Assignment, moving: Flags, stuck: Flags) -> Ints:
        """Link the groups that would leave their pattern. Mark them if they have no other."""
        patterns = self.instance.patterns
        after = patterns.fitting(swapped.present)
        leaving = (after & patterns.fitting(plan.present)).sum(axis=1) == 0
        stuck |= ~after[patterns.group].any(axis=1)
        people = np.flatnonzero(moving & leaving[patterns.group])
        people = people[np.argsort(patterns.group[people], kind="stable")]
        return _in_a_row(patterns.group[people], people)

    def _changes_desk(self, plan: Assignment, periods: Ints) -> Flags:
        instance = self.instance
        changes = np.zeros(instance.people, bool)
        for day in instance.days[np.unique(instance.day[periods])]:
            places = plan.place[:, day]
            changes |= ((places != NONE) & (places != places.max(axis=1, keepdims=True))).any(
                axis=1
            )
        return changes


def _in_a_row(group: Ints, people: Ints) -> Ints:
    """Link each of these people, who are sorted by group, to the next of their group."""
    same = group[:-1] == group[1:]
    return np.array([people[:-1][same], people[1:][same]])
