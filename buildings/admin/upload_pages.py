"""The Floor plan step: upload, look at what was read, choose, and confirm."""

from functools import cached_property
from typing import Any

from django.contrib import messages
from django.core.files.base import ContentFile
from django.db.models import BinaryField
from django.db.models.functions import Substr
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext_lazy as _

from buildings.admin.job_page import job_url
from buildings.admin.pages import BuildingPage
from buildings.admin.upload_form import OptionsForm
from buildings.drawing import draw_key
from buildings.floorplan import FloorPlanError
from buildings.importers import limits
from buildings.models import Upload
from buildings.revisions import backdrops
from buildings.revisions.campus import holds_several
from buildings.revisions.uploads import keep_upload
from buildings.tasks import start_adding_all, start_import, start_preview
from buildings.units import in_units


class UploadPage(BuildingPage):
    template_name = "admin/buildings/upload.html"
    title = _("Floor plan")
    step = "plan"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        uploads = Upload.objects.filter(building=self.building).defer("preview")
        names = uploads.values_list("pk", "files__name")
        return super().get_context_data(
            has_floors=self.building.floors.exists(),
            limit=limits.megabytes(limits.MOST_BYTES),
            uploads=[(u, [name for pk, name in names if pk == u.pk]) for u in uploads],
            **kwargs,
        )

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        files = request.FILES.getlist("files")
        try:
            if not files:
                raise FloorPlanError(_("Choose the file that holds your floor plan."))
            if "trace" in request.POST:
                return _trace(self, files)
            kinds = request.FILES.get("kinds")
            upload = keep_upload(self.building, files, user=self.user, kinds=kinds)
        except FloorPlanError as error:
            return self.render_to_response(self.get_context_data(error=error))
        return redirect(job_url(self.building, start_preview(upload, self.user)))


class PreviewPage(BuildingPage):
    template_name = "admin/buildings/preview.html"
    title = _("Is this your building?")
    step = "plan"

    @cached_property
    def upload(self) -> Upload:
        return get_object_or_404(self.building.uploads, pk=self.kwargs["upload"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        upload, preview, units = self.upload, self.upload.preview, self.building.units
        doubts = {doubt["text"] for doubt in preview.get("doubts", ())}
        readable = bool(preview.get("floors"))
        return super().get_context_data(
            **{"form": OptionsForm(upload)} | kwargs,
            title=self.title if readable else _("The floor plan is not read yet"),
            preview=preview,
            stale=readable and upload.revision != self.building.revision,
            key=draw_key(),
            said={
                name: [
                    in_units(each, units) for each in preview.get(name, ()) if each not in doubts
                ]
                for name in ("warnings", "guesses")
            },
            doubts=[
                doubt | {"text": in_units(doubt["text"], units)}
                for doubt in preview.get("doubts", ())
            ],
            several=holds_several(preview),
            may_trace=not self.building.floors.exists() and self._is_of_pictures(),
        )

    def post(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        try:
            if "add_all" in request.POST:
                return redirect(job_url(self.building, start_adding_all(self.upload, self.user)))
            return self._trace() if "trace" in request.POST else self._read_or_confirm()
        except FloorPlanError as error:
            messages.error(request, str(error))
            return redirect(request.path)

    def _is_of_pictures(self) -> bool:
        head = Substr("content", 1, 8, output_field=BinaryField())
        heads = self.upload.files.values_list(head, flat=True)
        return all(backdrops.is_picture(ContentFile(bytes(each))) for each in heads)

    def _trace(self) -> HttpResponse:
        kept = self.upload.files.all()
        return _trace(self, [ContentFile(bytes(file.content), file.name) for file in kept])

    def _read_or_confirm(self) -> HttpResponse:
        form = OptionsForm(self.upload, self.request.POST)
        if not form.is_valid():
            return self.render_to_response(self.get_context_data(form=form))
        if "confirm" not in self.request.POST or form.has_changed():
            form.apply()
            return redirect(job_url(self.building, start_preview(self.upload, self.user)))
        return redirect(job_url(self.building, start_import(self.upload, self.user)))


def _trace(page: BuildingPage, files: list[Any]) -> HttpResponse:
    if page.building.floors.exists():
        raise FloorPlanError(
            _("This building has floors already. Add a picture to one of them under Check.")
        )
    backdrops.start_from_pictures(page.building, files, page.user)
    return redirect("admin:floor_plan_editor", page.building.pk)
