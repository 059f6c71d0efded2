"""Work on independent programs side by side. Each thread only waits for a solver's process."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from optimization.milp.process import POLL_INTERVAL, has_spare
from optimization.watch import Watch

Item = TypeVar("Item")
Result = TypeVar("Result")

#: Each takes a process of about 70 MB, and a server has other work too.
MOST_WORKERS = 2
#: Seconds. A solve that is over sooner is not worth starting a second process for.
HEAD_START = 0.3


def each(
    work: Callable[[Item, Watch], Result], items: Sequence[Item], watch: Watch
) -> list[Result]:
    """Do the work for every item, each within a share of the time, and keep their order."""
    workers = min(MOST_WORKERS, _cores())

    def share(done: int, lanes: int) -> float:
        # Most items take a moment, so a hard one may have more than its share of the time.
        return watch.remaining * 3 / ((len(items) - done - 1) // lanes + 3)

    results: list[Result] = []
    while len(results) < len(items) and not (
        workers > 1 and len(items) > 1 and watch.elapsed >= HEAD_START and has_spare()
    ):
        with watch.within(share(len(results), workers)):
            results.append(work(items[len(results)], watch))
    if len(results) == len(items):
        return results

    def run(number: int) -> Result:
        own = watch.for_thread(share(number, workers))
        result = work(items[number], own)
        watch.was_pressed |= own.remaining == 0
        return result

    with ThreadPoolExecutor(workers) as pool:
        futures = [pool.submit(run, number) for number in range(len(results), len(items))]
        try:
            while wait(futures, POLL_INTERVAL).not_done:
                watch.expired()
        except BaseException:  # Ctrl-C or a callback's error must not wait for the solvers.
            watch.was_cancelled = True
            raise
    return results + [future.result() for future in futures]


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
