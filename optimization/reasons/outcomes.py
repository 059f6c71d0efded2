"""What to say when a search gives nothing."""

from optimization.frontiers.points import Frontier
from optimization.plan import Plan, Status
from translation import gettext as _


def why_no_plan(plan: Plan) -> list[str]:
    if plan.status == Status.TIMEOUT:
        return [_("Time ran out before a plan was found. There may well be one: allow longer.")]
    return [str(reason) for reason in plan.reasons]


def why_no_points(frontier: Frontier) -> str:
    if frontier.complete:
        return _("No group of people can be in under these rules. Look at the limits.")
    return _("Time ran out before anything was found. Allow more time, or take one floor.")
