"""Replacing a building's floor plan, by an import or by edits, without losing work."""

import uuid
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.dispatch import Signal
from django.utils.translation import gettext as _

from buildings import store
from buildings.editing import Edit, apply_edits, parse_edits
from buildings.floorplan import FloorPlan, FloorPlanError, Kind, Report, Space
from buildings.importers import Choices, ImportOptions, survey_floor_plan
from buildings.importers.survey import Progress
from buildings.models import Building
from buildings.revisions.importing import Derived
from buildings.wording import listing

#: Sent with `refit` and `commit`. Each receiver returns sentences on what the refit does to its
#: rows, and with `commit` does it, in the transaction that is about to replace the plan.
refitting = Signal()
#: Sent with `building` once the plan is replaced, in the same transaction. Receivers answer alike.
refitted = Signal()

#: Square metres. Outlines that differ by less are the same but for rounding.
_SAME_SHAPE = 0.05
_COMPARED = ("kind", "name", "capacity", "zone", "team", "closed")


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

    def successors(self) -> dict[str, Space]:
        """By old key, what each space that stays has become."""
        after = self.derived.plan.spaces
        gone = set(self.renumbered.values())
        kept = {s.key: s for s in after if s.key not in gone and s.key not in self.renumbered}
        return kept | {self.renumbered[s.key]: s for s in after if s.key in self.renumbered}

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
        self.derived.save(self.building)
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
) -> tuple[Refit, Choices]:
    before = store.load(building)[0] if building.pk else FloorPlan(floors=())
    edits = _corrections(building) if building.pk and keep_corrections else []
    steps = _in_steps(progress, 3 if edits else 2)
    options = replace(options, anchor=before.anchor)
    reading = survey_floor_plan(paths, report, options, progress=next(steps))
    derived = Derived.from_plan(reading.plan, report, next(steps))
    if edits:
        # Edits name rooms by the numbers that deriving gives them, so it takes two rounds.
        edited = apply_edits(derived.plan, edits, skip_misfits=True)
        report = report.about_source()
        report.guesses.append(_("The changes made by hand were applied again."))
        report.warnings += [
            _("A change made by hand no longer fits. %(why)s") % {"why": why}
            for why in dict.fromkeys(edited.skipped)
        ]
        derived = Derived.from_plan(edited.plan, report, next(steps))
    revision = building.revision if building.pk else None
    return Refit(building, derived, revision, before), reading.choices


@transaction.atomic
def commit_import(refit: Refit, *, keep_corrections: bool = True) -> list[str]:
    consequences = refit.commit()
    if not keep_corrections:
        refit.building.corrections.all().delete()
    Building.objects.filter(pk=refit.building.pk).update(checked_at=None)
    return consequences


def prepare_edits(building: Building, edits: Any, progress: Progress | None = None) -> Refit:
    """`edits` is JSON, as `buildings.editing` reads it."""
    before = store.load(building)[0]
    edited = apply_edits(before, parse_edits(edits))
    derived = Derived.from_plan(edited.plan, store.load_report(building).about_source(), progress)
    return Refit(building, derived, building.revision, before, edited.renumbered)


@transaction.atomic
def commit_edits(refit: Refit, edits: Any, user: User | None) -> list[str]:
    consequences = refit.commit()
    refit.building.corrections.create(edits=edits, created_by=user)
    return consequences


def _in_steps(progress: Progress | None, count: int) -> Iterator[Progress | None]:
    """One callback for each step of the work, which together fill one progress bar."""

    def within(step: int, tell: Progress) -> Progress:
        return lambda stage, fraction: tell(stage, (step + fraction) / count)

    return (within(step, progress) if progress else None for step in range(count))


def _corrections(building: Building) -> list[Edit]:
    return [edit for saved in building.corrections.all() for edit in parse_edits(saved.edits)]


def _difference(old: Space, new: Space) -> str:
    changed = [name for name in ("room", *_COMPARED) if getattr(old, name) != getattr(new, name)]
    if (old.shape ^ new.shape).area > _SAME_SHAPE:
        changed.append(_("outline"))
    return _("another %(what)s") % {"what": listing(changed)} if changed else ""
