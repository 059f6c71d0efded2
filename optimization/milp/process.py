"""Send requests to child processes, which are kept for the next request or killed to stop them."""

import atexit
import logging
import os
import sys
from multiprocessing import Pipe
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen
from time import monotonic

from optimization.watch import Watch
from translation import gettext as _

logger = logging.getLogger(__name__)

#: Seconds that a solver gets, once its time is up, to hand in what it has found.
GRACE = 0.2
POLL_INTERVAL = 0.05
ATTEMPTS = 3
#: Seconds that a child takes to load OR-Tools.
START_UP = 0.4


class _Child:
    def __init__(self) -> None:
        self.started = monotonic()
        self.connection, theirs = Pipe()
        with theirs:
            script = Path(__file__).with_name("child.py")
            self.process = Popen(
                [sys.executable, "-P", script, str(theirs.fileno())],
                stdin=PIPE,
                stdout=DEVNULL,
                pass_fds=[theirs.fileno()],
                process_group=0,  # Ctrl-C is for the parent to handle.
            )

    def kill(self) -> None:
        self.process.kill()
        self.process.communicate()
        self.connection.close()


_idle: list[_Child] = []
os.register_at_fork(after_in_child=_idle.clear)


def warm_up() -> None:
    """Let a child load OR-Tools while this process gets on with something else."""
    if not _idle:
        _idle.append(_Child())


def has_spare() -> bool:
    """Say whether a second child is ready for work, and start one if there is none."""
    while len(_idle) < 2:
        _idle.insert(0, _Child())
    return all(monotonic() > child.started + START_UP for child in _idle[:])


@atexit.register
def shut_down() -> None:
    while _idle:
        _idle.pop().kill()


def ask(request: bytes, watch: Watch) -> bytes | None:
    """Give the response, or None if the solve is cancelled or overruns its time.

    A child that dies, as when the system runs short of memory, is replaced and asked again.
    """
    for _attempt in range(ATTEMPTS):
        try:
            return _ask_once(request, watch)
        except (EOFError, ConnectionError):
            logger.warning("The solver's process died.")
    raise RuntimeError(
        _("The solver's process died %(count)d times. Memory may have run out.")
        % {"count": ATTEMPTS}
    )


def _ask_once(request: bytes, watch: Watch) -> bytes | None:
    child = _take()
    give_up = monotonic() + watch.remaining + GRACE
    response = None
    try:
        child.connection.send_bytes(request)
        while not child.connection.poll(POLL_INTERVAL):
            if watch.expired() and (watch.was_cancelled or monotonic() > give_up):
                return None
        response = child.connection.recv_bytes()
    finally:
        if response is None:
            child.kill()
        else:
            _idle.append(child)
    return response


def _take() -> _Child:
    while True:
        try:
            child = _idle.pop()
        except IndexError:
            return _Child()
        if child.process.poll() is None:
            return child
        child.kill()
