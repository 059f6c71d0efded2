"""What to tell a committee when a solve gives no plan."""

from collections.abc import Iterator
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

import optimization
from optimization import Rule
from optimization.reasons.outcomes import why_no_plan
from scheduling.planning.problem import Posed

_PERSONAL = (Rule.MINIMUM, Rule.WANTED, Rule.ABSENCE, Rule.PIN)
# More buttons than this are no help. The staff list has the rest.
_MOST_PEOPLE_LINKED = 6


def no_plan_result(posed: Posed, plan: optimization.Plan) -> dict[str, Any]:
    """For a job's page: each reason, with links to the pages where it can be mended."""
    if plan.status == optimization.Status.TIMEOUT:
        link = _link(_("Plan again"), "policies", posed.policy.building_id)
        return {
            "summary": _("There is no new draft. The published rota stays as it is."),
            "reasons": [{"text": why_no_plan(plan)[0], "mend": "", "links": [link]}],
        }
    return {
        "summary": _("No rota can keep all of these rules. The published rota stays as it is."),
        "reasons": [
            {"text": reason.text, "mend": reason.mend, "links": list(_links(posed, reason))}
            for reason in plan.reasons
        ],
    }


def _links(posed: Posed, reason: optimization.Reason) -> Iterator[dict[str, str]]:
    policy = posed.policy
    if reason.rule not in _PERSONAL:
        yield _link(_("Change the rules"), "scheduling_policy_change", policy.pk)
    if reason.rule in (Rule.CAPACITY, Rule.SEGMENT_LIMIT, Rule.POOL):
        yield _link(_("Edit the floors"), "floor_plan_editor", policy.building_id)
    if reason.rule == Rule.PIN:
        yield _link(_("See the drafts"), "compare", policy.building_id)
    people = [person for key in reason.people if not (person := posed.people[key]).unnamed]
    if reason.rule in (Rule.TEAM, Rule.PATTERN):
        for team in dict.fromkeys(person.team for person in people if person.team):
            yield _link(_("Edit %s") % team, "scheduling_team_change", team.pk)
    for person in people[:_MOST_PEOPLE_LINKED]:
        yield _link(_("Edit %s") % person, "scheduling_person_change", person.pk)


def _link(label: str, page: str, pk: int) -> dict[str, str]:
    return {"label": label, "url": reverse(f"admin:{page}", args=[pk])}
