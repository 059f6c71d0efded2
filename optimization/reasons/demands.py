"""Who has to come in and how often, which is what every reason counts."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from optimization.plan import Reason, Rule
from optimization.problem import Person, Problem, Team
from optimization.wording import counted, listed
from translation import gettext as _


@dataclass(frozen=True)
class Demands:
    #: Just the people who have to come in, each with just the segments that they cannot avoid.
    problem: Problem
    everyone: dict[str, Person]
    #: The fewest periods that each of those can do with.
    needs: dict[str, int]

    @classmethod
    def of(cls, problem: Problem) -> "Demands":
        needs = {person.id: max(person.minimum, len(person.pinned)) for person in problem.people}
        for team in problem.teams:
            if team.quorum == len(team.people):
                needs |= {id_: max(needs[id_], team.together) for id_ in team.people}
        people = {
            p.id: replace(p, routes=_unavoidable(p, problem)) for p in problem.people if needs[p.id]
        }
        demanding = replace(problem, people=tuple(people.values()), teams=())
        everyone = {person.id: person for person in problem.people} | people
        return cls(demanding, everyone, {id_: needs[id_] for id_ in people})

    def free(self, people: Sequence[Person]) -> int:
        """Count the periods in which any of them can come."""
        absences = [person.unavailable for person in people] or [frozenset()]
        return self.problem.periods - len(frozenset.intersection(*absences))

    def there_are(self, free: int) -> str:
        periods = {"periods": counted(free, "period")}
        if free < self.problem.periods:
            return _("they can come in only %(periods)s") % periods
        return _("the plan has only %(periods)s") % periods

    def among(self, ids: Iterable[str]) -> list[Person]:
        return [self.everyone[id_] for id_ in sorted(ids) if id_ in self.needs]

    def members(self, team: Team) -> list[Person]:
        return [self.everyone[id_] for id_ in sorted(team.people)]

    def by_office(self) -> dict[str, list[Person]]:
        staff = defaultdict(list)
        for person in self.problem.people:
            if not person.pool:
                staff[person.office].append(person)
        return staff


def reason(rule: Rule, text: str, mend: str, people: Iterable[Person]) -> Reason:
    concerned = list(people)
    offices = tuple(dict.fromkeys(person.office for person in concerned if not person.pool))
    return Reason(text, mend, tuple(person.id for person in concerned), offices, rule)


def names(people: Iterable[Person], last: str = "and") -> str:
    return listed((person.label for person in people), last)


def _unavoidable(person: Person, problem: Problem) -> tuple[frozenset[str], ...]:
    routes = () if person.pool else problem.routes_at(person, person.office)
    return (frozenset(problem.segment_limits).intersection(*routes),) if routes else ()
