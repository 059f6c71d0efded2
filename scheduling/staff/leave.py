"""Taking leave, and taking it back."""

import datetime as dt
from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.utils.translation import gettext_lazy as _

from scheduling.mail.notices import Reasons
from scheduling.models import Leave
from scheduling.publishing.following import Amendment
from scheduling.slots.changes import Change

LONGEST_LEAVE = dt.timedelta(days=3 * 366)


def validate_leave_length(first: dt.date, last: dt.date) -> None:
    if last - first > LONGEST_LEAVE:
        raise ValidationError({"ends_on": _("Enter at most three years of leave at a time.")})


def take_leave(leave: Leave) -> Sequence[Change]:
    """Save leave, and return the person's slots that it cancels. Raises `ValidationError`."""
    return _own(leave, _taking(leave).apply(leave.person.building).changes)


def freed_by(leave: Leave) -> Sequence[Change]:
    """What `take_leave` would return, or raise."""
    return _own(leave, _taking(leave).preview(leave.person.building).changes)


def cancel_leave(leave: Leave) -> Sequence[Change]:
    """Delete leave, and return the slots that it gives back: those that are still free."""
    return _own(leave, _cancelling(leave).apply(leave.person.building).changes)


def given_back_by(leave: Leave) -> Sequence[Change]:
    """What `cancel_leave` would return."""
    return _own(leave, _cancelling(leave).preview(leave.person.building).changes)


def _cancelling(leave: Leave) -> Amendment:
    reasons = Reasons(_("Your leave has been removed."))
    return Amendment(deleting=[leave], personally={leave.person_id: reasons})


def _taking(leave: Leave) -> Amendment:
    leave.full_clean()
    validate_leave_length(leave.starts_on, leave.ends_on)
    reasons = Reasons(_("Your leave has been recorded."))
    return Amendment(saving=[leave], personally={leave.person_id: reasons})


def _own(leave: Leave, changes: Sequence[Change]) -> list[Change]:
    return [change for change in changes if change.place.person == leave.person_id]
