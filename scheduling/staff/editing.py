"""The committee's changes to one person."""

from django.db import transaction
from django.utils.translation import gettext_lazy as _

from scheduling.mail.notices import Reasons
from scheduling.models import Person
from scheduling.models.person import WEEKLY_FIELDS
from scheduling.periods.absences import absence_guesses
from scheduling.publishing.following import Amendment

PLACE_FIELDS = ("office", "desk", "pools")
#: Published slots follow these at once. The other fields count from the next plan.
SLOT_FIELDS = (*PLACE_FIELDS, "step_free", "team", "starts_on", "ends_on", "active")


@transaction.atomic
def save_person(person: Person) -> list[str]:
    """Save a valid person, and return sentences on what it did and what is left to see to."""
    before = Person.objects.filter(pk=person.pk).first()
    warnings: list[str] = []
    if before and person.user_id and before.email.lower() != person.email.lower():
        # The account belongs to the old address, which may have been someone else's by mistake.
        person.user = None
        warnings.append(_("With a new email, %s needs a new invitation.") % person)
    warnings += [guess for f in WEEKLY_FIELDS for guess in absence_guesses(getattr(person, f))]
    person.tidy_times()
    if amendment := editing(person):
        return warnings + amendment.apply(person.building).sentences()
    person.save()
    return warnings


def editing(person: Person) -> Amendment | None:
    """What saving a person amends, unless their slots cannot be affected."""
    before = Person.objects.filter(pk=person.pk).first()
    if before is None:
        return Amendment(saving=[person]) if person.office_id else None
    changed = {
        f for f in SLOT_FIELDS if before.serializable_value(f) != person.serializable_value(f)
    }
    if not changed:
        return None
    # A move whose day has come would override the place that is chosen now.
    due = person.moves.filter(starts_on__lte=person.building.today())
    reasons = Reasons(_("Your details have been changed."))
    return Amendment(
        saving=[person],
        deleting=list(due) if changed & set(PLACE_FIELDS) else (),
        personally={person.pk: reasons},
    )
