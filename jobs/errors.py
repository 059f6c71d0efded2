"""The ways in which a job's function ends early."""

from datetime import timedelta


class JobError(Exception):
    """Fails the job with a message meant for the person who started it."""


class Retry(Exception):
    """Runs the job again later, or fails it with `reason` if it has no attempt left.

    Without a `delay`, the wait doubles with each attempt. A `free` retry spends no attempt,
    for work that must wait however long it takes.
    """

    def __init__(
        self, delay: timedelta | float | None = None, *, reason: str = "", free: bool = False
    ) -> None:
        super().__init__(reason)
        self.delay = timedelta(seconds=delay) if isinstance(delay, int | float) else delay
        self.free = free


class Cancelled(Exception):
    """The job was cancelled, or given to another worker. Let it pass."""
