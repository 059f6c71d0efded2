"""Tells those whom a change affects, and nobody else."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.conf import settings
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from buildings.models import Building
from scheduling.mail.outbox import post
from scheduling.mail.summary import Summariser
from scheduling.models import Letter, Notice, Person
from scheduling.slots.changes import Change


def tell(
    building: Building,
    changes: Iterable[Change],
    why: str,
    *,
    mentions: Person | None = None,
    own_doing: bool = False,
) -> None:
    """Call inside the transaction that makes the changes, so that both happen or neither.

    `why` is the opening sentence. Changes to slots that are over are not news, and a
    person's `own_doing` is mailed as a receipt but not shown as unread.
    """
    now = timezone.now()
    theirs = defaultdict(list)
    for change in changes:
        if any(stay and stay.end > now for stay in (change.before, change.after)):
            theirs[change.place.person].append(change)
    if not theirs:
        return
    summarise = Summariser(building.zone)
    subject = _("Your slots at %(building)s have changed") % {"building": building}
    notices = [
        Notice(
            person=person,
            mentions=mentions,
            read=own_doing,
            subject=subject,
            text=f"{why}\n\n{summarise(theirs[person.pk])}",
        )
        for person in building.people.staff().only("email", "building")
        if person.pk in theirs
    ]
    send(building, notices)


def send(building: Building, notices: Sequence[Notice]) -> None:
    """Store unsaved notices, and mail each to its person if they have an address."""
    Notice.objects.bulk_create(notices)
    ending = _("Times are those at %(building)s (%(zone)s). Your week is at\n%(url)s") % {
        "building": building,
        "zone": building.timezone,
        "url": settings.SITE_URL + reverse("my_week", args=[building.slug]),
    }
    letters = [
        Letter(to=n.person.email, subject=n.subject, text=f"{n.text}\n\n{ending}", notice=n)
        for n in notices
        if n.person.email
    ]
    post(letters, scope=building.job_scope)
