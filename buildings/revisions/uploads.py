"""Floor plans that arrive through the browser or the API: kept, previewed, then confirmed."""

import dataclasses
import re
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from buildings.drawing import ACCENT, WARNING, Mark, Stroke, draw_floor
from buildings.floorplan import FloorPlanError, Report
from buildings.importers import Choices, ImportOptions, limits, read_kinds
from buildings.importers.survey import Progress
from buildings.models import Building, Upload
from buildings.revisions.refit import Refit, prepare_import

#: Older ones are deleted when a new one arrives, apart from the one in use.
UPLOADS_KEPT = 3
_LONGEST_NAME_BYTES = 200


def check_size(files: Sequence[File]) -> None:
    if sum(file.size for file in files) > limits.MOST_BYTES:
        raise limits.TooLarge(_("The upload"), limits.megabytes(limits.MOST_BYTES))


def check_names(names: Sequence[str | None]) -> None:
    if len(set(names)) < len(names):
        raise FloorPlanError(_("Two of the files have the same name. Rename one."))


@transaction.atomic
def keep_upload(
    building: Building,
    files: Sequence[File],
    *,
    user: User | None,
    options: ImportOptions | None = None,
    kinds: File | None = None,
) -> Upload:
    """`kinds` is a table that says what each room is for. Raises `FloorPlanError`."""
    check_size([*files, *filter(None, [kinds])])
    options = options or ImportOptions()
    if kinds:
        with TemporaryDirectory(prefix="wideberth-") as folder:
            table = Path(folder, _safe_name(kinds.name))
            table.write_bytes(kinds.read())
            options = dataclasses.replace(options, kinds=read_kinds(table))
    names = [_safe_name(file.name) for file in files]
    check_names(names)
    upload = building.uploads.create(options=options.to_json(), created_by=user)
    for name, file in zip(names, files, strict=True):
        upload.files.create(name=name, content=file.read())
    in_use = building.uploads.exclude(confirmed_at=None).order_by("-confirmed_at")[:1]
    kept = [*building.uploads.values_list("pk", flat=True)[:UPLOADS_KEPT], *(u.pk for u in in_use)]
    building.uploads.exclude(pk__in=kept).delete()
    return upload


def read_upload(upload: Upload, progress: Progress | None = None) -> tuple[Refit, Choices]:
    with TemporaryDirectory(prefix="wideberth-") as folder:
        paths = []
        for file in upload.files.iterator(chunk_size=1):
            paths.append(Path(folder, _safe_name(file.name)))
            paths[-1].write_bytes(file.content)
        return prepare_import(
            upload.building,
            paths,
            ImportOptions.from_json(upload.options),
            Report(),
            keep_corrections=upload.keep_corrections,
            progress=progress,
        )


def preview_of(refit: Refit, choices: Choices) -> dict[str, Any]:
    """The report of `import_building --json`, with the choices and a drawing of each floor."""
    derived = refit.derived
    marks = {key: Mark(why, WARNING) for key, why in derived.unreachable.items()}
    preview = derived.to_json()
    for floor in preview["floors"]:
        name = floor["floor"]
        strokes = [
            Stroke(list(segment.line.coords), ACCENT, width=1, opacity=0.7)
            for segment in derived.network.segments
            if segment.floor == name and segment.to_floor is None and not segment.through_room
        ]
        title = _("Plan of floor %s") % name
        floor["drawing"] = draw_floor(derived.plan, name, title=title, marks=marks, strokes=strokes)
    return preview | {
        "choices": dataclasses.asdict(choices),
        "changes": refit.changes(),
        "consequences": refit.consequences(),
    }


def _safe_name(name: str | None) -> str:
    """Importers tell floors and layers by a file's name, so as much of it as is safe stays."""
    safe = re.sub(r"[\x00-\x1f/\\:]", "_", name or "").lstrip(".") or "plan"
    return safe.encode(errors="replace")[-_LONGEST_NAME_BYTES:].decode(errors="ignore")
