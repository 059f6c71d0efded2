"""Who must keep to the same pattern, and which patterns are open to them."""

from collections import defaultdict
from dataclasses import dataclass

from optimization.problem import Person, Problem, Team


@dataclass(frozen=True)
class PatternGroup:
    """One person, or all those whom teams that must meet tie together."""

    people: tuple[Person, ...]
    #: The teams that tie them together or fix their pattern.
    teams: tuple[Team, ...]
    #: The patterns to which any of them, or of those teams, is fixed.
    fixed: frozenset[str]
    #: The patterns that they may take. There is none if they are fixed to several.
    allowed: tuple[str, ...]


def pattern_groups(problem: Problem) -> list[PatternGroup]:
    """Divide the people into groups. There are none if the problem has no patterns."""
    if not problem.patterns:
        return []
    leader = {person.id: person.id for person in problem.people}

    def find(id_: str) -> str:
        while leader[id_] != id_:
            leader[id_] = id_ = leader[leader[id_]]
        return id_

    for team in problem.teams:
        if team.together and team.people:
            first = find(min(team.people))
            leader.update({find(id_): first for id_ in team.people})
    people, teams = defaultdict(list), defaultdict(list)
    for person in problem.people:
        people[find(person.id)].append(person)
    for team in problem.teams:
        for id_ in {find(id_) for id_ in team.people if team.together or team.pattern}:
            teams[id_].append(team)

    groups = []
    for id_, own in people.items():
        fixed = frozenset({p.pattern for p in own} | {t.pattern for t in teams[id_]}) - {""}
        allowed = tuple(name for name in problem.patterns if fixed <= {name})
        groups.append(PatternGroup(tuple(own), tuple(teams[id_]), fixed, allowed))
    return groups
