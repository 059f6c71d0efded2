"""The worker: runs huey's consumer for each lane, and vouches for the jobs in its processes."""

import logging
import math
import os
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from multiprocessing.process import BaseProcess

from django.conf import settings
from django.db import close_old_connections, connections
from django.utils import timezone
from huey.consumer import ConsumerStopped

from jobs import processes, sweeper
from jobs.consumer import IDLE, JobProcess, LaneConsumer
from jobs.database import expiring_transaction
from jobs.models import Job, Worker
from jobs.registry import Lane
from jobs.runner import hand_back, retry_or_fail

logger = logging.getLogger(__name__)

LONGEST_TICK_SECONDS = 2
BEATS_BEFORE_LOST = 6
# For a cancelled job to notice by itself.
GRACE_SECONDS = 3


class Supervisor:
    def __init__(self, *, long_jobs: int = 1) -> None:
        self.name = f"{socket.gethostname()}:{os.getpid()}"
        self._at_once = {Lane.QUICK: 1, Lane.LONG: long_jobs}
        self._consumers: list[LaneConsumer] = []
        self._contact = sweeper.Contact()
        self._unwanted_since: dict[tuple[int, int], float] = {}
        self._next_tick = -math.inf

    def run(self) -> None:
        """Works until SIGTERM or SIGINT."""
        self._consumers = [
            LaneConsumer(lane, at_once=count, worker=self.name, before_restart=self._bury)
            for lane, count in self._at_once.items()
        ]
        try:
            self._disconnect()
            for consumer in self._consumers:
                consumer.start()
            logger.info("Worker %s started", self.name)
            with suppress(ConsumerStopped):
                self._loop()
        finally:
            for consumer in self._consumers:
                consumer.stop(graceful=True)
            processes.stop([process for _child, process in self._children()], grace_seconds=0)
            _surviving_an_outage(self._sign_off)
        logger.info("Worker %s stopped", self.name)

    def _loop(self) -> None:
        tick = min(LONGEST_TICK_SECONDS, settings.JOBS_LOST_AFTER_SECONDS / BEATS_BEFORE_LOST)
        checked = dict.fromkeys(self._consumers, time.monotonic())
        while True:
            if time.monotonic() >= self._next_tick:
                self._next_tick = time.monotonic() + tick
                _surviving_an_outage(self._tick)
            for consumer in self._consumers:
                checked[consumer] = consumer.loop(checked[consumer])

    def _tick(self) -> None:
        self._beat()
        self._contact.renew()
        self._end_unwanted_work()
        if self._contact.long_enough_to_judge:
            sweeper.recover_lost_jobs()
        for consumer in self._consumers:
            consumer.scheduler.loop()
        sweeper.announce_waiting_jobs()

    def _children(self) -> Iterator[tuple[JobProcess, BaseProcess]]:
        return (child for consumer in self._consumers for child in consumer.children)

    def _bury(self, dead: list[JobProcess]) -> None:
        """Runs just before huey replaces them."""

        def recover() -> None:
            for child in dead:
                retry_or_fail(Job.objects.in_attempt(*child.attempt), sweeper.WORKER_LOST)

        _surviving_an_outage(recover)
        self._next_tick = -math.inf
        self._disconnect()

    def _disconnect(self) -> None:
        """Before each fork, since two processes must never share a connection."""
        connections.close_all()
        for consumer in self._consumers:
            consumer.huey.storage.close()

    @expiring_transaction()
    def _beat(self) -> None:
        now = timezone.now()
        Worker(self.name, heartbeat=now).save()
        for child, _process in self._children():
            # A job that is storing its outcome has locked its row, and needs no vouching for.
            row = Job.objects.in_attempt(*child.attempt)
            if row.select_for_update(skip_locked=True).values_list("pk"):
                row.update(heartbeat=now)

    def _end_unwanted_work(self) -> None:
        """Kills a process whose job is cancelled or superseded, if it does not notice in time."""
        now, earlier, self._unwanted_since = time.monotonic(), self._unwanted_since, {}
        for child, process in self._children():
            job_id, number = attempt = child.attempt
            wanted = Job.objects.filter(
                pk=job_id, attempt=number, state__in=[Job.State.RUNNING, Job.State.DONE]
            )
            if attempt != IDLE and not wanted.exists():
                self._unwanted_since[attempt] = earlier.get(attempt, now)
                if now - self._unwanted_since[attempt] > GRACE_SECONDS:
                    process.kill()

    def _sign_off(self) -> None:
        hand_back(Job.objects.filter(state=Job.State.RUNNING, worker=self.name))
        Worker.objects.filter(name=self.name).delete()


def _surviving_an_outage(step: Callable[[], None]) -> None:
    try:
        close_old_connections()
        step()
    except Exception as error:
        logger.warning("The worker cannot reach its database or queue: %s", error)
