"""Starting and cancelling jobs."""

from collections.abc import Mapping
from functools import partial
from typing import Any

from django.db import transaction
from django.utils import timezone

from jobs import delivery
from jobs.models import Job, JobQuerySet
from jobs.registry import KINDS


def submit(
    kind: str, arguments: Mapping[str, Any], *, title: str, scope: str = "", user: Any = None
) -> Job:
    """Queues a job. Workers hear of it when the caller's transaction commits."""
    job = Job.objects.create(
        kind=kind,
        arguments=dict(arguments),
        title=title,
        scope=scope,
        created_by=user,
        lane=KINDS[kind].lane,
        attempt_limit=KINDS[kind].attempts,
    )
    transaction.on_commit(lambda: delivery.announce(job.lane, [job.pk]))
    return job


def hurry(jobs: JobQuerySet) -> None:
    """Makes those of the jobs that wait for a later attempt due now."""
    later = jobs.filter(state=Job.State.QUEUED, due_at__gt=timezone.now())
    for pk, lane in later.order_by("pk").values_list("pk", "lane"):
        later.filter(pk=pk).update(due_at=timezone.now())
        transaction.on_commit(partial(delivery.announce, lane, [pk]))


def cancel(job: Job) -> bool:
    """Cancels a job, which from then on can store nothing. False if it had already finished."""
    unfinished = Job.objects.unfinished().filter(pk=job.pk)
    cancelled = unfinished.update(state=Job.State.CANCELLED, finished_at=timezone.now())
    job.refresh_from_db()
    return bool(cancelled)
