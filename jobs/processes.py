"""Child processes that do not outlive their parent."""

import ctypes
import multiprocessing
import signal
import sys
import time
from collections.abc import Callable, Sequence
from multiprocessing.process import BaseProcess

from django.db import connections

PR_SET_PDEATHSIG = 1
STOP_SIGNALS = {signal.SIGTERM, signal.SIGINT}


class StopRequest:
    """True once this process has had SIGTERM or SIGINT."""

    def __init__(self) -> None:
        self._made = False
        for number in STOP_SIGNALS:
            signal.signal(number, self._make)

    def __bool__(self) -> bool:
        return self._made

    def _make(self, number: int, frame: object) -> None:
        self._made = True


def signal_when_orphaned(number: signal.Signals) -> None:
    """On Linux, this process gets the signal once its parent has gone."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, number)


def fork(target: Callable[[], object], *, when_orphaned: signal.Signals) -> BaseProcess:
    """Runs `target` in a child, which on Linux gets the given signal if this process is killed."""

    def child() -> None:
        for number in STOP_SIGNALS:
            signal.signal(number, signal.SIG_DFL)
        signal_when_orphaned(when_orphaned)
        target()

    # Two processes must never share a connection.
    connections.close_all()
    process = multiprocessing.get_context("fork").Process(target=child)
    process.start()
    return process


def stop(processes: Sequence[BaseProcess], *, grace_seconds: float) -> None:
    """Asks the processes to end, and kills those that have not done so in time."""
    for process in processes:
        process.terminate()
    deadline = time.monotonic() + grace_seconds
    for process in processes:
        process.join(max(0, deadline - time.monotonic()))
        process.kill()
        process.join()
