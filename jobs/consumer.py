"""huey's consumer for one lane. It starts, restarts and stops the processes that run jobs."""

import logging
import multiprocessing
import signal
import threading
import time
from collections.abc import Callable
from multiprocessing.process import BaseProcess
from typing import Any

from django.db import close_old_connections
from django.utils import timezone
from huey import consumer, crontab
from huey.exceptions import RetryTask

from jobs import delivery, processes, sweeper
from jobs.models import Job
from jobs.registry import KINDS, Lane
from jobs.runner import claim, execute

logger = logging.getLogger(__name__)

POLL_SECONDS = 0.1
RECONNECT_SECONDS = 2
# With the second that huey then waits, enough to finish sending a message, and well inside a
# container's ten seconds.
MAIL_GRACE_SECONDS = 2
IDLE = (0, 0)


class JobProcess(consumer.Worker):
    """What runs in each child, and tells the parent which job it has in hand."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self._attempt = multiprocessing.RawArray("q", IDLE)

    @property
    def attempt(self) -> tuple[int, int]:
        """The id and attempt number of the job in hand, readable from the parent."""
        job_id, number = self._attempt[:]
        return job_id, number

    def initialize(self) -> None:
        processes.signal_when_orphaned(signal.SIGKILL)
        # A message is worth finishing, or it is sent twice. A long job ends at once, before it can
        # mistake the end of its own child processes, which got the same signal, for a failure.
        for number in processes.STOP_SIGNALS:
            signal.signal(
                number, signal.SIG_IGN if self.huey.lane == Lane.QUICK else signal.SIG_DFL
            )
        # A daemon could not start processes of its own.
        multiprocessing.current_process().daemon = False
        self.huey.run_job = self._run
        super().initialize()

    def _run(self, job_id: int) -> None:
        close_old_connections()
        row = Job.objects.filter(pk=job_id)
        run = claim(row.filter(due_at__lte=timezone.now()), worker=self.huey.worker)
        if run is None:
            return
        job, started = run.job, time.monotonic()
        self._attempt[:] = [job.pk, job.attempt]
        logger.info("Job %s (%s) started, attempt %s", job.pk, job.kind, job.attempt)
        try:
            execute(run)
        except Exception:
            logger.exception("Job %s (%s) failed", job.pk, job.kind)
        finally:
            self._attempt[:] = IDLE
        logger.info("Job %s (%s) ended after %.1f s", job.pk, job.kind, time.monotonic() - started)
        if again := row.filter(state=Job.State.QUEUED, attempt=job.attempt).first():
            raise RetryTask(eta=again.due_at if again.due_at > timezone.now() else None)


class SchedulerInParent(consumer.Scheduler):
    """Takes the place of the scheduler's process, which would cost memory and a connection."""

    def __init__(self, huey: delivery.Queue, stopping: consumer.ForkSafeFlag) -> None:
        # `loop` then neither sleeps nor finds itself late, and the caller sets the pace.
        never_wait = threading.Event()
        never_wait.set()
        super().__init__(huey, never_wait, interval=60, periodic=True)
        self._stopping = stopping
        intervals = [kind.every.total_seconds() for kind in KINDS.values() if kind.every]
        self.periodic_task_seconds = min([consumer.Scheduler.periodic_task_seconds, *intervals])

    def start(self) -> None:
        pass

    def join(self, timeout: float | None = None) -> None:
        pass

    def is_alive(self) -> bool:
        return not self._stopping.is_set()


class LaneConsumer(consumer.Consumer):
    """A process for each job keeps its crash, or its hold on the GIL, from the heartbeat."""

    worker_class = JobProcess

    def __init__(
        self,
        lane: Lane,
        *,
        at_once: int,
        worker: str,
        before_restart: Callable[[list[JobProcess]], None],
    ) -> None:
        queue = delivery.Queue(lane, worker=worker)
        if lane == Lane.QUICK:
            # Every minute, so that an interval in which no worker ran is made up for at once.
            queue.periodic_task(crontab(), name="periodic")(_submit_periodic_jobs)
        # A queue that blocks sleeps only after an error.
        pause = RECONNECT_SECONDS if queue.storage.blocking else POLL_SECONDS
        super().__init__(
            queue,
            workers=at_once,
            worker_type="process",
            initial_delay=pause,
            max_delay=pause,
            health_check_interval=POLL_SECONDS,
            shutdown_timeout=MAIL_GRACE_SECONDS if lane == Lane.QUICK else 0,
        )
        self.scheduler = SchedulerInParent(queue, self.stop_flag)
        self._before_restart = before_restart

    @property
    def children(self) -> list[tuple[JobProcess, BaseProcess]]:
        return self.worker_threads

    def check_worker_health(self) -> bool:
        dead = [child for child, process in self.children if not process.is_alive()]
        if not dead:
            return True
        self._before_restart(dead)
        return super().check_worker_health()


def _submit_periodic_jobs() -> None:
    close_old_connections()
    sweeper.submit_periodic_jobs()
