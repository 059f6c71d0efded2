from typing import Any

from django.core.validators import MaxValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from buildings.models import Building, ScopedQuerySet

HEAVIEST = 10


def _weight(label: Any, default: int) -> "models.PositiveSmallIntegerField[int, int]":
    return models.PositiveSmallIntegerField(
        label, default=default, validators=[MaxValueValidator(HEAVIEST)]
    )


class Weights(models.Model):
    """How much a committee cares about each measure when it compares drafts."""

    building = models.OneToOneField(Building, models.CASCADE, related_name="+")
    served = _weight(_("people who get a turn"), 8)
    slots = _weight(_("hours a week"), 5)
    fairness = _weight(_("fairness"), 5)
    overlap = _weight(_("overlap a week"), 3)
    peak = _weight(_("most people in at once"), 2)
    changes = _weight(_("slots a week that differ from the published rota"), 2)
    journeys = _weight(_("journeys a person a week"), 3)
    wishes = _weight(_("wishes met"), 3)
    colleagues = _weight(_("colleagues met in a week"), 2)

    objects = ScopedQuerySet.as_manager()
    committee_lookup = "building__committee"

    class Meta:
        verbose_name_plural = "weights"

    def __str__(self) -> str:
        return f"weights of {self.building}"

    @classmethod
    def of(cls, building: Building) -> "Weights":
        return cls.objects.filter(building=building).first() or cls(building=building)
