"""Times, offices and routes in the words that pages, feeds and mail share."""

import datetime as dt
from zoneinfo import ZoneInfo

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from buildings.routing.directions import translate_directions
from scheduling.models.rota import Placement
from scheduling.slots.changes import SlotDetails


def day_words(date: dt.date) -> str:
    # Translators: a date format, as in "Monday 11 January".
    return date_format(date, _("l j F"))


def clock_words(moment: dt.datetime, zone: ZoneInfo) -> str:
    local = moment.astimezone(zone)
    return f"{local:%H:%M:%S}" if local.second else f"{local:%H:%M}"


def hours_words(start: dt.datetime, end: dt.datetime, zone: ZoneInfo) -> str:
    """A period that ends at midnight ends at 24:00 of its own day."""
    past_midnight = end.astimezone(zone).date() > start.astimezone(zone).date()
    return f"{clock_words(start, zone)}–{'24:00' if past_midnight else clock_words(end, zone)}"


def when_words(start: dt.datetime, end: dt.datetime, zone: ZoneInfo) -> str:
    return f"{day_words(start.astimezone(zone).date())}, {hours_words(start, end, zone)}"


def office_words(room: str, floor: str, desk: str = "") -> str:
    words = (
        _("Desk %(desk)s in room %(room)s, floor %(floor)s")
        if desk
        else _("Office %(room)s, floor %(floor)s")
    )
    return words % {"desk": desk, "room": room, "floor": floor}


def place_words(placement: Placement) -> str:
    return office_words(placement.room, placement.floor, placement.desk_name)


def way_words(stay: SlotDetails, zone: ZoneInfo) -> str:
    """Such as "Arrive 08:10, north entrance, stair B; restroom 2056; leave 11:50"."""
    route = translate_directions(stay.route_words)
    if not (stay.arrive and stay.leave):
        return route
    words = (
        _("Arrive %(arrive)s, %(route)s; leave %(leave)s")
        if stay.route_words
        else _("Arrive %(arrive)s; leave %(leave)s")
    )
    return words % {
        "arrive": clock_words(stay.arrive, zone),
        "route": route,
        "leave": clock_words(stay.leave, zone),
    }
