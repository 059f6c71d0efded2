"""Replacing a building's floor plan, by an import or by edits, without losing work."""

import uuid
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, TypeVar

from django.contrib.auth.models import User
from django.db import transaction
from django.dispatch import Signal
from django.utils.translation import gettext as _

from buildings import store
from buildings.editing import apply_edits, parse_edits
from buildings.floorplan import Desk, FloorPlan, FloorPlanError, Kind, Report, Space
from buildings.importers import Choices, ImportOptions
from buildings.importers.survey import Progress
from buildings.models import Building, Upload
from buildings.revisions.corrections import (
    Change,
    as_edits,
    moved_rooms,
    stored_changes,
    stored_frames,
    unsettled,
)
from buildings.revisions.importing import Derived
from buildings.revisions.kept_files import contents_of
from buildings.revisions.rereading import Drawn, read_again, read_new_files
from buildings.wording import listing

#: Sent with `refit` and `commit`. Each receiver returns sentences on what the refit does to its
#: rows, and with `commit` does it, in the transaction that is about to replace the plan.
refitting = Signal()
#: Sent with `building` once the plan is replaced, in the same transaction. Receivers answer alike.
refitted = Signal()

#: Square metres. Outlines that differ by less are the same but for rounding.
_SAME_SHAPE = 0.05
_COMPARED = ("kind", "name", "capacity", "zone", "team", "closed", "limit", "pools")

Keyed = TypeVar("Keyed", Space, Desk)


class CrossedChange(FloorPlanError):
    def __init__(self) -> None:
        super().__init__(_("Someone else has changed the floor plan meanwhile. Nothing was saved."))


@dataclass(frozen=True)
class Refit:
    """A new floor plan for a building, worked out but not yet stored."""

    building: Building
    derived: Derived
    #: The revision that it starts from. A new building has none.
    revision: uuid.UUID | None
    before: FloorPlan
    #: By new key, the old keys of the spaces that were renumbered by hand.
    renumbered: Mapping[str, str] = field(default_factory=dict)
    #: What it was read from, unless it was only edited.
    drawn: Drawn | None = None
    #: By new key, the old keys of the desks that were renamed by hand.
    renamed_desks: Mapping[str, str] = field(default_factory=dict)

    def successors(self) -> dict[str, Space]:
        """By old key, what each space that stays has become."""
        return _successors(self.derived.plan.spaces, self.renumbered)

    def desk_successors(self) -> dict[str, Desk]:
        """By old key, what each desk that stays has become."""
        return _successors(self.derived.plan.desks, self.renamed_desks)

    def changes(self) -> list[str]:
        """How the rooms differ from those stored, floor by floor."""
        if not self.before.spaces:
            return []
        old = {s.key: s for s in self.before.spaces if s.kind != Kind.CORRIDOR}
        new = {key: s for key, s in self.successors().items() if s.kind != Kind.CORRIDOR}
        groups = defaultdict(list)
        for key, space in (old | new).items():
            if key not in new:
                groups[space.floor, _("removed")].append(space.room)
            elif key not in old:
                groups[space.floor, _("new")].append(space.room)
            elif what := _difference(old[key], space):
                groups[space.floor, what].append(space.room)
        had, has = {desk.key: desk for desk in self.before.desks}, self.desk_successors()
        for key, desk in (had | has).items():
            if key not in has or key not in had:
                what = _("new desks") if key in has else _("desks removed")
                groups[desk.floor, what].append(desk.name)
        return [
            _("Floor %(floor)s, %(what)s: %(rooms)s.")
            % {"floor": floor, "what": what, "rooms": listing(rooms)}
            for (floor, what), rooms in sorted(groups.items())
        ]

    def consequences(self, *, commit: bool = False) -> list[str]:
        """What it does to staff and to published rotas."""
        if self.revision is None:
            return []
        answers: list[tuple[Any, Any]] = refitting.send(Building, refit=self, commit=commit)
        return [sentence for _receiver, sentences in answers for sentence in sentences]

    @transaction.atomic
    def commit(self) -> list[str]:
        """Store it, and return its consequences. Raises `CrossedChange`."""
        self.building.lock()
        if self.revision not in (None, self.building.revision):
            raise CrossedChange
        consequences = self.consequences(commit=True)
        if self.renumbered:
            store.renumber(self.building, {k: s.room for k, s in self.successors().items()})
        if self.renamed_desks:
            store.rename_desks(
                self.building, {k: d.name for k, d in self.desk_successors().items()}
            )
        self.derived.save(self.building)
        if self.drawn:
            self.drawn.save(self.building)
        answers: list[tuple[Any, Any]] = refitted.send(Building, building=self.building)
        return consequences + [sentence for _receiver, said in answers for sentence in said]


def prepare_import(
    building: Building,
    paths: Sequence[Path],
    options: ImportOptions,
    report: Report,
    *,
    keep_corrections: bool = True,
    progress: Progress | None = None,
    upload: Upload | None = None,
) -> tuple[Refit, Choices]:
    """Read files as the building's next plan. `upload` is where they are kept, if they are."""
    before = store.load(building)[0] if building.pk else FloorPlan(floors=())
    changes = stored_changes(building) if building.pk and keep_corrections else []
    options = replace(options, anchor=before.anchor)
    result = read_new_files(paths, options, report, changes, progress)
    files = upload or (contents_of(paths) if result.drawn.floors else ())
    drawn = replace(result.drawn, files=files, given=options)
    revision = building.revision if building.pk else None
    frames = stored_frames(building) if building.pk else {}
    moved = moved_rooms(before, frames, result.derived.plan, drawn.frames)
    return Refit(building, result.derived, revision, before, moved, drawn), result.choices


@transaction.atomic
def commit_import(refit: Refit, *, keep_corrections: bool = True) -> list[str]:
    consequences = refit.commit()
    building, drawn = refit.building, refit.drawn
    if not keep_corrections:
        building.corrections.all().delete()
    if drawn and (edits := as_edits(drawn.given, drawn.frames)):
        building.corrections.create(edits=edits, frames=drawn.frames)
    Building.objects.filter(pk=building.pk).update(checked_at=None)
    return consequences


def prepare_edits(building: Building, edits: Any, progress: Progress | None = None) -> Refit:
    """`edits` is JSON, as `buildings.editing` reads it."""
    before, parsed, frames = store.load(building)[0], parse_edits(edits), stored_frames(building)
    edited = apply_edits(before, parsed)
    earlier = stored_changes(building)
    if any(edit.op.reads_again for edit in parsed):
        result = read_again(building, earlier, [Change(edit, frames) for edit in parsed], progress)
        derived, drawn = result.derived, result.drawn
        moved = moved_rooms(edited.plan, frames, derived.plan, drawn.frames)
        edited.renumbered |= {new: edited.renumbered.get(old, old) for new, old in moved.items()}
    else:
        report, drawn = store.load_report(building).about_source(), None
        derived = Derived.from_plan(edited.plan, report, progress)
        made = [*(change.on(frames, before) for change in earlier), *parsed]
        report.doubts = unsettled(report.doubts, made)
    return Refit(
        building, derived, building.revision, before, edited.renumbered, drawn, edited.renamed_desks
    )


@transaction.atomic
def commit_edits(refit: Refit, edits: Any, user: User | None) -> list[str]:
    frames = stored_frames(refit.building)
    consequences = refit.commit()
    refit.building.corrections.create(edits=edits, frames=frames, created_by=user)
    return consequences


def _successors(after: Sequence[Keyed], old_keys: Mapping[str, str]) -> dict[str, Keyed]:
    gone = set(old_keys.values())
    kept = {each.key: each for each in after if each.key not in gone and each.key not in old_keys}
    return kept | {old_keys[each.key]: each for each in after if each.key in old_keys}


def _difference(old: Space, new: Space) -> str:
    changed = [name for name in ("room", *_COMPARED) if getattr(old, name) != getattr(new, name)]
    if (old.shape ^ new.shape).area > _SAME_SHAPE:
        changed.append(_("outline"))
    return _("another %(what)s") % {"what": listing(changed)} if changed else ""
