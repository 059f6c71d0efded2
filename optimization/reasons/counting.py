"""Reasons that can be found by counting, with no solver. They cover most real cases."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice

from optimization.checker import check
from optimization.cliques import conflict_cliques
from optimization.plan import Reason, Rule
from optimization.problem import Person, Problem, Team
from optimization.reasons.demands import Demands, names, reason
from optimization.reasons.patterns import pattern_clashes
from optimization.wording import counted, listed, people_count
from translation import gettext as _
from translation import gettext_noop, ngettext

#: Enough to work through before planning again.
MOST_REASONS = 8

_RULES_FOR_ONE_PERIOD = {
    Rule.SEPARATION: gettext_noop("reduce the separation"),
    Rule.CAPACITY: gettext_noop("raise the office's capacity"),
    Rule.LIMIT: gettext_noop("raise the limit"),
    Rule.SEGMENT_LIMIT: gettext_noop("raise the limit"),
}


def miscounts(problem: Problem) -> tuple[Reason, ...]:
    """Give reasons that each prove that there is no plan. None does not prove that there is one."""
    demands = Demands.of(problem)
    reasons = chain(
        *(_personal(demands, person) for person in demands.problem.people),
        pattern_clashes(problem),
        _pins(demands),
        *(_team(demands, team) for team in problem.teams if team.people and team.together),
        _head_counts(demands),
        _cliques(demands),
    )
    return tuple(islice(reasons, MOST_REASONS))


def _personal(demands: Demands, person: Person) -> Iterator[Reason]:
    free, wanted, pins = demands.free([person]), person.wanted, len(person.pinned)
    facts = {"name": person.label, "free": free, "wanted": wanted}
    facts |= {"minimum": counted(person.minimum, "period"), "pinned": counted(pins, "period")}
    if person.minimum > free:
        text = _("%(name)s needs at least %(minimum)s, but can come in only %(free)d.")
        mend = _("Lower their minimum to %(free)d.")
        yield reason(Rule.MINIMUM, text % facts, mend % facts, [person])
    elif wanted is not None and person.minimum > wanted:
        text = _("%(name)s needs at least %(minimum)s, but wants at most %(wanted)d.")
        mend = _("Lower their minimum to %(wanted)d, or raise what they want.")
        yield reason(Rule.WANTED, text % facts, mend % facts, [person])
    if wanted is not None and pins > wanted:
        text = _("%(name)s is pinned to %(pinned)s, but wants at most %(wanted)d.")
        mend = _("Remove %(pins)s, or raise what they want.")
        yield reason(
            Rule.PIN, text % facts, mend % {"pins": counted(pins - wanted, "pin")}, [person]
        )


def _pins(demands: Demands) -> Iterator[Reason]:
    problem = demands.problem
    for period in sorted({period for person in problem.people for period in person.pinned}):
        pinned = [person for person in problem.people if period in person.pinned]
        for fault, cure, people in _faults_if_together(demands, pinned):
            text = ngettext(
                "%(names)s is pinned to %(period)s.",
                "%(names)s are pinned to %(period)s.",
                len(people),
            ) % {"names": names(people), "period": problem.period_name(period)}
            mend = _("Move or remove a pin, or %(cure)s.") % {"cure": cure}
            yield reason(Rule.PIN, f"{text} {fault}", mend, people)


def _team(demands: Demands, team: Team) -> Iterator[Reason]:
    members, everyone = demands.members(team), team.quorum == len(team.people)
    days = team.periods or range(demands.problem.periods)
    free = sum(sum(t not in each.unavailable for each in members) >= team.quorum for t in days)
    facts = {"team": team.name, "meetings": counted(team.together, "period"), "free": free}
    facts |= {"quorum": people_count(team.quorum), "size": len(members), "count": team.together}
    if team.quorum > len(members):
        text = _("Team %(team)r must have %(quorum)s together, but has only %(size)d.")
        mend = _("Let %(size)d make a meeting, or add to the team.")
        yield reason(Rule.TEAM, text % facts, mend % facts, members)
    elif free < team.together:
        if team.periods or not everyone:
            text = _(
                "Team %(team)r must have %(quorum)s together in %(meetings)s, but so many can "
                "come in %(free)d of the periods in which it may meet."
            )
        elif free:
            text = _(
                "Team %(team)r must be together in %(meetings)s, but all its members can come in "
                "only %(free)d."
            )
        else:
            text = _(
                "Team %(team)r must be together in %(meetings)s, but all its members can come in "
                "none."
            )
        mend = _("Lower its meetings to %(free)d, or free some of their absences.")
        yield reason(Rule.TEAM, text % facts, mend % facts, members)
    if not everyone:
        return
    for member in members:
        if member.wanted is not None and member.wanted < team.together:
            facts |= {"name": member.label, "wanted": member.wanted}
            text = _(
                "Team %(team)r must be together in %(meetings)s, but %(name)s wants at most "
                "%(wanted)d."
            )
            mend = _("Raise what %(name)s wants to %(count)d, or meet less often.")
            yield reason(Rule.TEAM, text % facts, mend % facts, [member])
    for fault, cure, people in islice(_faults_if_together(demands, members), 1):
        facts |= {"names": names(people), "cure": cure}
        text = _(
            "Team %(team)r must be together in %(meetings)s, which would take %(names)s coming in "
            "at once."
        )
        mend = _("Let fewer members make a meeting, split the team, or %(cure)s.")
        yield reason(Rule.TEAM, f"{text % facts} {fault}", mend % facts, people)


def _head_counts(demands: Demands) -> Iterator[Reason]:
    problem, staff = demands.problem, demands.by_office()
    for office, own in staff.items():
        name, desks = (
            _("office %(name)s") % {"name": office},
            problem.office_capacity.get(office, 1),
        )
        yield from _overbooked(demands, Rule.CAPACITY, name, desks, own)
    for limit in problem.limits:
        pools = {
            pool for pool, offices in problem.pools.items() if offices and offices <= limit.offices
        }
        inside = (p.id for p in problem.people if p.office in limit.offices or p.pool in pools)
        people = demands.among(limit.people.union(inside if limit.offices else ()))
        yield from _overbooked(demands, Rule.LIMIT, limit.name, limit.most, people)
    for segment, most in problem.segment_limits.items():
        users = [p for p in problem.people if p.routes and segment in p.routes[0]]
        yield from _overbooked(
            demands, Rule.SEGMENT_LIMIT, problem.segment_name(segment), most, users
        )


def _cliques(demands: Demands) -> Iterator[Reason]:
    problem, staff = demands.problem, demands.by_office()
    in_use = list(staff)
    index = {office: i for i, office in enumerate(in_use)}
    pairs = [(index[a], index[b]) for a, b in problem.conflicts if a in index and b in index]
    blamed: set[str] = set()
    for clique in conflict_cliques(pairs):
        offices = [in_use[i] for i in clique]
        people = [person for office in offices for person in staff[office]]
        need = sum(_occupied_for(demands, staff[office]) for office in offices)
        if need > (free := demands.free(people)) and blamed.isdisjoint(offices):
            blamed.update(offices)
            text = _(
                "Offices %(offices)s are %(close)s and need %(need)s between them; %(but)s."
            ) % {
                "offices": listed(offices),
                "close": problem.too_close(*offices),
                "need": counted(need, "period"),
                "but": demands.there_are(free),
            }
            mend = _("Ask for %(periods)s less for %(names)s, or reduce the separation.") % {
                "periods": counted(need - free, "period"),
                "names": names(people, "or"),
            }
            yield reason(Rule.SEPARATION, text, mend, people)


def _overbooked(
    demands: Demands, rule: Rule, place: str, most: int, people: Sequence[Person]
) -> Iterator[Reason]:
    need, free = sum(demands.needs[person.id] for person in people), demands.free(people)
    if len(people) > most and free and need > most * free:
        text = ngettext(
            "%(names)s needs %(need)s in all, but %(place)s takes %(most)s at a time; %(but)s.",
            "%(names)s need %(need)s in all, but %(place)s takes %(most)s at a time; %(but)s.",
            len(people),
        ) % {
            "names": names(people),
            "need": counted(need, "period"),
            "place": place,
            "most": people_count(most),
            "but": demands.there_are(free),
        }
        mend = _("Allow %(people)s in %(place)s, or ask for %(periods)s less.") % {
            "people": people_count(-(-need // free)),
            "place": place,
            "periods": counted(need - most * free, "period"),
        }
        yield reason(rule, text, mend, people)


def _faults_if_together(
    demands: Demands, people: list[Person]
) -> Iterator[tuple[str, str, list[Person]]]:
    """Say what would be wrong with this cohort, what would cure it, and whom it concerns."""
    alone = replace(demands.problem, periods=1, people=tuple(people))
    for violation in check(alone, [[person.id for person in people]]).violations:
        if cure := _RULES_FOR_ONE_PERIOD.get(violation.rule):
            yield violation.text, _(cure), demands.among(violation.people)


def _occupied_for(demands: Demands, staff: list[Person]) -> int:
    needs = [demands.needs[person.id] for person in staff]
    desks = max(1, demands.problem.office_capacity.get(staff[0].office, 1))
    return max(*needs, -(-sum(needs) // desks))
