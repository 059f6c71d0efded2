"""Answers to signals: a new floor plan, and a sign-in."""

from typing import Any

from django.contrib.auth.signals import user_logged_in
from django.dispatch import receiver
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from buildings.models import Space
from buildings.revisions.refit import Refit, refitting
from buildings.wording import listing
from scheduling.accounts.matching import join_staff
from scheduling.mail.notices import tell
from scheduling.slots.changes import cancel
from scheduling.staff.replanning import some_names


@receiver(user_logged_in)
def _join_staff(user: Any, **_signal: Any) -> None:
    join_staff(user)


@receiver(refitting)
def follow_refit(*, refit: Refit, commit: bool, **_signal: Any) -> list[str]:
    """Slots in a room that goes or closes are cancelled. No other published slot changes."""
    building, successors = refit.building, refit.successors()
    spaces = Space.objects.filter(floor__building=building).select_related("floor").defer("shape")
    gone = [space for space in spaces if space.key not in successors]
    closed = [s for s in spaces if s.key in successors and successors[s.key].closed]
    to_come = building.slots.confirmed().filter(end__gt=timezone.now())
    lost = to_come.filter(allocation__office__in=[*gone, *closed])

    sentences = []
    if unseated := list(building.people.staff().filter(office__in=gone)):
        sentences.append(_("Left without an office: %s.") % some_names(unseated))
    if count := lost.count():
        rooms = listing(sorted(set(lost.values_list("allocation__room", flat=True))))
        sentence = ngettext(
            "%(count)d published slot in %(rooms)s is cancelled, and the person is told.",
            "%(count)d published slots in %(rooms)s are cancelled, and the people are told.",
            count,
        )
        sentences.append(sentence % {"count": count, "rooms": rooms})
    if to_come.count() > count:
        sentences.append(
            _("The published rota keeps its old room numbers and routes until you publish again.")
        )
    if commit and count:
        tell(building, cancel(lost), _("Your office is no longer available."))
    return sentences
