"""Tells those whom a change affects, and nobody else, each in their own language."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache, partial
from typing import NamedTuple

from django.conf import settings
from django.urls import reverse
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from buildings.models import Building
from scheduling.languages import language_of
from scheduling.mail.outbox import post
from scheduling.mail.summary import Summariser
from scheduling.models import Letter, Notice, Person
from scheduling.slots.changes import Change
from scheduling.slots.reasons import Reason

#: Causes of a lost slot that the opening sentence would leave a person guessing at.
_EXPLAINED = (Reason.CUT_OFF, Reason.CLOSED, Reason.NO_PLACE, Reason.NO_DESK, Reason.PATTERN)


class Reasons(NamedTuple):
    """How a message about changed slots opens."""

    #: Lazy, so that it is put into the reader's language.
    why: StrOrPromise
    #: A colleague whom it names.
    mentions: Person | None = None
    #: It is mailed as a receipt, but not shown as unread.
    own_doing: bool = False


def tell(
    building: Building,
    changes: Iterable[Change],
    why: StrOrPromise,
    *,
    mentions: Person | None = None,
    own_doing: bool = False,
) -> None:
    """Compose and send messages, inside the transaction that makes the changes."""
    send(building, compose(building, changes, Reasons(why, mentions, own_doing), {}, {}))


def compose(
    building: Building,
    changes: Iterable[Change],
    reasons: Reasons,
    personally: Mapping[int, Reasons],
    losses: Mapping[int, Iterable[Reason]],
) -> list[Notice]:
    """An unsaved notice for each person. Changes to slots that are over are not news."""
    now = timezone.now()
    theirs = defaultdict(list)
    for change in changes:
        key, before, after = change
        if (after and after.end > now) or (before and before.end > now):
            theirs[key.person].append(change)
    if not theirs:
        return []
    people = building.people.staff().only("email", "language", "building")
    readers = defaultdict(list)
    for person in people.filter(pk__in=theirs):
        readers[language_of(person)].append(person)

    notices = []
    for language, group in readers.items():
        with translation.override(language):
            summarise = Summariser(building.zone)
            subject = _("Your slots at %(building)s have changed") % {"building": building}
            for person in group:
                why, mentions, own_doing = personally.get(person.pk, reasons)
                causes = (r for r in losses.get(person.pk, ()) if r in _EXPLAINED)
                paragraphs = why, summarise(theirs[person.pk]), " ".join(map(str, causes))
                text = "\n\n".join(filter(None, map(str, paragraphs)))
                notices.append(
                    Notice(
                        person=person, mentions=mentions, read=own_doing, subject=subject, text=text
                    )
                )
    return notices


class Mail:
    """Unsaved notices, with a letter for each person who has an address, ready to be stored."""

    def __init__(self, building: Building, notices: Sequence[Notice]) -> None:
        self._scope, self._notices = building.job_scope, notices
        ending = cache(partial(_ending, building))
        self._letters = [
            Letter(
                to=notice.person.email,
                subject=notice.subject,
                text=f"{notice.text}\n\n{ending(language_of(notice.person))}",
                notice=notice,
            )
            for notice in notices
            if notice.person.email and settings.MAIL_ENABLED
        ]

    def send(self) -> None:
        Notice.objects.bulk_create(self._notices)
        post(self._letters, scope=self._scope)


def send(building: Building, notices: Sequence[Notice]) -> None:
    """Store unsaved notices, and mail each to its person if they have an address."""
    Mail(building, notices).send()


def warn_committee(building: Building, text: str) -> None:
    """Mail the committee, if there is anything to say."""
    if text:
        subject = _("The rota at %(building)s needs your attention") % {"building": building}
        text += f"\n\n{settings.SITE_URL}{reverse('admin:building_home', args=[building.pk])}"
        addresses = building.committee.filter(is_active=True).exclude(email="")
        letters = [Letter(to=user.email, subject=subject, text=text) for user in addresses]
        post(letters, scope=building.job_scope)


def _ending(building: Building, language: str) -> str:
    with translation.override(language):
        return _("Times are those at %(building)s (%(zone)s). Your week is at\n%(url)s") % {
            "building": building,
            "zone": building.timezone,
            "url": settings.SITE_URL + reverse("my_week", args=[building.slug]),
        }
