"""What ties a person's periods together: team meetings, patterns and journeys."""

import numpy as np
from scipy.sparse import csr_array, eye_array, kron

from optimization.arrays import Flags, Ints
from optimization.constraints.blocks import Blocks
from optimization.instance import Assignment, Instance
from optimization.milp.linear import Linear


def team_meetings(model: Blocks) -> None:
    instance, teams, require = model.instance, model.instance.teams, model.program.require
    if not len(teams):
        return
    meets = model.variables(
        0,
        model.pool(teams.meetings(instance.available)),
        lambda plan: model.pool(teams.meetings(plan.present)),
        leading=True,
    )
    require(model.over_blocks(meets), least=teams.together)

    # Each member attends a meeting once at most. That is far tighter than a count of heads, by
    # which a crowd in one period could make up for too few in another.
    team, member = teams.members.nonzero()
    needed = (teams.quorum >= np.diff(teams.members.indptr))[team]
    meeting, present = meets[model.entries(team)], model.present[model.entries(member)]
    require((meeting - present)[needed.repeat(model.blocks)], most=0)
    if needed.all():
        return
    team, member, spare = team[~needed], member[~needed], (~needed).repeat(model.blocks)
    attends = model.variables(
        0,
        model.open[member],
        lambda plan: model.pool(teams.meetings(plan.present)[team] & plan.present[member]),
        integer=False,
    )
    require(attends - meeting[spare], most=0)
    require(attends - present[spare], most=0)
    heads = attends.summed_by(model.entries(team), len(meets))
    short = heads - meets * teams.quorum.repeat(model.blocks)
    require(short[model.entries(np.unique(team))], least=0)


def one_pattern_each(model: Blocks) -> None:
    """Give each person's slots, and each of their turns, to the pattern that their group takes.

    With the turns left out, the relaxation would put someone half in each of two patterns, and
    still give them the high worth of a first turn.
    """
    instance, patterns, require = model.instance, model.instance.patterns, model.program.require
    if not len(patterns):
        return
    count = len(patterns)

    def taken_by(plan: Assignment) -> Ints:
        return patterns.fitting(plan.present).argmax(axis=1)

    follows = model.variables(
        patterns.allowed & (patterns.allowed.sum(axis=1, keepdims=True) == 1),
        patterns.allowed,
        lambda plan: taken_by(plan)[:, None] == np.arange(count),
        leading=True,
    )
    groups = len(patterns.allowed)
    require(follows.summed_by(np.arange(groups).repeat(count), groups), least=1, most=1)

    # An option is a person with a pattern that is open to them.
    person, pattern = np.nonzero(patterns.allowed[patterns.group])
    chosen = follows[patterns.group[person] * count + pattern]
    room = model.pool(instance.available[person] & patterns.periods[pattern])

    def is_chosen(plan: Assignment) -> Flags:
        return taken_by(plan)[patterns.group[person]] == pattern

    slots = model.variables(
        0,
        room,
        lambda plan: model.pool(plan.present[person]) * is_chosen(plan)[:, None],
        integer=False,
    )
    everywhere = slots.summed_by(model.entries(person), len(model.present))
    require(everywhere - model.present, least=0, most=0)
    option = np.arange(len(person)).repeat(model.blocks)
    require((slots - chosen[option] * room)[room > 0], most=0)

    most = np.minimum(instance.most[person], room.sum(axis=1))
    option, earlier = np.nonzero(np.arange(instance.periods) < most[:, None])
    turns = model.variables(
        0,
        np.ones(len(option)),
        lambda plan: is_chosen(plan)[option] & (earlier < plan.turns[person[option]]),
        integer=False,
    )
    require(turns - chosen[option], most=0)
    require(turns.summed_by(option, len(person)) - model.over_blocks(slots), least=0, most=0)
    turn = np.searchsorted(model.taker, person[option]) + earlier
    require(turns.summed_by(turn, len(model.taken)) - model.taken, least=0, most=0)


def journeys(model: Blocks) -> Linear:
    """Give the journeys that people's numbers of turns force, plus any that they take beyond.

    Counted day by day alone, the relaxation would make three half days out of one journey and a
    half. A pooled model counts only those that are forced.
    """
    instance, require = model.instance, model.program.require
    opens_a_day = turns_that_open_a_day(instance)
    forced = model.worth_of_turns(opens_a_day.astype(float))
    later = np.flatnonzero(model.earlier > 0)
    require(model.taken[later] - model.taken[later - 1], most=0)
    if model.width > 1:
        return forced.total()

    days = len(instance.days)
    can_come = instance.days_in(instance.available) & (instance.most > 0)[:, None]
    comes = model.variables(
        instance.days_in(instance.pinned) & can_come,
        can_come,
        lambda plan: instance.days_in(plan.present),
    )
    their_day = np.arange(instance.people)[:, None] * days + instance.day
    require((model.present - comes[their_day])[model.open > 0], most=0)
    by_day = kron(eye_array(instance.people), csr_array(instance.days * 1.0), format="csr")
    require((comes - model.present.summed(by_day))[can_come], most=0)

    def avoidable(plan: Assignment) -> Ints:
        taken = np.arange(instance.periods) < plan.turns[:, None]
        return instance.days_in(plan.present).sum(axis=1) - (opens_a_day & taken).sum(axis=1)

    beyond = model.variables(0, np.minimum(instance.most, days), avoidable)
    each = comes.summed_by(np.arange(instance.people).repeat(days), instance.people)
    require(each - forced - beyond, least=0, most=0)
    return (forced + beyond).total()


def turns_that_open_a_day(instance: Instance) -> Flags:
    """People × turns: whether it takes one more day, when they fill their longest days first."""
    longest_first = -np.sort(-(instance.available.astype(int) @ instance.days.T), axis=1)
    opens = np.zeros((instance.people, instance.periods + 1), bool)
    opens[np.arange(instance.people)[:, None], longest_first.cumsum(axis=1) - longest_first] = True
    return opens[:, :-1]
