import datetime as dt
import uuid

from django.db import models
from django.db.models import Case, F, Q, When
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from buildings.models import Building, ScopedQuerySet
from scheduling.models.person import Person
from scheduling.models.rota import Allocation, Seat


def event_uid(owner: uuid.UUID, date: dt.date, part: int) -> str:
    return f"{owner}-{date:%Y%m%d}-{part}@wideberth"


def placed(column: str) -> Case:
    """In a query of slots, a column of each one's placement, such as "floor"."""
    return Case(When(seat=None, then=f"allocation__{column}"), default=f"seat__{column}")


class SlotQuerySet(ScopedQuerySet["Slot"]):
    def confirmed(self) -> "SlotQuerySet":
        return self.filter(state=Slot.State.CONFIRMED)

    def on_floor(self, floor: str) -> "SlotQuerySet":
        return self.filter(Q(seat=None, allocation__floor=floor) | Q(seat__floor=floor))


class Slot(models.Model):
    """One person in one dated period.

    The row outlives the rota that made it and is cancelled, never deleted, so that calendars
    see one event change.
    """

    class State(models.TextChoices):
        CONFIRMED = "confirmed", _("Confirmed")
        CANCELLED = "cancelled", _("Cancelled")
        GIVEN_UP = "given_up", _("Given up")

    building = models.ForeignKey(Building, models.CASCADE, related_name="slots", db_index=False)
    person = models.ForeignKey(Person, models.CASCADE, related_name="slots", db_index=False)
    allocation = models.ForeignKey(Allocation, models.CASCADE, related_name="slots", db_index=False)
    # Set only where the place or the route is not the allocation's own.
    seat = models.ForeignKey(Seat, models.RESTRICT, null=True, related_name="slots")
    date = models.DateField()
    # Which of the day's periods it is, from 0. Where its period has gone, beyond the last.
    part = models.PositiveSmallIntegerField()
    # The number in its UID, where that is not `part`: other periods have come or gone since.
    event = models.PositiveSmallIntegerField(null=True)
    start = models.DateTimeField()
    end = models.DateTimeField()
    # Set only where arrivals are staggered.
    arrive = models.DateTimeField(null=True)
    leave = models.DateTimeField(null=True)
    state = models.CharField(max_length=9, choices=State.choices, default=State.CONFIRMED)
    # The person took it themselves, by a claim or a swap.
    claimed = models.BooleanField(default=False)
    # The version then in force, its turn among the period's claims, and the key of the desk.
    claimed_under = models.PositiveIntegerField(null=True)
    claim_turn = models.PositiveIntegerField(null=True)
    claimed_place = models.TextField(null=True)  # noqa: DJ001 (as empty as the two above)
    sequence = models.PositiveIntegerField(default=0)
    changed_at = models.DateTimeField(default=timezone.now)

    objects = SlotQuerySet.as_manager()
    committee_lookup = "building__committee"

    class Meta:
        indexes = [
            models.Index(fields=["building", "date", "part"], name="slot_period"),
            models.Index(fields=["allocation", "date"], name="slot_allocation"),
        ]
        constraints = [
            models.UniqueConstraint(fields=["person", "date", "part"], name="slot_once"),
            models.CheckConstraint(condition=Q(end__gte=F("start")), name="slot_times"),
        ]
        verbose_name = _("slot")

    def __str__(self) -> str:
        return f"{self.person} on {self.date}"

    @property
    def placement(self) -> Allocation | Seat:
        """Where they sit and walk in this period."""
        return self.seat or self.allocation

    @property
    def uid(self) -> str:
        """The same for a person's period however often it is published."""
        number = self.part if self.event is None else self.event
        return event_uid(self.person.uid, self.date, number)
