from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext_lazy as _
from simple_history.models import HistoricalRecords

from buildings.models import Building, Desk, Floor, ScopedQuerySet, Space
from scheduling.models.span import Span


class Closure(Span):
    """A time when parts of a building are shut. One that names no part shuts all of it."""

    building = models.ForeignKey(
        Building, models.CASCADE, related_name="closures", verbose_name=_("building")
    )
    office = models.ForeignKey(
        Space,
        models.CASCADE,
        null=True,
        blank=True,
        related_name="closures",
        verbose_name=_("office"),
    )
    floor = models.ForeignKey(
        Floor,
        models.CASCADE,
        null=True,
        blank=True,
        related_name="closures",
        verbose_name=_("floor"),
    )
    zone = models.CharField(_("ventilation zone"), max_length=200, blank=True)
    # Ids, not relations: losing its last room to a refit must not make it shut the building.
    spaces = models.JSONField(_("rooms, stairs and lifts"), default=list, blank=True)
    desks = models.JSONField(_("desks"), default=list, blank=True)
    reason = models.CharField(_("reason"), max_length=200, blank=True)

    history = HistoricalRecords()
    objects = ScopedQuerySet.as_manager()
    committee_lookup = "building__committee"

    class Meta(Span.Meta):
        ordering = ["-starts_on", "pk"]
        verbose_name = _("closure")

    def __str__(self) -> str:
        return f"{self.reason or _('Closed')}: {self.when}"

    @property
    def whole_building(self) -> bool:
        return not (self.office_id or self.floor_id or self.zone or self.spaces or self.desks)

    def clean(self) -> None:
        if not self.building_id:
            return
        spaces = Space.objects.filter(floor__building=self.building_id)
        desks = Desk.objects.filter(floor__building=self.building_id)
        errors = {}
        if self.office and self.office.floor.building_id != self.building_id:
            errors["office"] = _("That office is in another building.")
        if self.floor and self.floor.building_id != self.building_id:
            errors["floor"] = _("That floor is in another building.")
        if self.zone and not spaces.filter(zone=self.zone).exists():
            errors["zone"] = _("No room of this building is in that zone.")
        if not set(self.spaces) <= set(spaces.values_list("pk", flat=True)):
            errors["spaces"] = _("Choose among this building's spaces.")
        if not set(self.desks) <= set(desks.values_list("pk", flat=True)):
            errors["desks"] = _("Choose among this building's desks.")
        if errors:
            raise ValidationError(errors)


class HolidayChoice(models.Model):
    """The committee's word on a holiday, in every year, where it differs from the region's."""

    building = models.ForeignKey(Building, models.CASCADE, related_name="holiday_choices")
    name = models.CharField(max_length=300)
    closed = models.BooleanField()

    objects = ScopedQuerySet.as_manager()
    committee_lookup = "building__committee"

    class Meta:
        ordering = ["pk"]
        constraints = [models.UniqueConstraint(fields=["building", "name"], name="holiday_once")]

    def __str__(self) -> str:
        return self.name
