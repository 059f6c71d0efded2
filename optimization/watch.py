"""The clock of a solve: its time limit, its cancelling and its progress reports."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from math import isfinite
from time import monotonic

from optimization.plan import Progress
from translation import gettext

#: Seconds.
DEFAULT_TIME_LIMIT = 60.0
#: Seconds between calls of either callback, which may well query a database.
POLL_INTERVAL = 0.2
LEAST_PATIENCE = 5.0


class Watch:
    """Use it only on the thread that made it, which is then where the callbacks run."""

    def __init__(
        self,
        time_limit: float,
        progress: Callable[[Progress], None] | None = None,
        cancelled: Callable[[], bool] | None = None,
    ) -> None:
        self._started = monotonic()
        self._deadline = self._started + time_limit
        #: Seconds to spend on a proof that shows no sign of coming. A longer limit buys more.
        self.patience = max(LEAST_PATIENCE, time_limit / 10)
        self._progress = progress
        self._cancelled = cancelled
        self._next_poll = self._started
        self._latest: Progress | None = None
        self._reported: Progress | None = None
        self.was_cancelled = False
        #: Whether some step has used all the time that it was given.
        self.was_pressed = False

    @property
    def elapsed(self) -> float:
        return monotonic() - self._started

    @property
    def remaining(self) -> float:
        return 0.0 if self.was_cancelled else max(0.0, self._deadline - monotonic())

    def expired(self) -> bool:
        """Say whether to stop. Call it often: it also delivers progress and notices cancelling."""
        if monotonic() >= self._next_poll and not self.was_cancelled:
            self.flush()
            self.was_cancelled = self._cancelled is not None and self._cancelled()
            self._next_poll = monotonic() + POLL_INTERVAL
        return self.remaining == 0

    def report(self, stage: str, best: float | None = None, bound: float | None = None) -> None:
        """Deliver a new stage at once, and new figures at the next poll."""
        self._latest = Progress(
            gettext(stage), best, bound if bound is not None and isfinite(bound) else None
        )
        if self._reported is None or self._reported.stage != self._latest.stage:
            self.flush()

    def flush(self) -> None:
        if self._progress and self._latest and self._latest != self._reported:
            self._reported = self._latest
            self._progress(self._latest)

    def for_thread(self, seconds: float) -> "Watch":
        """Give a watch for another thread. It has no callbacks, but is cancelled with this one."""
        return Watch(min(seconds, self.remaining), cancelled=lambda: self.was_cancelled)

    @contextmanager
    def within(self, seconds: float) -> Iterator[None]:
        """Bring the deadline forward for one step, so that it leaves time for the next."""
        deadline = self._deadline
        self._deadline = min(deadline, monotonic() + seconds)
        try:
            yield
        finally:
            self.was_pressed |= monotonic() >= self._deadline
            self._deadline = deadline
