"""huey's queue for each lane, in Redis, PostgreSQL or a SQLite file.

A message may be lost or arrive twice. The sweeper makes up for the first, and claiming a job's
row for the second.
"""

import logging
import sqlite3
from collections.abc import Callable, Iterable, Iterator
from contextlib import closing, contextmanager
from typing import Any

from django.conf import settings
from django.db import connection
from huey.api import Huey, PeriodicTask, Task
from huey.storage import BaseStorage, PostgresStorage, RedisStorage, SqliteStorage

from jobs.registry import Lane

logger = logging.getLogger(__name__)

REDIS_TIMEOUT_SECONDS = 5


class Queue(Huey):
    """A message is a job's id, or the name of a periodic task. Nothing is unpickled."""

    #: What a consumer does with a job's id.
    run_job: Callable[[int], None]

    def __init__(self, lane: str, *, worker: str = "") -> None:
        super().__init__(f"wideberth_{lane}", results=False)
        self.lane, self.worker = lane, worker
        self.job = self.task(name="job")(lambda job_id: self.run_job(job_id))

    def get_storage(self, **options: Any) -> BaseStorage:
        return _storage(self.name)

    def serialize_task(self, task: Task) -> bytes:
        return str(task.name if isinstance(task, PeriodicTask) else task.args[0]).encode()

    def deserialize_task(self, data: bytes) -> Task:
        if data.isdigit():
            return self.job.s(int(data))
        return {task.name.encode(): task for task in self.read_periodic(None)}[data]


@contextmanager
def open_queue(lane: str) -> Iterator[BaseStorage]:
    with closing(Queue(lane).storage) as storage:
        yield storage


def _storage(name: str) -> BaseStorage:
    if settings.JOBS_REDIS_URL:
        storage = RedisStorage(name, url=settings.JOBS_REDIS_URL)
        storage.pool.connection_kwargs.setdefault("socket_timeout", REDIS_TIMEOUT_SECONDS)
        return storage
    if connection.vendor == "postgresql":
        return _postgres(name)
    return SqliteStorage(name, filename=str(settings.JOBS_QUEUE_FILE), fsync=False)


def _postgres(name: str) -> PostgresStorage:
    return PostgresStorage(name, create_tables=False, **connection.get_connection_params())


def errors() -> tuple[type[Exception], ...]:
    """What a queue raises when it cannot be used."""
    if settings.JOBS_REDIS_URL:
        from redis import RedisError

        return (RedisError,)
    from psycopg import Error

    return sqlite3.Error, Error


def is_reachable() -> bool:
    try:
        with open_queue(Lane.QUICK) as storage:
            storage.queue_size()
    except errors() as error:
        logger.warning("The queue cannot be reached: %s", error)
        return False
    return True


def create_tables(**signal_arguments: object) -> None:
    """Runs after `migrate`: workers that each made the tables as they started would collide."""
    if connection.vendor == "postgresql":
        _postgres("wideberth").initialize_schema()


def announce(lane: str, job_ids: Iterable[int]) -> None:
    """Tells the workers of these jobs. Never fails: the sweeper will find them anyway."""
    try:
        queue = Queue(lane)
        with closing(queue.storage):
            for job_id in job_ids:
                queue.job(job_id)
    except errors() as error:
        logger.warning("The queue cannot be reached, so a job will start late: %s", error)
