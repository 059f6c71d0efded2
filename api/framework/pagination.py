"""Pages that stay put: each starts after the last row of the one before, not at a count."""

from typing import Any

from django.core import signing
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _
from rest_framework import serializers
from rest_framework.pagination import BasePagination
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.utils.urls import replace_query_param

USUAL_LIMIT, HIGHEST_LIMIT = 100, 1000


class PageQuery(serializers.Serializer):
    limit = serializers.IntegerField(min_value=1, max_value=HIGHEST_LIMIT, default=USUAL_LIMIT)
    cursor = serializers.CharField(default="")


class Pages(BasePagination):
    """In the view's `ordering`, which ends in the primary key.

    DRF's cursor holds one column and counts rows within a tie, which a period's 2,000 slots defeat.
    """

    parameters = ("limit", "cursor")

    def paginate_queryset(self, queryset: Any, request: Request, view: Any = None) -> list[Any]:
        query = PageQuery(data=request.query_params)
        query.is_valid(raise_exception=True)
        limit, cursor = query.validated_data["limit"], query.validated_data["cursor"]
        signer = signing.Signer(salt=f"api.pages.{view.ordering}")
        rows = queryset.order_by(*view.ordering)
        if cursor:
            try:
                rows = _after(rows, view.ordering, signer.unsign_object(cursor))
            except signing.BadSignature:
                message = _("Take the cursor from the `next` address of a page.")
                raise serializers.ValidationError({"cursor": message}) from None
        page = list(rows[: limit + 1])
        self.next = None
        if len(page) > limit:
            last = [str(getattr(page[limit - 1], name.lstrip("-"))) for name in view.ordering]
            here = request.build_absolute_uri()
            self.next = replace_query_param(here, "cursor", signer.sign_object(last))
        return page[:limit]

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"next": self.next, "results": data})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        return _object(next=_NEXT, results=schema)

    def get_schema_operation_parameters(self, view: Any) -> list[dict[str, Any]]:
        limit = {"type": "integer", "minimum": 1, "maximum": HIGHEST_LIMIT, "default": USUAL_LIMIT}
        return [
            {"name": "limit", "in": "query", "schema": limit, "description": "Rows on a page."},
            {
                "name": "cursor",
                "in": "query",
                "schema": {"type": "string"},
                "description": "Comes with the `next` address of the page before.",
            },
        ]


class FeaturePages(Pages):
    """Each page is a GeoJSON FeatureCollection."""

    def get_paginated_response(self, data: Any) -> Response:
        return Response({"type": "FeatureCollection", "next": self.next, "features": data})

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        kind = {"type": "string", "enum": ["FeatureCollection"]}
        return _object(type=kind, next=_NEXT, features=schema)


_NEXT = {"type": "string", "format": "uri", "nullable": True}


def _object(**properties: dict[str, Any]) -> dict[str, Any]:
    return {"type": "object", "required": list(properties), "properties": properties}


def _after(rows: QuerySet, ordering: tuple[str, ...], last: list[str]) -> QuerySet:
    later, tied = Q(), Q()
    for name, value in zip(ordering, last, strict=True):
        column = name.lstrip("-")
        later |= tied & Q((f"{column}__{'lt' if name.startswith('-') else 'gt'}", value))
        tied &= Q((column, value))
    return rows.filter(later)
