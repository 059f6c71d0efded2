"""Counters that every process shares. They live beside the queue, so none locks the database."""

from jobs import delivery
from jobs.registry import Lane


def add(key: str, amount: int) -> int:
    """The new total. Raises one of `delivery.errors()` if the queue cannot be reached."""
    with delivery.open_queue(Lane.QUICK) as storage:
        return storage.incr(key, amount)


def forget_all() -> None:
    with delivery.open_queue(Lane.QUICK) as storage:
        storage.flush_counters()
