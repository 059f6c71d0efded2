from typing import Any

from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _
from django_filters import rest_framework as filters
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework import reach
from api.framework.endpoints import Editable, etag_of
from api.framework.fields import BuildingReference, Instant, RowSerializer, Strict, words
from api.framework.filters import ByBuilding, IdFilter
from api.framework.history import OnRecord
from api.resources.slots import SlotSerializer
from buildings import store
from buildings.pools import MOST_POOLS, find_pool
from buildings.wording import listing
from scheduling.attendance.occupancy import slot_at, slots_after
from scheduling.models import Person, Team
from scheduling.privacy.export import export_person
from scheduling.staff.editing import save_person
from scheduling.staff.erasure import erase_people


class PersonSerializer(RowSerializer):
    building = BuildingReference()
    floor = serializers.CharField(source="office.floor.name", read_only=True, allow_null=True)
    room = serializers.CharField(source="office.room", read_only=True, allow_null=True)
    desk_name = serializers.CharField(source="desk.name", read_only=True, allow_null=True)
    pools = words(
        required=False,
        max_length=MOST_POOLS,
        help_text='Where they sit if they have no office: pools, floors by name, or "any".',
    )

    class Meta:
        model = Person
        fields = [
            *("id", "building", "name", "email", "office", "floor", "room", "team", "priority"),
            *("minimum", "wanted", "unavailable", "step_free", "hide_name"),
            *("desk", "desk_name", "pools", "prefers", "avoids", "pattern"),
            *("employee_id", "starts_on", "ends_on", "active"),
        ]
        read_only_fields = ["hide_name"]
        extra_kwargs = {
            "name": {"required": True, "allow_blank": False},
            "office": {"help_text": "The id of a space."},
            "desk": {
                "help_text": "The id of their own desk. With none, any of the office's will do."
            },
        }

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        if attrs.get("desk"):
            attrs["office"] = attrs.get("office") or attrs["desk"].space
        elif "office" in attrs and attrs["office"] != getattr(self.instance, "office", None):
            attrs["desk"] = None
        if attrs.get("pools"):
            plan = store.load(attrs.get("building") or self.instance.building)[0]  # type: ignore[union-attr]
            found = {text: find_pool(plan, text) for text in attrs["pools"]}
            if unknown := [text for text, pool in found.items() if pool is None]:
                message = _("The floor plan has no pool called %s.") % listing(unknown, quote=True)
                raise serializers.ValidationError({"pools": message})
            attrs["pools"] = list(dict.fromkeys(found.values()))
        return super().validate(attrs)


class ChangedPersonSerializer(PersonSerializer):
    warnings = words(read_only=True, help_text="What the committee must now see to.")

    class Meta(PersonSerializer.Meta):
        fields = [*PersonSerializer.Meta.fields, "warnings"]


class PersonFilter(ByBuilding):
    floor = filters.CharFilter("office__floor__name")
    room = filters.CharFilter("office__room")
    team = IdFilter()
    email = filters.CharFilter(lookup_expr="iexact")
    search = filters.CharFilter(method="by_words", help_text="Part of a name or an email address.")

    def by_words(self, rows: QuerySet, name: str, text: str) -> QuerySet:
        return rows.filter(Q(name__icontains=text) | Q(email__icontains=text))


class MomentQuery(Strict):
    at = Instant(default=timezone.now, help_text="By default now. With no offset it is UTC.")


class AdmissionSerializer(serializers.Serializer):
    may_be_in = serializers.BooleanField()
    slot = SlotSerializer(allow_null=True)
    next = SlotSerializer(allow_null=True, help_text="The next to start.")


class People(OnRecord, Editable):
    """Yourself, and the staff of the buildings that you manage, with their priorities."""

    queryset = (
        Person.objects.filter(unnamed=False)
        .select_related("office__floor", "desk")
        .defer("office__shape", "office__floor__outline")
        .prefetch_related("building")
    )
    serializer_class = PersonSerializer
    filterset_class = PersonFilter
    open_to_staff = {"list", "retrieve", "data", "may_be_in"}

    def visible(self, rows: Any) -> QuerySet:
        return reach.own_or_managed(rows, self.user, "pk")

    @extend_schema(responses=ChangedPersonSerializer)
    def partial_update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        person = super().partial_update(request, *args, **kwargs).data
        return Response({**person, "warnings": self.warnings}, headers={"ETag": etag_of(person)})

    def save_row(self, row: Person) -> None:
        self.warnings = save_person(row)

    def delete_row(self, row: Person) -> None:
        erase_people([row])

    @extend_schema(responses=OpenApiTypes.OBJECT)
    @action(detail=True)
    def data(self, request: Request, pk: int) -> Response:
        """Everything that is held about this person. Deleting them erases it."""
        return Response(export_person(self.get_object()))

    @extend_schema(parameters=[MomentQuery], responses=AdmissionSerializer)
    @action(detail=True, url_path="may-be-in")
    def may_be_in(self, request: Request, pk: int) -> Response:
        """Whether this person has a slot at this moment, as a door would ask."""
        person, moment = self.get_object(), self.query(MomentQuery)["at"]
        slot = slot_at(person, moment)
        admission = {
            "may_be_in": slot is not None,
            "slot": slot,
            "next": slots_after(person, moment).filter(start__gt=moment).first(),
        }
        return Response(self.shown(admission, AdmissionSerializer))


class TeamSerializer(RowSerializer):
    building = BuildingReference()

    class Meta:
        model = Team
        fields = ["id", "building", "name", "together", "meets_on", "at_least", "pattern"]


class Teams(OnRecord, Editable):
    """Teams, and when and how many of each must be in together."""

    queryset = Team.objects.select_related("building")
    serializer_class = TeamSerializer
    filterset_class = ByBuilding
