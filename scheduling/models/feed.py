import secrets
import uuid

from django.conf import settings
from django.db import models
from django.db.models import F, Q
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from buildings.models import Building, Floor
from scheduling.models.person import Team


def new_secret() -> str:
    return secrets.token_urlsafe(24)


class FeedQuerySet(models.QuerySet["Feed"]):
    def mark_edited(self) -> None:
        """Make calendars take teams' and floors' events anew: a name in them may have changed."""
        groups = self.exclude(team=None, floor=None)
        groups.update(edition=F("edition") + 1, edited_at=timezone.now())


class Feed(models.Model):
    """One user's calendar subscription: to a team, to a floor, or else to their own slots.

    Each subscriber has their own secret, so renewing it, or leaving, disturbs nobody else.
    """

    user = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, related_name="feeds")
    building = models.ForeignKey(Building, models.CASCADE, related_name="feeds")
    team = models.ForeignKey(Team, models.CASCADE, null=True, blank=True, related_name="feeds")
    floor = models.ForeignKey(Floor, models.CASCADE, null=True, blank=True, related_name="feeds")
    secret = models.CharField(max_length=32, default=new_secret, unique=True, editable=False)
    # Names a team's or a floor's events, which keep their UIDs when the secret is renewed.
    uid = models.UUIDField(default=uuid.uuid4, editable=False)
    # How often and when the names in a team's or a floor's events changed while no slot did.
    edition = models.PositiveIntegerField(default=0, editable=False)
    edited_at = models.DateTimeField(null=True, editable=False)

    objects = FeedQuerySet.as_manager()

    class Meta:
        ordering = ["pk"]
        constraints = [
            models.CheckConstraint(condition=Q(team=None) | Q(floor=None), name="feed_one_subject"),
            models.UniqueConstraint(fields=["user", "team"], name="feed_team"),
            models.UniqueConstraint(fields=["user", "floor"], name="feed_floor"),
            models.UniqueConstraint(
                fields=["user", "building"], condition=Q(team=None, floor=None), name="feed_own"
            ),
        ]

    def __str__(self) -> str:
        if self.floor:
            return _("Floor %(floor)s") % {"floor": self.floor.name}
        return self.team.name if self.team else _("My slots")

    @property
    def is_personal(self) -> bool:
        return self.team_id is None and self.floor_id is None

    @property
    def path(self) -> str:
        return reverse("feed", args=[self.secret])

    def renew(self) -> None:
        """The old address stops working at once."""
        self.secret = new_secret()
        self.save(update_fields=["secret"])
