"""Finds the work that nothing else will: lost jobs, lost messages and the day's periodic jobs.

Every worker sweeps, and each step is safe when several do so at once.
"""

import logging
import time
from datetime import timedelta

from django.conf import settings
from django.utils import timezone

from jobs import delivery
from jobs.database import expiring_transaction
from jobs.models import Job, Worker, silence_limit
from jobs.registry import KINDS, Lane
from jobs.runner import retry_or_fail

logger = logging.getLogger(__name__)

WORKER_LOST = "The worker stopped while running this job, perhaps for lack of memory."


class Contact:
    """How long a worker has been in touch with the database, without a break.

    While the database is away nobody's heartbeat arrives. A worker that has just got through
    must leave the others as long again to do so, before it takes their silence for death.
    """

    def __init__(self) -> None:
        self._since = self._latest = time.monotonic()

    def renew(self) -> None:
        now = time.monotonic()
        if now - self._latest > settings.JOBS_LOST_AFTER_SECONDS / 2:
            self._since = now
        self._latest = now

    @property
    def long_enough_to_judge(self) -> bool:
        return self._latest - self._since >= settings.JOBS_LOST_AFTER_SECONDS


def recover_lost_jobs() -> None:
    lost = Job.objects.filter(state=Job.State.RUNNING, heartbeat__lt=silence_limit())
    if not lost.exists():
        return
    with expiring_transaction():
        # A locked row is storing its outcome this moment.
        ids = list(lost.select_for_update(skip_locked=True).values_list("pk", flat=True))
        retry_or_fail(lost.filter(pk__in=ids), WORKER_LOST)
    for job_id in ids:
        logger.warning("Job %s was lost with its worker", job_id)


def submit_periodic_jobs() -> None:
    for kind in KINDS.values():
        if kind.every:
            job, new = Job.objects.get_or_create(
                kind=kind.name,
                occurrence=int(timezone.now().timestamp() / kind.every.total_seconds()),
                defaults={
                    "title": kind.name.replace("_", " ").capitalize(),
                    "lane": kind.lane,
                    "attempt_limit": kind.attempts,
                },
            )
            if new:
                delivery.announce(kind.lane, [job.pk])


def announce_waiting_jobs() -> None:
    due = Job.objects.filter(state=Job.State.QUEUED, due_at__lte=timezone.now()).order_by("pk")
    for lane in Lane:
        if ids := list(due.filter(lane=lane).values_list("pk", flat=True)):
            with delivery.open_queue(lane) as queue:
                # Behind a backlog, a waiting job is no sign of a lost message.
                drained = not queue.queue_size()
            if drained:
                delivery.announce(lane, ids)


def forget_old_work(age: timedelta) -> None:
    """Deletes dead workers, and quick and periodic jobs: nobody comes back for their results."""
    cutoff = timezone.now() - age
    old = Job.objects.filter(finished_at__lt=cutoff)
    (old.filter(lane=Lane.QUICK) | old.filter(occurrence__isnull=False)).delete()
    Worker.objects.filter(heartbeat__lt=cutoff).delete()
