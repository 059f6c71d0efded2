from django.conf import settings
from django.db import models

from buildings.models import Building, ScopedQuerySet
from scheduling.models.person import Person


class Look(models.Model):
    """A record that a member of the committee asked who was near a person."""

    building = models.ForeignKey(Building, models.CASCADE, related_name="looks")
    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+")
    person = models.ForeignKey(Person, models.SET_NULL, null=True, related_name="looks")
    starts_on = models.DateField()
    ends_on = models.DateField()
    created_at = models.DateTimeField(auto_now_add=True)

    objects = ScopedQuerySet.as_manager()
    committee_lookup = "building__committee"

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"{self.user} asked about {self.person}"
