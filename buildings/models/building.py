import datetime as dt
import uuid
from zoneinfo import ZoneInfo

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models
from django.db.models import F
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from buildings.models.scoping import ScopedQuerySet
from buildings.units import METRES_PER_UNIT, format_length


def validate_timezone(name: str) -> None:
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise ValidationError(
            _("“%(name)s” is not a time zone. Use a name such as Europe/Berlin."),
            params={"name": name},
        ) from None


class Building(models.Model):
    class Units(models.TextChoices):
        METRES = "m", _("Metres")
        FEET = "ft", _("Feet")

    name = models.CharField(_("name"), max_length=200)
    slug = models.SlugField(_("short name"), unique=True, help_text=_("Used in web addresses."))
    timezone = models.CharField(
        _("time zone"), max_length=64, default="UTC", validators=[validate_timezone]
    )
    units = models.CharField(
        _("show lengths in"), max_length=2, choices=Units.choices, default=Units.METRES
    )
    holiday_region = models.CharField(
        _("public holidays"),
        max_length=40,
        blank=True,
        help_text=_("Nobody is put on the rota on this region's public holidays."),
    )
    show_names = models.BooleanField(
        _("colleagues see each other's names"),
        default=True,
        help_text=_("Otherwise calendars show them only how many people are in."),
    )
    committee = models.ManyToManyField(
        settings.AUTH_USER_MODEL,
        related_name="managed_buildings",
        blank=True,
        verbose_name=_("committee"),
    )
    # Geometry is in local metres. These place its origin on the globe.
    longitude = models.FloatField(null=True, editable=False)
    latitude = models.FloatField(null=True, editable=False)
    # Replaced whenever the floor plan changes, so it keys caches and detects crossed edits.
    revision = models.UUIDField(default=uuid.uuid4, editable=False)
    # Rises with every `lock`, so work done without the lock can tell that nobody wrote meanwhile.
    lock_count = models.PositiveBigIntegerField(default=0, editable=False)
    guesses = models.JSONField(default=list, editable=False)
    warnings = models.JSONField(default=list, editable=False)
    # Those of the guesses and warnings that an edit keeps.
    lasting = models.JSONField(default=list, editable=False)
    #: Each a `floorplan.Doubt`, as JSON.
    doubts = models.JSONField(default=list, editable=False)
    checked_at = models.DateTimeField(null=True, editable=False)

    history = HistoricalRecords(
        excluded_fields=[
            *("longitude", "latitude", "revision", "lock_count", "checked_at"),
            *("guesses", "warnings", "lasting", "doubts"),
        ]
    )
    objects = ScopedQuerySet.as_manager()
    committee_lookup = "committee"

    class Meta:
        ordering = ["name", "pk"]
        verbose_name = _("building")
        verbose_name_plural = _("buildings")

    def __str__(self) -> str:
        return self.name

    @property
    def zone(self) -> ZoneInfo:
        return ZoneInfo(self.timezone)

    @property
    def job_scope(self) -> str:
        return f"building:{self.pk}"

    def today(self) -> dt.date:
        return timezone.localdate(timezone=self.zone)

    def format_length(self, metres: float) -> str:
        return format_length(metres, self.units)

    def format_total(self, metres: float) -> str:
        """A sum of many lengths, such as an overlap, in whole units."""
        return f"{metres / METRES_PER_UNIT[self.units]:,.0f} {self.units}"

    def lock(self) -> None:
        """Hold off the building's other writers until this transaction ends, and catch up.

        An update takes the lock on both databases; SpatiaLite has no SELECT FOR UPDATE.
        """
        Building.objects.filter(pk=self.pk).update(lock_count=F("lock_count") + 1)
        self.refresh_from_db()
