"""The shared wording, for templates. Times are on the clocks of the slot's own building."""

import datetime as dt
import math
from collections.abc import Sequence

from django import template

from buildings.models import Building
from buildings.routing.directions import translate_directions
from scheduling.attendance.occupancy import Fullness
from scheduling.attendance.own_week import Block
from scheduling.models import Slot
from scheduling.models.rota import Placement
from scheduling.slots import wording
from scheduling.slots.changes import SlotDetails
from scheduling.slots.weeks import DatedPeriod

register = template.Library()


@register.filter
def day(date: dt.date) -> str:
    return wording.day_words(date)


@register.filter
def hours(span: Slot | DatedPeriod | Block, building: Building) -> str:
    return wording.hours_words(span.start, span.end, building.zone)


@register.filter
def run_hours(periods: Sequence[DatedPeriod], building: Building) -> str:
    return wording.hours_words(periods[0].start, periods[-1].end, building.zone)


@register.filter
def quarters(fullness: Fullness) -> int:
    """How full, from 0 to 4. With no limit, anyone at all counts as 1."""
    if not fullness.limit:
        return min(1, fullness.people)
    return min(4, math.ceil(3 * fullness.people / fullness.limit) + fullness.full)


@register.filter
def when(span: Slot | DatedPeriod, building: Building) -> str:
    return wording.when_words(span.start, span.end, building.zone)


@register.filter
def office(allocation: Placement) -> str:
    return wording.place_words(allocation)


@register.filter
def way(slot: Slot, building: Building) -> str:
    return wording.way_words(SlotDetails.of(slot), building.zone)


@register.filter
def times(slot: Slot, building: Building) -> str:
    """When to arrive and to leave, where arrivals are staggered."""
    return wording.way_words(SlotDetails.of(slot)._replace(route_words=""), building.zone)


@register.filter
def directions(placement: Placement) -> str:
    return translate_directions(placement.route_words)
