"""What needs a committee's attention, each thing with the one action that deals with it."""

from collections.abc import Iterator
from typing import NamedTuple

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.admin_site.navigation import url_of
from scheduling.admin_site.steps import SetupProgress
from scheduling.mail.stuck import stuck_mail
from scheduling.models import Rota
from scheduling.publishing.status import out_of_date


class Attention(NamedTuple):
    text: str
    action: str
    url: str
    #: The action changes something, so it is a form's button and not a link.
    posts: bool = False


def needing_attention(progress: SetupProgress, rota: Rota, *, check: bool) -> list[Attention]:
    """For a building with a published rota, the most urgent first. To `check` that takes time."""
    return [*(_rota(rota) if check else ()), *_mail(rota), *_people(rota), *_floor_plan(progress)]


def _rota(rota: Rota) -> Iterator[Attention]:
    concerns = out_of_date(rota.building)
    for action, label in (("update", _("Update the rota")), ("extend", _("Extend it"))):
        if texts := [concern.text for concern in concerns if concern.action == action]:
            yield Attention(" ".join(texts), label, url_of("rota_catch_up", rota.building), True)


def _mail(rota: Rota) -> Iterator[Attention]:
    if stuck := stuck_mail(rota.building):
        text = ngettext("%d mail is stuck.", "%d mails are stuck.", stuck.letters) % stuck.letters
        url = url_of("send_mail_now", rota.building)
        yield Attention(f"{text} {stuck.reason}", _("Try now"), url, posts=True)


def _people(rota: Rota) -> Iterator[Attention]:
    building = rota.building
    staff = building.people.current(building.today())
    if count := staff.exclude(pk__in=rota.allocations.values("person")).count():
        text = ngettext(
            "%d person is left out of the rota.", "%d people are left out of the rota.", count
        )
        url = reverse("admin:rota", args=[building.pk, rota.pk])
        yield Attention(text % count, _("See why"), f"{url}#left-out")
    if count := staff.filter(user=None).exclude(email="").count():
        text = ngettext(
            "%d person has not been invited.", "%d people have not been invited.", count
        )
        yield Attention(
            text % count, _("Invite them"), url_of("scheduling_person_invitations", building)
        )


def _floor_plan(progress: SetupProgress) -> Iterator[Attention]:
    if text := progress.floor_plan_trouble:
        yield Attention(text, _("Check the floors"), url_of("floor_plan_check", progress.building))
