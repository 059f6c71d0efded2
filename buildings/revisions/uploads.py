"""Floor plans that arrive through the browser or the API: kept, previewed, then confirmed."""

import dataclasses
from collections.abc import Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from django.contrib.auth.models import User
from django.core.files import File
from django.db import transaction
from django.utils.translation import gettext as _

from buildings.drawing import ACCENT, WARNING, Mark, Pin, Trace, draw_floor
from buildings.floorplan import FloorPlanError, Report
from buildings.importers import Choices, ImportOptions, limits, read_kinds
from buildings.importers.survey import Progress
from buildings.models import Building, Upload
from buildings.revisions.kept_files import files_of, keep_files, safe_name
from buildings.revisions.receiving import receiving
from buildings.revisions.refit import Refit, prepare_import
from buildings.units import in_units


def check_size(files: Sequence[File]) -> None:
    if sum(file.size for file in files) > limits.MOST_BYTES:
        raise limits.TooLarge(_("The upload"), limits.megabytes(limits.MOST_BYTES))


def check_names(names: Sequence[str | None]) -> None:
    if len(set(names)) < len(names):
        raise FloorPlanError(_("Two of the files have the same name. Rename one."))


@receiving()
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
            table = Path(folder, safe_name(kinds.name))
            table.write_bytes(kinds.read())
            options = dataclasses.replace(options, kinds=read_kinds(table))
    names = [safe_name(file.name) for file in files]
    check_names(names)
    contents = ((name, file.read()) for name, file in zip(names, files, strict=True))
    return keep_files(building, contents, options, user)


def read_upload(upload: Upload, progress: Progress | None = None) -> tuple[Refit, Choices]:
    with files_of(upload) as paths:
        return prepare_import(
            upload.building,
            paths,
            ImportOptions.from_json(upload.options),
            Report(),
            keep_corrections=upload.keep_corrections,
            progress=progress,
            upload=upload,
        )


def preview_of(refit: Refit, choices: Choices) -> dict[str, Any]:
    """The report of `import_building --json`, with the choices and a drawing of each floor."""
    derived, units = refit.derived, refit.building.units
    marks = {key: Mark(why, WARNING) for key, why in derived.unreachable.items()}
    preview = derived.to_json()
    preview["doubts"].sort(key=lambda doubt: -doubt.get("offices", 0))
    for floor in preview["floors"]:
        name = floor["floor"]
        strokes = [
            Trace(list(segment.line.coords), ACCENT, width=1, opacity=0.7)
            for segment in derived.network.segments
            if segment.floor == name and segment.to_floor is None and not segment.through_room
        ]
        title = _("Plan of floor %s") % name
        drawing = refit.drawn.floors.get(name) if refit.drawn else None
        floor["drawing"] = draw_floor(
            derived.plan,
            name,
            title=title,
            marks=marks,
            strokes=strokes,
            network=derived.network,
            units=units,
            underlay=drawing.lines if drawing else (),
            pins=[
                Pin(doubt["point"], str(number), in_units(doubt["text"], units))
                for number, doubt in enumerate(preview["doubts"], 1)
                if doubt["floor"] == name
            ],
        )
    return preview | {
        "choices": dataclasses.asdict(choices),
        "changes": refit.changes(),
        "consequences": refit.consequences(),
    }
