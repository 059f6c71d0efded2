"""Moving a person to another office or desk from a date."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from buildings.models import Building
from scheduling.mail.notices import Reasons
from scheduling.models import Move
from scheduling.publishing.following import Amendment


def moving(move: Move) -> Amendment:
    """They keep each period in which the new place fits. Raises `ValidationError`."""
    move.full_clean()
    if move.starts_on < move.person.building.today():
        raise ValidationError({"starts_on": _("That day is over. Choose today or later.")})
    reasons = Reasons(_("You are moving to another office or desk."))
    return Amendment(saving=[move], personally={move.person_id: reasons})


def cancelling_move(move: Move) -> Amendment:
    reasons = Reasons(_("Your move has been called off."))
    return Amendment(deleting=[move], personally={move.person_id: reasons})


@transaction.atomic
def settle_moves(building: Building) -> None:
    """Make each move whose day has come the person's own place. No slot changes."""
    building.lock()
    due = Move.objects.filter(person__building=building, starts_on__lte=building.today())
    for person in building.people.filter(pk__in=due.values("person")):
        person.on(building.today()).save(update_fields=["office", "desk", "pools"])
    due.delete()
