"""Takes a job from waiting to its end."""

import logging
from contextlib import suppress
from datetime import timedelta

from django.db.models import F
from django.utils import timezone

from jobs.database import OUTAGE, drop_broken_connection
from jobs.errors import Cancelled, JobError, Retry
from jobs.models import Job, JobQuerySet
from jobs.registry import KINDS
from jobs.run import Run

logger = logging.getLogger(__name__)

FIRST_RETRY_DELAY = timedelta(seconds=30)
LONGEST_RETRY_DELAY = timedelta(hours=1)


def run_now(job: Job) -> Job:
    """Runs a waiting job in this process, due or not. A bug in its function is raised."""
    if run := claim(Job.objects.filter(pk=job.pk), worker=""):
        execute(run)
    job.refresh_from_db()
    return job


def claim(candidates: JobQuerySet, *, worker: str) -> Run | None:
    """Starts an attempt at a waiting job. Of several workers that try at once, one succeeds."""
    waiting = candidates.filter(state=Job.State.QUEUED)
    job = waiting.first()
    if job is None:
        return None
    now = timezone.now()
    changes = {
        "state": Job.State.RUNNING,
        "attempt": job.attempt + 1,
        "worker": worker,
        "heartbeat": now,
        "started_at": now,
    }
    if not waiting.filter(pk=job.pk, attempt=job.attempt).update(**changes):
        return None
    for field, value in changes.items():
        setattr(job, field, value)
    return Run(job)


def execute(run: Run) -> None:
    job = run.job
    try:
        if job.kind not in KINDS:
            raise JobError(f"This version of Wideberth has no job called {job.kind!r}.")
        KINDS[job.kind].function(run, **job.arguments)
        # For a function with nothing to store. After any other, this finds the job done.
        with suppress(Cancelled), run.finishing():
            pass
    except Cancelled:
        pass
    except JobError as error:
        _fail(run.row, str(error))
    except Retry as retry:
        delay = _back_off(job.attempt) if retry.delay is None else retry.delay
        if retry.free:
            run.row.update(attempt_limit=F("attempt_limit") + 1)
        retry_or_fail(run.row, str(retry) or "The job gave up after several tries.", delay=delay)
    except OUTAGE as error:
        logger.warning("Job %s lost the database: %s", job.pk, error)
        drop_broken_connection()
        retry_or_fail(run.row, "The database was not available.")
    except Exception as error:
        _fail(run.row, f"An unexpected {type(error).__name__} stopped this job. See the log.")
        raise


def retry_or_fail(running: JobQuerySet, reason: str, *, delay: timedelta = timedelta()) -> None:
    """Queues running jobs again, and fails those that have used all their attempts."""
    _fail(running.filter(attempt__gte=F("attempt_limit")), reason)
    _requeue(running, error=reason, due_at=timezone.now() + delay)


def hand_back(running: JobQuerySet) -> None:
    """Queues running jobs again without spending an attempt: it was not their fault."""
    _requeue(running, attempt_limit=F("attempt_limit") + 1)


def _requeue(running: JobQuerySet, **changes: object) -> None:
    running.update(state=Job.State.QUEUED, stage="", fraction=None, figures={}, **changes)


def _fail(running: JobQuerySet, reason: str) -> None:
    running.update(state=Job.State.FAILED, error=reason, finished_at=timezone.now())


def _back_off(attempt: int) -> timedelta:
    doublings = min(attempt - 1, 20)
    return min(FIRST_RETRY_DELAY * 2**doublings, LONGEST_RETRY_DELAY)
