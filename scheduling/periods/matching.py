"""Recognises a period by its hours, so that adding or dropping another does not disturb it."""

from scheduling.periods.timetable import Hours


def same_period(first: Hours, second: Hours) -> bool:
    """Whether they share more than half of each. No two periods of a day can match a third."""
    longer = max(first.end - first.start, second.end - second.start)
    return 2 * first.shared_minutes(second) > longer
