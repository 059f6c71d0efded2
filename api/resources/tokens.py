from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers
from rest_framework.request import Request
from rest_framework.response import Response

from api.framework.endpoints import Readable
from api.models import Token
from api.tokens.feeds import renew_feeds


class TokenSerializer(serializers.ModelSerializer):
    class Meta:
        model = Token
        fields = ["id", "name", "can_write", "ending", "created_at", "last_used_on"]
        read_only_fields = fields


class RevokingQuery(serializers.Serializer):
    renew_feeds = serializers.BooleanField(
        default=False, help_text="Give your feeds new addresses."
    )


class Tokens(mixins.DestroyModelMixin, Readable):
    """Your own tokens. None is made here, or a leaked one could outlive its revocation."""

    queryset = Token.objects.all()
    serializer_class = TokenSerializer
    open_to_staff = {"list", "retrieve", "destroy"}

    def visible(self, rows: Any) -> QuerySet:
        return rows.filter(user=self.user)

    @extend_schema(parameters=[RevokingQuery])
    def destroy(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        """Revoke it. It could read your feeds' addresses, which work on unless you renew them."""
        renewing = self.query(RevokingQuery)["renew_feeds"]
        response = super().destroy(request, *args, **kwargs)
        if renewing:
            renew_feeds(self.user)
        return response
