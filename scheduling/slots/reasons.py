"""Why someone cannot be in during a period."""

from enum import Enum, auto

from django.utils.translation import gettext_lazy as _


class Reason(Enum):
    """As text, a sentence for the person. It names no colleague."""

    OVER = auto()
    IN_ALREADY = auto()
    GIVEN_UP = auto()
    SHUT = auto()
    LEAVE = auto()
    NOT_EMPLOYED = auto()
    PATTERN = auto()
    NO_PLACE = auto()
    NOT_YOURS = auto()
    CLOSED = auto()
    CUT_OFF = auto()
    # From here on they are `crowded`, in the order in which the rules are tried.
    FULL = auto()
    NO_DESK = auto()
    TOO_CLOSE = auto()
    LIMIT = auto()
    ROUTE_FULL = auto()
    NO_TIME = auto()

    def __str__(self) -> str:
        return str(_SENTENCES[self])

    @property
    def crowded(self) -> bool:
        """Only colleagues are in the way, so waiting or swapping may help."""
        return self.value >= Reason.FULL.value


_SENTENCES = {
    Reason.OVER: _("That period is over."),
    Reason.IN_ALREADY: _("You are in then already."),
    Reason.GIVEN_UP: _("You gave up your slot."),
    Reason.SHUT: _("The building is closed then."),
    Reason.LEAVE: _("You are on leave then."),
    Reason.NOT_EMPLOYED: _("You are not on this building's staff then."),
    Reason.PATTERN: _("That period is outside your cohort's days."),
    Reason.NO_PLACE: _("You have no office or desk. Ask the committee."),
    Reason.NOT_YOURS: _("That place is closed, or is not one that you may use."),
    Reason.CLOSED: _("Your office or desk is closed then."),
    Reason.CUT_OFF: _("No route that you can take leads to your office then. Ask the committee."),
    Reason.FULL: _("Your office is full then."),
    Reason.NO_DESK: _("None of your desks is free and far enough from others then."),
    Reason.TOO_CLOSE: _("An office too close to yours is in use then."),
    Reason.LIMIT: _("Your floor, its ventilation zone or the building is full then."),
    Reason.ROUTE_FULL: _("A stairwell or corridor on your route is full then."),
    Reason.NO_TIME: _("No time is free then for you to arrive and leave by the stairs or doors."),
}
