"""Put clauses into words."""

from collections.abc import Mapping
from typing import NamedTuple

from optimization.plan import Rule
from optimization.problem import Limit, Person, Problem, Team
from optimization.reasons.clauses import ONE_DESK_A_DAY, ONE_PATTERN_EACH, Clause
from optimization.reasons.desks import pool_names
from optimization.wording import counted, listed, people_count, team_names
from translation import gettext as _


class Phrase(NamedTuple):
    """Each of the three texts may name `%(who)s` and `%(what)s`."""

    who: str
    what: str
    #: What is said of one subject, and of several with the same `what`.
    singular: str
    plural: str
    #: How to drop the clause.
    mend: str


def phrase(problem: Problem, people: Mapping[str, Person], clause: Clause) -> Phrase:
    if clause == ONE_DESK_A_DAY:
        words = _("people in pools keep one desk for a day")
        return Phrase("", "", words, words, _("give someone a desk of their own"))
    if clause == ONE_PATTERN_EACH:
        words = _("everyone keeps to one pattern, which a team that meets shares")
        return Phrase("", "", words, words, _("change the patterns"))
    match clause.subject:
        case (first, second):
            words = _("offices %(who)s are %(what)s")
            mend = _("let offices %(first)s and %(second)s be occupied together")
            mend %= {"first": first.replace("%", "%%"), "second": second.replace("%", "%%")}
            return Phrase(
                f"({first}, {second})", problem.too_close(first, second), words, words, mend
            )
        case Team() as team:
            return _team(problem, team)
        case Limit(name=name, most=most):
            return _head_count(name, most)
    subject = str(clause.subject)
    if clause.rule is Rule.CAPACITY:
        name = _("office %(name)s") % {"name": subject}
        return _head_count(name, problem.office_capacity.get(subject, 1))
    if clause.rule is Rule.SEGMENT_LIMIT:
        return _head_count(problem.segment_name(subject), problem.segment_limits[subject])
    if clause.rule is Rule.POOL:
        desks = sum(problem.office_capacity.get(office, 1) for office in problem.pools[subject])
        texts = (
            _("%(who)s has %(what)s"),
            _("%(who)s each have %(what)s"),
            _("add desks to %(who)s"),
        )
        return Phrase(pool_names([subject]), counted(desks, "desk"), *texts)
    return _personal(problem, people[subject], clause)


def _team(problem: Problem, team: Team) -> Phrase:
    what = counted(team.together, "period")
    if team.periods:
        days = listed(map(problem.period_name, sorted(team.periods)))
        what = _("%(meetings)s of %(days)s") % {"meetings": what, "days": days}
    if team.at_least is not None:
        what = _("%(meetings)s, %(people)s at least") % {
            "meetings": what,
            "people": people_count(team.at_least),
        }
    return Phrase(
        team_names([team.name]),
        what,
        _("%(who)s must be together in %(what)s"),
        _("%(who)s must each be together in %(what)s"),
        _("drop the meetings of %(who)s"),
    )


def _personal(problem: Problem, person: Person, clause: Clause) -> Phrase:
    if clause.period is not None:
        what, mend = problem.period_name(clause.period), _("remove the pin of %(who)s")
        words = _("%(who)s is pinned to %(what)s"), _("%(who)s are pinned to %(what)s")
    elif clause.pattern:
        what, mend = clause.pattern, _("let the plan choose the pattern of %(who)s")
        words = _("%(who)s keeps to pattern %(what)s"), _("%(who)s keep to pattern %(what)s")
    elif clause.rule is Rule.MINIMUM:
        what, mend = counted(person.minimum, "period"), _("drop the minimum of %(who)s")
        words = _("%(who)s needs at least %(what)s"), _("%(who)s each need at least %(what)s")
    elif clause.rule is Rule.WANTED:
        what, mend = counted(person.wanted or 0, "period"), _("let %(who)s come more often")
        words = _("%(who)s wants at most %(what)s"), _("%(who)s each want at most %(what)s")
    else:
        what = listed(map(problem.period_name, sorted(person.unavailable)))
        mend = _("remove the absences of %(who)s")
        words = _("%(who)s is unavailable in %(what)s"), _("%(who)s are unavailable in %(what)s")
    return Phrase(person.label, what, *words, mend)


def _head_count(name: str, most: int) -> Phrase:
    return Phrase(
        name,
        people_count(most),
        _("%(who)s takes %(what)s at a time"),
        _("%(who)s each take %(what)s at a time"),
        _("allow more people in %(who)s"),
    )
