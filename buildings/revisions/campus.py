"""Add each building of a file that holds several as a building of its own."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from django.utils import timezone
from django.utils.translation import gettext as _

from buildings.floorplan import FloorPlanError, Report
from buildings.importers import ChoiceNeeded, ImportOptions, survey_floor_plan
from buildings.importers.options import AS_ONE
from buildings.importers.survey import Progress
from buildings.models import Building, Upload
from buildings.models.slugs import free_slug
from buildings.revisions.kept_files import files_of
from buildings.revisions.refit import Refit, commit_import, prepare_import

#: More than a large university has.
MOST_BUILDINGS = 300
_LONGEST_NAME = 200


@dataclass(frozen=True)
class Campus:
    """The buildings of an upload, read but not yet stored."""

    upload: Upload
    refits: Mapping[str, Refit]
    #: A sentence on each that could not be read.
    failures: Sequence[str]

    def commit(self) -> list[Building]:
        """Store them, with the committee and settings of the building that they were sent to."""
        first = self.upload.building
        for name, refit in self.refits.items():
            building = refit.building
            building.name = name[:_LONGEST_NAME]
            if building.pk:
                building.save(update_fields=["name"])
                Upload.objects.filter(pk=self.upload.pk).update(
                    options=self.upload.options | {"building": name}, confirmed_at=timezone.now()
                )
            else:
                building.slug = free_slug(name)
                building.save()
                building.committee.set(first.committee.all())
            commit_import(refit)
        return [refit.building for refit in self.refits.values()]


def building_names(paths: Sequence[Path], options: ImportOptions) -> list[str]:
    """Name the buildings that some files hold. Raises `FloorPlanError` unless there are several."""
    try:
        names = survey_floor_plan(paths, Report(), replace(options, building="")).choices.buildings
    except ChoiceNeeded as question:
        if question.option != "building":
            raise
        names = [name for name in question.choices if name != AS_ONE]
    if not 1 < len(names) <= MOST_BUILDINGS:
        raise FloorPlanError(
            _("To add them all, the files must name from 2 to %(most)d buildings, not %(count)d.")
            % {"most": MOST_BUILDINGS, "count": len(names)}
        )
    return names


def holds_several(preview: Mapping[str, Any]) -> bool:
    asks_which = (preview.get("question") or {}).get("option") == "building"
    return asks_which or len(preview.get("choices", {}).get("buildings", ())) > 1


def read_campus(upload: Upload, progress: Progress) -> Campus:
    """Read every building. The one that the files were sent to takes the first, if it is empty."""
    first, options = upload.building, ImportOptions.from_json(upload.options)
    spare = None if first.floors.exists() else first
    refits, failures = {}, []

    def tell(name: str, done: int, _stage: str, share: float) -> None:
        progress(_("Reading %(name)s") % {"name": name}, (done + share) / len(names))

    with files_of(upload) as paths:
        names = building_names(paths, options)
        for done, name in enumerate(names):
            building = spare or Building(
                timezone=first.timezone, units=first.units, holiday_region=first.holiday_region
            )
            try:
                refits[name], _choices = prepare_import(
                    building,
                    paths,
                    replace(options, building=name),
                    Report(),
                    progress=partial(tell, name, done),
                )
                spare = None
            except FloorPlanError as error:
                failures.append(_("%(name)s was left out. %(why)s") % {"name": name, "why": error})
    if not refits:
        raise FloorPlanError(failures[0])
    return Campus(upload, refits, failures)
