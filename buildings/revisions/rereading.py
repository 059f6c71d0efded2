"""Read a building's files, and lay the changes that were made by hand over the result."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from django.utils import timezone
from django.utils.translation import gettext as _

from buildings.editing import Edit, Operation, apply_edits
from buildings.floorplan import FloorPlanError, Report
from buildings.importers import Choices, ImportOptions, survey_floor_plan
from buildings.importers.survey import Progress
from buildings.models import Building, Underlay, Upload
from buildings.revisions.corrections import (
    PEN_OPTIONS,
    Change,
    Frames,
    unsettled,
    with_changes,
    with_pen,
)
from buildings.revisions.importing import Derived
from buildings.revisions.kept_files import files_of, keep_files
from buildings.revisions.underlays import FloorDrawing, floor_drawings


@dataclass(frozen=True)
class Drawn:
    """The drawing that a plan was read from."""

    floors: dict[str, FloorDrawing]
    #: As it was read, corrections included.
    options: ImportOptions
    #: Where its files are kept. Those of a command are kept only once the plan is stored.
    files: Upload | Sequence[tuple[str, bytes]] = ()
    #: The options of the import itself, without the corrections.
    given: ImportOptions = field(default_factory=ImportOptions)

    @property
    def frames(self) -> Frames:
        return {floor: drawing.frame for floor, drawing in self.floors.items()}

    def save(self, building: Building) -> None:
        Underlay.objects.filter(floor__building=building).delete()
        if not self.floors:
            return
        upload = self.files
        if not isinstance(upload, Upload):
            upload = keep_files(building, upload, self.options)
        Upload.objects.filter(pk=upload.pk).update(confirmed_at=timezone.now())
        for floor in building.floors.filter(name__in=self.floors):
            drawing = self.floors[floor.name]
            Underlay.objects.create(
                floor=floor,
                upload=upload,
                options=self.options.to_json(),
                frame=drawing.frame,
                content=drawing.packed(),
            )


@dataclass(frozen=True)
class Result:
    derived: Derived
    choices: Choices
    drawn: Drawn


def read_with_changes(
    paths: Sequence[Path],
    options: ImportOptions,
    report: Report,
    changes: Sequence[Change],
    progress: Progress | None = None,
) -> Result:
    """Read as `options` say, then apply those changes that are edits of the plan itself."""
    mends = [change for change in changes if not change.edit.op.reads_again]
    steps = _in_steps(progress, 3 if mends else 2)
    reading = survey_floor_plan(paths, report, options, progress=next(steps))
    drawn = Drawn(floor_drawings(reading), options)
    derived = Derived.from_plan(reading.plan, report, next(steps))
    if mends:
        edits = [change.on(drawn.frames, derived.plan) for change in mends]
        derived = _mended(derived, edits, next(steps))
    return Result(derived, reading.choices, drawn)


def read_new_files(
    paths: Sequence[Path],
    options: ImportOptions,
    report: Report,
    changes: Sequence[Change],
    progress: Progress | None = None,
) -> Result:
    """As `read_with_changes`, with the pens and the scale that were set for earlier files.

    `options` overrule those. A measured scale holds only for a sheet of the same size.
    """
    corrected = _overruled(with_changes(options, changes), options)
    if corrected.scale != options.scale:
        measured = [c for c in changes if c.edit.op == Operation.SET_SCALE and c.frames][-1]
        if result := _read_if_same_sheet(paths, corrected, report, changes, measured, progress):
            return result
        corrected = replace(corrected, scale=options.scale)
        report.warnings.append(_("The scale that was set by hand was for another drawing."))
    return read_with_changes(paths, corrected, report, changes, progress)


def read_again(
    building: Building, earlier: Sequence[Change], new: Sequence[Change], progress: Progress | None
) -> Result:
    """Read the building's own drawing with the pens and the scale that `new` changes set."""
    underlay = Underlay.objects.filter(floor__building=building).defer("content").first()
    if underlay is None:
        raise FloorPlanError(_("Only a plan that was read from a drawing has pens and a scale."))
    options = with_changes(ImportOptions.from_json(underlay.options), new)
    with files_of(underlay.upload) as paths:
        result = read_with_changes(paths, options, Report(), [*earlier, *new], progress)
    return replace(result, drawn=replace(result.drawn, files=underlay.upload))


def _read_if_same_sheet(
    paths: Sequence[Path],
    options: ImportOptions,
    report: Report,
    changes: Sequence[Change],
    measured: Change,
    progress: Progress | None,
) -> Result | None:
    trial = Report(list(report.guesses), list(report.warnings))
    try:
        result = read_with_changes(paths, options, trial, changes, progress)
    except FloorPlanError:
        return None
    then = measured.frames[measured.edit.floor]
    return result if any(map(then.is_on_sheet_of, result.drawn.frames.values())) else None


def _overruled(corrected: ImportOptions, given: ImportOptions) -> ImportOptions:
    for role, name in PEN_OPTIONS.items():
        for pen in getattr(given, name):
            corrected = with_pen(corrected, pen, role)
    is_given = given.scale or given.ratio or given.units
    return replace(corrected, scale=given.scale) if is_given else corrected


def _mended(derived: Derived, edits: list[Edit], progress: Progress | None) -> Derived:
    """Edits name rooms by the numbers that deriving gives them, so it takes a second round."""
    edited = apply_edits(derived.plan, edits, skip_misfits=True)
    report = derived.report.about_source()
    report.guesses.append(_("The changes made by hand were applied again."))
    report.warnings += [
        _("A change made by hand no longer fits. %(why)s") % {"why": why}
        for why in dict.fromkeys(edited.skipped)
    ]
    derived = Derived.from_plan(edited.plan, report, progress)
    report.doubts = unsettled(report.doubts, edits)
    return derived


def _in_steps(progress: Progress | None, count: int) -> Iterator[Progress | None]:
    """One callback for each step of the work, which together fill one progress bar."""

    def within(step: int, tell: Progress) -> Progress:
        return lambda stage, fraction: tell(stage, (step + fraction) / count)

    return (within(step, progress) if progress else None for step in range(count))
