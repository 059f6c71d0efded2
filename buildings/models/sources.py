"""What a floor plan was made from. Files are stored here, so workers need no shared disk."""

from django.conf import settings
from django.db import models
from django.db.models import Q

from buildings.models.building import Building
from buildings.models.floor_plan import Floor
from buildings.models.scoping import ScopedQuerySet


class Upload(models.Model):
    building = models.ForeignKey(Building, models.CASCADE, related_name="uploads")
    #: `ImportOptions` as JSON.
    options = models.JSONField(default=dict)
    keep_corrections = models.BooleanField(default=True)
    #: What the last reading found, or why it failed.
    preview = models.JSONField(default=dict)
    #: The building's revision at that reading.
    revision = models.UUIDField(null=True)
    created_at = models.DateTimeField(auto_now_add=True)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )
    confirmed_at = models.DateTimeField(null=True)

    objects = ScopedQuerySet.as_manager()
    committee_lookup = "building__committee"

    class Meta:
        ordering = ["-pk"]

    def __str__(self) -> str:
        return f"upload {self.pk}"


class UploadedFile(models.Model):
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="files")
    name = models.CharField(max_length=255)
    content = models.BinaryField()

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return self.name


class Correction(models.Model):
    """The edits of one save. They are applied again, in order, to every later import."""

    building = models.ForeignKey(Building, models.CASCADE, related_name="corrections")
    edits = models.JSONField()
    #: By floor, the `Underlay.frame` of the time, so that the edits can follow their drawing.
    frames = models.JSONField(default=dict)
    created_at = models.DateTimeField(auto_now_add=True)
    created_by = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.SET_NULL, null=True, related_name="+"
    )

    class Meta:
        ordering = ["pk"]

    def __str__(self) -> str:
        return f"correction {self.pk}"


class Underlay(models.Model):
    """The part of a drawing that a floor was read from, to show under it and to read again."""

    floor = models.OneToOneField(Floor, models.CASCADE, related_name="underlay")
    upload = models.ForeignKey(Upload, models.CASCADE, related_name="+")
    #: The `ImportOptions` that it was read with, corrections included.
    options = models.JSONField()
    #: Where the floor lies on its sheet: a `revisions.underlays.Frame`.
    frame = models.JSONField()
    #: Gzipped JSON of its lines, fills and text, in the floor's metres.
    content = models.BinaryField()

    def __str__(self) -> str:
        return f"drawing of floor {self.floor}"


class Backdrop(models.Model):
    """A picture of a floor to trace. `x` and `y` place its lower left corner."""

    floor = models.OneToOneField(Floor, models.CASCADE, related_name="backdrop")
    png = models.BinaryField()
    width = models.PositiveIntegerField()
    height = models.PositiveIntegerField()
    #: Unknown until someone has measured two points.
    metres_per_pixel = models.FloatField(null=True)
    x = models.FloatField(default=0)
    y = models.FloatField(default=0)

    class Meta:
        constraints = [
            models.CheckConstraint(condition=Q(metres_per_pixel__gt=0), name="backdrop_scale")
        ]

    def __str__(self) -> str:
        return f"picture of floor {self.floor}"
