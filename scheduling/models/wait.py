from django.db import models

from buildings.models import ScopedQuerySet
from scheduling.models.person import Person
from scheduling.periods.matching import same_period
from scheduling.periods.timetable import Hours


class Wait(models.Model):
    """A person's place on the waiting list of a full period. It goes once they have the slot."""

    person = models.ForeignKey(Person, models.CASCADE, related_name="waits")
    date = models.DateField()
    # Such as "08:00-12:00".
    hours = models.CharField(max_length=11)
    created_at = models.DateTimeField(auto_now_add=True)

    objects = ScopedQuerySet.as_manager()
    committee_lookup = "person__building__committee"

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.UniqueConstraint(fields=["person", "date", "hours"], name="wait_once")
        ]

    def __str__(self) -> str:
        return f"{self.date} {self.hours}"

    def is_for(self, hours: Hours) -> bool:
        return same_period(Hours.parse(self.hours), hours)
