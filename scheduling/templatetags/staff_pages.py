"""The shared wording, for templates. Times are on the clocks of the slot's own building."""

import datetime as dt

from django import template

from buildings.models import Building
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
def hours(span: Slot | DatedPeriod, building: Building) -> str:
    return wording.hours_words(span.start, span.end, building.zone)


@register.filter
def when(span: Slot | DatedPeriod, building: Building) -> str:
    return wording.when_words(span.start, span.end, building.zone)


@register.filter
def office(allocation: Placement) -> str:
    return wording.place_words(allocation)


@register.filter
def way(slot: Slot, building: Building) -> str:
    return wording.way_words(SlotDetails.of(slot), building.zone)
