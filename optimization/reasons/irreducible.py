"""When no count is to blame, as in a ring of five offices in two periods, find what is.

This is a deletion filter for an irreducible infeasible subsystem (IIS): clauses are dropped for as
long as what is left still has no plan. The remainder always is a true conflict, and given the time
it has nothing to spare.
"""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace

from optimization.compiling import compile_problem
from optimization.instance import Assignment
from optimization.plan import Reason, Rule, Status
from optimization.problem import Access, Problem
from optimization.reasons import clauses as parts
from optimization.reasons.clauses import Clause
from optimization.reasons.demands import reason
from optimization.reasons.desks import pool_names
from optimization.reasons.phrases import phrase
from optimization.search.goals import find_plan
from optimization.watch import Watch
from optimization.wording import counted, listed, team_names
from translation import gettext as _
from translation import gettext_noop


def irreducible_conflict(problem: Problem, watch: Watch) -> Reason:
    """Explain a problem that is known to have no plan."""
    watch.report(gettext_noop("Finding out why nothing fits"))

    undecided = False

    def attempt(clauses: list[Clause]) -> Assignment | Status:
        nonlocal undecided
        with watch.within(watch.patience / 2):
            found = find_plan(compile_problem(parts.only(problem, clauses)), watch)
        undecided |= found is Status.TIMEOUT
        return found

    demands = list(parts.demands(problem))
    with watch.within(2 * watch.patience):
        everything = list(parts.restrictions(problem, demands))
        # Without teams, equal shares can always fall back on giving everyone just what they need.
        may_be_shares = problem.access == Access.EQUAL and any(t.together for t in problem.teams)
        if may_be_shares and attempt(demands + everything) is not Status.INFEASIBLE:
            return _equal_shares(problem)
        with watch.within(watch.remaining * 0.8):
            demands = _shrunk(demands, lambda rest: attempt(rest + everything), watch)
            restrictions = _relevant(problem, demands, everything)
            restrictions = _shrunk(restrictions, lambda rest: attempt(demands + rest), watch)
            minimal = not (undecided or watch.expired())
        found = _described(problem, demands + restrictions, minimal=minimal)
        return _with_desks_short(found, problem, demands + restrictions, watch)


def _relevant(problem: Problem, demands: list[Clause], everything: list[Clause]) -> list[Clause]:
    """Give the restrictions that still bear on someone.

    A pool with nobody left in it stays if it sets the capacity of someone's own office.
    """
    own = {person.office for person in parts.concerned(problem, demands)}
    relevant = list(parts.restrictions(problem, demands))
    return relevant + [
        clause
        for clause in everything
        if clause.rule is Rule.POOL
        and clause not in relevant
        and own & problem.pools[str(clause.subject)]
    ]


def _shrunk(
    clauses: list[Clause], attempt: Callable[[list[Clause]], Assignment | Status], watch: Watch
) -> list[Clause]:
    """Drop halves, then quarters, and so on down to single clauses."""
    size = len(clauses)
    while size:
        size = (size + 1) // 2
        start = 0
        while start < len(clauses) and not watch.expired():
            rest = clauses[:start] + clauses[start + size :]
            if attempt(rest) is Status.INFEASIBLE:
                clauses = rest
            else:
                start += size
        size *= size > 1
    return clauses


def _described(problem: Problem, clauses: list[Clause], *, minimal: bool) -> Reason:
    people = parts.concerned(problem, clauses)
    by_id = {person.id: person for person in people}
    # Clauses that end in the same words are said in one breath.
    subjects: dict[tuple[str, str, str], list[str]] = defaultdict(list)
    mends: dict[Rule, str] = {}
    for clause in clauses:
        who, what, singular, plural, mend = phrase(problem, by_id, clause)
        subjects[what, singular, plural].append(who)
        mends.setdefault(clause.rule, mend % {"who": who})
    facts = "; ".join(
        (singular if len(names) == 1 else plural) % {"who": listed(names, most=12), "what": what}
        for (what, singular, plural), names in subjects.items()
    )
    text = _("These cannot all hold in %(periods)s: %(facts)s.")
    if minimal:
        mend = _("Giving up any one of them ends this conflict. For example, %(mends)s.")
    else:
        mend = _("Some must give. For example, %(mends)s.")
    words = {"periods": counted(problem.periods, "period"), "facts": facts}
    return reason(
        clauses[0].rule, text % words, mend % {"mends": listed(mends.values(), "or")}, people
    )


def _with_desks_short(
    found: Reason, problem: Problem, clauses: list[Clause], watch: Watch
) -> Reason:
    """Where people in pools are concerned, find how many more desks the whole problem needs."""
    pools = sorted({person.pool for person in parts.concerned(problem, clauses)} - {""})
    demands = list(parts.demands(problem))
    whole = parts.only(problem, demands + list(parts.restrictions(problem, demands)))
    spare = "+" * (1 + max(map(len, whole.office_capacity), default=0))  # Like no other name.
    widened = {pool: own | {spare} if pool in pools else own for pool, own in whole.pools.items()}

    def fits(desks: int) -> bool:
        more = replace(
            whole, pools=widened, office_capacity={**whole.office_capacity, spare: desks}
        )
        return isinstance(find_plan(compile_problem(more), watch), Assignment)

    too_few, enough = 0, sum(person.pool in pools for person in whole.people)
    if not pools or not fits(enough):
        return found
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        too_few, enough = (too_few, middle) if fits(middle) else (middle, enough)
    if watch.expired():
        return found
    short = _("In all, there is a shortage of %(desks)s in %(pools)s.")
    words = {"desks": counted(enough, "desk"), "pools": pool_names(pools)}
    return replace(found, text=f"{found.text} {short % words}", rule=Rule.POOL)


def _equal_shares(problem: Problem) -> Reason:
    teams = [team for team in problem.teams if team.people and team.together]
    ids = {id_ for team in teams for id_ in team.people}
    text = _(
        "With equal shares, no number of periods both fits everyone in and leaves room for the "
        "meetings of %(teams)s."
    ) % {"teams": team_names(team.name for team in teams)}
    mend = _("Share the building fairly instead of equally, or let the teams meet less often.")
    return reason(Rule.ACCESS, text, mend, (p for p in problem.people if p.id in ids))
