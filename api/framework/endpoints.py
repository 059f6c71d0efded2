"""The base of every view: who may call it, which rows it reaches, and safe writes."""

import hashlib
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from operator import attrgetter
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.cache import get_conditional_response, patch_cache_control
from django.utils.http import parse_etags, quote_etag
from django.utils.translation import gettext as _
from rest_framework import mixins, status, viewsets
from rest_framework.exceptions import PermissionDenied
from rest_framework.renderers import JSONRenderer
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.serializers import Serializer

from api.framework.errors import Invalid, Stale
from api.framework.previews import is_preview, previewing
from buildings.models import Building
from buildings.models.scoping import may_manage


def etag_of(body: bytes | dict[str, Any]) -> str:
    content = body if isinstance(body, bytes) else JSONRenderer().render(body)
    return quote_etag(hashlib.sha256(content).hexdigest()[:32])


class Endpoint(viewsets.GenericViewSet):
    """An action is the committee's, on the rows that it manages, unless it is `open_to_staff`."""

    #: Actions that any signed-in user may call, on the rows that `visible` gives them.
    open_to_staff: Collection[str] = ()
    #: The attribute of a row that leads to its building.
    building_path = "building"
    ordering: tuple[str, ...] = ("pk",)
    lookup_value_converter = "int"

    @property
    def user(self) -> Any:
        return self.request.user

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        # Django would read it as empty, and a PATCH would succeed at changing nothing.
        if "Transfer-Encoding" in request.headers and not request.headers.get("Content-Length"):
            raise Invalid(_("Send the body with a Content-Length, not in chunks."))
        method = str(request.method).lower()
        if is_preview(request) and hasattr(self, method):
            setattr(self, method, previewing(getattr(self, method)))

    def check_permissions(self, request: Request) -> None:
        super().check_permissions(request)
        if self.action and self.action not in self.open_to_staff and not may_manage(self.user):
            raise PermissionDenied(_("Only a building's committee can do this."))

    def get_queryset(self) -> QuerySet:
        rows = super().get_queryset()
        if getattr(self, "swagger_fake_view", False):
            return rows.none()
        return self.visible(rows) if self.action in self.open_to_staff else self.managed(rows)

    def managed(self, rows: Any) -> QuerySet:
        return rows.managed_by(self.user)

    def visible(self, rows: Any) -> QuerySet:
        return self.managed(rows)

    def building_of(self, row: Any) -> Building:
        return attrgetter(self.building_path)(row)

    @contextmanager
    def changing(self) -> Iterator[Any]:
        """The row, read under its building's lock and refused if `If-Match` finds it changed."""
        building = self.building_of(self.get_object())
        # Received first, so that a slow client cannot keep the lock.
        _body = self.request.data
        with transaction.atomic():
            building.lock()
            row = self.get_object()
            if "If-Match" in self.request.headers:
                # A proxy that compresses a response marks its tag as weak.
                tags = parse_etags(self.request.headers["If-Match"].replace("W/", ""))
                if not {"*", etag_of(self.tagged(row))} & set(tags):
                    raise Stale
            yield row

    def tagged(self, row: Any) -> Any:
        """What `If-Match` is held against."""
        return self.shown(row)

    def shown(self, row: Any, serializer: type[Serializer] | None = None, **options: Any) -> Any:
        """As a GET of the row gives it, unless another serializer is named."""
        serializer = serializer or type(self).serializer_class  # type: ignore[assignment]
        return serializer(row, context=self.get_serializer_context(), **options).data  # type: ignore[misc]

    def body(self, serializer: type[Serializer]) -> dict[str, Any]:
        return self._read(serializer, self.request.data)

    def query(self, serializer: type[Serializer]) -> dict[str, Any]:
        return self._read(serializer, self.request.query_params)

    def _read(self, serializer: type[Serializer], data: Any) -> dict[str, Any]:
        reader = serializer(data=data, context=self.get_serializer_context())
        reader.is_valid(raise_exception=True)
        return reader.validated_data

    def finalize_response(self, request: Request, response: Any, *args: Any, **kwargs: Any) -> Any:
        response = super().finalize_response(request, response, *args, **kwargs)
        patch_cache_control(response, private=True, no_cache=True)
        if response.status_code not in (status.HTTP_200_OK, status.HTTP_201_CREATED):
            return response
        if isinstance(response, Response):
            response.render()
        response.setdefault("ETag", etag_of(response.content))
        if request.method in ("GET", "HEAD") and "If-Match" not in request.headers:
            return (
                get_conditional_response(request, response["ETag"], response=response) or response
            )
        return response


class Readable(mixins.ListModelMixin, mixins.RetrieveModelMixin, Endpoint):
    pass


class _Writable(Readable):
    def write(self, serializer: Any) -> Any:
        serializer.is_valid(raise_exception=True)
        row = serializer.changed_row(serializer.validated_data)
        self.save_row(row)
        # Scoped again: a write that put the row out of the user's reach is rolled back.
        stored = self.get_queryset().filter(pk=row.pk).first()
        if stored is None:
            raise PermissionDenied
        return self.shown(stored)

    def save_row(self, row: Any) -> None:
        """Where the domain has a function for this, call it instead."""
        row.save()


class Addable(_Writable):
    def create(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        # Once to find the building, and again under its lock, where no twin can slip in.
        first = self.get_serializer(data=request.data)
        first.is_valid(raise_exception=True)
        building = self.building_of(first.changed_row(first.validated_data))  # type: ignore[attr-defined]
        with transaction.atomic():
            if building.pk:
                building.lock()
            added = self.write(self.get_serializer(data=request.data))
        return Response(added, status.HTTP_201_CREATED)


class Changeable(_Writable):
    def partial_update(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        with self.changing() as row:
            return Response(self.write(self.get_serializer(row, data=request.data, partial=True)))


class Deletable(Readable):
    def destroy(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        with self.changing() as row:
            self.delete_row(row)
        return Response(status=status.HTTP_204_NO_CONTENT)

    def delete_row(self, row: Any) -> None:
        row.delete()


class Editable(Addable, Changeable, Deletable):
    pass
