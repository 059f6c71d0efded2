"""Answers to signals: a new floor plan, a changed name, and a sign-in."""

from typing import Any

from django.contrib.auth.signals import user_logged_in
from django.db.models import OuterRef, Q, Subquery
from django.db.models.signals import pre_save
from django.dispatch import receiver
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy, ngettext

from buildings.models import Building, Desk, Space
from buildings.revisions.refit import Refit, refitted, refitting
from buildings.wording import listing
from scheduling.accounts.matching import join_staff
from scheduling.models import Feed, Person
from scheduling.models.slot import placed
from scheduling.publishing.following import follow
from scheduling.staff.replanning import some_names

#: What the events of a team's or a floor's feed show, apart from slots.
_SHOWN_IN_FEEDS = {Person: ("name", "hide_name", "team_id"), Building: ("name", "show_names")}


@receiver(user_logged_in)
def _join_staff(user: Any, **_signal: Any) -> None:
    join_staff(user)


@receiver(pre_save, sender=Person)
@receiver(pre_save, sender=Building)
def _edit_feeds(sender: Any, instance: Any, **_signal: Any) -> None:
    shown = {name: getattr(instance, name) for name in _SHOWN_IN_FEEDS[sender]}
    if instance.pk and sender.objects.filter(pk=instance.pk).exclude(**shown).exists():
        Feed.objects.filter(building=getattr(instance, "building_id", instance.pk)).mark_edited()


@receiver(refitting)
def follow_refit(*, refit: Refit, commit: bool, **_signal: Any) -> list[str]:
    """Name those who lose their office and, ahead of the refit, the slots that it threatens."""
    building, successors = refit.building, refit.successors()
    spaces = Space.objects.filter(floor__building=building).select_related("floor").defer("shape")
    gone = [space for space in spaces if space.key not in successors]
    sentences = []
    if unseated := list(building.people.staff().filter(office__in=gone)):
        sentences.append(_("Left without an office: %s.") % some_names(unseated))
    to_come = building.slots.confirmed().filter(end__gt=timezone.now())
    if commit or not to_come.exists():
        return sentences

    closed = [s for s in spaces if s.key in successors and successors[s.key].closed]
    open_desks = {key for key, desk in refit.desk_successors().items() if not desk.closed}
    desks = Desk.objects.filter(floor__building=building).select_related("floor")
    lost = to_come.annotate(at=placed("office"), on=placed("desk")).filter(
        Q(at__in=[space.pk for space in (*gone, *closed)])
        | Q(on__in=[desk.pk for desk in desks if desk.key not in open_desks])
    )
    if count := lost.count():
        rooms = listing(sorted(set(lost.values_list(placed("room"), flat=True))))
        sentence = ngettext(
            "%(count)d published slot in %(rooms)s is cancelled, and the person is told.",
            "%(count)d published slots in %(rooms)s are cancelled, and the people are told.",
            count,
        )
        if lost.exclude(on=None, person__pools=[]).exists():
            sentence = ngettext(
                "%(count)d published slot in %(rooms)s gets another desk, or is cancelled.",
                "%(count)d published slots in %(rooms)s get other desks, or are cancelled.",
                count,
            )
        sentences.append(sentence % {"count": count, "rooms": rooms})
    return [*sentences, _("Published slots follow the new plan, and those affected are told.")]


@receiver(refitted)
def _follow_floor_plan(*, building: Building, **_signal: Any) -> list[str]:
    # A desk may have been moved to another room, and its owner goes with it.
    room = Desk.objects.filter(pk=OuterRef("desk")).values("space")
    building.people.staff().filter(desk__space__isnull=False).update(office=Subquery(room))
    return follow(building, gettext_lazy("The floor plan has changed.")).sentences()
