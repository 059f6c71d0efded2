"""Publishing a draft after a look at whose slots change, and restoring a version."""

import datetime as dt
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
from api.framework.previews import MOST_CHANGES_SHOWN, EffectsSerializer, TallySerializer
from api.resources.jobs import ACCEPTED, accepted
from api.resources.rotas import OfRota, RotaSerializer
from scheduling.models import Rota
from scheduling.publishing import release
from scheduling.publishing.dates import validate_first_day
from scheduling.slots.changes import Tally
from scheduling.tasks.publishing import start_publishing


class PublishingSerializer(SpanSerializer):
    after_version = serializers.IntegerField(
        min_value=0,
        required=False,
        help_text="From the preview. If another rota was published since, this one is refused.",
    )


class PreviewSerializer(EffectsSerializer):
    after_version = serializers.IntegerField(help_text="The latest version, or 0.")


class PublicationSerializer(serializers.Serializer):
    rota = RotaSerializer()
    slots = TallySerializer()


class Publishing(OfRota):
    @extend_schema(parameters=[SpanSerializer], responses=PreviewSerializer)
    @action(detail=True)
    def preview(self, request: Request, pk: int) -> Response:
        """Whose slots publishing this draft would change."""
        draft, span = self.get_object(), self.query(SpanSerializer)
        latest = release.latest_version(draft.building)
        changes = release.Publication(draft, *_days(draft, span), release.Past.KEEP).effects.changes
        preview: dict[str, Any] = {"after_version": latest, "slots": Tally.of(changes)}
        preview["changes"] = changes[:MOST_CHANGES_SHOWN]
        return Response(self.shown(preview, PreviewSerializer))

    @extend_schema(request=PublishingSerializer, responses=PublicationSerializer)
    @action(detail=True, methods=["post"])
    def publish(self, request: Request, pk: int) -> Response:
        """Put a draft in force between two dates, skipping holidays, closures and leave."""
        draft, days, after_version = self._asked()
        changes = release.publish(
            draft, *days, user=self.user, after_version=after_version, past=release.Past.KEEP
        )
        publication = {"rota": self.get_object(), "slots": Tally.of(changes)}
        return Response(self.shown(publication, PublicationSerializer))

    @extend_schema(request=PublishingSerializer, responses=ACCEPTED)
    @action(detail=True, methods=["post"], url_path="start-publishing")
    def start_publishing(self, request: Request, pk: int) -> Response:
        """Publish as a job with progress, for a large building or a long time."""
        draft, days, after_version = self._asked()
        job = start_publishing(draft, *days, user=self.user, after_version=after_version)
        return accepted(job, draft.building, request)

    @extend_schema(request=None, responses={201: RotaSerializer})
    @action(detail=True, methods=["post"])
    def restore(self, request: Request, pk: int) -> Response:
        """Make a new draft from a published version. Publish that to bring the version back."""
        with self.changing() as rota:
            if rota.is_draft:
                raise Refused(_("Only a published version can be restored."))
            draft = release.restore(rota)
        return Response(self.shown(self.get_queryset().get(pk=draft.pk)), status.HTTP_201_CREATED)

    def _asked(self) -> tuple[Rota, tuple[dt.date, dt.date], int | None]:
        """The lock is let go again, because most of publishing needs none."""
        with self.changing() as draft:
            asked = self.body(PublishingSerializer)
            return draft, _days(draft, asked), asked.get("after_version")


def _days(draft: Rota, span: dict[str, Any]) -> tuple[dt.date, dt.date]:
    try:
        validate_first_day(span["starts_on"], draft.building.today())
    except ValidationError as error:
        raise ValidationError({"starts_on": error}) from None
    return span["starts_on"], span["ends_on"]
