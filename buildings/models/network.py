"""The stored walking network, derived from the floor plan and replaced with it."""

from django.db import models
from django.db.models import Q

from buildings.models.floor_plan import Line, OnFloor


class Segment(Line):
    number = models.PositiveIntegerField()
    start = models.PositiveIntegerField()
    end = models.PositiveIntegerField()
    length = models.FloatField()
    space = models.TextField(blank=True)
    through_room = models.BooleanField(default=False)
    assumed = models.BooleanField(default=False)

    class Meta(Line.Meta):
        constraints = [models.CheckConstraint(condition=Q(length__gte=0), name="segment_length")]

    def __str__(self) -> str:
        return f"segment {self.number}"


class Entrance(OnFloor):
    node = models.PositiveIntegerField()
    name = models.TextField(blank=True)
    at_once = models.PositiveIntegerField(null=True, blank=True)
    assumed = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.name or f"entrance {self.node}"
