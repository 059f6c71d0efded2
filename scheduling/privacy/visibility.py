"""Who may see which building and which names. Pages, feeds and the API all ask here."""

from dataclasses import dataclass

from django.db.models import Q, QuerySet

from buildings.models import Building
from buildings.models.scoping import AnyUser
from scheduling.models import Person


def people_of(user: AnyUser) -> QuerySet[Person]:
    """The user as a member of staff, once for each building that they work in."""
    if not (user.is_authenticated and user.is_active):
        return Person.objects.none()
    people = Person.objects.filter(user=user).order_by("pk")
    # Correcting a mistyped address must shut out whoever was invited at the wrong one.
    return people.filter(Q(email__iexact=user.email) | Q(email="")) if user.email else people


def visible_buildings(user: AnyUser) -> QuerySet[Building]:
    """Those that the user works in or manages."""
    managed = Building.objects.managed_by(user).values("pk")
    return Building.objects.filter(Q(pk__in=managed) | Q(pk__in=people_of(user).values("building")))


@dataclass(frozen=True)
class Viewer:
    """Someone looking at one building. `Viewer(building)` sees what any colleague may."""

    building: Building
    manages: bool = False
    person: Person | None = None

    @classmethod
    def of(cls, user: AnyUser, building: Building) -> "Viewer":
        """For one of the user's `visible_buildings`."""
        manages = Building.objects.managed_by(user).filter(pk=building.pk).exists()
        return cls(building, manages, building.people.filter(pk__in=people_of(user)).first())

    def sees_details(self, person_id: int) -> bool:
        """Priority, absences, leave and step-free need; and so the route, which betrays that."""
        return self.manages or (self.person is not None and self.person.pk == person_id)

    def sees_name(self, person_id: int, *, hidden: bool) -> bool:
        """`hidden` is the person's `hide_name`."""
        return self.sees_details(person_id) or (self.building.show_names and not hidden)

    def name_of(self, person: Person) -> str | None:
        return str(person) if self.sees_name(person.pk, hidden=person.hide_name) else None
