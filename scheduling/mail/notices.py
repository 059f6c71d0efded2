"""Tells those whom a change affects, and nobody else, each in their own language."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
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


def send(building: Building, notices: Sequence[Notice]) -> None:
    """Store unsaved notices, and mail each to its person if they have an address."""
    Notice.objects.bulk_create(notices)
    mailed = [notice for notice in notices if notice.person.email and settings.MAIL_ENABLED]
    languages = [language_of(notice.person) for notice in mailed]
    endings = {language: _ending(building, language) for language in set(languages)}
    letters = [
        Letter(to=n.person.email, subject=n.subject, text=f"{n.text}\n\n{endings[each]}", notice=n)
        for n, each in zip(mailed, languages, strict=True)
    ]
    post(letters, scope=building.job_scope)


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
