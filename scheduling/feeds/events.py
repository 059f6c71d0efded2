"""What a feed holds. A slot that is no longer confirmed is left out, and calendars drop it."""

import datetime as dt
from collections.abc import Iterator

from django.db.models import Max
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from scheduling.attendance.cohorts import Cohort, cohorts_seen_by
from scheduling.attendance.occupancy import slots_between
from scheduling.feeds.ical import Event, write_calendar
from scheduling.languages import in_language_of
from scheduling.models import Feed, Person
from scheduling.models.slot import event_uid
from scheduling.privacy.visibility import Viewer, people_of, visible_buildings
from scheduling.slots.changes import DETAIL_COLUMNS, SlotDetails
from scheduling.slots.weeks import dated_periods
from scheduling.slots.wording import office_words, way_words

OWN_PAST = dt.timedelta(weeks=53)
#: These list everyone in every period, so they cover less time than a person's own feed.
GROUP_PAST, GROUP_FUTURE = dt.timedelta(weeks=4), dt.timedelta(weeks=26)


def feed_calendar(feed: Feed) -> bytes | None:
    """None once its subscriber has left the building."""
    building = feed.building
    person = building.people.filter(pk__in=people_of(feed.user)).first()
    with in_language_of(person):
        if feed.is_personal:
            return write_calendar(building.name, _own_events(person)) if person else None
        if not visible_buildings(feed.user).filter(pk=building.pk).exists():
            return None
        return write_calendar(f"{building.name}: {feed}", _group_events(feed))


def _own_events(person: Person) -> Iterator[Event]:
    building, zone = person.building, person.building.zone
    summary = _("In at %(building)s") % {"building": building}
    slots = person.slots.confirmed().filter(date__gte=building.today() - OWN_PAST)
    rows = slots.order_by("date", "part").values_list(
        "date", Coalesce("event", "part"), "sequence", "changed_at", *DETAIL_COLUMNS
    )
    for date, number, sequence, changed_at, *columns in rows:
        stay = SlotDetails(*columns)
        yield Event(
            uid=event_uid(person.uid, date, number),
            sequence=sequence,
            changed_at=changed_at,
            start=stay.start,
            end=stay.end,
            summary=summary,
            location=f"{office_words(stay.room, stay.floor, stay.desk)}, {building}",
            description=way_words(stay, zone),
        )


def _group_events(feed: Feed) -> Iterator[Event]:
    """One for each period. Feeds end up with other companies, so names are as colleagues see."""
    building, subject = feed.building, str(feed)
    first, last = building.today() - GROUP_PAST, building.today() + GROUP_FUTURE
    floor = feed.floor.name if feed.floor else None
    slots = slots_between(building, first, last, floor=floor, team=feed.team)
    cohorts = cohorts_seen_by(Viewer(building), slots.confirmed())
    changed = {
        (date, part): latest
        for date, part, latest in slots.values_list("date", "part").annotate(Max("changed_at"))
    }
    for period in dated_periods(building, first, last):
        if cohort := cohorts[period.key]:
            yield Event(
                uid=event_uid(feed.uid, *period.key),
                # A period's time moves only with a new version.
                sequence=(period.rota.version or 0) + feed.edition,
                changed_at=max(filter(None, [changed[period.key], feed.edited_at])),
                start=period.start,
                end=period.end,
                summary=_("%(group)s: %(people)d in") % {"group": subject, "people": len(cohort)},
                location=building.name,
                description=_listing(cohort),
            )


def _listing(cohort: Cohort) -> str:
    lines = [f"{each.name} ({each.room})" if each.name else each.room for each in cohort.named]
    return "\n".join([*lines, cohort.hidden_words] if cohort.hidden else lines)
