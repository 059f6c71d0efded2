from typing import Any

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework import reach
from api.framework.endpoints import Deletable
from api.framework.fields import BuildingReference, Strict, named
from api.framework.filters import ByBuilding
from scheduling.models import Feed
from scheduling.privacy.visibility import people_of, visible_buildings


class SubscriptionSerializer(Strict):
    building = BuildingReference(reach=lambda _rows, user: visible_buildings(user))
    floor = serializers.CharField(required=False, help_text="By name.")
    team = serializers.CharField(required=False, help_text="By name.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        building = attrs["building"]
        subject = {thing: named(building, thing, attrs) for thing in ("floor", "team")}
        if all(subject.values()):
            raise serializers.ValidationError(_("Give a floor or a team, not both."))
        works_here = people_of(self.context["request"].user).filter(building=building).exists()
        if not (works_here or any(subject.values())):
            raise serializers.ValidationError(_("You have no slots here. Give a floor or a team."))
        return attrs | subject


class FeedSerializer(serializers.ModelSerializer):
    building = serializers.CharField(source="building.slug")
    floor = serializers.CharField(source="floor.name", allow_null=True)
    team = serializers.CharField(source="team.name", allow_null=True)
    url = serializers.SerializerMethodField(help_text="A secret: it needs no token.")

    class Meta:
        model = Feed
        fields = ["id", "building", "floor", "team", "url"]

    def get_url(self, feed: Feed) -> str:
        return self.context["request"].build_absolute_uri(feed.path)


class Feeds(Deletable):
    """Your iCalendar subscriptions: to a floor, to a team, or else to your own slots."""

    queryset = Feed.objects.select_related("building", "floor", "team")
    serializer_class = FeedSerializer
    filterset_class = ByBuilding
    open_to_staff = {"list", "retrieve", "create", "destroy", "renew"}

    def visible(self, rows: Any) -> QuerySet:
        return reach.in_own_buildings(rows.filter(user=self.user), self.user)

    @extend_schema(request=SubscriptionSerializer)
    def create(self, request: Request) -> Response:
        """Asking again for the same calendar gives the same feed."""
        feed, _new = Feed.objects.get_or_create(user=self.user, **self.body(SubscriptionSerializer))
        return Response(self.shown(feed), status.HTTP_201_CREATED)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def renew(self, request: Request, pk: int) -> Response:
        """Give the feed a new address. The old one stops working at once."""
        with self.changing() as feed:
            feed.renew()
        return Response(self.shown(feed))
