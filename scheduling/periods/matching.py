"""Recognises a period by its hours, so that adding or dropping another does not disturb it."""

from collections.abc import Sequence

from scheduling.periods.timetable import Hours


def same_period(first: Hours, second: Hours) -> bool:
    """Whether they share more than half of each. No two periods of a day can match a third."""
    longer = max(first.end - first.start, second.end - second.start)
    return 2 * first.shared_minutes(second) > longer


def matching_parts(before: Sequence[Hours], after: Sequence[Hours]) -> dict[int, int]:
    """By position in a day as it was, the position of each period that the day still has."""
    return {
        old: new
        for old, first in enumerate(before)
        for new, second in enumerate(after)
        if same_period(first, second)
    }
