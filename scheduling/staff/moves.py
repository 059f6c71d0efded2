"""Moving a person to another office or desk from a date."""

import datetime as dt
from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext_lazy as _

from buildings import store
from buildings.models import Building
from buildings.pools import find_pool
from buildings.wording import listing
from scheduling.mail.notices import Reasons
from scheduling.models import Move
from scheduling.publishing.effects import Effects
from scheduling.publishing.following import Amendment


def validate_moving_day(day: dt.date, building: Building) -> None:
    if day < building.today():
        raise ValidationError({"starts_on": _("That day is over. Choose today or later.")})


def known_pools(names: Iterable[str], building: Building) -> list[str]:
    """The pools or floors that these names mean. Raises `ValidationError`."""
    found = {name: find_pool(store.load(building)[0], name) for name in names}
    if unknown := [name for name, pool in found.items() if pool is None]:
        message = _("The floor plan has no pool called %s.") % listing(unknown, quote=True)
        raise ValidationError({"pools": message})
    return list(dict.fromkeys(filter(None, found.values())))


def plan_move(move: Move) -> Effects:
    """Save a move. They keep each period in which the new place fits. Raises `ValidationError`."""
    move.full_clean()
    validate_moving_day(move.starts_on, move.person.building)
    move.pools = known_pools(move.pools, move.person.building)
    reasons = Reasons(_("You are moving to another office or desk."))
    return Amendment(saving=[move], personally={move.person_id: reasons}).apply(
        move.person.building
    )


def cancel_move(move: Move) -> Effects:
    reasons = Reasons(_("Your move has been called off."))
    amendment = Amendment(deleting=[move], personally={move.person_id: reasons})
    return amendment.apply(move.person.building)


@transaction.atomic
def settle_moves(building: Building) -> None:
    """Make each move whose day has come the person's own place. No slot changes."""
    building.lock()
    due = Move.objects.filter(person__building=building, starts_on__lte=building.today())
    for person in building.people.filter(pk__in=due.values("person")):
        person.on(building.today()).save(update_fields=["office", "desk", "pools"])
    due.delete()
