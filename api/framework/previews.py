"""The header `Preview: true`, which answers any write with what it would do to the slots."""

from collections.abc import Callable
from typing import Any

from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from scheduling.privacy.visibility import Viewer
from scheduling.publishing.rehearsal import rehearsal
from scheduling.slots.changes import Tally

MOST_CHANGES_SHOWN = 5000


class StaySerializer(serializers.Serializer):
    start = serializers.DateTimeField()
    end = serializers.DateTimeField()
    arrive = serializers.DateTimeField(allow_null=True)
    leave = serializers.DateTimeField(allow_null=True)
    floor = serializers.CharField()
    room = serializers.CharField()
    route_words = serializers.CharField()
    desk_name = serializers.CharField(source="desk")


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


class EffectsSerializer(serializers.Serializer):
    slots = TallySerializer()
    changes = ChangeSerializer(many=True, help_text=f"The first {MOST_CHANGES_SHOWN:,}.")


def is_preview(request: Request) -> bool:
    """Any value but "false" will do, so that a misspelt one changes nothing."""
    return request.method != "GET" and request.headers.get("Preview", "false").lower() != "false"


def previewing(handler: Callable[..., Any]) -> Callable[..., Response]:
    """Run a handler, take back what it did, and answer with the changes that the user may see."""

    def preview(request: Request, *args: Any, **kwargs: Any) -> Response:
        # Received first, so that a slow client cannot keep the lock.
        _body = request.data
        changes = []
        with rehearsal() as trial:
            handler(request, *args, **kwargs)
            if effects := trial.effects:
                viewer = Viewer.of(request.user, effects.building)
                changes = [c for c in effects.changes if viewer.sees_details(c.place.person)]
        shown = {"slots": Tally.of(changes), "changes": changes[:MOST_CHANGES_SHOWN]}
        return Response(EffectsSerializer(shown).data)

    return preview
