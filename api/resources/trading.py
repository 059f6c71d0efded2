"""Giving up a slot, and swapping one with a colleague."""

from typing import Any

from django.db.models import Exists, OuterRef, QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework import reach
from api.framework.endpoints import Endpoint, Readable
from api.framework.fields import Reference, Strict
from api.framework.filters import ByBuilding, FlagFilter, building_filter
from api.resources.slots import PlaceSerializer, Slots, SlotSerializer
from scheduling.models import Slot, Swap
from scheduling.privacy.visibility import people_of
from scheduling.trading import claims, swaps


class SideSerializer(serializers.Serializer):
    """A slot as a colleague may see it."""

    slot = serializers.IntegerField(source="pk")
    name = serializers.SerializerMethodField()
    yours = serializers.SerializerMethodField()
    date = serializers.DateField()
    part = serializers.IntegerField()
    start = serializers.DateTimeField()
    end = serializers.DateTimeField()

    def get_name(self, slot: Slot) -> str:
        return str(slot.person) if self.get_yours(slot) else swaps.colleague(slot.person)

    def get_yours(self, slot: Slot) -> bool:
        return slot.person.user_id == self.context["request"].user.pk


class PartnersSerializer(serializers.Serializer):
    partners = SideSerializer(many=True)


class OwnSlots(Endpoint):
    queryset = Slots.queryset
    serializer_class = SlotSerializer
    open_to_staff = {"give_up", "partners"}

    def visible(self, rows: Any) -> QuerySet:
        return reach.own(rows, self.user)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"], url_path="give-up")
    def give_up(self, request: Request, pk: int) -> Response:
        """Give up a slot of your own. It stays so when the rota is published again."""
        with self.changing() as slot:
            claims.give_up(slot)
        return Response(self.shown(slot))

    @extend_schema(parameters=[PlaceSerializer], responses=PartnersSerializer)
    @action(detail=True)
    def partners(self, request: Request, pk: int) -> Response:
        """Colleagues' slots in another period that you could swap this one for."""
        slot = self.get_object()
        period = claims.published_period(slot.person, **self.query(PlaceSerializer))
        return Response(self.shown({"partners": swaps.partners(slot, period)}, PartnersSerializer))


class OfferSerializer(Strict):
    offered = Reference(queryset=Slot.objects.all(), reach=reach.own, help_text="Your slot.")
    wanted = Reference(
        queryset=Slot.objects.all(), reach=reach.in_own_buildings, help_text="One of its partners."
    )


class SwapSerializer(serializers.ModelSerializer):
    building = serializers.CharField(source="offered.building.slug")
    offered = SideSerializer()
    wanted = SideSerializer()
    open = serializers.BooleanField(help_text="Unanswered, and neither slot has changed since.")

    class Meta:
        model = Swap
        fields = ["id", "building", "offered", "wanted", "state", "open", "created_at"]
        read_only_fields = fields


class SwapFilter(ByBuilding):
    building = building_filter("offered__building")
    open = FlagFilter()


class Swaps(Readable):
    """Offers to trade periods, newest first. Each of the two keeps their own office."""

    queryset = Swap.objects.select_related("offered__person", "wanted__person").prefetch_related(
        "offered__building", "offered__person__building", "wanted__person__building"
    )
    serializer_class = SwapSerializer
    filterset_class = SwapFilter
    ordering = ("-pk",)
    building_path = "offered.building"
    open_to_staff = {"list", "retrieve", "create", "accept", "decline", "withdraw"}

    def visible(self, rows: Any) -> QuerySet:
        made = reach.own_or_managed(rows, self.user, "offered__person", "offered__building")
        rows = made | reach.own(rows, self.user, "wanted__person")
        return rows.annotate(open=Exists(Swap.objects.open().filter(pk=OuterRef("pk"))))

    @extend_schema(request=OfferSerializer, summary="Offer one of your slots for a colleague's")
    def create(self, request: Request) -> Response:
        swap = swaps.offer(**self.body(OfferSerializer))
        return Response(self.shown(self.get_queryset().get(pk=swap.pk)), status.HTTP_201_CREATED)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def accept(self, request: Request, pk: int) -> Response:
        """Accept an offer made to you. Both people move, or neither."""
        return self._answer("accept")

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def decline(self, request: Request, pk: int) -> Response:
        """Decline an offer made to you."""
        return self._answer("decline")

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def withdraw(self, request: Request, pk: int) -> Response:
        """Withdraw an offer of your own."""
        return self._answer("withdraw")

    def _answer(self, how: str) -> Response:
        with self.changing() as swap:
            swaps.answer(swap, how, list(people_of(self.user)))
        return Response(self.shown(self.get_object()))
