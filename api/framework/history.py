"""Who changed a row, when and how."""

from itertools import zip_longest
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework.endpoints import Endpoint

MOST_ENTRIES = 200


class FieldChangeSerializer(serializers.Serializer):
    field = serializers.CharField()
    before = serializers.JSONField(source="old", allow_null=True)
    after = serializers.JSONField(source="new", allow_null=True)


class EntrySerializer(serializers.Serializer):
    at = serializers.DateTimeField(source="record.history_date")
    by = serializers.CharField(source="record.history_user", allow_null=True)
    reason = serializers.CharField(source="record.history_change_reason", allow_null=True)
    changes = FieldChangeSerializer(many=True, help_text="Empty when the row was made.")


class HistorySerializer(serializers.Serializer):
    entries = EntrySerializer(many=True, help_text=f"The newest {MOST_ENTRIES}, newest first.")


class OnRecord(Endpoint):
    @extend_schema(responses=HistorySerializer)
    @action(detail=True)
    def history(self, request: Request, **kwargs: Any) -> Response:
        """Who changed it, when and how."""
        records = list(self.get_object().history.select_related("history_user")[: MOST_ENTRIES + 1])
        entries = [
            {"record": record, "changes": record.diff_against(older).changes if older else []}
            for record, older in zip_longest(records[:MOST_ENTRIES], records[1:])
        ]
        return Response(self.shown({"entries": entries}, HistorySerializer))
