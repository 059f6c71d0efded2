"""The stored floor plan. Field names match the dataclasses of `buildings.floorplan`."""

from django.contrib.gis.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from buildings.floorplan import Way, desk_key, space_key
from buildings.models.building import Building
from buildings.models.scoping import ScopedQuerySet

# Only a label for local metres, never transformed: SpatiaLite cannot save SRID 0.
LOCAL_SRID = 3857
WAYS = [(way.value, way.value) for way in Way]


class Floor(models.Model):
    building = models.ForeignKey(Building, models.CASCADE, related_name="floors")
    name = models.CharField(_("name"), max_length=100)
    level = models.FloatField()
    elevation = models.FloatField(null=True, blank=True)
    outline = models.GeometryField(srid=LOCAL_SRID, null=True, blank=True)

    objects = ScopedQuerySet.as_manager()
    committee_lookup = "building__committee"

    class Meta:
        ordering = ["level", "name"]
        constraints = [models.UniqueConstraint(fields=["building", "name"], name="floor_name")]
        verbose_name = _("floor")

    def __str__(self) -> str:
        return self.name


class OnFloor(models.Model):
    floor = models.ForeignKey(Floor, models.CASCADE, related_name="%(class)ss")

    objects = ScopedQuerySet.as_manager()
    committee_lookup = "floor__building__committee"

    class Meta:
        abstract = True
        ordering = ["pk"]


class Space(OnFloor):
    shape = models.PolygonField(srid=LOCAL_SRID)
    kind = models.CharField(_("kind"), max_length=100)
    room = models.CharField(_("room number"), max_length=200)
    name = models.TextField(_("name"), blank=True)
    category = models.TextField(blank=True)
    capacity = models.PositiveIntegerField(_("capacity"), null=True, blank=True)
    limit = models.PositiveIntegerField(_("most people at once"), null=True, blank=True)
    pools = models.JSONField(_("pools"), default=list, blank=True)
    zone = models.CharField(_("ventilation zone"), max_length=200, blank=True)
    team = models.CharField(_("only for team"), max_length=200, blank=True)
    at_once = models.PositiveIntegerField(null=True, blank=True)
    one_way = models.CharField(max_length=4, blank=True)
    closed = models.BooleanField(default=False)
    derived = models.BooleanField(default=False)
    guessed = models.BooleanField(default=False)

    # Rows outlive imports, so their ids cannot keep the plan's order, on which deriving depends.
    position = models.PositiveIntegerField(default=0, editable=False)
    nodes = models.JSONField(default=list, editable=False)
    shares_wall_with = models.JSONField(default=list, editable=False)
    why_unreachable = models.TextField(blank=True, editable=False)

    class Meta:
        ordering = ["position"]
        constraints = [
            models.UniqueConstraint(fields=["floor", "room"], name="space_room"),
            models.CheckConstraint(
                condition=Q(one_way__in=["", "up", "down"]), name="space_one_way"
            ),
        ]
        verbose_name = _("space")

    def __str__(self) -> str:
        return _("%(room)s (floor %(floor)s)") % {"room": self.room, "floor": self.floor.name}

    @property
    def key(self) -> str:
        return space_key(self.floor.name, self.room)


class Desk(OnFloor):
    """Like a space's, its row outlives imports, and so keeps its people."""

    point = models.PointField(srid=LOCAL_SRID)
    name = models.CharField(_("name"), max_length=200)
    room = models.CharField(_("room number"), max_length=200, blank=True)
    pools = models.JSONField(_("pools"), default=list, blank=True)
    closed = models.BooleanField(default=False)

    space = models.ForeignKey(Space, models.SET_NULL, null=True, related_name="desks")
    position = models.PositiveIntegerField(default=0, editable=False)
    nodes = models.JSONField(default=list, editable=False)
    why_unreachable = models.TextField(blank=True, editable=False)

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["floor", "name"], name="desk_name")]
        verbose_name = _("desk")

    def __str__(self) -> str:
        return _("%(room)s (floor %(floor)s)") % {"room": self.name, "floor": self.floor.name}

    @property
    def key(self) -> str:
        return desk_key(self.floor.name, self.name)


class Wall(OnFloor):
    line = models.LineStringField(srid=LOCAL_SRID)

    def __str__(self) -> str:
        return f"wall {self.pk}"


class Door(OnFloor):
    point = models.PointField(srid=LOCAL_SRID)
    entrance = models.BooleanField(default=False)
    room = models.CharField(max_length=200, blank=True)
    name = models.TextField(blank=True)
    at_once = models.PositiveIntegerField(null=True, blank=True)
    derived = models.BooleanField(default=False)
    removed = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.name or f"door {self.pk}"


class Line(OnFloor):
    """What a drawn path and a segment of the network have in common."""

    line = models.LineStringField(srid=LOCAL_SRID)
    to_floor = models.ForeignKey(Floor, models.CASCADE, null=True, blank=True, related_name="+")
    way = models.CharField(max_length=6, choices=WAYS, default=Way.WALK.value)
    one_way = models.BooleanField(default=False)
    closed = models.BooleanField(default=False)
    capacity = models.PositiveIntegerField(null=True, blank=True)
    derived = models.BooleanField(default=False)

    class Meta(OnFloor.Meta):
        abstract = True


class Path(Line):
    length = models.FloatField(null=True, blank=True)

    def __str__(self) -> str:
        return f"path {self.pk}"


class Label(OnFloor):
    point = models.PointField(srid=LOCAL_SRID)
    text = models.TextField()

    def __str__(self) -> str:
        return self.text
