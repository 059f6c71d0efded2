"""The dates for which a committee may publish, and those that are suggested."""

import datetime as dt
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from buildings.models import Building
from scheduling.models import Policy, Rota
from scheduling.planning.problem import PlanningError
from scheduling.publishing.release import LONGEST_PUBLICATION
from scheduling.publishing.status import NOTICE_OF_RUNNING_OUT, out_of_date
from scheduling.slots.weeks import DAY

USUAL_WEEKS = 4
FURTHEST_YEARS_AHEAD = 100


class Dates(NamedTuple):
    first: dt.date
    last: dt.date


def usual_dates(draft: Rota) -> Dates:
    """From next week, so that people have notice; but a first rota is wanted at once."""
    today = draft.building.today()
    next_week = draft.timetable.week_start(today) + dt.timedelta(weeks=1)
    first = next_week if draft.building.rotas.in_force(today) else today
    return Dates(first, next_week + dt.timedelta(weeks=USUAL_WEEKS, days=-1))


def validate_first_day(first: dt.date, today: dt.date) -> None:
    """Past slots are the record of who was in. Only the command line may write them."""
    if first < today:
        raise ValidationError(_("That day is over. Publish from today or later."))
    if first.year > today.year + FURTHEST_YEARS_AHEAD:
        raise ValidationError(_("Check the year."))


def catching_up_policy(building: Building) -> Policy:
    """The latest version's rules, set to keep as much of it as can be. Raises `PlanningError`."""
    if (latest := building.rotas.published().first()) is None:
        raise PlanningError(_("No rota is published yet."))
    name = _("Version %(version)d, updated") % {"version": latest.version}
    return Policy(building=building, name=name, **latest.rules | {"keep_published": True})


def catching_up_dates(building: Building) -> Dates:
    """From the first day that needs it, to the rota's end, or beyond where that is near.

    Nobody's slots change before a joiner starts or a move takes place, unless something is wrong
    already.
    """
    latest, today = building.rotas.published()[0], building.today()
    assert latest.starts_on and latest.ends_on
    first, last = max(today, latest.starts_on), latest.ends_on
    dates = [concern.since for concern in out_of_date(building)]
    first = max(first, min(dates, default=first))
    if last < today + NOTICE_OF_RUNNING_OUT:
        weeks = max(USUAL_WEEKS, ((last - latest.starts_on).days + 1) // 7)
        last = max(last, today) + dt.timedelta(weeks=weeks)
    return Dates(first, min(max(first, last), first + LONGEST_PUBLICATION - DAY))
