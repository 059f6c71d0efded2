"""Planning as a background job."""

from django.contrib.auth.models import User
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

import optimization
from jobs.errors import JobError
from jobs.models import Job
from jobs.queue import submit
from jobs.registry import Lane, job
from jobs.run import Run
from optimization.watch import DEFAULT_TIME_LIMIT
from scheduling.models import Policy, Rota
from scheduling.planning.arrivals import stagger_plan
from scheduling.planning.drafts import pose_for_planning, save_draft
from scheduling.planning.outcomes import no_plan_result
from scheduling.planning.problem import PlanningError, Posed
from scheduling.planning.yardsticks import yardsticks_for

#: Seconds. Longer would keep every other building's solves waiting.
LONGEST_JOB = 1800


def start_planning(
    policy: Policy,
    *,
    user: User | None,
    around: Rota | None = None,
    time_limit: float = DEFAULT_TIME_LIMIT,
    fresh: bool | None = None,
) -> Job:
    """Queue a solve. `around` and `fresh` are those of `pose_for_planning`.

    The job's result has the plan's `status`, and the draft's id as `rota` or else `reasons`.
    """
    arguments = {
        "policy": policy.pk,
        "around": around and around.pk,
        "time_limit": min(time_limit, LONGEST_JOB),
        "fresh": fresh,
    }
    title = _("Planning under “%(policy)s”") % {"policy": policy}
    return submit("plan", arguments, title=title, scope=policy.building.job_scope, user=user)


@job("plan", lane=Lane.LONG, attempts=3)
def plan_policy(
    run: Run, *, policy: int, around: int | None, time_limit: float, fresh: bool | None = None
) -> None:
    run.progress(_("Finding everyone's route"))
    try:
        posed = pose_for_planning(
            Policy.objects.get(pk=policy),
            around=Rota.objects.get(pk=around) if around else None,
            fresh=fresh,
        )
        plan = optimization.solve(
            posed.problem,
            time_limit=time_limit,
            progress=lambda progress: _report(run, progress, time_limit),
            cancelled=run.cancelled,
        )
        _finish(run, posed, plan)
    except (Policy.DoesNotExist, Rota.DoesNotExist):
        raise JobError(_("The policy or the draft was deleted before planning began.")) from None
    except (PlanningError, optimization.ProblemError) as error:
        raise JobError(str(error)) from None


def _report(run: Run, progress: optimization.Progress, time_limit: float) -> None:
    figures = {_("Best so far"): progress.best, _("Best possible"): progress.bound}
    rounded = {name: round(value, 1) for name, value in figures.items() if value is not None}
    elapsed = timezone.now() - (run.job.started_at or run.job.created_at)
    run.progress(progress.stage, elapsed.total_seconds() / time_limit, **rounded)


def _finish(run: Run, posed: Posed, plan: optimization.Plan) -> None:
    staggered = yardsticks = None
    if plan.found:
        run.progress(_("Setting arrival times and saving the draft"))
        staggered, yardsticks = stagger_plan(posed, plan), yardsticks_for(posed, plan)
    with run.finishing() as result:
        result["status"] = plan.status.value
        if plan.found:
            rota = save_draft(posed, plan, staggered, yardsticks)
            rota.history.update(history_user=run.job.created_by)
            result["rota"] = rota.pk
            result["url"] = reverse("admin:rota", args=[rota.building_id, rota.pk])
        else:
            result |= no_plan_result(posed, plan)
