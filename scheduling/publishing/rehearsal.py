"""Previews any series of changes by making them, and taking them back unless they are confirmed."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from django.db import transaction

from scheduling.publishing.effects import Effects
from scheduling.publishing.following import recorded


@dataclass
class Rehearsal:
    _steps: list[Effects] = field(default_factory=list)
    #: Set this before the block ends to keep what it did.
    keep: bool = False

    @property
    def effects(self) -> Effects | None:
        """What all the steps so far come to, or None if no slot has changed."""
        return Effects.of_all(self._steps) or None if self._steps else None


@contextmanager
def rehearsal() -> Iterator[Rehearsal]:
    """For a form or a request that amends facts in several steps. Nobody is told of them."""
    steps: list[Effects] = []
    token, trial = recorded.set(steps), Rehearsal(steps)
    try:
        with transaction.atomic():
            yield trial
            if not trial.keep:
                transaction.set_rollback(True)
    finally:
        recorded.reset(token)
