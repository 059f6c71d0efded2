"""A first plan, a turn at a time. It is what a solve returns if it is cut short."""

from collections.abc import Iterator
from itertools import product

import numpy as np
from scipy.sparse import csr_array

from optimization.arrays import Flags, Ints
from optimization.instance import Assignment, Instance
from optimization.search.board import Board
from optimization.segments import members
from optimization.watch import Watch


def first_plan(
    instance: Instance, watch: Watch, expected: tuple[Ints, csr_array] | None = None
) -> Assignment | None:
    """Meet the demands, then hand out turns, the worthiest first.

    Where the turns and the use of desks are `expected`, as `Board.expect` takes them, people get
    whole days up to those first.

    Give None if some demand does not fit, or if time runs out: a half-dealt plan may well be valid,
    but nobody would want it published.
    """
    if watch.expired() or (instance.least > instance.most).any():
        return None
    if not instance.patterns.allowed.any(axis=1).all():
        return None
    board = Board(instance)
    if expected:
        board.expect(*expected)
    for person, period in np.argwhere(instance.pinned):
        if not board.open_periods(person)[period]:
            return None
        board.add(person, period)
    for team in np.argsort(instance.teams.days.sum(axis=1), kind="stable"):
        if watch.expired() or not _meet(board, team):
            return None
    for person in np.lexsort((instance.in_pool, instance.available.sum(axis=1))):
        while board.turns[person] < instance.least[person]:
            if watch.expired() or not _add_turn(board, person):
                return None

    queue = _worthiest_first(instance)
    if expected:
        # Everyone has a first day before anyone has a second, lest no room be left for it.
        longest = instance.days.sum(axis=1).max()
        for most, stay in product((board.aim.clip(max=longest), board.aim), range(longest, 0, -1)):
            _deal(board, queue, most, stay, watch)
    _deal(board, queue, instance.most, 1, watch)
    return None if watch.expired() else board.plan()


def _worthiest_first(instance: Instance) -> list[list[int]]:
    """List each possible turn as its person and its number, in the order of the goals."""
    person, earlier = np.nonzero(np.arange(instance.periods) < instance.most[:, None])
    margins = (goal.margins(instance) for goal in reversed(instance.goals))
    worths = [-each[0][person, earlier] for each in margins if each]
    order = np.lexsort((-instance.priority[person], earlier, *worths))
    return np.column_stack([person, earlier + 1])[order].tolist()


def _deal(board: Board, queue: list[list[int]], most: Ints, stay: int, watch: Watch) -> None:
    """Hand out turns so many at a time. Whoever once finds no room is not asked again."""
    shut_out = set()
    for person, number in queue:
        if person not in shut_out and board.turns[person] < number <= most[person] - stay + 1:
            if watch.expired():
                return
            if not all(_add_turn(board, person) for _ in range(stay)):
                shut_out.add(person)


def _add_turn(board: Board, person: int) -> bool:
    """Add the least crowded of the open periods that suit them best."""
    periods = board.open_periods(person)
    if not periods.any():
        return False
    for preference in _preferences(board, person, periods):
        periods = periods & (preference == preference[periods].max())
    board.add(person, int(np.where(periods, board.cost(person), np.inf).argmin()))
    return True


def _preferences(board: Board, person: int, open_periods: Flags) -> Iterator[Flags | Ints]:
    """Rank the periods, by what matters most first."""
    instance = board.instance
    if instance.previous[person].any():
        yield instance.previous[person]
    if len(instance.patterns) and not board.turns[person]:
        turns = board.turns_in_pattern[person] * board.open_patterns(person)
        yield (turns[:, None] * instance.patterns.periods).max(axis=0)
    if instance.liking[person].any():
        yield instance.liking[person]
    if len(instance.days) < instance.periods:
        yield (instance.days @ board.present[person])[instance.day]
        # Those who start a day at its beginning leave each other the rest of it.
        later = np.triu(instance.day[:, None] == instance.day)
        to_come = max(1, board.aim[person] - board.turns[person])
        yield np.minimum(later @ open_periods.astype(int), to_come)
        if instance.days.sum(axis=1).max() > 2:  # Stays without a break are easier to seat.
            yield -later.sum(axis=0)


def _meet(board: Board, team: int) -> bool:
    instance, teams = board.instance, board.instance.teams
    people, days = members(teams.members, team), teams.days[team]

    def has_met() -> bool:
        meetings = (board.present[people].sum(axis=0) >= teams.quorum[team]) & days
        return bool(meetings.sum() >= teams.together[team])

    before = instance.previous[people].sum(axis=0) + board.present[people].sum(axis=0)
    cost = np.sum([board.cost(person) for person in people], axis=0)
    for period in np.lexsort((cost, -before)):
        if days[period] and not has_met():
            _gather(board, people, teams.quorum[team], period)
    return has_met()


def _gather(board: Board, people: Ints, quorum: int, period: int) -> None:
    """Bring in enough of these people, those with the fewest neighbours first, or else nobody."""
    lacking, added = quorum - board.present[people, period].sum(), list[int]()
    crowding = np.diff(board.instance.neighbours.indptr)[people]
    for person in people[np.argsort(crowding, kind="stable")]:
        if len(added) < lacking and board.open_periods(person)[period]:
            board.add(person, period)
            added.append(person)
    if len(added) < lacking:
        for person in added:
            board.remove(person, period)
