"""Closing and opening again: closures, and the holidays that the committee ticks."""

import datetime as dt
from collections.abc import Collection, Sequence

from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from buildings import store
from buildings.models import Building
from buildings.routing import find_shafts
from buildings.wording import listing
from scheduling.models import Closure, HolidayChoice
from scheduling.periods.holidays import PUBLIC, Holiday, holidays_between
from scheduling.planning.workplaces import workplaces_of
from scheduling.publishing.following import Amendment
from scheduling.slots.changes import Change
from scheduling.slots.facts import Facts

#: How far ahead holidays are listed. Two years also show most of those that are only observed.
HOLIDAYS_AHEAD = dt.timedelta(days=2 * 365)


def shut_days(building: Building, first: dt.date, last: dt.date) -> dict[dt.date, str]:
    """Why the whole building is shut, by date. A closure may give no reason."""
    return Facts(building, first, last).shut_days()


def close(closure: Closure) -> Sequence[Change]:
    """Save a new or altered closure. People are sent round it or reseated where they can be."""
    return closing(closure).apply(closure.building).changes


def reopen(closure: Closure) -> Sequence[Change]:
    """Delete a closure, and give back the slots that it took, where they still fit."""
    return reopening(closure).apply(closure.building).changes


def closing(closure: Closure) -> Amendment:
    if closure.pk:
        why = _("A closure has been changed.")
    elif closure.whole_building:
        why = _("The building is closed on some days.")
    else:
        why = _("Part of the building is closed on some days.")
    reason = format_lazy("{} {}", why, closure.reason) if closure.reason else why
    return Amendment(saving=[closure], why=reason)


def reopening(closure: Closure) -> Amendment:
    return Amendment(deleting=[closure], why=_("A closure has been taken back."))


def closed_parts(closure: Closure) -> str:
    """What a closure names, in words."""
    if closure.whole_building:
        return str(_("the whole building"))
    places = workplaces_of(closure.building)
    rooms = filter(None, (places.find(pk) for pk in (closure.office_id, *closure.spaces)))
    desks = filter(None, (places.find(None, pk) for pk in closure.desks))
    shafts = find_shafts(*store.load(closure.building)) if closure.spaces else ()
    names = {key: shaft.name for shaft in shafts for key in shaft.spaces}
    parts = [
        *([_("floor %s") % closure.floor] if closure.floor else []),
        *([_("ventilation zone %s") % closure.zone] if closure.zone else []),
        *(names.get(room.key, room.name) for room in rooms),
        *(_("desk %s") % desk.name for desk in desks),
    ]
    return listing(parts) if parts else str(_("rooms that the floor plan no longer has"))


def holidays_to_come(building: Building) -> list[tuple[Holiday, bool]]:
    """Each that is on offer in the building's region, and whether it closes the building."""
    today, choices = building.today(), dict(building.holiday_choices.values_list("name", "closed"))
    found = holidays_between(building.holiday_region, today, today + HOLIDAYS_AHEAD)
    return [(holiday, holiday.closes(choices)) for holiday in found]


def choosing_holidays(building: Building, closed: Collection[str]) -> Amendment:
    """Close on those of `holidays_to_come` that have these names, and open on the rest."""
    stored = {choice.name: choice for choice in building.holiday_choices.all()}
    saving: list[HolidayChoice] = []
    deleting: list[HolidayChoice] = []
    for holiday, was_closed in holidays_to_come(building):
        closes = holiday.name in closed
        if closes == was_closed:
            continue
        choice = stored.get(holiday.name) or HolidayChoice(building=building, name=holiday.name)
        choice.closed = closes
        (deleting if closes == (holiday.category == PUBLIC) else saving).append(choice)
    why = _("The committee has changed the holidays on which the building is closed.")
    return Amendment(saving=saving, deleting=deleting, why=why)
