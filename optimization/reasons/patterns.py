"""Reasons why someone can keep to no pattern."""

from collections.abc import Iterator

from optimization.patterns import pattern_groups
from optimization.plan import Reason, Rule
from optimization.problem import Person, Problem
from optimization.reasons.demands import names, reason
from optimization.wording import counted, listed, team_names
from translation import gettext as _


def pattern_clashes(problem: Problem) -> Iterator[Reason]:
    for group in pattern_groups(problem):
        if group.allowed:
            for person in group.people:
                yield from _too_narrow(problem, person, group.allowed)
            continue
        people = [person for person in group.people if person.pattern] or list(group.people)
        text = _(
            "Being in %(teams)s leaves %(names)s one pattern, but %(patterns)s are each asked for."
        ) % {
            "teams": team_names(team.name for team in group.teams),
            "names": names(people),
            "patterns": listed(sorted(group.fixed)),
        }
        mend = _("Ask for the same pattern for them all, or let the plan choose.")
        yield reason(Rule.PATTERN, text, mend, people)


def _too_narrow(problem: Problem, person: Person, allowed: tuple[str, ...]) -> Iterator[Reason]:
    facts: dict[str, object] = {"name": person.label, "patterns": listed(allowed, "or")}
    holding = [
        problem.patterns[name] for name in allowed if person.pinned <= problem.patterns[name]
    ]
    most = max((len(periods - person.unavailable) for periods in holding), default=0)
    if not holding:
        facts["periods"] = listed(map(problem.period_name, sorted(person.pinned)))
        text = _("%(name)s is pinned to %(periods)s, but must keep to pattern %(patterns)s.")
        mend = _("Move or remove a pin, or change their pattern.")
        yield reason(Rule.PATTERN, text % facts, mend, [person])
    elif most < person.minimum <= problem.periods - len(person.unavailable):
        facts |= {"minimum": counted(person.minimum, "period"), "most": most}
        text = _(
            "%(name)s needs at least %(minimum)s, but can come in only %(most)d within pattern "
            "%(patterns)s."
        )
        mend = _("Lower their minimum to %(most)d, or change their pattern.")
        yield reason(Rule.PATTERN, text % facts, mend % facts, [person])
