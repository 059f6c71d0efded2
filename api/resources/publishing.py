"""Publishing a draft after a look at whose slots change, and restoring a version."""

import datetime as dt
from collections.abc import Sequence
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework.errors import Refused
from api.framework.fields import SpanSerializer
from api.resources.rotas import OfRota, RotaSerializer
from api.resources.slots import StaySerializer
from scheduling.models import Rota
from scheduling.publishing import release
from scheduling.publishing.dates import validate_first_day
from scheduling.slots.changes import Change

MOST_CHANGES_SHOWN = 5000


class PublishingSerializer(SpanSerializer):
    after_version = serializers.IntegerField(
        min_value=0,
        required=False,
        help_text="From the preview. If another rota was published since, this one is refused.",
    )


class ChangeSerializer(serializers.Serializer):
    person = serializers.IntegerField(source="place.person", allow_null=True)
    date = serializers.DateField(source="place.date")
    part = serializers.IntegerField(source="place.part")
    before = StaySerializer(allow_null=True)
    after = StaySerializer(allow_null=True)


class TallySerializer(serializers.Serializer):
    added = serializers.IntegerField()
    changed = serializers.IntegerField()
    cancelled = serializers.IntegerField()


class PreviewSerializer(serializers.Serializer):
    after_version = serializers.IntegerField(help_text="The latest version, or 0.")
    slots = TallySerializer()
    changes = ChangeSerializer(many=True, help_text=f"The first {MOST_CHANGES_SHOWN:,}.")


class PublicationSerializer(serializers.Serializer):
    rota = RotaSerializer()
    slots = TallySerializer()


def _tally(changes: Sequence[Change]) -> dict[str, int]:
    added = sum(change.before is None for change in changes)
    cancelled = sum(change.after is None for change in changes)
    return {"added": added, "changed": len(changes) - added - cancelled, "cancelled": cancelled}


class Publishing(OfRota):
    @extend_schema(parameters=[SpanSerializer], responses=PreviewSerializer)
    @action(detail=True)
    def preview(self, request: Request, pk: int) -> Response:
        """Whose slots publishing this draft would change."""
        draft, span = self.get_object(), self.query(SpanSerializer)
        latest = release.latest_version(draft.building)
        changes = release.preview(draft, *_days(draft, span))
        preview: dict[str, Any] = {"after_version": latest, "slots": _tally(changes)}
        preview["changes"] = changes[:MOST_CHANGES_SHOWN]
        return Response(self.shown(preview, PreviewSerializer))

    @extend_schema(request=PublishingSerializer, responses=PublicationSerializer)
    @action(detail=True, methods=["post"])
    def publish(self, request: Request, pk: int) -> Response:
        """Put a draft in force between two dates, skipping holidays, closures and leave."""
        with self.changing() as draft:
            asked = self.body(PublishingSerializer)
            changes = release.publish(
                draft,
                *_days(draft, asked),
                user=self.user,
                after_version=asked.get("after_version"),
            )
        publication = {"rota": self.get_object(), "slots": _tally(changes)}
        return Response(self.shown(publication, PublicationSerializer))

    @extend_schema(request=None, responses={201: RotaSerializer})
    @action(detail=True, methods=["post"])
    def restore(self, request: Request, pk: int) -> Response:
        """Make a new draft from a published version. Publish that to bring the version back."""
        with self.changing() as rota:
            if rota.is_draft:
                raise Refused(_("Only a published version can be restored."))
            draft = release.restore(rota)
        return Response(self.shown(self.get_queryset().get(pk=draft.pk)), status.HTTP_201_CREATED)


def _days(draft: Rota, span: dict[str, Any]) -> tuple[dt.date, dt.date]:
    try:
        validate_first_day(span["starts_on"], draft.building.today())
    except ValidationError as error:
        raise ValidationError({"starts_on": error}) from None
    return span["starts_on"], span["ends_on"]
