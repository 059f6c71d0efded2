from typing import Any

from django.db.models import QuerySet
from rest_framework import mixins, serializers

from api.framework.endpoints import Readable
from api.models import Token


class TokenSerializer(serializers.ModelSerializer):
    class Meta:
        model = Token
        fields = ["id", "name", "can_write", "ending", "created_at", "last_used_on"]
        read_only_fields = fields


class Tokens(mixins.DestroyModelMixin, Readable):
    """Your own tokens. None is made here, or a leaked one could outlive its revocation."""

    queryset = Token.objects.all()
    serializer_class = TokenSerializer
    open_to_staff = {"list", "retrieve", "destroy"}

    def visible(self, rows: Any) -> QuerySet:
        return rows.filter(user=self.user)
