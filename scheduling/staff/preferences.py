"""What people decide for themselves: when and how often they come."""

from collections.abc import Collection
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from scheduling.models import Person
from scheduling.periods.absences import Absence, format_absences, parse_absences
from scheduling.periods.timetable import Period, Timetable
from scheduling.staff.editing import editing

#: Priority, minimum, office and team are the committee's alone.
OWN_FIELDS = ("unavailable", "wanted", "step_free", "hide_name", "prefers", "avoids")


@transaction.atomic
def save_preferences(person: Person, **values: Any) -> None:
    """Set some of `OWN_FIELDS`. Raises `ValidationError`.

    Published slots follow a need for a step-free route at once. The rest counts from the next plan.
    """
    if others := values.keys() - OWN_FIELDS:
        raise ValidationError({name: _("Only the committee can change this.") for name in others})
    person.building.lock()
    person.refresh_from_db()
    for name, value in values.items():
        setattr(person, name, value)
    person.clean_fields(exclude={field.name for field in Person._meta.fields} - set(OWN_FIELDS))
    person.validate_constraints()
    person.tidy_times()
    if amendment := editing(person):
        amendment.apply(person.building)
    else:
        person.save(update_fields=OWN_FIELDS)


def weekly_periods(timetable: Timetable) -> list[Period]:
    return [period for period in timetable.periods if period.week == 0]


def unavailable_periods(text: str, timetable: Timetable) -> set[Period]:
    absences = parse_absences(text)
    return {p for p in weekly_periods(timetable) if any(a.covers(p) for a in absences)}


def unavailable_text(periods: Collection[Period], timetable: Timetable, before: str) -> str:
    """The inverse. What `before` says of a day stands where that day's periods are the same."""
    changed = {p.day for p in unavailable_periods(before, timetable).symmetric_difference(periods)}
    absences = [absence for absence in parse_absences(before) if absence.day not in changed]
    for day in changed:
        hours = [period.hours for period in periods if period.day == day]
        whole_day = len(hours) == len(timetable.hours)
        absences += [Absence(day)] if whole_day else [Absence(day, str(each)) for each in hours]
    return format_absences(absences)
