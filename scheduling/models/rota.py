import datetime as dt
from functools import cached_property

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from buildings.floorplan import desk_key, space_key
from buildings.models import Building, Desk, ScopedQuerySet, Space
from scheduling.models.person import Person
from scheduling.models.policy import Policy
from scheduling.periods.timetable import Timetable


class RotaQuerySet(ScopedQuerySet["Rota"]):
    def drafts(self) -> "RotaQuerySet":
        return self.filter(version__isnull=True)

    def published(self) -> "RotaQuerySet":
        """The newest version first."""
        return self.filter(version__isnull=False).order_by("-version")

    def in_force(self, date: dt.date) -> "Rota | None":
        """Of one building's rotas, the last that was published for this date."""
        return self.published().filter(starts_on__lte=date, ends_on__gte=date).first()


class Rota(models.Model):
    """Who is in during each period of a cycle. A draft until it is given a version and dates."""

    class Status(models.TextChoices):
        OPTIMAL = "optimal", _("Proven best")
        FEASIBLE = "feasible", _("Keeps every rule; not proven best")
        ADJUSTED = "adjusted", _("Adjusted by hand")

    building = models.ForeignKey(
        Building, models.CASCADE, related_name="rotas", verbose_name=_("building")
    )
    name = models.CharField(_("name"), max_length=200)
    policy = models.ForeignKey(
        Policy, models.SET_NULL, null=True, related_name="rotas", verbose_name=_("policy")
    )
    # The policy may be edited later. A published rota goes on being held to these.
    rules = models.JSONField()
    status = models.CharField(_("result"), max_length=8, choices=Status.choices)
    overlap = models.FloatField(_("overlap"))
    overlap_bound = models.FloatField(null=True)
    overlap_on_shortest_routes = models.FloatField(null=True)
    # The metres that two colleagues share, on average, in a rota that pays no heed to corridors.
    plain_pair_overlap = models.FloatField(null=True)
    # By floor, the most people who can keep the separation.
    most_that_fit = models.JSONField(default=dict)
    # In one cycle. No plan that does as well on the earlier goals takes fewer than the bound.
    journeys = models.PositiveIntegerField(_("journeys"), null=True)
    journeys_bound = models.PositiveIntegerField(null=True)
    # The first goal that the solver did not prove, and its distance from its bound as a fraction.
    unproven = models.CharField(max_length=30, blank=True)
    gap = models.FloatField(null=True)
    # The time limit ended the search while it was still gaining.
    cut_short = models.BooleanField(default=False)
    # By `Person.key`, a sentence on why they could not be planned for.
    left_out = models.JSONField(default=dict)
    seconds = models.FloatField(default=0)
    warnings = models.JSONField(default=list)
    created_at = models.DateTimeField(_("made"), auto_now_add=True)

    version = models.PositiveIntegerField(_("version"), null=True)
    starts_on = models.DateField(_("first day"), null=True)
    ends_on = models.DateField(_("last day"), null=True)
    # A day in the cycle's first week. Kept when a version is restored, so weeks do not flip.
    cycle_starts_on = models.DateField(null=True)
    published_at = models.DateTimeField(_("published"), null=True)
    # ISO dates on which the periods that were over at `published_at` were left as they were.
    spared_days = models.JSONField(default=list)
    published_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )

    history = HistoricalRecords(
        excluded_fields=[
            "rules",
            "warnings",
            "left_out",
            "plain_pair_overlap",
            "most_that_fit",
            "cycle_starts_on",
            "published_at",
            "published_by",
            "spared_days",
        ]
    )
    objects = RotaQuerySet.as_manager()
    committee_lookup = "building__committee"

    class Meta:
        ordering = ["-created_at", "-pk"]
        constraints = [
            models.UniqueConstraint(fields=["building", "version"], name="rota_version"),
            models.CheckConstraint(
                condition=Q(version__isnull=True)
                | Q(
                    starts_on__isnull=False,
                    ends_on__isnull=False,
                    cycle_starts_on__isnull=False,
                    ends_on__gte=F("starts_on"),
                ),
                name="rota_published_dates",
            ),
        ]
        verbose_name = _("rota")

    def __str__(self) -> str:
        return self.name

    @property
    def is_draft(self) -> bool:
        return self.version is None

    @cached_property
    def as_planned(self) -> Policy:
        """The policy as it stood when this rota was planned. It is never saved."""
        return Policy(building=self.building, name=self.name, **self.rules)

    @cached_property
    def timetable(self) -> Timetable:
        return Timetable.parse(self.rules["days"], self.rules["periods"], self.rules["cycle"])


class Placement(models.Model):
    """Where someone sits and walks. It is a copy, so that a refit leaves it as people read it."""

    office = models.ForeignKey(Space, models.SET_NULL, null=True, related_name="%(class)ss")
    floor = models.CharField(max_length=100)
    room = models.CharField(max_length=200)
    desk = models.ForeignKey(Desk, models.SET_NULL, null=True, related_name="%(class)ss")
    desk_name = models.CharField(max_length=200, blank=True)

    route_words = models.TextField(blank=True)
    route_length = models.FloatField(default=0)
    route_segments = models.JSONField(default=list)
    # By floor, the route as lists of [x, y].
    route_lines = models.JSONField(default=dict)
    # The route's visit to an entrance, in walking order, which staggering needs. None if unknown.
    route_entrance = models.JSONField(null=True)
    # That of the floor plan whose network numbers the segments, if it is known.
    revision = models.UUIDField(null=True)

    class Meta:
        abstract = True

    @property
    def place_key(self) -> str:
        """The key of the desk or the room, by the names that it had when this was written."""
        if self.desk_name:
            return desk_key(self.floor, self.desk_name)
        return space_key(self.floor, self.room)


class Allocation(Placement):
    """What one person has in a rota: their periods of the cycle, their usual place and route."""

    rota = models.ForeignKey(Rota, models.CASCADE, related_name="allocations")
    person = models.ForeignKey(Person, models.CASCADE, related_name="allocations")
    periods = models.JSONField(default=list)
    pinned = models.JSONField(default=list)
    # By period, where arrivals are staggered: [seconds after its start, seconds before its end].
    times = models.JSONField(default=dict)

    objects = ScopedQuerySet.as_manager()
    committee_lookup = "rota__building__committee"

    class Meta:
        ordering = ["pk"]
        indexes = [models.Index(fields=["rota", "floor"], name="allocation_floor")]
        constraints = [models.UniqueConstraint(fields=["rota", "person"], name="allocation_once")]

    def __str__(self) -> str:
        return f"{self.person} in {self.room}"

    @cached_property
    def other_seats(self) -> list["Seat"]:
        """The seats that have periods. Set this on an allocation that is not saved yet."""
        return [seat for seat in self.seats.all() if seat.periods] if self.pk else []

    def placement_in(self, period: int) -> "Allocation | Seat":
        """Where the person sits in one period of the cycle. For many, prefetch `seats`."""
        return next((seat for seat in self.other_seats if period in seat.periods), self)


class Seat(Placement):
    """A place or a route other than an allocation's own, which the person has at some times.

    Someone in a pool has one for each further desk. A seat with no periods serves dated slots
    alone: a claimed desk, a move of office, or a way round a closure.
    """

    allocation = models.ForeignKey(Allocation, models.CASCADE, related_name="seats")
    # Those of the allocation's periods that are spent here.
    periods = models.JSONField(default=list)

    objects = ScopedQuerySet.as_manager()
    committee_lookup = "allocation__rota__building__committee"

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.desk_name or self.room

    @property
    def person(self) -> Person:
        return self.allocation.person
