"""Renaming a rota, reading its history and deleting a draft."""

from typing import Any

from django.contrib import admin
from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from buildings.admin.scoped import ScopedAdmin
from scheduling.models import Rota
from scheduling.publishing.release import PublishingError, discard


@admin.register(Rota)
class RotaAdmin(ScopedAdmin):
    step = "compare"
    fields = ["name"]

    def has_add_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return obj is not None and obj.is_draft

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """The draft alone, without a line for each person in it."""
        return [str(rota) for rota in objs], {}, set(), []

    def save_model(self, request: HttpRequest, obj: Rota, form: Any, change: bool) -> None:
        # It may have been published since the form was read.
        obj.save(update_fields=["name"])

    def delete_model(self, request: HttpRequest, obj: Rota) -> None:
        try:
            discard(obj)
        except PublishingError as error:
            raise PermissionDenied(error) from None

    def changelist_view(self, request: HttpRequest, extra_context: Any = None) -> HttpResponse:
        building = self.building_for(request)
        return redirect("admin:compare", building.pk) if building else redirect("admin:index")

    def response_change(self, request: HttpRequest, obj: Rota) -> HttpResponse:
        return redirect("admin:rota", obj.building_id, obj.pk)

    def response_delete(self, request: HttpRequest, *args: Any) -> HttpResponse:
        return self.changelist_view(request)
