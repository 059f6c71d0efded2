"""The committee's changes to one person."""

from django.utils.translation import gettext as _

from scheduling.models import Person
from scheduling.staff.replanning import ROUTE_FIELDS, replanning_warning


def save_person(person: Person) -> list[str]:
    """Save a valid person, and return sentences on what the committee must now see to."""
    before = Person.objects.filter(pk=person.pk).first()
    warnings = []
    if before and person.user_id and before.email.lower() != person.email.lower():
        # The account belongs to the old address, which may have been someone else's by mistake.
        person.user = None
        warnings.append(_("With a new email, %s needs a new invitation.") % person)
    person.tidy_times()
    person.save()
    if before and any(
        before.serializable_value(name) != person.serializable_value(name) for name in ROUTE_FIELDS
    ):
        warnings += filter(None, [replanning_warning(person.building, [person])])
    return warnings
