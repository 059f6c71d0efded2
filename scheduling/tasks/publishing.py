"""Publishing as a background job, catching up with changes, and the day's housekeeping."""

import datetime as dt

from django.contrib.auth.models import User
from django.urls import reverse
from django.utils.translation import gettext as _

import optimization
from buildings.models import Building
from jobs.errors import JobError
from jobs.models import Job
from jobs.queue import submit
from jobs.registry import Lane, job
from jobs.run import Run
from optimization.watch import DEFAULT_TIME_LIMIT
from scheduling.mail.notices import warn_committee
from scheduling.models import Rota, Wait
from scheduling.planning.arrivals import stagger_plan
from scheduling.planning.drafts import pose_for_planning, save_draft
from scheduling.planning.outcomes import no_plan_result
from scheduling.planning.problem import PlanningError
from scheduling.planning.yardsticks import yardsticks_for
from scheduling.publishing.dates import catching_up_dates, catching_up_policy
from scheduling.publishing.release import Past, PublishingError, prepare
from scheduling.publishing.status import NOTICE_OF_RUNNING_OUT, running_out, runs_out_on
from scheduling.staff.moves import settle_moves

#: Days before the rota's last on which the committee is mailed.
_REMINDERS = (NOTICE_OF_RUNNING_OUT.days - 1, 3)


def start_publishing(
    draft: Rota, first: dt.date, last: dt.date, *, user: User | None, after_version: int | None
) -> Job:
    """The job's result has the new `version`, and the `slots` added, changed and cancelled."""
    arguments = {
        "draft": draft.pk,
        "first": first.isoformat(),
        "last": last.isoformat(),
        "after_version": after_version,
    }
    title = _("Publishing “%(rota)s”") % {"rota": draft}
    return submit("publish", arguments, title=title, scope=draft.building.job_scope, user=user)


@job("publish", lane=Lane.LONG, attempts=3)
def publish_draft(
    run: Run, *, draft: int, first: str, last: str, after_version: int | None
) -> None:
    if (rota := Rota.objects.filter(pk=draft).first()) is None:
        raise JobError(_("That draft has been deleted."))
    try:
        pending = prepare(
            rota,
            dt.date.fromisoformat(first),
            dt.date.fromisoformat(last),
            user=run.job.created_by,
            after_version=after_version,
            past=Past.KEEP,
            progress=run.progress,
        )
        with run.finishing() as result:
            result["slots"] = pending.commit().slots._asdict()
            result["version"] = rota.version
            result["url"] = reverse("admin:versions", args=[rota.building_id])
    except PublishingError as error:
        raise JobError(" ".join([str(error), *error.faults[:3]])) from None


def start_catching_up(building: Building, *, user: User | None) -> Job:
    """Plan the published rota again with the fewest changes. Raises `PlanningError`.

    The job's result has the draft as `rota`, and the dates for which to publish it.
    """
    catching_up_policy(building)
    title, scope = _("Bringing the rota up to date"), building.job_scope
    return submit("catch_up", {"building": building.pk}, title=title, scope=scope, user=user)


@job("catch_up", lane=Lane.LONG, attempts=3)
def catch_up(run: Run, *, building: int) -> None:
    run.progress(_("Finding everyone's route"))
    try:
        policy = catching_up_policy(Building.objects.get(pk=building))
        first, last = catching_up_dates(policy.building)
        posed = pose_for_planning(policy, on=first)
        plan = optimization.solve(
            posed.problem,
            time_limit=DEFAULT_TIME_LIMIT,
            progress=lambda progress: run.progress(progress.stage),
            cancelled=run.cancelled,
        )
        if not plan.found:
            with run.finishing() as result:
                result |= {"status": plan.status.value, **no_plan_result(posed, plan)}
            return
        extras = stagger_plan(posed, plan), yardsticks_for(posed, plan)
        with run.finishing() as result:
            rota = save_draft(posed, plan, *extras)
            page = reverse("admin:rota_publish", args=[building, rota.pk])
            result |= {"status": plan.status.value, "rota": rota.pk}
            result |= {"starts_on": str(first), "ends_on": str(last)}
            result["url"] = f"{page}?first={first}&last={last}"
    except (Building.DoesNotExist, PlanningError, optimization.ProblemError) as error:
        raise JobError(str(error)) from None


@job("settle_dates", lane=Lane.QUICK, every=dt.timedelta(hours=1))
def settle_dates(run: Run) -> None:
    """Make the moves whose day has come, and forget waits for days that are over."""
    for building in Building.objects.filter(people__moves__isnull=False).distinct():
        settle_moves(building)
    with run.finishing():
        for building in Building.objects.all():
            Wait.objects.filter(person__building=building, date__lt=building.today()).delete()


@job("warn_of_running_out", lane=Lane.QUICK, every=dt.timedelta(days=1))
def warn_of_running_out(run: Run) -> None:
    with run.finishing():
        for building in Building.objects.all():
            last, concern = runs_out_on(building), running_out(building)
            if last and concern and (last - building.today()).days in _REMINDERS:
                warn_committee(building, concern.text)
