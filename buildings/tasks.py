"""Reading, importing and editing floor plans as background jobs."""

import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ObjectDoesNotExist
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext as _

from buildings.editing import parse_edits
from buildings.floorplan import FloorPlanError
from buildings.importers import ChoiceNeeded
from buildings.models import Building, Upload
from buildings.revisions.campus import holds_several, read_campus
from buildings.revisions.refit import CrossedChange, commit_edits, commit_import, prepare_edits
from buildings.revisions.uploads import preview_of, read_upload
from jobs.errors import JobError
from jobs.models import Job
from jobs.queue import submit
from jobs.registry import Lane, job
from jobs.run import Run


def start_preview(upload: Upload, user: User | None) -> Job:
    """Fills in `upload.preview`, with an `error` and perhaps a `question` if it cannot be read."""
    upload.preview, upload.revision = {}, None
    # Not the whole row, or an import that has just finished would lose its `confirmed_at`.
    upload.save(update_fields=["options", "keep_corrections", "preview", "revision"])
    title = _("Reading the floor plan")
    scope = upload.building.job_scope
    return submit("preview_upload", {"upload": upload.pk}, title=title, scope=scope, user=user)


def start_import(upload: Upload, user: User | None) -> Job:
    """Stores what the preview showed. Raises `FloorPlanError` if that is not current."""
    if not upload.preview.get("floors"):
        raise FloorPlanError(_("This upload has not been read yet, or could not be."))
    if upload.revision != upload.building.revision:
        raise CrossedChange
    arguments = {"upload": upload.pk, "revision": str(upload.revision)}
    title = _("Importing the floor plan")
    return submit(
        "import_upload", arguments, title=title, scope=upload.building.job_scope, user=user
    )


def start_adding_all(upload: Upload, user: User | None) -> Job:
    """Adds each building that the upload holds. Raises `FloorPlanError` if it holds only one."""
    if not holds_several(upload.preview):
        raise FloorPlanError(_("This upload does not hold several buildings."))
    title, scope = _("Adding the buildings"), upload.building.job_scope
    return submit("add_all_buildings", {"upload": upload.pk}, title=title, scope=scope, user=user)


def start_edit(building: Building, edits: Any, *, revision: str, user: User | None) -> Job:
    """`revision` is the one that the edits were made on. Raises `FloorPlanError`."""
    parse_edits(edits)
    if revision != str(building.revision):
        raise CrossedChange
    arguments = {"building": building.pk, "edits": edits, "revision": revision}
    title = _("Saving changes to the floor plan")
    return submit("edit_floor_plan", arguments, title=title, scope=building.job_scope, user=user)


@job("preview_upload", lane=Lane.LONG, attempts=2)
def preview_upload(run: Run, *, upload: int) -> None:
    with _plain_errors():
        row = Upload.objects.get(pk=upload)
    preview: dict[str, Any]
    try:
        preview = preview_of(*read_upload(row, run.progress))
    except FloorPlanError as error:
        preview = {"error": str(error)}
        if isinstance(error, ChoiceNeeded):
            preview["question"] = {"option": error.option, "choices": error.choices}
    with run.finishing() as result:
        # If other options have been chosen since, their own job will fill it in.
        unchanged = Upload.objects.filter(pk=upload).first()
        if unchanged and _settings(unchanged) == _settings(row):
            Upload.objects.filter(pk=upload).update(preview=preview, revision=row.building.revision)
        result["upload"] = upload
        result["url"] = reverse("admin:floor_plan_preview", args=[row.building_id, upload])


@job("import_upload", lane=Lane.LONG, attempts=3)
def import_upload(run: Run, *, upload: int, revision: str) -> None:
    with _plain_errors():
        row = Upload.objects.get(pk=upload)
        _require(row.building, revision)
        refit, _choices = read_upload(row, run.progress)
        with run.finishing() as result:
            result["consequences"] = commit_import(refit, keep_corrections=row.keep_corrections)
            Upload.objects.filter(pk=upload).update(confirmed_at=timezone.now())
            result["url"] = reverse("admin:floor_plan_check", args=[row.building_id])


@job("add_all_buildings", lane=Lane.LONG, attempts=3)
def add_all_buildings(run: Run, *, upload: int) -> None:
    with _plain_errors():
        campus = read_campus(Upload.objects.get(pk=upload), run.progress)
        with run.finishing() as result:
            result["buildings"] = [building.slug for building in campus.commit()]
            result["consequences"] = campus.failures
            result["url"] = reverse("admin:index")


@job("edit_floor_plan", lane=Lane.LONG, attempts=3)
def edit_floor_plan(run: Run, *, building: int, edits: Any, revision: str) -> None:
    with _plain_errors():
        row = Building.objects.get(pk=building)
        _require(row, revision)
        refit = prepare_edits(row, edits, run.progress)
        with run.finishing() as result:
            result["consequences"] = commit_edits(refit, edits, run.job.created_by)
            result["url"] = reverse("admin:floor_plan_editor", args=[building])


def _settings(upload: Upload) -> tuple[Any, bool]:
    return upload.options, upload.keep_corrections


def _require(building: Building, revision: str) -> None:
    if building.revision != uuid.UUID(revision):
        raise CrossedChange


@contextmanager
def _plain_errors() -> Iterator[None]:
    try:
        yield
    except FloorPlanError as error:
        raise JobError(str(error)) from None
    except ObjectDoesNotExist:
        raise JobError(_("The upload or its building has been deleted.")) from None
