"""The Check step: the floor editor's page, and what its script asks of the server."""

import json
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from buildings import store
from buildings.admin.editor_data import editor_data, route_data, tried
from buildings.admin.job_page import job_url
from buildings.admin.pages import BuildingPage
from buildings.admin.upload_form import KIND_LABELS
from buildings.drawing import draw_key
from buildings.editing.edits import FARTHEST
from buildings.floorplan import FloorPlanError
from buildings.models import Backdrop, Building, Floor, Underlay
from buildings.revisions import backdrops
from buildings.revisions.refit import CrossedChange
from buildings.tasks import start_edit
from buildings.units import parse_length

CONFLICT = 409


class EditorPage(BuildingPage):
    template_name = "admin/buildings/editor.html"
    title = _("Check the floors")
    step = "check"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.building.floors.exists():
            messages.info(request, _("There is nothing to check yet. Upload a floor plan first."))
            return redirect("admin:floor_plan_upload", self.building.pk)
        own = {space.kind for space in store.load(self.building)[0].spaces} - set(KIND_LABELS)
        kinds = [*KIND_LABELS.items(), *((kind, kind) for kind in sorted(own))]
        return self.render_to_response(self.get_context_data(kinds=kinds, key=draw_key()))

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        Building.objects.filter(pk=self.building.pk).update(checked_at=timezone.now())
        return redirect("admin:building_home", self.building.pk)


class PlanData(BuildingPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if office := request.GET.get("route"):
            return JsonResponse(route_data(self.building, office))
        if "length" in request.GET:
            try:
                metres = parse_length(request.GET["length"], self.building.units)
            except ValueError as error:
                return JsonResponse({"error": str(error)}, status=400)
            return JsonResponse({"metres": metres})
        return JsonResponse(editor_data(self.building))

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        try:
            edits = json.loads(request.POST.get("edits", ""))
            if "try" in request.POST:
                return JsonResponse(tried(self.building, edits))
            revision = request.POST.get("revision", "")
            job = start_edit(self.building, edits, revision=revision, user=self.user)
        except (ValueError, RecursionError) as error:
            status = CONFLICT if isinstance(error, CrossedChange) else 400
            return JsonResponse({"error": str(error)}, status=status)
        return JsonResponse({"job": job_url(self.building, job)}, status=202)


class UnderlayData(BuildingPage):
    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        underlay = get_object_or_404(Underlay, floor__building=self.building, floor=kwargs["floor"])
        packed = {"Content-Encoding": "gzip"}
        return HttpResponse(bytes(underlay.content), "application/json", headers=packed)


class PlacementForm(forms.Form):
    """Two points on a picture: with the distance between them, or else from where to where."""

    x1, y1, x2, y2 = (forms.FloatField(min_value=-FARTHEST, max_value=FARTHEST) for _n in range(4))
    distance = forms.CharField(required=False)


class BackdropPage(BuildingPage):
    @cached_property
    def floor(self) -> Floor:
        return get_object_or_404(self.building.floors, pk=self.kwargs["floor"])

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        return HttpResponse(bytes(get_object_or_404(Backdrop, floor=self.floor).png), "image/png")

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        try:
            if file := request.FILES.get("picture"):
                page = request.POST.get("page", "")
                pictures = backdrops.read_pictures(file, page=int(page) if page.isdecimal() else 1)
                backdrops.set_backdrop(self.floor, pictures[0])
            elif "remove" in request.POST:
                Backdrop.objects.filter(floor=self.floor).delete()
            else:
                self._place(PlacementForm(request.POST))
        except ValueError as error:
            return JsonResponse({"error": str(error)}, status=400)
        return JsonResponse({})

    def _place(self, form: PlacementForm) -> None:
        if not form.is_valid():
            raise FloorPlanError(_("Choose a picture, or click two points on the one shown."))
        backdrop = get_object_or_404(Backdrop.objects.defer("png"), floor=self.floor)
        values = form.cleaned_data
        points = (values["x1"], values["y1"]), (values["x2"], values["y2"])
        if values["distance"]:
            metres = parse_length(values["distance"], self.building.units)
            backdrops.set_scale(backdrop, *points, metres)
        else:
            backdrops.move(backdrop, *points)
