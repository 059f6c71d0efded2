from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from buildings.models import Building, ScopedQuerySet
from scheduling.models import validators
from scheduling.models.person import A_WEEK_AT_MOST
from scheduling.periods.timetable import DAYS, Timetable

LONGEST_CYCLE = validators.LONGEST_CYCLE
LENGTH_RANGE = [MinValueValidator(0), MaxValueValidator(1000)]
SPEED_RANGE = [MinValueValidator(0.1), MaxValueValidator(10)]


def usual_visits() -> list[str]:
    return ["restroom", "lounge", "entrance"]


def usual_days() -> list[str]:
    return list(DAYS[:5])


def usual_periods() -> list[str]:
    return ["08:00-12:00", "13:00-17:00"]


def _limit(label: Any) -> "models.CharField[str, str]":
    return models.CharField(
        label, max_length=20, blank=True, validators=[validators.validate_limit]
    )


class Policy(models.Model):
    """The committee's rules. Lengths are metres, and speeds metres a second."""

    class Measure(models.TextChoices):
        WALKING = "walking", _("Along the corridors, door to door")
        STRAIGHT = "straight", _("In a straight line, door to door on one floor")

    class Access(models.TextChoices):
        FAIR = "fair", _("Fairly: everyone gets a turn first, then more by priority")
        EQUAL = "equal", _("Equally: the same number of periods for everyone")
        MOST = "most", _("Fullest: as many periods as possible, by priority")

    building = models.ForeignKey(
        Building, models.CASCADE, related_name="policies", verbose_name=_("building")
    )
    name = models.CharField(_("name"), max_length=200)

    separation = models.FloatField(
        _("keep occupied offices further apart than"), validators=LENGTH_RANGE
    )
    measure = models.CharField(
        _("measure that distance"), max_length=8, choices=Measure.choices, default=Measure.WALKING
    )
    no_shared_walls = models.BooleanField(
        _("never use two offices that share a wall at the same time"), default=False
    )
    desk_separation = models.FloatField(
        _("keep occupied desks in one room further apart than"),
        default=0,
        blank=True,
        validators=LENGTH_RANGE,
    )
    cautious_doors = models.BooleanField(
        _("keep the distance wherever a guessed door may really be"), default=False
    )

    floor_limit = _limit(_("most people on a floor"))
    building_limit = _limit(_("most people in the building"))
    zone_limit = _limit(_("most people in a ventilation zone"))
    stairwell_limit = _limit(_("most people using a stairwell in a period"))
    corridor_limit = _limit(_("most people using a stretch of corridor in a period"))

    access = models.CharField(
        _("share the building"), max_length=5, choices=Access.choices, default=Access.FAIR
    )
    together = models.PositiveSmallIntegerField(
        _("periods a week that each team is in together"), default=0, validators=[A_WEEK_AT_MOST]
    )
    keep_published = models.BooleanField(
        _("keep as much of the published rota as possible"), default=False
    )
    fewest_journeys = models.BooleanField(
        _("give whole days, so that people travel in less often"), default=False
    )
    carry_over = models.BooleanField(_("favour those who got less in the last rota"), default=False)
    # By name, the days or weeks of each, such as {"A": "Mon-Tue", "B": "Wed-Fri"}.
    patterns = models.JSONField(_("fixed cohorts"), default=dict, blank=True)

    days = models.JSONField(_("days"), default=usual_days, validators=[validators.validate_days])
    periods = models.JSONField(
        _("periods of each day"), default=usual_periods, validators=[validators.validate_periods]
    )
    cycle = models.PositiveSmallIntegerField(
        _("weeks before the rota repeats"),
        default=1,
        validators=[MinValueValidator(1), MaxValueValidator(LONGEST_CYCLE)],
    )

    visits = models.JSONField(
        _("people walk to"),
        default=usual_visits,
        blank=True,
        validators=[validators.validate_visits],
    )
    detour = models.FloatField(_("longest detour"), default=0, validators=LENGTH_RANGE)

    stairs_at_once = models.PositiveSmallIntegerField(
        _("most people in a stairwell at one moment"),
        null=True,
        blank=True,
        validators=[MinValueValidator(1)],
    )
    arrival_window = models.PositiveSmallIntegerField(
        _("minutes for arriving, and for leaving"),
        default=30,
        validators=[MinValueValidator(1), MaxValueValidator(240)],
    )
    walking_speed = models.FloatField(_("walking speed"), default=1.3, validators=SPEED_RANGE)
    stair_speed = models.FloatField(_("speed on stairs"), default=0.6, validators=SPEED_RANGE)
    lift_speed = models.FloatField(_("speed by lift"), default=0.5, validators=SPEED_RANGE)

    history = HistoricalRecords()
    objects = ScopedQuerySet.as_manager()
    committee_lookup = "building__committee"

    class Meta:
        ordering = ["name", "pk"]
        constraints = [
            models.CheckConstraint(
                condition=Q(separation__gte=0, detour__gte=0), name="policy_lengths"
            ),
            models.CheckConstraint(
                condition=Q(cycle__gte=1, cycle__lte=LONGEST_CYCLE), name="policy_cycle"
            ),
        ]
        verbose_name = _("policy")
        verbose_name_plural = _("policies")

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        validators.validate_patterns(self.patterns, self.days, self.periods, self.cycle)

    @property
    def timetable(self) -> Timetable:
        return Timetable.parse(self.days, self.periods, self.cycle)

    @classmethod
    def rule_names(cls) -> list[str]:
        return [f.name for f in cls._meta.fields if f.name not in ("id", "building", "name")]

    def rules(self) -> dict[str, Any]:
        """Every rule, as JSON from which `Policy(**rules)` makes the same policy."""
        return {name: getattr(self, name) for name in self.rule_names()}
